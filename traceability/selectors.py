from collections.abc import Collection
from datetime import date

from django.core.exceptions import ValidationError
from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext as _

from accounts.access import for_staff
from accounts.models import User
from audit.models import Event
from calibration.models import Session
from certificates.in_doubt import in_doubt, in_force_with
from certificates.models import Certificate
from certificates.selectors import certificates
from instruments.models import Incident, Standard
from instruments.reach import at_any_depth
from traceability.models import Effect, Notice


def effects(actor: User) -> QuerySet[Effect]:
    related = ("certificate__instrument__type", "certificate__customer", "certificate__session", "amendment")
    return for_staff(actor, Effect.objects.select_related(*related).defer("certificate__snapshot"))


def notices(actor: User) -> QuerySet[Notice]:
    return for_staff(actor, Notice.objects.select_related("customer", "message", "recorded_by"))


def resting_on(actor: User, standard: Standard, since: date = date.min) -> QuerySet[Certificate]:
    """The certificates in force that rest on work done with the standard from that day on, at any depth."""
    own = set(standard.certificates.values_list("pk", flat=True))
    return in_force_with(for_staff(actor, certificates(actor)), at_any_depth(own, since))


# The functions below take an incident that the caller has already been allowed to see.


def affected(incident: Incident) -> QuerySet[Certificate]:
    """One query, however many there are."""
    return in_force_with(Certificate.objects.defer("snapshot"), in_doubt(incident))


def changing(incident: Incident) -> QuerySet[Effect]:
    """Those in force that need amending. A standard's certificate stays on hold until then, however little it moves."""
    changes = Q(outcome__in=(Effect.Outcome.FLIPS, Effect.Outcome.MOVES, Effect.Outcome.WIDENS))
    of_a_standard = Q(certificate__as_standard__isnull=False) & ~Q(outcome=Effect.Outcome.UNKNOWN)
    return Effect.objects.filter(
        changes | of_a_standard, incident=incident, certificate__status=Certificate.Status.ISSUED
    )


def open_amendments(incident: Incident) -> QuerySet[Session]:
    """Those that it started. One that was open already has another reason too, and does not end with the incident."""
    listed = Effect.objects.filter(incident=incident).values("amendment")
    created = Event.objects.filter(record_type=Session._meta.model_name, record_id__in=listed, action="created")
    own = created.filter(reason__contains=f"({incident.number})").values("record_id")
    return Session.objects.filter(pk__in=own, state__in=(Session.State.DRAFT, Session.State.SUBMITTED)).order_by("pk")


def named(incident: Incident, certificates: Collection[int]) -> QuerySet[Effect]:
    listed = Effect.objects.filter(incident=incident, certificate__in=certificates)
    if strays := set(certificates) - set(listed.values_list("certificate", flat=True)):
        raise ValidationError({"certificates": _("The certificate with the id %d is not affected.") % min(strays)})
    return listed


def tally(incident: Incident) -> dict[str, int]:
    """How many certificates have each outcome, so far."""
    counts = incident.effects.filter(revision=incident.revision).order_by().values_list("outcome").annotate(Count("pk"))
    return dict.fromkeys(Effect.Outcome.values, 0) | dict(counts)
