"""The model's Taylor expansion about the estimates: sensitivities, and the next terms (GUM 5.1.2 and its note)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from metrology.budget import limits
from metrology.budget.correlation import Correlations
from metrology.budget.derivatives import CONSTANTS, Derivatives, differentiate
from metrology.budget.estimate import Estimate, with_values
from metrology.budget.figures import Array, Floats, at, at_point
from metrology.budget.inputs import Inputs
from metrology.expression.steps import NONE
from metrology.language import gettext as _
from metrology.refusal import Refusal

_CONSTANTS = [np.float64(constant) for constant in CONSTANTS]
_CANCELLATION_NOISE = 1e-14


@dataclass(frozen=True)
class Expansion:
    """`terms` is c·u, by input and point.

    `higher` is the root of what the second-order terms add to u², negative if they take away, and NaN if they do not
    exist. It is None for a linear model.
    """

    sensitivities: list[Floats]
    terms: Array
    higher: Array | None


def expand(estimate: Estimate, inputs: Inputs, correlations: Correlations | None) -> Expansion:
    every_point = slice(None) if inputs.many else 0
    derivatives, results = _derivatives(estimate, inputs, correlations, every_point)
    sensitivities = [results[derivatives.first[name]] if name in derivatives.first else 0.0 for name in inputs.rows]
    terms = _stacked(sensitivities, inputs.points) * inputs.u
    if not np.isfinite(terms).all():
        terms[inputs.u == 0] = 0.0
        _check_finite(terms, sensitivities, inputs)
    if not derivatives.second:
        return Expansion(sensitivities, terms, None)

    higher = _second_order(derivatives, results, terms, inputs, None if correlations is None else correlations.matrix)
    if inputs.many and not np.isfinite(higher).all():
        # An input that is exact at some points only may lack a derivative just there, as √x does at x = 0.
        exact_here = (inputs.u == 0) & (inputs.u.max(axis=1, keepdims=True) > 0)
        for point in np.flatnonzero(~np.isfinite(higher) & exact_here.any(axis=0)):
            derivatives, results = _derivatives(estimate, inputs, correlations, int(point))
            matrix = None if correlations is None else correlations.at(int(point))[None]
            higher[point] = _second_order(derivatives, results, terms[:, point, None], inputs, matrix)[0]
    return Expansion(sensitivities, terms, higher)


def _derivatives(
    estimate: Estimate, inputs: Inputs, correlations: Correlations | None, points: int | slice
) -> tuple[Derivatives, list[Any]]:
    """Run the steps of the derivatives, at one point or at all."""
    rows, u = inputs.rows, inputs.u[:, points]
    largest = (u if isinstance(points, int) else u.max(axis=1)).tolist()
    uncertain = tuple(name for name in estimate.formula.inputs if largest[rows[name]])
    results = estimate.steps.copy()
    if inputs.many and isinstance(points, int):
        results = [np.float64(at(step, points)) for step in results]
    results += _CONSTANTS
    results += [u[rows[name]] for name in uncertain]

    pairs = []
    if correlations is not None:
        matrix = correlations.matrix[points if correlations.pairings else 0]
        for i, j in correlations.pairs:
            pair = inputs.quantities[i].name, inputs.quantities[j].name
            if pair[0] in uncertain and pair[1] in uncertain:
                pairs.append(pair)
                results.append(matrix[..., i, j][()])

    derivatives = differentiate(estimate.formula, uncertain, tuple(pairs))
    limits.limit_points(inputs.points, len(results) + len(derivatives.operations), limits.STEPS_BY_POINTS)
    for operation, a, b in zip(derivatives.operations, derivatives.a, derivatives.b, strict=True):
        results.append(operation(results[a]) if b == NONE else operation(results[a], results[b]))
    return derivatives, results


def _stacked(rows: list[Floats], points: int) -> Array:
    stack = np.empty((len(rows), points))
    for place, row in enumerate(rows):
        stack[place] = row
    return stack


def _second_order(derivatives: Derivatives, results: list[Any], terms: Array, inputs: Inputs, r: Array | None) -> Array:
    """Σ_ij (½·f_ij² + f_i·f_ijj)·u_i²·u_j², as a signed root.

    With correlations, which only the warning needs, the same moments of a joint normal distribution:
    ½·tr(H·R·H·R) + Σ_il f_i·u_i·r_il·Σ_jk f_ljk·u_l·u_j·u_k·r_jk, where H holds f_ij·u_i·u_j.
    """
    size, points = terms.shape
    if not derivatives.second:
        return np.zeros(points)
    second = _stacked([results[step] for step in derivatives.second.values()], points)
    scale = np.maximum(np.abs(second).max(axis=0), np.abs(terms).max(axis=0))  # keeps the squares within range
    scale[scale == 0] = 1.0
    second /= scale
    weights = np.array([0.5 if i == j else 1.0 for i, j in derivatives.second])
    total: Array = np.einsum("k,kp,kp->p", weights, second, second)
    if r is not None:
        uncorrelated = total
        curvature = np.zeros((points, size, size))
        for (i, j), values in zip(derivatives.second, second, strict=True):
            curvature[:, inputs.rows[i], inputs.rows[j]] = curvature[:, inputs.rows[j], inputs.rows[i]] = values
        product = curvature @ r
        total = 0.5 * np.einsum("pij,pji->p", product, product)
        terms = (r @ terms.T[:, :, None])[:, :, 0].T
    for name, step in derivatives.third.items():
        total += (terms[inputs.rows[name]] / scale) * (results[step] / scale)
    if r is not None:
        total[np.abs(total) <= _CANCELLATION_NOISE * uncorrelated] = 0.0
    root: Array = np.copysign(np.sqrt(np.abs(total)), total) * scale
    return root


def _check_finite(terms: Array, sensitivities: list[Floats], inputs: Inputs) -> None:
    for row, point in np.argwhere(~np.isfinite(terms))[:1].tolist():
        name = inputs.quantities[row].name
        if math.isfinite(at(sensitivities[row], point)):
            detail = _("the contribution of %s is too large, above 1e308; use a larger unit") % name
        else:
            detail = _("the model has no finite derivative by %(name)s%(where)s, so the budget has no sensitivity")
            detail %= {"name": name, "where": with_values([name], inputs, point)}
            detail += _("; look for a root or an abs of zero, or a division by nearly zero")
        raise Refusal(f"inputs.{row}", detail + at_point(point, inputs.points))
