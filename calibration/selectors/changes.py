"""Who changed what a session's results rest on, read from its trail. The caller has been allowed to see the session."""

from collections.abc import Iterator
from zoneinfo import ZoneInfo

from django.db.models import QuerySet

from accounts.models import User
from accounts.selectors import the_lab
from audit.models import Event
from audit.selectors import history
from calibration.models import Reading, Section, Session
from calibration.procedures.definition import AMBIENT_UNITS
from calibration.selectors.sessions import live_sections

READINGS_ENTERED = "readings entered"
# The actions of the events that change a session, its sections or its points.
_CHANGING = ("created", "changed", "added", "removed", "points added", "standard chosen", READINGS_ENTERED)
_NO_PART_OF_THE_WORK = {*Session.WORDING, "amends", "amendment_reason"}
_OF_A_RANGE = {"mpe", "resolution", "low", "high"}
_OF_A_RULE = {"decision_rule", "guard_band", "minimum_probability"}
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
    if session.amends_id:
        start = history(Session(pk=session.amends_id)).filter(action="approved").first()
    else:
        start = events.filter(action="submitted").first()
    after = start.pk if start else 0
    own = [event for event in events.filter(pk__gt=after, action__in=_CHANGING) if bears_on_results(event)]
    return sorted([*own, *_changed_limits(session, after)], key=lambda event: event.pk)


def has_worked_on(user: User, session: Session) -> bool:
    """Whether they entered or changed anything that the results rest on, here or in the work that this amends."""
    if _readings(session).filter(entered_by=user).exists():
        return True
    if any(map(bears_on_results, _other_changes(session).filter(actor_id=user.pk))):
        return True
    # Limits are the QA manager's to keep. A technician who submits after their change has been the second person.
    submitted = history(session).filter(action="submitted").first()
    return submitted is not None and any(each.actor_id == user.pk for each in _changed_limits(session, submitted.pk))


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


def _changed_limits(session: Session, after: int) -> list[Event]:
    """Changes outside the session to what it is judged by: its ranges, the instrument's MPEs, the customer's rule."""
    if session.keeps_results:
        return []
    instrument, sections = session.instrument, list(live_sections(session).defer(*Section.COMPUTED))
    events = [*history(instrument).filter(pk__gt=after), *history(instrument.type).filter(pk__gt=after)]
    found = [
        event
        for event in events
        if _OF_A_RANGE & event.changes.keys() and any(section.range.name in event.summary for section in sections)
    ]
    follows_customer = not session.decision_rule and not all(each.procedure.parsed.decision.fixed for each in sections)
    if instrument.owner and follows_customer:
        found += [each for each in history(instrument.owner).filter(pk__gt=after) if _OF_A_RULE & each.changes.keys()]
    return found


def _readings(session: Session) -> QuerySet[Reading]:
    """An amendment's copy of a reading keeps the person who took it."""
    return Reading.objects.filter(point__section__session=session)


def _other_changes(session: Session) -> QuerySet[Event]:
    ids = [each.pk for each in with_originals(session)]
    events = Event.objects.filter(record_type=Session._meta.model_name, record_id__in=ids, action__in=_CHANGING)
    return events.exclude(action=READINGS_ENTERED)
