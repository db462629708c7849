"""Who changed what a session's results rest on, read from its trail. The caller has been allowed to see the session."""

from collections.abc import Iterator
from zoneinfo import ZoneInfo

from django.db.models import QuerySet

from accounts.models import User
from accounts.selectors import the_lab
from audit.models import Event
from audit.selectors import history
from calibration.models import Reading, Session
from calibration.procedures.definition import AMBIENT_UNITS

READINGS_ENTERED = "readings entered"
# The actions of the events that change a session, its sections or its points.
_CHANGING = ("created", "changed", "added", "removed", "points added", "standard chosen", READINGS_ENTERED)
_NO_PART_OF_THE_WORK = {*Session.WORDING, "amends", "amendment_reason"}
_OBSERVED = {"checks", "conditions", *AMBIENT_UNITS}


def bears_on_results(event: Event) -> bool:
    """All that is not listed as wording does, so a new field is guarded from the start."""
    if event.record_type != Session._meta.model_name or event.action not in _CHANGING:
        return False
    if event.action not in ("created", "changed"):
        return True
    names = set(event.changes) - _NO_PART_OF_THE_WORK
    if all(event.changes.get("skip_reason", [None])):  # reworded, and still skipped
        names.discard("skip_reason")
    if event.action == "created" and names == {"instrument", "performed_on"}:
        # Opening an empty session states nothing, unless it is for another day.
        day = event.at.astimezone(ZoneInfo(the_lab().time_zone)).date()
        return bool(event.changes["performed_on"][1] != day.isoformat())
    return bool(names)


def changes_since_review(session: Session) -> list[Event]:
    """Oldest first: since the session was first submitted, or in an amendment since the certificate was issued."""
    if not session.needs_reasons:
        return []
    events = history(session).order_by("id")
    if not session.amends_id:
        events = events.filter(pk__gt=events.filter(action="submitted").values("pk")[:1])
    return [event for event in events.filter(action__in=_CHANGING) if bears_on_results(event)]


def has_worked_on(user: User, session: Session) -> bool:
    """Whether they entered or changed anything that the results rest on, here or in the work that this amends."""
    return _readings(session).filter(entered_by=user).exists() or any(
        map(bears_on_results, _other_changes(session).filter(actor_id=user.pk))
    )


def observers(session: Session) -> QuerySet[User]:
    """Those who recorded a reading, a check or a condition. The certificate names them."""
    observing = {event.actor_id or 0 for event in _other_changes(session) if _OBSERVED & event.changes.keys()}
    reading = _readings(session).order_by().values_list("entered_by", flat=True).distinct()
    return User.objects.filter(pk__in=observing | set(reading))


def with_originals(session: Session) -> Iterator[Session]:
    """The session, the one that it amends, and so on back to the work as it was first approved."""
    each: Session | None = session
    while each:
        yield each
        each = each.amends


def _readings(session: Session) -> QuerySet[Reading]:
    """An amendment's copy of a reading keeps the person who took it."""
    return Reading.objects.filter(point__section__session=session)


def _other_changes(session: Session) -> QuerySet[Event]:
    ids = [each.pk for each in with_originals(session)]
    events = Event.objects.filter(record_type=Session._meta.model_name, record_id__in=ids, action__in=_CHANGING)
    return events.exclude(action=READINGS_ENTERED)
