"""Which certificates are in an incident, including those that are issued after it was opened."""

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from accounts.models import User
from calibration.models import Reading
from certificates.models import Certificate
from instruments.models import Incident
from instruments.overlooked import overlooked_doubts
from instruments.reach import directly, uses
from instruments.services.following import assess_anew, open_incident


def in_doubt(incident: Incident) -> Q:
    """A condition on the uses of standards, for `instruments.reach`."""
    reworded = Q(section__session__keeps_results=True)
    suspect = directly(incident.suspect.values_list("pk", flat=True), incident.since)
    if incident.cause == Incident.Cause.CORRECTED:
        # Later work has the mended figures, but for an amendment of the wording alone, which carries the old ones on.
        suspect &= Q(section__session__approved_at__lte=incident.opened_at) | reworded
    condition = suspect | Q(certificate__in=incident.held.values("pk"))
    if not incident.decided_at:
        return condition
    # Once it is decided, new work may use the standard again. Work from the time in doubt may still be approved.
    earlier_readings = Reading.objects.filter(point__section=OuterRef("section"), entered_at__lt=incident.opened_at)
    in_that_time = Q(section__session__performed_on__lt=incident.ends_on()) | Q(Exists(earlier_readings))
    if incident.corrected_id and incident.found_on is None:
        in_that_time &= ~Q(certificate=incident.corrected_id)
    return condition & (Q(section__session__approved_at__lte=incident.decided_at) | reworded | in_that_time)


def in_force_with(certificates: QuerySet[Certificate], condition: Q) -> QuerySet[Certificate]:
    return certificates.filter(status=Certificate.Status.ISSUED, session__in=uses(condition).values("section__session"))


def join_incidents(actor: User, certificate: Certificate) -> None:
    """Inside approval. An incident that the new certificate falls into lists it, and is reopened if it was closed."""
    own = Q(section__session=certificate.session_id)
    used = uses(own).values("certificate")
    # An amendment of the wording alone is in doubt exactly if the certificate that it supersedes was.
    superseded = Certificate.objects.filter(pk=certificate.replaces_id or 0, status=Certificate.Status.SUPERSEDED)
    original = superseded.only("pk").first() if certificate.session.keeps_results else None
    for incident in Incident.objects.filter(Q(suspect__in=used) | Q(held__in=used)).distinct():
        if original and incident.is_assessed and not incident.effects.filter(certificate=original).exists():
            continue
        if uses(own & in_doubt(incident)).exists():
            assess_anew(actor, incident, _("Certificate %s rests on the work in doubt.") % certificate.number)
    _open_missing(actor, certificate)


def _open_missing(actor: User, certificate: Certificate) -> None:
    """Some doubts need no incident while no work lies in their span. Review has refused work that any other touches.

    The records have shown nothing new of the standard, so it stays in use.
    """
    for records, doubt in overlooked_doubts(certificate.session_id, certificate.session.performed_on):
        open_incident(actor, records.standard, doubt, may_quarantine=False)
