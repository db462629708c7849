"""A certificate's end: it is withdrawn, or superseded by its amendment. Its snapshot and files stay as they are."""

from django.db import transaction
from django.utils import timezone

from accounts.access import REVIEWERS, require
from accounts.models import User
from audit.hashing import vouch
from audit.services import record_event
from calibration.services.amending import retract
from calibration.services.entries import needed_reason
from certificates import own_standards
from certificates.amendments import in_force
from certificates.due import note_last_certificate
from certificates.models import Certificate
from certificates.notices import tell_former_customer, tell_of_retraction
from instruments.locking import lock_standards


@transaction.atomic
def withdraw(*, actor: User, certificate: Certificate, reason: str, version: int | None = None) -> Certificate:
    """For good. The customer is told the reason. An amendment that has been started can still be issued."""
    require(actor, REVIEWERS)
    reason = needed_reason(reason)
    lock_standards()
    certificate = in_force(certificate, version)
    _end(actor, certificate, Certificate.Status.WITHDRAWN, reason)
    tell_of_retraction(certificate, reason)
    return certificate


def supersede(*, actor: User, certificate: Certificate, reason: str) -> None:
    """Inside the approval of its amendment."""
    certificate = Certificate.objects.select_for_update().get(pk=certificate.pk)
    if certificate.status == Certificate.Status.ISSUED:
        _end(actor, certificate, Certificate.Status.SUPERSEDED, reason)
        tell_former_customer(certificate)


def _end(actor: User, certificate: Certificate, status: Certificate.Status, reason: str) -> None:
    changes = {"status": [certificate.status, status]}
    certificate.status, certificate.retracted_at, certificate.retraction_reason = status, timezone.now(), reason
    certificate.save(update_fields=["status", "retracted_at", "retraction_reason"])
    retract(certificate.session)
    vouches = vouch([certificate], "status", "retracted_at", "retraction_reason")
    record_event(actor=actor, action=status.value, about=certificate, changes=changes, reason=reason, vouches=vouches)
    own_standards.retracted(actor, certificate, reason)
    note_last_certificate(certificate.instrument_id)
