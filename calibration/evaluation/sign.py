"""Whether a model gives the deviation: indication minus reference, or a material measure's value minus nominal.

The certificate's reference value is the indication minus the model. So the model must follow the indication one for
one, and must not follow the standard. This is tried at the trial's made-up figures and at a thousand times more and
less of each, and only a fault that shows at all of them counts. It is also tried on both sides of those figures,
where the deviation must keep its sign.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import lru_cache

from django.utils.translation import gettext as _

from calibration.evaluation.choices import PointChoices
from calibration.evaluation.inputs import point_budget
from calibration.evaluation.setting import Json, Setting
from calibration.evaluation.trial import trial_point
from calibration.procedures.consistency import ANY_UNIT, equations
from calibration.procedures.definition import NOMINAL, Definition, Input, stored_definition
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.expression import evaluate
from metrology.rounding import plain, significant
from metrology.units import convertible

_SCALES = (Decimal(1000), Decimal("0.001"))
_SHIFTS = (Decimal("0.1"), Decimal("-0.1"))
_STEP = Decimal("1e-9")
# Corrections for expansion, buoyancy or gravity move a sensitivity by far less than this.
_LEEWAY = Decimal("0.25")


@dataclass(frozen=True)
class _Trial:
    """By input: how the deviation and the indication change with it, both in the range's unit."""

    deviation: dict[str, Decimal]
    indication: dict[str, Decimal]
    reference: Decimal

    def follows(self, name: str) -> Decimal:
        return self.deviation[name] / self.indication[name]


def sign_fault(stored: Json) -> str:
    """What contradicts the definition of the deviation, and how to mend it. Empty if nothing does."""
    definition, (trials, shifted) = stored_definition(stored), _trials(json.dumps(stored))
    if not trials:
        return ""
    if _loses_its_sign(shifted):
        return _(
            "The model rises with the indication on one side of zero and falls on the other, so the deviation loses"
            " its sign and the certificate's reference value would be wrong. Leave out abs() or the like."
        )
    if definition.kind == "material_measure":
        wrong = [NOMINAL] if all(trial.deviation[NOMINAL] > _LEEWAY for trial in trials) else []
        if not (wrong := wrong + _reversed_standards(definition, trials, -1)):
            return ""
        advice = _(
            "The sign of %s is reversed. The model of a material measure is its value minus nominal, so it rises with"
            " the standard and falls with nominal, as in ref + difference - nominal."
        )
        return advice % ", ".join(wrong)
    return _of_the_indication(definition, trials) or _of_the_reference(definition, trials) or _of_a_zero(definition)


def _loses_its_sign(shifted: list[_Trial]) -> bool:
    for name in {name for trial in shifted for name in trial.indication}:
        ratios = [trial.follows(name) for trial in shifted if trial.indication[name]]
        if all(any(abs(ratio - one) < _LEEWAY for ratio in ratios) for one in (1, -1)):
            return True
    return False


def _of_a_zero(definition: Definition) -> str:
    """Beside temperatures in K, a constant of 0 °C balances as a difference and as the ice point, 273.15 K apart."""
    unit = definition.unit or ANY_UNIT
    for zero in (each for each in definition.inputs if each.source == "constant" and each.value == "0"):
        inputs = [each.model_copy(update={"value": "0.0"}) if each is zero else each for each in definition.inputs]
        with suppress(Refusal):
            if equations(definition.model_copy(update={"inputs": inputs}), unit) != equations(definition, unit):
                advice = _(
                    "The constant %s is taken as a difference of 0, and the model would give another figure if it were"
                    " a temperature. Write its value as 0.0 if it is one, and otherwise mark it as a difference."
                )
                return advice % zero.name
    return ""


def _of_the_indication(definition: Definition, trials: list[_Trial]) -> str:
    for name in [NOMINAL, *(input.name for input in definition.inputs if _has_a_value(input))]:
        if not all(trial.indication[name] for trial in trials):
            continue
        ratios = [trial.follows(name) for trial in trials]
        # The nominal value may cancel against the standard's, where only the standard's correction is in the model.
        if max(ratios) < (-_LEEWAY if name == NOMINAL else 0):
            advice = _(
                "The model falls as %(name)s rises, so its sign is reversed. The deviation is indication minus"
                " reference: write it like %(indication)s - ref, and check that “%(indication)s” is the indication."
            )
            return advice % {"name": name, "indication": definition.indication}
        if name != NOMINAL and max(ratios) - min(ratios) < _LEEWAY / 100 and abs(ratios[0] - 1) > _LEEWAY:
            advice = _(
                "Through %(name)s, the model changes by %(ratio)s times as much as the indication “%(indication)s”, so"
                " the certificate's reference value would be wrong. Use the same factors in both."
            )
            ratio = plain(Decimal(significant(ratios[0], 3)))
            return advice % {"name": name, "ratio": ratio, "indication": definition.indication}
    return ""


