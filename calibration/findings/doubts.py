"""Findings that a reviewer may acknowledge."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json
from calibration.findings.changes import changed_work
from calibration.findings.figures import of_the_figures
from calibration.findings.finding import Finding, about
from calibration.models import Procedure, Reading, ScopeLine, Section, Session
from calibration.procedures.definition import AMBIENT_UNITS
from calibration.selectors.sessions import earlier_sections, live_sections, matching_points, reading_history
from metrology.comparison import normalised_error, satisfactory
from metrology.units import convert

_MOST_QUOTED = 5


def doubts(session: Session) -> Iterator[Finding]:
    has_scope = bool(session.header["lab"]["accreditation_number"]) or ScopeLine.objects.exists()
    history = list(reading_history(session).select_related(None).defer("entered_at"))
    yield from changed_work(session)
    for section in live_sections(session):
        section.session = session
        yield from _of_points(section, has_scope)
        yield from _of_the_set_up(section)
        yield from of_the_figures(section)
        yield from _of_readings(section, history)
        yield from _of_the_past(section)
    for section in session.sections.exclude(skip_reason=""):
        yield about(section, "skipped", _("The section is left out: %s") % section.skip_reason)


def _of_points(section: Section, has_scope: bool) -> Iterator[Finding]:
    low, high = (Decimal(section.basis["range"][end]) for end in ("low", "high"))
    simulated = section.simulation["points"] if section.has_current_simulation else {}

    def warned(code: str) -> Callable[[Json], bool]:
        return lambda point: any(warning["code"] == code for warning in point["warnings"])

    def disagrees(point: Json) -> bool:
        review = simulated.get(str(point["id"]), {"passed": True})
        return not review["passed"] and point["coverage"]["method"] != "monte_carlo"

    tests: dict[str, tuple[Callable[[Json], object], str]] = {
        "failed_point": (lambda point: point["verdict"] == "fail", _("The verdict is fail.")),
        "borderline_point": (
            _is_borderline,
            _("Borderline: within U of a limit, or not decided. The true deviation may lie on the other side."),
        ),
        "printed_verdict": (
            lambda point: point["verdict"] and point["printed_verdict"] != point["verdict"],
            _("The rounded figures on the certificate would suggest another verdict than the unrounded ones give."),
        ),
        "simulation": (disagrees, _("The Monte Carlo check failed: the result reaches further than its budget says.")),
        "nonlinear": (warned("nonlinear"), _("Second-order terms would change u by more than 5 %.")),
        "low_dof": (warned("low_dof"), _("With so few degrees of freedom, the fixed k covers well under 95 %.")),
        "raised_to_floor": (lambda point: point["raised_to_floor"], _("U was raised to the accredited capability.")),
        "low_tur": (lambda point: point.get("low_tur"), _("The test uncertainty ratio is below 3.")),
        "outside_range": (
            lambda point: not low <= Decimal(point["nominal"]) <= high,
            _("This lies outside the instrument's range."),
        ),
        "outside_scope": (
            lambda point: has_scope and not point["in_scope"],
            _("This is outside the lab's scope, and will be marked so."),
        ),
    }
    computed = [point for point in section.result["points"] if "U" in point]
    for code, (test, text) in tests.items():
        if points := [point for point in computed if test(point)]:
            yield about(section, code, text, points)


def _is_borderline(point: Json) -> bool:
    """Also a pass under simple acceptance, where the interval of the result reaches over a limit."""
    if point["verdict"] != "pass":
        return point["verdict"] not in (None, "fail")
    judged = point["calculations"][2]["request"]
    value, U = Decimal(judged["value"]), Decimal(judged["U"])
    return any(abs(Decimal(judged[side]) - value) < U for side in ("lower", "upper") if judged[side] is not None)


def _of_the_set_up(section: Section) -> Iterator[Finding]:
    basis = section.basis
    if failed := [check for check, passed in basis["checks"].items() if not passed]:
        yield about(section, "failed_check", _("Not met: %s.") % "; ".join(failed))
    for name, limits in section.procedure.parsed.environment.items():
        names = {"name": Session._meta.get_field(name).verbose_name, "unit": AMBIENT_UNITS[name], **dict(limits)}  # type: ignore[union-attr]
        if not (text := basis["ambient"][name]):
            yield about(section, "conditions", _("The %(name)s was not recorded.") % names, field=name)
        elif not Decimal(limits.low or text) <= Decimal(text) <= Decimal(limits.high or text):
            message = _("The %(name)s was %(value)s, outside the procedure's limits of %(low)s … %(high)s.")
            yield about(section, "conditions", message % {**names, "value": text}, field=name)
    if section.has_current_fit and any(each["code"] == "poor_fit" for each in section.fit.get("warnings", [])):
        yield about(section, "poor_fit", _("The curve misses the points by more than their uncertainties allow."))
    if basis["curve"] and len({point["label"] for point in basis["points"]}) > 1:
        yield about(section, "mixed_curve", _("One curve is fitted through points that have different labels."))
    if not basis["range"]["mpe"] and basis["rule"]["rule"] != "none":
        yield about(section, "no_mpe", _("The range has no MPE, so no conformity is stated."))
    if section.procedure.state == Procedure.State.RETIRED and section.session.is_open:
        yield about(section, "retired_procedure", _("The procedure %s has been retired.") % section.procedure)


def _of_readings(section: Section, history: list[Reading]) -> Iterator[Finding]:
    points = {point["id"]: point for point in section.result["points"]}
    cells: dict[tuple[int, str, int], list[Reading]] = {}
    for reading in history:
        if reading.point_id in points:
            cells.setdefault((reading.point_id, reading.column, reading.repeat), []).append(reading)
    excluded = {
        cell: f"{each[-1].text or '–'} ({each[-1].reason.rstrip('.')})"
        for cell, each in cells.items()
        if each[-1].excluded
    }
    changed = {
        cell: " → ".join(reading.text or "–" for reading in each) + (f" ({each[-1].reason})" if each[-1].reason else "")
        for cell, each in cells.items()
        if any(reading.text not in ("", each[-1].text) for reading in each)
    }
    suspect = {
        (id, cell, 0): why.rstrip(".") for id, point in points.items() for cell, why in point.get("suspect", {}).items()
    }
    for code, quotes, text in (
        ("suspect_reading", suspect, "%s."),
        ("excluded_reading", excluded, _("Excluded readings: %s.")),
        ("changed_reading", changed, _("Changed readings: %s.")),
    ):
        if quotes:
            quoted = "; ".join(list(quotes.values())[:_MOST_QUOTED]) + ("; …" if len(quotes) > _MOST_QUOTED else "")
            yield about(section, code, text % quoted, [points[id] for id in dict.fromkeys(cell[0] for cell in quotes)])
    if skipped := list(
        section.points.exclude(skip_reason="").values("id", "nominal", "label", "direction", "skip_reason")
    ):
        reasons = "; ".join(dict.fromkeys(point["skip_reason"] for point in skipped))
        yield about(section, "skipped", _("Skipped: %s") % reasons, [dict(point) for point in skipped])


def _of_the_past(section: Section) -> Iterator[Finding]:
    """An instrument is expected to move when it is adjusted, so only what was found is compared."""
    earlier = earlier_sections(section).first() if section.phase == Section.Phase.AS_FOUND else None
    before, unit = matching_points(section, earlier), section.result["result_unit"]

    def has_jumped(point: Json) -> bool:
        then = before[point["id"]]
        now = [Decimal(point["exact"][name]) for name in ("deviation", "U")]
        was = [
            convert(Decimal(then["exact"][name]), then["unit"], unit, difference=True) for name in ("deviation", "U")
        ]
        return not satisfactory(normalised_error(now[0], now[1], was[0], was[1]))

    jumped = [
        point for point in section.result["points"] if "U" in point and point["id"] in before and has_jumped(point)
    ]
    if earlier and jumped:
        text = _(
            "The deviation has moved by more than the two uncertainties explain since %(day)s (session %(number)s)."
        )
        names = {"day": earlier.session.performed_on.isoformat(), "number": earlier.session.number}
        yield about(section, "jump", text % names, jumped)
