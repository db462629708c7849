"""What was begun for an incident is cancelled once its decision or its figures no longer hold."""

from django.utils.translation import gettext as _

from accounts.mail import cancel_message
from accounts.models import User
from calibration.services.workflow import cancel_session
from instruments.models import Incident
from traceability.selectors import open_amendments


def after_a_decision(*, actor: User, incident: Incident, **_signal: object) -> None:
    """Inside the transaction that records it."""
    cancel_outdated_letters(actor, incident)
    if incident.decision != Incident.Decision.AMEND:
        reason = _("The decision on %s is no longer to amend.") % incident.number
        for session in open_amendments(incident):
            cancel_session(actor=actor, session=session, reason=reason)


def cancel_outdated_letters(actor: User | None, incident: Incident) -> None:
    """Those that have yet to reach some address, and state another decision or other figures."""
    unsent = incident.notices.filter(message__isnull=False, message__sent_at=None, message__cancelled_at=None)
    for notice in unsent.select_related("message"):
        present = incident.effects.filter(certificate__in=notice.certificates)
        findings = present.values_list("certificate", "outcome", "digest")
        if notice.message and not all(notice.says(incident.decision, *each) for each in findings):
            cancel_message(actor, notice.message, _("What it says of %s no longer holds.") % incident.number)
