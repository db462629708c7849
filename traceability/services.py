"""What the QA manager does about the affected certificates, once the decision is recorded."""

from collections.abc import Collection, Iterator
from itertools import groupby
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import REVIEWERS, require
from accounts.errors import Conflict
from accounts.mail import addresses_of, send_later
from accounts.models import Customer, User
from accounts.selectors import the_lab
from audit.services import record_event
from calibration.models import Session
from certificates.amendments import open_amendment, start_amendment
from certificates.models import Certificate
from instruments.models import Incident
from traceability.models import Effect
from traceability.selectors import effects

MOST_AMENDMENTS_AT_ONCE = 50


@transaction.atomic
def start_amendments(*, actor: User, incident: Incident, certificates: Collection[int] | None = None) -> list[Session]:
    """For the certificates named; else for those that change, and for the standards in between. At most 50 a call."""
    require(actor, REVIEWERS)
    incident = _decided(incident)
    if incident.decision != Incident.Decision.AMEND:
        raise Conflict(_("The decision on %s is not to amend. Record that first.") % incident.number)
    chosen = to_amend(incident) if certificates is None else _unamended(_named(incident, certificates))
    reason = _("Recomputed with corrected values of the standard %(name)s (%(number)s).")
    sessions = []
    for effect in chosen.select_related("certificate").order_by("certificate_id")[:MOST_AMENDMENTS_AT_ONCE]:
        effect.amendment = open_amendment(effect.certificate) or start_amendment(
            actor=actor,
            certificate=effect.certificate,
            reason=reason % {"name": incident.standard, "number": incident.number},
        )
        effect.save(update_fields=["amendment"])
        sessions.append(effect.amendment)
    if sessions:
        changes = {"sessions": [None, [session.number for session in sessions]]}
        record_event(actor=actor, action="amendments started", about=incident, changes=changes)
    return sessions


@transaction.atomic
def notify_customers(
    *, actor: User, incident: Incident, message: str = "", certificates: Collection[int] | None = None
) -> tuple[list[Customer], list[Customer]]:
    """One e-mail for each customer, about their own certificates only, and about each certificate once.

    Gives those who are written to, and those who have no address.
    """
    require(actor, REVIEWERS)
    incident = _decided(incident)
    chosen = to_notify(incident) if certificates is None else _untold(_named(incident, certificates))
    listed = effects(actor).filter(pk__in=chosen).order_by("certificate__customer_id", "certificate_id")
    told, unreachable = [], []
    for customer, group in groupby(listed, key=lambda effect: effect.certificate.customer):
        assert customer is not None
        own = list(group)
        sent = send_later(
            to=addresses_of(customer),
            subject=_("%s: a finding that concerns your calibration certificates") % the_lab(),
            body="\n".join(_letter(incident, own, message.strip())),
            key=f"incident {incident.pk} effect {own[0].pk}",
        )
        if sent is None:
            unreachable.append(customer)
            continue
        told.append(customer)
        chosen.filter(certificate__customer=customer).update(notified_at=timezone.now())
        changes = {"certificates": [None, [effect.certificate.number for effect in own]]}
        record_event(actor=actor, action="customer notified", about=incident, summary=str(customer), changes=changes)
    return told, unreachable


def to_amend(incident: Incident) -> QuerySet[Effect]:
    """A standard's certificate stays on hold until it is amended, however little it moves."""
    changing = Q(outcome__in=(Effect.Outcome.FLIPS, Effect.Outcome.MOVES, Effect.Outcome.WIDENS))
    of_a_standard = Q(certificate__as_standard__isnull=False) & ~Q(outcome=Effect.Outcome.UNKNOWN)
    return _unamended(Effect.objects.filter(changing | of_a_standard, incident=incident))


def to_notify(incident: Incident) -> QuerySet[Effect]:
    return _untold(Effect.objects.filter(incident=incident).exclude(outcome=Effect.Outcome.WITHIN))


def _unamended(listed: QuerySet[Effect]) -> QuerySet[Effect]:
    waiting = Q(amendment=None) | Q(amendment__state=Session.State.CANCELLED)
    return listed.filter(waiting, certificate__status=Certificate.Status.ISSUED)


def _untold(listed: QuerySet[Effect]) -> QuerySet[Effect]:
    return listed.filter(notified_at=None, certificate__customer__isnull=False)


def _named(incident: Incident, certificates: Collection[int]) -> QuerySet[Effect]:
    listed = Effect.objects.filter(incident=incident, certificate__in=certificates)
    if strays := set(certificates) - set(listed.values_list("certificate", flat=True)):
        raise ValidationError({"certificates": _("The certificate with the id %d is not affected.") % min(strays)})
    return listed


def _decided(incident: Incident) -> Incident:
    incident = Incident.objects.select_for_update().get(pk=incident.pk)
    if not incident.decision or not incident.is_assessed:
        raise Conflict(_("Wait until the work has been recomputed, and record the decision first."))
    return incident


def _letter(incident: Incident, own: list[Effect], message: str) -> Iterator[str]:
    lab = the_lab()
    yield _("A standard on which these certificates rest has come into doubt, and we have reviewed their results.")
    yield from ("", message) if message else ()
    for effect in own:
        certificate = effect.certificate
        yield from ("", f"{certificate.number}: {certificate.instrument}")
        if effect.outcome == Effect.Outcome.UNKNOWN:
            yield "  " + _("We cannot yet say how far its results are affected.")
        elif effect.outcome == Effect.Outcome.WITHIN:
            yield "  " + _("Its results change by less than their uncertainty, and its verdicts stand.")
        yield from ("  " + _point_in_words(point) for point in effect.changed_points)
    consequence = {
        "accepted": _("The certificates stay in force."),
        "amend": _("Certificates whose results change will be replaced by amended ones."),
        "recall": _("Please send these instruments back to us, so that we can calibrate them again."),
    }
    yield from ("", consequence[incident.decision], "", _("Our reference: %s") % incident.number, lab.name)


def _point_in_words(point: dict[str, Any]) -> str:
    old, new = point["issued"], point["recomputed"]
    text = _("%(range)s, %(nominal)s %(unit)s: deviation %(old)s ± %(old_U)s, now %(new)s ± %(U)s %(result_unit)s")
    line = text % {**point, "old": old["deviation"], "old_U": old["U"], "new": new["deviation"], "U": new["U"]}
    return (
        f"{line}; {old['verdict']} → {new['verdict']}".replace("conditional_", "conditional ")
        if point["flips"]
        else line
    )
