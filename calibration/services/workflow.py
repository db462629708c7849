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
from calibration.selectors.changes import has_worked_on
from calibration.services.entries import needed_reason
from calibration.services.locking import check_version, locked
from calibration.services.results import SIMULATION_TASK, bring_up_to_date, catch_up
from jobs.services import enqueue


def submit_session(*, actor: User, session: Session, version: int | None = None) -> Session:
    """With a `version`, only if its results are still those that the caller saw."""
    require(actor, BENCH)
    bring_up_to_date(session)
    with transaction.atomic():
        session = locked(session, Session.State.DRAFT)
        catch_up(session)
        check_version(session, version)
        if found := obstacles(session):
            errors: dict[str, list[str]] = {}
            for obstacle in found:
                errors.setdefault(obstacle.field, []).append(obstacle.text)
            raise ValidationError(errors)
        session.submitted_by, session.submitted_at, session.recomputed = actor, timezone.now(), {}
        session.comment = ""
        _move(actor, session, Session.State.SUBMITTED, "submitted")
        enqueue(SIMULATION_TASK, session.pk)
    return session


def return_session(*, actor: User, session: Session, comment: str, version: int | None = None) -> Session:
    """By a reviewer, or by whoever submitted it."""
    require(actor, BENCH)
    if version is not None:  # a change to its standards shows in the version only once it has been recomputed
        bring_up_to_date(session)
    with transaction.atomic():
        session = locked(session)
        require(actor, BENCH if session.submitted_by_id == actor.pk else REVIEWERS)
        session = locked(session, Session.State.SUBMITTED)
        check_version(session, version)
        session.comment = needed_reason(comment, "comment")
        return _move(actor, session, Session.State.DRAFT, "returned", session.comment)


def cancel_session(*, actor: User, session: Session, reason: str, version: int | None = None) -> Session:
    require(actor, BENCH)
    if version is not None:
        bring_up_to_date(session)
    with transaction.atomic():
        session = locked(session, Session.State.DRAFT, Session.State.SUBMITTED)
        check_version(session, version)
        if session.awaits_results:  # a cancelled session is never computed again
            catch_up(session)
        session.comment = needed_reason(reason)
        return _move(actor, session, Session.State.CANCELLED, "cancelled", session.comment)


def why_not_approver(user: User, session: Session) -> str:
    """Empty if the second-person rule lets them approve it."""
    if the_lab().self_approval or not has_worked_on(user, session):
        return ""
    return _(
        "You entered readings or something else that these results rest on, so another QA manager must approve them."
    )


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
    if objection := why_not_approver(actor, session):
        raise PermissionDenied(objection)
    found = findings(session)
    if blocking := [finding.text for finding in found if finding.blocks]:
        raise Conflict(" ".join(blocking[:5]))
    if unseen := [finding for finding in found if finding.id not in acknowledge]:
        message = _("Acknowledge the finding “%(id)s”: %(text)s")
        raise ValidationError({"acknowledge": [message % {"id": each.id, "text": each.text} for each in unseen]})
    session.approved_by, session.approved_at, session.comment = actor, timezone.now(), ""
    own_work = the_lab().self_approval and has_worked_on(actor, session)
    note = _("Approved by a person who did the work, as the lab's policy allows.") if own_work else ""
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
