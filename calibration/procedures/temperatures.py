"""Which of a procedure's inputs are temperatures and which are differences, where the procedure leaves it open.

A constant of 0 is taken as a difference, but may be the ice point. A correction in °C may lack its mark. Either is
read the other way where only that makes the model valid, and every such reading gives the same equations.
"""

from collections.abc import Callable, Collection, Mapping
from itertools import combinations
from typing import TypeVar

from django.utils.translation import gettext as _

from calibration.procedures.definition import Definition, Input
from metrology import Refusal
from metrology.expression import names, parse
from metrology.units import UnbalancedTemperatures, convertible, unit

Rewritten = TypeVar("Rewritten")
_MOST_DOUBTFUL = 10
_MOST_TURNED = 3


def with_differences(
    definition: Definition, units: Mapping[str, str], rewrite: Callable[[Collection[str]], Rewritten]
) -> Rewritten:
    """What `rewrite` gives for the names of the inputs that are differences."""
    stated = {input.name for input in definition.inputs if input.is_difference}
    try:
        return rewrite(stated)
    except Refusal as refusal:
        fault = refusal
    zeros = [input.name for input in definition.inputs if _may_be_the_zero_point(input, units[input.name])]
    doubtful = [input.name for input in definition.inputs if input.name in zeros and input.value]
    used = {name for name in names(parse(definition.model)) & units.keys() if convertible(units[name], "K")}
    if isinstance(fault, UnbalancedTemperatures):
        doubtful = zeros + sorted(used - stated)
    for count in range(1, _MOST_TURNED + 1) if len(doubtful) <= _MOST_DOUBTFUL else ():
        readings = (stated ^ set(turned) for turned in combinations(doubtful, count))
        found = [each for differences in readings if used - differences and (each := _tried(rewrite, differences))]
        if found and found.count(found[0]) == len(found):
            return found[0]
        if found:
            break
    if zeros and isinstance(fault, UnbalancedTemperatures):
        advice = _(". A constant of 0, as %s, counts as a difference; if it is a temperature, write its value as 0.0")
        raise Refusal(fault.field, fault.detail + advice % ", ".join(zeros))
    raise fault


def _may_be_the_zero_point(input: Input, in_unit: str) -> bool:
    is_unmarked_zero = input.source == "constant" and input.is_difference and not input.difference
    return is_unmarked_zero and bool(unit(in_unit).offset) and bool(input.value or unit(in_unit).symbol == "°C")


def _tried(rewrite: Callable[[Collection[str]], Rewritten], differences: Collection[str]) -> Rewritten | None:
    try:
        return rewrite(differences)
    except Refusal:
        return None
