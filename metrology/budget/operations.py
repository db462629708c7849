"""What each step of a model or of its derivatives does, to one float or to an array of them."""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

Operation: TypeAlias = Callable[..., Any]


def _atan2(y: Any, x: Any) -> Any:
    # The origin has no angle, and a negative zero must not turn π into −π.
    return np.arctan2(y + 0.0 / np.maximum(abs(y), abs(x)), x)


def _side(slope: Any, a: Any) -> Any:
    return slope * np.copysign(1.0, a + 0.0)


def _abs_slope(slope: Any, a: Any) -> Any:
    """|a| has no derivative at zero. That does not matter where it is multiplied by zero, as in x + δ·|x|."""
    return np.where((a == 0) & (slope != 0), np.nan, _side(slope, a))[()]


def _lower(exponent: Any) -> Any:
    """b − 1 in b·a^(b−1). It stops at zero, where the product is zero even for a = 0."""
    return exponent - (exponent != 0)


def _log_of_base(a: Any) -> Any:
    """ln a in a^b·ln a, a product that tends to zero with a."""
    return np.log(a + (a == 0))


OPERATIONS: dict[str, Operation] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
    "neg": operator.neg,
    "abs": operator.abs,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "log": np.log,
    "log10": np.log10,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "atan2": _atan2,
    "hypot": np.hypot,
    "side": _side,
    "abs_slope": _abs_slope,
    "lower": _lower,
    "log_of_base": _log_of_base,
}
