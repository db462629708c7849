"""Which scope lines an approved comparison supports. All is worked out from its snapshot."""

from dataclasses import dataclass
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.fields import refusals_at
from calibration.evaluation.setting import Json
from calibration.models import ScopeLine
from comparisons.evaluation.figures import normalised_error_text
from comparisons.models import Comparison
from metrology.bounded import NOISE
from metrology.comparison import normalised_error, satisfactory
from metrology.expression import evaluate
from metrology.rounding import REPORTED_DIGITS, plain, significant
from metrology.schema import exact
from metrology.units import convert, convertible, unit

_DIGITS_IN_A_REFUSAL = 3


@dataclass(frozen=True)
class Evidence:
    """One step or point. `x`, `deviation` and both uncertainties are in `unit`."""

    name: str
    unit: str
    x: Decimal
    deviation: Decimal
    U: Decimal
    # Zero in a link-up, whose W holds the standard machine's part already (Sawla eq. 6 and 14).
    U_reference: Decimal = Decimal(0)

    def to(self, other: str) -> "Evidence":
        sizes = (
            convert(size, self.unit, other, difference=True) for size in (self.deviation, self.U, self.U_reference)
        )
        return Evidence(self.name, other, convert(self.x, self.unit, other), *sizes)

    def normalised_error(self, claim: Decimal) -> float:
        return abs(normalised_error(self.deviation, claim, Decimal(0), self.U_reference))


def proposals(snapshot: Json) -> list[Json]:
    """A line for each quantity or direction of force: the claim if it holds, else the least that two digits allow."""
    lines = []
    for span in _spans(snapshot):
        if _is_link_up(snapshot):
            holds = snapshot["capability"] and snapshot["result"]["verdict"] == "satisfactory"
            least = max(max(each.U, abs(each.deviation)) / abs(each.x) for each in span)
            factor = Decimal(snapshot["capability"]) if holds else _just_above(least)
            capability = f"{factor:e}*abs(x)"
        else:
            capability = format(max(map(_least_at_point, span)), "f")
        ends = {"low": plain(span[0].x), "high": plain(span[-1].x)}
        lines.append({"name": snapshot["item"], "unit": span[0].unit, **ends, "capability": capability})
    return lines


def check_line(snapshot: Json, line: ScopeLine) -> None:
    """Refuses a line that reaches beyond what was compared, or that fails at any step or point."""
    low, high = Decimal(line.low), Decimal(line.high)
    spans = _spans(snapshot)
    alike = [[each.to(line.unit) for each in span] for span in spans if convertible(span[0].unit, line.unit)]
    span = next((span for span in alike if span[0].x <= low and high <= span[-1].x), None)
    if span is None:
        field = "unit" if not alike else "high" if any(each[0].x <= low <= each[-1].x for each in alike) else "low"
        covered = "; ".join(f"{plain(each[0].x)} … {plain(each[-1].x)} {unit(each[0].unit).printed}" for each in spans)
        raise ValidationError({field: _("The comparison covers %s. Keep the line within that.") % covered})
    # An end that lies between two steps rests on both of them.
    first, last = max(each.x for each in span if each.x <= low), min(each.x for each in span if each.x >= high)
    with refusals_at("capability"):
        found = [_objection(each, line, _is_link_up(snapshot)) for each in span if first <= each.x <= last]
    if objections := list(filter(None, found)):
        raise ValidationError({"capability": objections})


def _objection(evidence: Evidence, line: ScopeLine, is_link_up: bool) -> str:
    figure = evaluate(line.capability, {"x": evidence.x})
    claim = convert(figure, line.capability_unit or line.unit, line.unit, difference=True)
    words = {
        "step": evidence.name,
        "claim": plain(Decimal(significant(claim, _DIGITS_IN_A_REFUSAL))),
        "U": plain(Decimal(significant(evidence.U, _DIGITS_IN_A_REFUSAL, up=True))),
        "unit": unit(line.unit).printed,
    }
    if claim > 0 and not satisfactory(En := evidence.normalised_error(claim)):
        message = _("At %(step)s this gives %(claim)s %(unit)s, which leaves Eₙ = %(En)s. Claim more.")
        return message % {**words, "En": normalised_error_text(En)}
    if is_link_up and not (claim > 0 and satisfactory(float(evidence.U / claim))):
        return _("At %(step)s this gives %(claim)s %(unit)s, but it must exceed W there, %(U)s %(unit)s.") % words
    if claim < evidence.U * (1 - NOISE):
        return _("At %(step)s this gives %(claim)s %(unit)s, less than the U compared, %(U)s %(unit)s.") % words
    return ""


def _is_link_up(snapshot: Json) -> bool:
    return bool(snapshot["kind"] == Comparison.Kind.FORCE_MACHINE)


def _spans(snapshot: Json) -> list[list[Evidence]]:
    """Each in one unit, by rising x. Tension says nothing about compression, nor either about the forces between."""
    groups: dict[object, list[Evidence]] = {}
    if _is_link_up(snapshot):
        for step in _steps(snapshot):
            groups.setdefault(step.x > 0, []).append(step)
    else:
        for point in map(_point, snapshot["result"]["points"]):
            groups.setdefault(unit(point.unit).quantity, []).append(point)
    return [sorted((each.to(group[0].unit) for each in group), key=lambda each: each.x) for group in groups.values()]


def _steps(snapshot: Json) -> list[Evidence]:
    steps, symbol = [], snapshot["force_unit"]
    for standard in snapshot["result"]["transfer_standards"]:
        for step, answer in zip(standard["steps"], standard["calculation"]["answer"]["steps"], strict=True):
            name, force = f"{step['force']} {unit(symbol).printed} ({standard['name']})", Decimal(step["force"])
            deviation, U = (exact(answer[figure]) * abs(force) for figure in ("remaining_deviation", "W"))
            steps.append(Evidence(name, symbol, force, deviation, U))
    return steps


def _point(point: Json) -> Evidence:
    value, U, reference, U_reference = (Decimal(point[name]) for name in ("value", "U", "reference", "U_reference"))
    x = Decimal(point["nominal"]) if point["nominal"] else reference
    return Evidence(f"“{point['label']}”", point["unit"], x, value - reference, U, U_reference)


def _least_at_point(point: Evidence) -> Decimal:
    if satisfactory(point.normalised_error(point.U)):
        return Decimal(significant(point.U, REPORTED_DIGITS, up=True))
    return _just_above(((point.deviation * (1 + 2 * NOISE)) ** 2 - point.U_reference**2).sqrt())


def _just_above(figure: Decimal) -> Decimal:
    return Decimal(significant(figure * (1 + 2 * NOISE), REPORTED_DIGITS, up=True))
