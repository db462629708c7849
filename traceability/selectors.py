from datetime import date

from django.db.models import Count, Q, QuerySet

from accounts.access import for_staff
from accounts.models import User
from calibration.models import SectionStandard
from certificates.models import Certificate
from certificates.selectors import certificates
from instruments.chain import below
from instruments.models import Incident, Standard
from traceability.models import Effect


def effects(actor: User) -> QuerySet[Effect]:
    related = ("certificate__instrument__type", "certificate__customer", "certificate__session", "amendment")
    return for_staff(actor, Effect.objects.select_related(*related).defer("certificate__snapshot"))


def resting_on(actor: User, standard: Standard, since: date = date.min) -> QuerySet[Certificate]:
    """The certificates in force that rest on work done with the standard from that day on, at any depth."""
    own = set(standard.certificates.values_list("pk", flat=True))
    uses = Q(certificate__in=own, section__session__performed_on__gte=since) | Q(certificate__in=below(own, since))
    return _using(for_staff(actor, certificates(actor)), uses)


# The functions below take an incident that the caller has already been allowed to see.


def affected(incident: Incident) -> QuerySet[Certificate]:
    """One query, however many there are."""
    directly = Q(certificate__in=incident.suspect.values("pk"), section__session__performed_on__gte=incident.since)
    if incident.cause == Incident.Cause.CORRECTED:
        # Later work has the mended figures, but for an amendment of the wording alone, which carries the old ones on.
        directly &= Q(section__session__approved_at__lte=incident.opened_at) | Q(section__session__keeps_results=True)
    return _using(Certificate.objects.defer("snapshot"), directly | Q(certificate__in=incident.held.values("pk")))


def tally(incident: Incident) -> dict[str, int]:
    """How many certificates have each outcome, so far."""
    counts = incident.effects.filter(revision=incident.revision).order_by().values_list("outcome").annotate(Count("pk"))
    return dict.fromkeys(Effect.Outcome.values, 0) | dict(counts)


def _using(records: QuerySet[Certificate], uses: Q) -> QuerySet[Certificate]:
    sessions = SectionStandard.objects.filter(uses, section__skip_reason="").values("section__session")
    return records.filter(status=Certificate.Status.ISSUED, session__in=sessions)
