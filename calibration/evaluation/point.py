"""The result at one point: budget, rounding and decision."""

from decimal import Decimal, localcontext

from django.utils.translation import gettext as _

from calibration.evaluation.budget_table import budget_table, percent
from calibration.evaluation.capability import capability_at_point
from calibration.evaluation.choices import PointChoices
from calibration.evaluation.decision import Limits, decide, limits_at, printed_limit
from calibration.evaluation.inputs import PointBudget, look_up_standards, point_budget
from calibration.evaluation.setting import Json, Setting, calculation, problem
from instruments.choosing import Undecided
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.expression import evaluate
from metrology.rounding import plain, significant, to_place
from metrology.schema import exact

_OWN_FIELDS = ("readings", "point_conditions", "conditions", "pooled", "range", "temperature", "humidity", "pressure")


def evaluate_point(setting: Setting, point: Json) -> Json:
    """While readings are still missing, the result of those that are there is given beside the problems."""
    missing = missing_readings(point)
    result: Json = {name: point[name] for name in ("id", "nominal", "label", "direction")}
    choices = PointChoices(setting, point)
    try:
        with localcontext(DECIMAL_ARITHMETIC):
            result |= _result(setting, point, choices) | {"problems": missing}
    except Refusal as refusal:
        if "choices" in setting.basis:
            look_up_standards(setting, point, choices)
        field = refusal.field if refusal.field.split(".")[0] in _OWN_FIELDS else "nominal"
        is_told = isinstance(refusal, Undecided) or (missing and field.startswith("readings"))
        result["problems"] = [*([] if is_told else [problem(field, refusal.detail)]), *choices.problems(), *missing]
    return result | ({"choices": made} if (made := choices.as_json()) else {})


def missing_readings(point: Json) -> list[Json]:
    detail = _("This reading is missing. Enter it, or exclude it with a reason.")
    return [
        problem(f"readings.{column}.{repeat}", detail) | {"missing": True}
        for column, cells in point["readings"].items()
        for repeat, cell in enumerate(cells, 1)
        if not cell["text"] and not cell["excluded"]
    ]


def _result(setting: Setting, point: Json, choices: PointChoices) -> Json:
    filled = point_budget(setting, point, choices)
    budget = calculation("budget", filled.request)
    answer = budget["answer"]
    if not answer["U"]:
        raise Refusal("nominal", _("U is zero, which cannot be certified. The procedure leaves out an uncertainty"))

    nominal, deviation = Decimal(point["nominal"]), setting.restored(Decimal(answer["value_text"]))
    indication = evaluate(setting.equations.indication, filled.estimates, "indication")
    is_measure = setting.definition.kind == "material_measure"
    true_value = indication + setting.in_range_unit(deviation if is_measure else -deviation)
    limits = limits_at(setting, nominal, nominal if is_measure else true_value, indication)

    def reported_U(floor: Decimal | None) -> object:
        """Exact and printed; None outside the scope."""
        if floor is None:
            return None
        return max(exact(answer["U"]), floor), setting.rounding(0, answer["U"], floor)["answer"]["U"]

    floor = capability_at_point(setting, nominal, point["label"], choices.of_scope(), reported_U)
    rounding = setting.rounding(format(deviation, ".60g"), answer["U"], floor)
    rounded = rounding["answer"]
    U = max(exact(answer["U"]), floor or Decimal(0))
    # Values in the range's unit end where U would end in that unit.
    place = setting.rounding(0, format(setting.in_range_unit(Decimal(rounded["U"])), ".30g"))["answer"]["exponent"]
    lower, upper = (printed_limit(limit, rounded["exponent"]) for limit in limits)
    result = {
        "indication": None if is_measure else _as_read(indication, point) or to_place(indication, place),
        "reference": None if is_measure else to_place(true_value, place),
        "value": to_place(true_value, place) if is_measure else None,
        "deviation": rounded["value"],
        "correction": to_place(-deviation, rounded["exponent"]),
        "U": rounded["U"],
        "k": to_place(answer["k"], -2),
        "exponent": rounded["exponent"],
        "coverage": answer["coverage"],
        "lower": lower,
        "upper": upper,
        "in_service": [printed_limit(limit and 2 * limit, rounded["exponent"]) for limit in limits]
        if setting.definition.document == "verification"
        else None,
        "verdict": None,
        "in_scope": floor is not None,
        "raised_to_floor": rounded["raised_to_floor"] or (floor is not None and exact(answer["U"]) < U),
        "budget": budget_table(setting, answer, filled.stacks, filled.ranges),
        "stack": next(iter(filled.stacks.values()), ""),
        "standard_share": percent(_standard_share(setting, answer)),
        "warnings": [warning for warning in answer["warnings"] if warning["code"] != "unused_input"],
        "exact": {
            "deviation": plain(deviation),
            "indication": format(indication, ".50g"),
            "U": format(U, ".30g"),
            "u": max(answer["u"], float(floor or 0) / 2),
            "loadings": _loadings(filled, answer),
        },
        "calculations": [budget, rounding],
    }
    if setting.rule:
        judged = _judged(setting.rule, result, answer["k"], limits)
        result["calculations"] += judged.pop("calculations")
        result |= judged
    return result


def _as_read(indication: Decimal, point: Json) -> str | None:
    """A single reading is printed with the digits that the instrument showed, no more and no fewer."""
    only = [cells[0] for cells in point["readings"].values() if len(cells) == 1]
    single = [cell["text"] for cell in only if cell["text"] and not cell.get("original")]
    return next((text for text in single if Decimal(text) == indication), None)


def _judged(rule: dict[str, str], result: Json, k: float, limits: Limits) -> Json:
    if limits[0] is not None and limits[0] == limits[1]:
        raise Refusal("nominal", _("the MPE is zero at this point. Add an absolute part to it, or skip the point"))
    verdict, calculations = decide(
        rule, format(Decimal(result["exact"]["deviation"]), ".60g"), result["exact"]["U"], k, limits
    )
    lower, upper = (None if result[side] is None else Decimal(result[side]) for side in ("lower", "upper"))
    answer = calculations[0]["answer"]
    return {
        "verdict": verdict,
        "printed_verdict": decide(rule, result["deviation"], result["U"], k, (lower, upper))[0],
        "conformance_probability": percent(answer["conformance_probability"]),
        "tur": answer["tur"] and significant(answer["tur"], 3),
        "low_tur": any(warning["code"] == "low_tur" for warning in answer["warnings"]),
        "calculations": calculations,
    }


def _standard_share(setting: Setting, answer: Json) -> float:
    """The part of the variance that comes from the standards: their certificates, drift and resolution."""
    of_standards = [input.name for input in setting.definition.inputs if input.role]
    return float(sum(row["share"] or 0 for name, row in answer["inputs"].items() if name in of_standards))


def _loadings(filled: PointBudget, answer: Json) -> dict[str, dict[str, float]]:
    """For each input whose error other points may share: c·u, split over the causes of that error."""
    rows = answer["inputs"]
    return {
        name: {cause: weight * (rows[name]["sensitivity"] or 0) * rows[name]["u"] for cause, weight in causes.items()}
        for name, causes in filled.sources.items()
        if rows[name]["contribution"]
    }
