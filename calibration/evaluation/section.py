"""The results of a section: its points, and what follows from them together."""

from decimal import Decimal, localcontext
from functools import partial

from django.utils.translation import gettext as _

from calibration.evaluation.blunders import suspect_readings
from calibration.evaluation.guidance import guidance
from calibration.evaluation.inputs import no_resolution
from calibration.evaluation.point import evaluate_point, missing_readings
from calibration.evaluation.setting import Json, Setting, problem
from instruments.specification import why_lacking
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.conformity import worst
from metrology.rounding import to_place

_OF_A_POINT = ("readings", "point_conditions", "nominal")


def evaluate_section(basis: Json, earlier_basis: Json | None = None, earlier: Json | None = None) -> Json:
    """Given an earlier basis and its result, only the points that differ are computed again."""
    result: Json = {
        "unit": basis["range"]["unit"],
        "result_unit": basis["range"]["unit"],
        "mpe": "",
        "rule": None,
        "points": [],
        "problems": _unusable_standards(basis),
        "complete": False,
        "verdict": None,
        "guidance": None,
    }
    try:
        setting = Setting.of(basis)
    except Refusal as refusal:
        unevaluated = [_unevaluated(point) for point in basis["points"]]
        return result | {"points": unevaluated, "problems": [problem("procedure", refusal.detail)]}
    result |= {"result_unit": setting.result_unit, "mpe": setting.mpe.text if setting.mpe else "", "rule": setting.rule}
    result["problems"] += _lacking(setting) if basis["points"] else []
    known = _unchanged(basis, earlier_basis or {}, earlier or {})
    evaluate = _unevaluated if result["problems"] else partial(evaluate_point, setting)
    result["points"] = [known.get(point["id"]) or evaluate(point) for point in basis["points"]]
    suspect = suspect_readings(setting, basis["points"])
    points: list[Json] = [
        point | {"suspect": suspect.get(point["id"], {})} for point in _with_hysteresis(result["points"])
    ]
    result["points"] = points
    result["complete"] = bool(points) and not any(point["problems"] or "U" not in point for point in points)

    # What all points lack alike, such as a condition, is said once.
    shared = [each for point in points for each in point["problems"] if not each["field"].startswith(_OF_A_POINT)]
    result["problems"] += list({each["field"]: each for each in shared}.values()) + _incomplete(setting)
    if setting.rule and not all(basis["checks"].values()):
        result["verdict"] = "fail"
    elif setting.rule and result["complete"]:
        result["verdict"] = worst(point["verdict"] for point in points)
    if result["complete"] and basis["guidance"]:
        try:
            result["guidance"] = guidance(setting, points)
        except Refusal as refusal:
            result["problems"].append(problem("statement_low", refusal.detail))
        else:
            result["problems"] += result["guidance"].pop("problems")
    return result


def problems(result: Json) -> list[Json]:
    """All that keeps a section from being submitted. A point's own problems name it as `point`."""
    of_points = [
        each | {"point": point["id"]}
        for point in result["points"]
        for each in point["problems"]
        if each["field"].startswith(_OF_A_POINT)
    ]
    return [*result["problems"], *of_points]


def _unevaluated(point: Json) -> Json:
    return {name: point[name] for name in ("id", "nominal", "label", "direction")} | {
        "problems": missing_readings(point)
    }


def _unusable_standards(basis: Json) -> list[Json]:
    return [
        problem(f"standards.{role}", facts["problem"])
        for role, facts in basis["standards"].items()
        if "problem" in facts
    ]


def _lacking(setting: Setting) -> list[Json]:
    """A resolution or an MPE that no point can do without, so that it is asked for before any reading is taken."""
    found = {}
    for input in setting.definition.inputs:
        needed = "resolution" if input.source == "resolution" else "mpe" if input.gives == "mpe" else ""
        facts = setting.basis["standards"].get(input.role)
        if needed and facts and "problem" not in facts:
            if why := why_lacking(facts, needed, setting.equations.units[input.name]):
                found[why] = problem(f"standards.{input.role}", why)
        elif needed and not input.role and not setting.basis["range"]["resolution"]:
            found[needed] = problem("range", no_resolution().detail)
    return list(found.values())


def _unchanged(basis: Json, earlier_basis: Json, earlier: Json) -> dict[int, Json]:
    if {**basis, "points": None} != {**earlier_basis, "points": None}:
        return {}
    before = {point["id"]: point for point in earlier_basis["points"]}
    same = {point["id"] for point in basis["points"] if before.get(point["id"]) == point}
    return {point["id"]: point for point in earlier["points"] if point["id"] in same}


def _with_hysteresis(points: list[Json]) -> list[Json]:
    """At a falling point: its deviation minus that of the last rising point before it, or the first after, there."""

    def place(point: Json) -> tuple[Decimal, str]:
        return Decimal(point["nominal"]), point["label"]

    rising = {place(point): point for point in reversed(points) if point["direction"] == "rising"}
    marked = []
    for point in points:
        hysteresis = None
        if point["direction"] == "rising":
            rising[place(point)] = point
        elif point["direction"] == "falling" and "U" in point and "U" in (up := rising.get(place(point), {})):
            with localcontext(DECIMAL_ARITHMETIC):
                difference = Decimal(point["exact"]["deviation"]) - Decimal(up["exact"]["deviation"])
            hysteresis = to_place(difference, max(point["exponent"], up["exponent"]))
        marked.append(point | {"hysteresis": hysteresis})
    return marked


def _incomplete(setting: Setting) -> list[Json]:
    definition, basis = setting.definition, setting.basis
    found = [
        problem(f"checks.{index}", _("Answer the check “%s”.") % check)
        for index, check in enumerate(definition.checks)
        if check not in basis["checks"]
    ]
    # An instrument that fails a check can be rejected without being measured.
    if not basis["points"] and (all(basis["checks"].values()) or not setting.rule):
        found.append(problem("points", _("This section has no points. Add some, or remove it.")))
    if definition.document == "verification" and not setting.rule:
        found.append(
            problem("range", _("A verification needs an MPE and a rule. Enter the MPE on the instrument's type."))
        )
    return found
