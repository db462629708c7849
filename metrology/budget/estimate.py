"""The model at the inputs' estimates (GUM 4.1.4), in floats or, for decimal text, exactly."""

import math
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

import numpy as np

from metrology.budget import limits
from metrology.budget.figures import at, at_point
from metrology.budget.inputs import Inputs
from metrology.budget.operations import OPERATIONS
from metrology.expression.exact import as_float, evaluate_steps
from metrology.expression.steps import NONE, Formula, Undefined, formula
from metrology.language import gettext as _
from metrology.refusal import Refusal

_CHEAP_IN_DECIMALS = frozenset({"name", "number", "pi", "+", "-", "*", "/", "neg", "abs"})
_COST_OF_A_FUNCTION = 30


@dataclass(frozen=True)
class Estimate:
    """`steps` holds the value of each of the formula's steps: a numpy float, or an array with one a point."""

    formula: Formula
    steps: list[Any]
    texts: list[str] | None

    @property
    def value(self) -> Any:
        return self.steps[-1]


def estimate(model: str, inputs: Inputs) -> Estimate:
    flat = formula(model)
    for name in flat.inputs:
        if name not in inputs.rows:
            detail = _("%s is in the model but not among the inputs; add it, or mend its spelling") % name
            similar = get_close_matches(name, inputs.rows, n=1)
            raise Refusal("model", detail + (_(" (%s?)") % similar[0] if similar else ""))
    limits.limit_points(inputs.points, len(flat.steps), limits.STEPS_BY_POINTS)
    return _in_decimals(flat, inputs) if inputs.decimal else Estimate(flat, _in_floats(flat, inputs), None)


def _in_floats(flat: Formula, inputs: Inputs) -> list[Any]:
    steps: list[Any] = []
    try:
        with np.errstate(all="raise", under="ignore"):
            for operation, a, b, text in flat.steps:
                if operation == "name":
                    steps.append(np.float64(inputs.quantities[inputs.rows[text]].value))
                elif a == NONE:
                    steps.append(np.float64(text or math.pi))
                else:
                    operands = (steps[a],) if b == NONE else (steps[a], steps[b])
                    steps.append(OPERATIONS[operation](*operands))
    except FloatingPointError as error:
        bad = ~np.isfinite(OPERATIONS[operation](*operands))
        undefined = Undefined(flat, len(steps), overflow="overflow" in str(error))
        raise _refusal(undefined, inputs, int(bad.argmax())) from None
    return steps


def _in_decimals(flat: Formula, inputs: Inputs) -> Estimate:
    """Every step is exact before it becomes a float, so cancellation does not reach the sensitivities either."""
    if inputs.many:
        cost = sum(1 if step.operation in _CHEAP_IN_DECIMALS else _COST_OF_A_FUNCTION for step in flat.steps)
        limits.limit_points(inputs.points, cost, limits.DECIMAL_STEPS_BY_POINTS)
    ratios = {name: inputs.quantities[inputs.rows[name]].ratios() for name in flat.inputs}
    steps = np.empty((len(flat.steps), inputs.points))
    texts = []
    for point in range(inputs.points):
        try:
            value, results = evaluate_steps(flat, {name: each[point % len(each)] for name, each in ratios.items()})
        except Undefined as undefined:
            raise _refusal(undefined, inputs, point) from None
        steps[:, point] = [*map(as_float, results[:-1]), float(value)]
        texts.append(f"{value:f}")
    return Estimate(flat, list(steps if inputs.many else steps[:, 0]), texts)


def _refusal(undefined: Undefined, inputs: Inputs, point: int) -> Refusal:
    where = with_values(undefined.names, inputs, point)
    return Refusal(inputs.field(undefined.names), undefined.detail + where + at_point(point, inputs.points))


def with_values(names: list[str], inputs: Inputs, point: int) -> str:
    values = [f"{name} = {at(inputs.quantities[inputs.rows[name]].value, point):.15g}" for name in names]
    return _(" where %s") % ", ".join(values) if values else ""
