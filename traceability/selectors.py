from datetime import date

from django.db.models import Count, QuerySet

from accounts.access import for_staff
from accounts.models import User
from certificates.in_doubt import in_doubt, in_force_with
from certificates.models import Certificate
from certificates.selectors import certificates
from instruments.models import Incident, Standard
from instruments.reach import at_any_depth
from traceability.models import Effect


def effects(actor: User) -> QuerySet[Effect]:
    related = ("certificate__instrument__type", "certificate__customer", "certificate__session", "amendment")
    return for_staff(actor, Effect.objects.select_related(*related).defer("certificate__snapshot"))


def resting_on(actor: User, standard: Standard, since: date = date.min) -> QuerySet[Certificate]:
    """The certificates in force that rest on work done with the standard from that day on, at any depth."""
    own = set(standard.certificates.values_list("pk", flat=True))
    return in_force_with(for_staff(actor, certificates(actor)), at_any_depth(own, since))


# The functions below take an incident that the caller has already been allowed to see.


def affected(incident: Incident) -> QuerySet[Certificate]:
    """One query, however many there are."""
    return in_force_with(Certificate.objects.defer("snapshot"), in_doubt(incident))


def tally(incident: Incident) -> dict[str, int]:
    """How many certificates have each outcome, so far."""
    counts = incident.effects.filter(revision=incident.revision).order_by().values_list("outcome").annotate(Count("pk"))
    return dict.fromkeys(Effect.Outcome.values, 0) | dict(counts)
