from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from django.db.models import QuerySet

from accounts.access import for_staff
from accounts.models import User
from accounts.twins import with_merged
from calibration.evaluation.setting import Json
from calibration.models import Point, Reading, Section, Session
from instruments.models import Instrument


def sessions(actor: User) -> QuerySet[Session]:
    return for_staff(actor, Session.objects.select_related("instrument__type", "instrument__owner", "opened_by"))


def review_queue(actor: User) -> QuerySet[Session]:
    return sessions(actor).filter(state=Session.State.SUBMITTED).select_related("submitted_by").order_by("submitted_at")


def sections(actor: User) -> QuerySet[Section]:
    return for_staff(actor, Section.objects.select_related("session", "range", "procedure"))


def points(actor: User) -> QuerySet[Point]:
    return for_staff(actor, Point.objects.all())


# The functions below take a record that the caller has already been allowed to see.


def live_sections(session: Session) -> QuerySet[Section]:
    """Those that count: not left out, and not so new that their first results are still being computed."""
    return unskipped_sections(session).exclude(digest="")


def unskipped_sections(session: Session) -> QuerySet[Section]:
    return Section.objects.filter(session_id=session.pk, skip_reason="").select_related("range", "procedure")


def final_sections(sections: Iterable[Section]) -> list[Section]:
    """The instrument as it leaves the lab. An as-found section gives way only once all that it failed is repeated."""
    every = list(sections)
    as_left = [section for section in every if section.phase == Section.Phase.AS_LEFT]

    def gives_way(found: Section) -> bool:
        again = [section for section in as_left if section.range_id == found.range_id]
        repeated = {_place(point)[:2] for section in again for point in section.result["points"]}
        checked = {check for section in again for check in section.basis["checks"]}
        points = {_place(point)[:2] for point in found.result["points"]}
        failed = {_place(point)[:2] for point in found.result["points"] if point.get("verdict") not in (None, "pass")}
        not_met = {check for check, met in found.basis["checks"].items() if not met}
        return bool(points & repeated or (again and not points)) and failed <= repeated and not_met <= checked

    return [section for section in every if section in as_left or not gives_way(section)]


def reading_history(session: Session) -> QuerySet[Reading]:
    """Every entry ever made, oldest first. The last one in a cell is the one that counts."""
    return Reading.objects.filter(point__section__session=session).select_related("entered_by")


def earlier_sections(section: Section) -> QuerySet[Section]:
    """The work in force on this instrument and range before this session, latest first, as left before as found."""
    session = section.session
    return (
        Section.objects.filter(
            range_id=section.range_id,
            session__instrument__in=with_merged(Instrument, session.instrument_id),
            session__state=Session.State.APPROVED,
            session__retraction=None,
            session__performed_on__lte=session.performed_on,
            skip_reason="",
        )
        .exclude(session__performed_on=session.performed_on, session_id__gte=session.pk)
        .exclude(session_id=session.amends_id or 0)
        .select_related("session")
        .only("digest", "session__performed_on")
        .order_by("-session__performed_on", "-session_id", "-phase", "-id")
    )


def matching_points(section: Section, earlier: Section | None) -> dict[int, Json]:
    """For each of a section's points, the figures at the same place in an earlier one, with their `unit`."""
    if earlier is None:
        return {}
    known = _approved_figures(earlier.pk, earlier.digest)
    return {point["id"]: then for point in section.result["points"] if (then := known.get(_place(point)))}


@lru_cache(maxsize=256)
def _approved_figures(section_id: int, _digest: str) -> dict[tuple[Decimal, str, str], Json]:
    """They never change, and the grid asks for them with every reading."""
    result = Section.objects.values_list("result", flat=True).get(pk=section_id)
    bulky = dict.fromkeys(("budget", "calculations"))
    return {_place(point): point | bulky | {"unit": result["result_unit"]} for point in result["points"]}


def _place(point: Json) -> tuple[Decimal, str, str]:
    return Decimal(point["nominal"]), point["label"].casefold(), point["direction"]
