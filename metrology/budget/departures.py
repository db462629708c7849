"""The model's departure from its estimate, f(x + Δx) − f(x), for many trials at once.

Every step carries its departure instead of its value, by identities that hold for any Δx. So 10 MHz known to 1 part in
10¹⁶ is simulated as well as anything else, where x + Δx would round to x.
"""

import math
from typing import Any

import numpy as np

from metrology.budget.figures import Array
from metrology.budget.operations import OPERATIONS
from metrology.expression.steps import NONE, Formula, Undefined


def departure(flat: Formula, values: list[float], drawn: dict[str, Array], *, strict: bool) -> Array | None:
    """`values` are the steps at the estimates. None stands for no departure.

    A trial without a value raises `Undefined` if `strict`, and else is NaN or infinite.
    """
    last_use = {operand: index for index, step in enumerate(flat.steps) for operand in (step.a, step.b)}
    moved: dict[int, Array] = {flat.inputs[name]: departures for name, departures in drawn.items()}
    drawn.clear()  # each array is let go after its last use, which keeps a block within the cache
    with np.errstate(all="raise" if strict else "ignore", under="ignore"):
        for index, (operation, a, b, _text) in enumerate(flat.steps):
            if a not in moved and b not in moved:
                continue
            try:
                if b == NONE:
                    moved[index] = _of_one(operation, values[index], values[a], moved[a])
                else:
                    moved[index] = _of_two(operation, values[index], values[a], moved.get(a), values[b], moved.get(b))
            except FloatingPointError as error:
                raise Undefined(flat, index, overflow="overflow" in str(error)) from None
            for operand in (a, b):
                if last_use[operand] == index:
                    moved.pop(operand, None)
    return moved.get(len(flat.steps) - 1)


def _of_one(operation: str, y: float, a: float, da: Array) -> Any:
    match operation:
        case "neg":
            return -da
        case "abs":
            outwards = da if a >= 0 else -da
            return np.maximum(outwards, -2 * y - outwards)
        case "sqrt" if y:
            return da / (np.sqrt(a + da) + y)
        case "exp" if y:
            return y * np.expm1(da)
        case "log" if a:
            return np.log1p(da / a)
        case "log10" if a:
            return np.log1p(da / a) / math.log(10)
        case "sin":
            return 2 * np.cos(a + da / 2) * np.sin(da / 2)
        case "cos":
            return -2 * np.sin(a + da / 2) * np.sin(da / 2)
        case "tan":
            return np.sin(da) / (math.cos(a) * np.cos(a + da))
        case "atan":
            return np.arctan2(da, 1 + a * (a + da))
    return OPERATIONS[operation](a + da) - y


def _of_two(operation: str, y: float, a: float, da: Any, b: float, db: Any) -> Any:
    match operation:
        case "+":
            return da if db is None else db if da is None else da + db
        case "-":
            return da if db is None else -db if da is None else da - db
        case "*":
            if da is None or db is None:
                return a * db if da is None else da * b
            product = b + db
            product *= da
            product += a * db
            return product
        case "/":
            if db is None:
                return da / b
            quotient = -y * db
            if da is not None:
                quotient += da
            quotient /= b + db
            return quotient
        case "**" if db is None and b == 2:
            return da * (2 * a + da)
    da, moved_b = 0.0 if da is None else da, b if db is None else b + db
    if operation == "**" and a and y and (a > 0 or db is None) and np.min(da / a) > -1:
        return y * np.expm1(moved_b * np.log1p(da / a) + (0.0 if db is None else db * math.log(a)))
    return OPERATIONS[operation](a + da, moved_b) - y
