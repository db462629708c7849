"""Coverage factors: Student's (GUM G.3, G.4), and those of dominant rectangles (EA-4/02 S9, S10)."""

import math
from functools import lru_cache

import numpy as np
from scipy.special import ndtri, stdtrit

from metrology.budget.answer import Method
from metrology.budget.figures import Array
from metrology.budget.inputs import trapezoid_divisor
from metrology.budget.propagation import Budget

# The others may be 0.3 of what dominates; a ratio on that boundary is within it, whatever the float noise.
_DOMINANCE = 0.3 * (1 + 1e-9)
_AS_GOOD_AS_NORMAL = 1e15


@lru_cache(maxsize=4096)
def _quantile(whole_dof: float, p: float) -> float:
    tail = (1 - p) / 2
    return abs(float(ndtri(tail) if whole_dof > _AS_GOOD_AS_NORMAL else stdtrit(whole_dof, tail)))


def student_factor(dof: float, p: float) -> float:
    """The two-sided t quantile, with the degrees of freedom cut to an integer, at least 1 (GUM G.4.1, note 1)."""
    return _quantile(max(1.0, dof // 1) if math.isfinite(dof) else dof, p)


def student_factors(dof: Array, p: float) -> Array:
    if dof.size == 1:
        return np.full(dof.shape, student_factor(dof.item(), p))
    distinct, places = np.unique(np.floor(dof), return_inverse=True)
    return np.array([student_factor(each, p) for each in distinct.tolist()])[places].reshape(dof.shape)


def dominant_factors(budget: Budget, p: float) -> tuple[Array, list[Method]]:
    """k of one dominant rectangle, else of the trapezoid of two, else Student's; and which it was."""
    inputs = budget.inputs
    k = student_factors(budget.dof, p)
    if budget.correlations is not None:
        return k, ["student"] * inputs.points

    # Two more rows: the second-order terms, and an empty one so that there is always a second largest.
    sizes = np.zeros((len(inputs.quantities) + 2, inputs.points))
    sizes[:-2] = np.abs(budget.expansion.terms)
    if budget.second_order is not None:
        sizes[-2] = np.abs(budget.second_order)
    sizes /= sizes.max(axis=0)
    widened = sizes * student_factors(np.vstack([inputs.dof, np.full((2, inputs.points), np.inf)]), 0.95) / 1.96
    rectangles = np.array([quantity.distribution == "rectangular" for quantity in inputs.quantities] + [False, False])

    # Of two equal contributions the rectangular one ranks first, whatever the order of the inputs.
    order = np.argsort(-sizes * (1 + 1e-12 * rectangles[:, None]), axis=0)
    first, second = np.take_along_axis(sizes, order[:2], axis=0)
    others = np.take_along_axis(widened, order, axis=0) ** 2
    one = rectangles[order[0]] & (np.sqrt(others[1:].sum(axis=0)) <= _DOMINANCE * first)
    two = rectangles[order[:2]].all(axis=0) & (np.sqrt(others[2:].sum(axis=0)) <= _DOMINANCE * np.hypot(first, second))

    beta = (first - second) / (first + second)
    reach = np.where(beta > p / (2 - p), p * (1 + beta) / 2, 1 - np.sqrt((1 - p) * (1 - beta**2)))
    k = np.where(one, p * math.sqrt(3), np.where(two, reach * trapezoid_divisor(beta), k))
    return k, np.where(one, "rectangular", np.where(two, "trapezoidal", "student")).tolist()
