"""What people do about incidents. `following` opens and revises those that a standard's records give."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import BENCH, REVIEWERS, require
from accounts.errors import Conflict
from accounts.models import User
from accounts.selectors import the_lab
from accounts.versions import require_version
from audit.services import record_event, save_recorded
from instruments.doubts import reported
from instruments.locking import lock_standards
from instruments.models import Incident, Standard
from instruments.records import Records
from instruments.services import following
from instruments.services.following import ASSESS_TASK as ASSESS_TASK
from instruments.services.following import assess, hold, open_incident, reopen

MAX_TEXT_LENGTH = 4000
# Sent with `actor` and `incident`, inside the transaction. An app above cancels what the earlier decision had begun.
decision_recorded = Signal()


@transaction.atomic
def report_incident(*, actor: User, standard: Standard, reason: str, since: date | None = None) -> Incident:
    """For a standard that was dropped, overloaded or is otherwise in doubt."""
    require(actor, BENCH)
    today = the_lab().today()
    if since and since > today:
        raise ValidationError({"since": _("This day is in the future.")})
    lock_standards()
    return open_incident(actor, standard, reported(Records.read(standard), needed(reason, "reason"), since))


@transaction.atomic
def change_incident(
    *, actor: User, incident: Incident, reason: str, version: int | None = None, **values: Any
) -> Incident:
    """Takes `since` and `corrected`. The work is found and recomputed anew."""
    require(actor, REVIEWERS)
    incident = locked(incident, version)
    if incident.is_unfounded:
        raise _unfounded(incident)
    if incident.decision:
        raise Conflict(_("%s has been decided, so it stays as it is.") % incident.number)
    incident = save_recorded(actor=actor, record=incident, values=values, reason=needed(reason, "reason"))
    if incident.since > the_lab().today():
        raise ValidationError({"since": _("This day is in the future.")})
    corrected = incident.corrected
    if corrected and not (corrected.standard_id == incident.standard_id and corrected.is_released):
        raise ValidationError({"corrected": _("Choose a released certificate of %s.") % incident.standard})
    return assess(incident)


@transaction.atomic
def assess_again(*, actor: User, incident: Incident) -> Incident:
    """After the worker has failed for good."""
    require(actor, REVIEWERS)
    incident = locked(incident)
    return incident if incident.is_assessed else assess(incident)


@transaction.atomic
def decide_incident(
    *,
    actor: User,
    incident: Incident,
    decision: str,
    grounds: str,
    lift_quarantine: bool = False,
    version: int | None = None,
) -> Incident:
    """A decision may be replaced by another; the trail keeps both. That reopens a closed incident."""
    require(actor, REVIEWERS)
    incident = locked(incident, version)
    if decision not in Incident.Decision.values:
        raise ValidationError({"decision": _("Choose from: %s.") % ", ".join(Incident.Decision.values)})
    if not incident.is_assessed:
        raise Conflict(_("The affected work is still being recomputed. Decide when that has finished."))
    if incident.is_unfounded and decision != Incident.Decision.ACCEPTED:
        raise _unfounded(incident)
    if incident.closed_at and not incident.is_unfounded:
        reopen(actor, incident, _("It is decided again."))
    earlier = incident.decision
    incident.decision, incident.grounds = decision, needed(grounds, "grounds")
    incident.decided_by, incident.decided_at = actor, timezone.now()
    incident.save()
    changed = {"decision": [earlier or None, decision]}
    record_event(actor=actor, action="decided", about=incident, changes=changed, reason=incident.grounds)
    decision_recorded.send(Incident, actor=actor, incident=incident)
    following.declare_values(actor, incident)
    if earlier == Incident.Decision.ACCEPTED != decision:
        # Work has gone on meanwhile.
        hold(incident)
        assess(incident)
    return end_quarantine(actor=actor, incident=incident) if lift_quarantine and incident.quarantines else incident


@transaction.atomic
def end_quarantine(*, actor: User, incident: Incident, version: int | None = None) -> Incident:
    require(actor, REVIEWERS)
    incident = locked(incident, version)
    if incident.is_unfounded:
        return incident
    if not incident.quarantines:
        raise Conflict(_("%s does not keep the standard in quarantine.") % incident.number)
    if not incident.decision:
        raise Conflict(_("Record the decision on the affected work first."))
    following.lift_quarantine(actor, incident)
    return incident


def locked(incident: Incident, version: int | None = None) -> Incident:
    """As it is now, for a service that holds the transaction."""
    lock_standards()
    incident = Incident.objects.select_for_update().get(pk=incident.pk)
    require_version(incident, version)
    return incident


def decided(incident: Incident, version: int | None = None) -> Incident:
    """Locked, for a step that carries out its decision."""
    incident = locked(incident, version)
    if not incident.decision or not incident.is_assessed:
        raise Conflict(_("Wait until the work has been recomputed, and record the decision first."))
    return incident


def needed(text: str, field: str) -> str:
    if not 0 < len(text.strip()) <= MAX_TEXT_LENGTH or "\x00" in text:
        raise ValidationError({field: _("Say why, in at most %d characters.") % MAX_TEXT_LENGTH})
    return text.strip()


def _unfounded(incident: Incident) -> Conflict:
    message = _("The records no longer show the fault behind %s. If you still doubt the standard, quarantine it.")
    return Conflict(message % incident.number)
