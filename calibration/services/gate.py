"""The one gate that every change to a session's work passes.

Every change writes its event, so the gate judges a change by its events, whichever service wrote them. It gives each
the reason, refuses them where a reason is due and missing, and keeps an amendment of the wording to the wording. The
same events later tell the reviewer what changed, and who may not approve (`calibration.selectors.changes`).
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import BENCH, require
from accounts.errors import Conflict
from accounts.models import User
from audit.models import Event
from audit.services import recording
from calibration.models import Point, Section, Session
from calibration.selectors.changes import bears_on_results
from calibration.services.entries import needed_reason
from calibration.services.locking import check_version, locked
from calibration.services.results import Change, catch_up, results_afterwards, version_after_catching_up

_unexplained: ContextVar[list[Event] | None] = ContextVar("changes without their reason", default=None)


class ReasonDue(ValidationError):
    def __init__(self) -> None:
        super().__init__({"reason": _("This work has been submitted before, so say why it changes.")})


@contextmanager
def editing(actor: User, session: Session, version: int | None = None, reason: str = "") -> Iterator[Session]:
    """One transaction around a change to a draft. It gives the locked session, which is recomputed afterwards.

    What others changed meanwhile is caught up with first, so that it is not taken for the caller's own change.
    """
    require(actor, BENCH)
    version = version_after_catching_up(session, version)
    with results_afterwards() as changes:
        with _passing(session, version, reason) as session:
            if session.awaits_results:  # someone else's change, of a moment ago
                catch_up(session)
            yield session
            session.refresh_from_db()
            session.awaits_results = Session.Awaited.ALL
        changes.append(Change(session))


@contextmanager
def entering(actor: User, session: Session, version: int | None = None, reason: str = "") -> Iterator[Change]:
    """The quick way through the gate, for a change to points and readings alone. The caller sets its `points`."""
    require(actor, BENCH)
    with results_afterwards() as changes:
        with _passing(session, version, reason) as session:
            if session.keeps_results:
                raise _results_are_kept()
            change = Change(session)
            yield change
            if session.awaits_results:
                change.points = None  # another change's points are behind too
            session.awaits_results = session.awaits_results or Session.Awaited.POINTS
        changes.append(change)


@contextmanager
def reasons_optional() -> Iterator[list[Event]]:
    """For programs that were written when no reason was asked. Gives the changes that passed without theirs.

    The reviewer is told of these like any other, and that no reason was given.
    """
    unexplained: list[Event] = []
    token = _unexplained.set(unexplained)
    try:
        yield unexplained
    finally:
        _unexplained.reset(token)


def current_section(section_id: int) -> Section:
    """Read afresh under the session's lock, without its bulky results."""
    sections = Section.objects.select_related("range", "procedure").defer(*Section.COMPUTED)
    if not (section := sections.filter(pk=section_id).first()):
        raise Conflict(_("This section has been removed."))
    return section


def current_point(point_id: int) -> Point:
    if not (point := Point.objects.filter(pk=point_id).first()):
        raise Conflict(_("This point has been removed."))
    point.section = current_section(point.section_id)
    return point


@contextmanager
def _passing(session: Session, version: int | None, reason: str) -> Iterator[Session]:
    reason = needed_reason(reason) if reason.strip() else ""
    with transaction.atomic():
        session = locked(session, Session.State.DRAFT)
        check_version(session, version)
        with recording(reason) as events:
            yield session
        _judge(session, [event for event in events if bears_on_results(event)])
        session.version, session.verdict = session.version + 1, ""
        session.save(update_fields=["version", "verdict", "awaits_results"])


def _judge(session: Session, changes: list[Event]) -> None:
    if changes and session.keeps_results:
        raise _results_are_kept()
    if session.needs_reasons and (unexplained := [event for event in changes if not event.reason]):
        if (excused := _unexplained.get()) is None:
            raise ReasonDue
        excused += unexplained


def _results_are_kept() -> Conflict:
    return Conflict(_("This amendment keeps the results. To change them, cancel it and start one that recomputes."))
