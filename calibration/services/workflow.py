"""A session goes draft, submitted, approved; or back to draft as returned; or is cancelled."""

from collections.abc import Collection

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import BENCH, REVIEWERS, require
from accounts.errors import Conflict
from accounts.models import User
from accounts.selectors import the_lab
from audit.services import record_event
from calibration.findings import Finding, findings, obstacles
from calibration.models import Session
from calibration.selectors.sessions import has_entered_readings
from calibration.services.entries import needed_reason
from calibration.services.results import SIMULATION_TASK, catch_up, check_version, locked
from jobs.services import enqueue


@transaction.atomic
def submit_session(*, actor: User, session: Session, version: int | None = None) -> Session:
    require(actor, BENCH)
    session = locked(session, Session.State.DRAFT)
    check_version(session, version)
    catch_up(session)
    if found := obstacles(session):
        errors: dict[str, list[str]] = {}
        for obstacle in found:
            errors.setdefault(obstacle.field, []).append(obstacle.text)
        raise ValidationError(errors)
    session.submitted_by, session.submitted_at, session.recomputed = actor, timezone.now(), {}
    _move(actor, session, Session.State.SUBMITTED, "submitted")
    enqueue(SIMULATION_TASK, session.pk)
    return session


@transaction.atomic
def return_session(*, actor: User, session: Session, comment: str) -> Session:
    """By a reviewer, or by whoever submitted it."""
    session = locked(session)
    require(actor, BENCH if session.submitted_by_id == actor.pk else REVIEWERS)
    session = locked(session, Session.State.SUBMITTED)
    session.comment = needed_reason(comment, "comment")
    return _move(actor, session, Session.State.DRAFT, "returned", session.comment)


@transaction.atomic
def cancel_session(*, actor: User, session: Session, reason: str) -> Session:
    require(actor, BENCH)
    session = locked(session, Session.State.DRAFT, Session.State.SUBMITTED)
    session.comment = needed_reason(reason)
    return _move(actor, session, Session.State.CANCELLED, "cancelled", session.comment)


def mark_approved(
    *, actor: User, session: Session, version: int, acknowledge: Collection[str]
) -> tuple[Session, list[Finding]]:
    """The first half of issuing a certificate, inside its transaction. Gives the findings that were acknowledged."""
    require(actor, REVIEWERS)
    session = locked(session)
    if session.state != Session.State.SUBMITTED:
        names = {"number": session.number, "state": session.get_state_display().lower()}
        raise Conflict(_("Only a submitted session can be approved. The state of %(number)s is “%(state)s”.") % names)
    catch_up(session)
    check_version(session, version)
    own_work = has_entered_readings(actor, session)
    if own_work and not the_lab().self_approval:
        raise PermissionDenied(_("You entered readings in this session, so another QA manager must approve it."))
    found = findings(session)
    if blocking := [finding.text for finding in found if finding.blocks]:
        raise Conflict(" ".join(blocking[:5]))
    if unseen := [finding for finding in found if finding.id not in acknowledge]:
        message = _("Acknowledge the finding “%(id)s”: %(text)s")
        raise ValidationError({"acknowledge": [message % {"id": each.id, "text": each.text} for each in unseen]})
    session.approved_by, session.approved_at, session.comment = actor, timezone.now(), ""
    note = _("Approved by the person who entered the readings, as the lab's policy allows.") if own_work else ""
    changes: dict[str, list[object]] = {"acknowledged": [None, [finding.text for finding in found]]} if found else {}
    return _move(actor, session, Session.State.APPROVED, "approved", note, changes), found


def _move(
    actor: User,
    session: Session,
    state: Session.State,
    action: str,
    reason: str = "",
    more: dict[str, list[object]] | None = None,
) -> Session:
    changes = {"state": [session.state, state], **(more or {})}
    session.state, session.version = state, session.version + 1
    session.save()
    record_event(actor=actor, action=action, about=session, changes=changes, reason=reason)
    return session
