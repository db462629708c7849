"""A force machine's link-up: one `force_machine` calculation a transfer standard, and a claim that holds for all."""

from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json
from comparisons.entries import MACHINES
from comparisons.evaluation.figures import normalised_error_text, verdict, with_uncertainty
from comparisons.evaluation.gaps import label
from comparisons.models import HALF_WIDTH, MACHINE, MACHINE_INPUTS, Comparison
from metrology import Refusal, compute
from metrology.comparison import satisfactory
from metrology.rounding import REPORTED_DIGITS, significant, to_place
from metrology.sentences import capitalised


def evaluate(comparison: Comparison, obstacles: dict[str, str], *, round_up: bool) -> Json:
    """Adds to `obstacles` what the mathematics refuses."""
    standards = []
    for index, entered in enumerate(comparison.transfer_standards):
        path, standard = f"transfer_standards.{index}.", entered
        if not any(field in MACHINE or field.startswith(path) for field in obstacles):
            try:
                standard = _evaluated(comparison, entered, round_up)
            except Refusal as refusal:
                if refusal.field in MACHINE:
                    obstacles[refusal.field] = f"{label(refusal.field)}: {refusal.detail}."
                else:
                    obstacles[path + refusal.field] = f"{entered['name']}: {refusal.detail}."
        standards.append(standard)
    result = {"transfer_standards": standards, "warnings": _warnings(standards)}
    if not standards or not all("calculation" in standard for standard in standards):
        return result | {"least_capability": None, "limiting_step": None, "verdict": None}
    steps = [
        (standard["name"], step, answer)
        for standard in standards
        for step, answer in zip(standard["steps"], standard["calculation"]["answer"]["steps"], strict=True)
    ]
    name, step, answer = max(steps, key=lambda each: bound(each[2]))
    return result | {
        "least_capability": _rounded_bound(bound(answer)),
        "limiting_step": {"transfer_standard": name, "force": step["force"]},
        "verdict": verdict(all(step["verdict"] == verdict(True) for _name, step, _answer in steps)),
    }


def bound(answer: Json) -> float:
    """What a relative capability must exceed at one step."""
    return float(max(answer["W"], abs(answer["remaining_deviation"])))


def _request(comparison: Comparison, standard: Json) -> Json:
    inputs = {name: getattr(comparison, name) for name in MACHINE_INPUTS[comparison.machine_type]}
    half_widths = {name.removesuffix(HALF_WIDTH): text for name, text in inputs.items() if name.endswith(HALF_WIDTH)}
    return {
        "type": comparison.machine_type,
        "relative_half_widths": {**half_widths, "transfer_drift": standard["transfer_drift"]},
        **{name: text for name, text in inputs.items() if not name.endswith(HALF_WIDTH)},
        "w_realization": standard["w_realization"],
        **{name: text for name in ("compensation", "capability") if (text := getattr(comparison, name))},
        "steps": [{name: cell for name, cell in step.items() if cell} for step in standard["steps"]],
    }


def _evaluated(comparison: Comparison, standard: Json, round_up: bool) -> Json:
    request = _request(comparison, standard)
    answer = compute("force_machine", request)
    steps = zip(standard["steps"], answer["steps"], strict=True)
    return standard | {
        "steps": [step | _step(step, figures, comparison.capability, round_up) for step, figures in steps],
        "least_capability": _rounded_bound(answer["least_capability"]),
        "calculation": {"kind": "force_machine", "request": request, "answer": answer},
    }


def _step(entered: Json, answer: Json, claim: str, round_up: bool) -> Json:
    deviation = with_uncertainty(answer["relative_deviation"], answer["W"], round_up=round_up)
    force = with_uncertainty(answer["force"], answer["W"] * abs(answer["force"]), round_up=round_up)
    step = {
        "realised_force": force["value"],
        "relative_deviation": deviation["value"],
        "remaining_deviation": to_place(answer["remaining_deviation"], deviation["exponent"]),
        "hysteresis": _two_digits(answer["hysteresis"]),
        "budget": [_budget_row(row) for row in answer["rows"]],
        "w": _two_digits(answer["w"]),
        "W": deviation["U"],
        "En": normalised_error_text(answer["En"]),
        "En_capability": normalised_error_text(answer["En_capability"]) if claim else None,
        "verdict": verdict(satisfactory(bound(answer) / float(claim) if claim else answer["En"])),
    }
    for machine in MACHINES:
        readings = filter(None, [*entered[machine], entered[f"{machine}_return"]])
        place = min(int(Decimal(reading).as_tuple().exponent) for reading in readings)
        for name in (f"{machine}_mean", f"{machine}_spread", f"{machine}_hysteresis"):
            step[name] = None if answer[name] is None else to_place(answer[name], place)
    return step


def _budget_row(row: Json) -> Json:
    sensitivity = "1" if row["sensitivity"] == 1 else _two_digits(row["sensitivity"])
    return (
        row
        | {name: _two_digits(row[name]) for name in ("half_width", "w", "contribution")}
        | {"sensitivity": sensitivity}
    )


def _two_digits(figure: float | None) -> str | None:
    return None if figure is None else significant(figure, REPORTED_DIGITS)


def _rounded_bound(figure: float) -> str:
    """Always up: whoever claims more than the printed figure has claimed enough."""
    return significant(figure, REPORTED_DIGITS, up=True)


def _warnings(standards: list[Json]) -> list[Json]:
    names: dict[tuple[str, str], list[str]] = {}
    for standard in standards:
        for warning in standard["calculation"]["answer"]["warnings"] if "calculation" in standard else ():
            names.setdefault((warning["code"], warning["detail"]), []).append(standard["name"])
    sentence = _("%(detail)s (%(names)s).")
    return [
        {"code": code, "detail": sentence % {"detail": capitalised(detail), "names": "; ".join(standard_names)}}
        for (code, detail), standard_names in names.items()
    ]