def _of_the_reference(definition: Definition, trials: list[_Trial]) -> str:
    if wrong := _reversed_standards(definition, trials, 1):
        advice = _(
            "The model rises with %s, so that sign is reversed. The deviation is indication minus reference: subtract"
            " the standard's value, or the reference's reading plus its correction."
        )
        return advice % ", ".join(wrong)
    standards = [each for each in definition.inputs if each.source == "standard"]
    at_nominal = [each.name for each in standards if each.gives == "value" and not each.at]
    if definition.indication == NOMINAL and all(
        abs(trial.deviation[NOMINAL]) < _LEEWAY
        and abs(sum(map(trial.deviation.__getitem__, at_nominal), Decimal(0))) > _LEEWAY
        for trial in trials
    ):
        return _(
            "The indication is given as nominal, but the model compares the standard with something else, so the"
            " certificate's reference value would be wrong. Enter as the indication what the instrument showed."
        )
    return ""


def _reversed_standards(definition: Definition, trials: list[_Trial], wrong_sign: int) -> list[str]:
    """All the standards, or none: a second one may well be subtracted from the first, or divide it."""
    certified = [each for each in definition.inputs if each.source == "standard" and _has_a_value(each)]
    standards = [each for each in certified if not trials[0].indication[each.name]]
    own = [each for each in standards if not each.unit or convertible(each.unit, definition.unit or each.unit)]
    # One of another quantity may be a divisor, as a period is of a frequency. Then the reference is still positive.
    if not own and any(trial.reference >= 0 for trial in trials):
        return []
    names = [each.name for each in own or standards]
    return names if all(trial.deviation[name] * wrong_sign > 0 for trial in trials for name in names) else []


def _has_a_value(input: Input) -> bool:
    """The sign of a term whose estimate is zero, such as a resolution, changes nothing."""
    if input.source == "standard":
        return input.gives in ("value", "correction")
    return input.source == "readings" or (input.source == "condition" and input.entered_as == "value")


@lru_cache(maxsize=256)
def _trials(stored: str) -> tuple[list[_Trial], list[_Trial]]:
    """Those at other scales, and those with one input a tenth higher or lower."""
    definition = stored_definition(json.loads(stored))
    try:
        setting, point, assumed = trial_point(definition, {})
        with localcontext(DECIMAL_ARITHMETIC):
            estimates = point_budget(setting, point, PointChoices(setting, point)).estimates
    except Refusal:
        return [], []
    made_up = [each.name for each in definition.inputs if each.name in assumed and not each.default]
    varied = [estimates | {name: estimates[name] * scale} for name in made_up for scale in _SCALES]
    shifted = [
        estimates | {name: estimates[name] + shift * (abs(estimates[name]) or 1)}
        for name in [NOMINAL, *(each.name for each in definition.inputs if each.source == "readings")]
        for shift in _SHIFTS
    ]
    return (
        [trial for each in [estimates, *varied] for trial in _tried(setting, each)],
        [trial for each in shifted for trial in _tried(setting, each)],
    )


def _tried(setting: Setting, estimates: dict[str, Decimal]) -> Iterator[_Trial]:
    """Nothing where the model has no value."""

    def figures(at: dict[str, Decimal]) -> tuple[Decimal, Decimal]:
        deviation = setting.in_range_unit(evaluate(setting.equations.model, at))
        return deviation, evaluate(setting.equations.indication, at)

    trial = None
    with suppress(Refusal), localcontext(DECIMAL_ARITHMETIC):
        deviation, indication = figures(estimates)
        sign = 1 if setting.definition.kind == "material_measure" else -1
        trial = _Trial({}, {}, indication + sign * deviation)
        for name in [NOMINAL, *(each.name for each in setting.definition.inputs if _has_a_value(each))]:
            step = _STEP * (abs(estimates[name]) or 1)
            moved = figures(estimates | {name: estimates[name] + step})
            trial.deviation[name], trial.indication[name] = (
                (moved[0] - deviation) / step,
                (moved[1] - indication) / step,
            )
        yield trial
