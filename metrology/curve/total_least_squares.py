"""A fit with uncertainty in x and in y (ISO/TS 28037, clause 7, for any degree).

It minimises χ² = Σ ((ξ − x)/u_x)² + ((y − f(ξ))/u_y)² over the coefficients and the adjusted abscissae ξ. Each ξ is
found alone for given coefficients, and Newton's method moves the coefficients. Gauss-Newton alone crawls, or circles,
when the residuals are large.
"""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from metrology.curve.algebra import ONE, ZERO, Decimals, inverse, powers_of, sum_of_squares, swept
from metrology.curve.polynomial import derivative, evaluate
from metrology.language import gettext as _
from metrology.refusal import Refusal

MAX_TRIALS = 120
MAX_ADJUSTMENTS = 40
# A step that would lower χ² by less than this share of it is the last.
SETTLED = Decimal("1e-26")
DIRECTIONS = 48


@dataclass(frozen=True)
class Points:
    x: Decimals
    y: Decimals
    u_x: Decimals
    u_y: Decimals


class Solution(NamedTuple):
    coefficients: Decimals
    adjusted: Decimals
    chi_squared: Decimal


def minimise(points: Points, powers: range, start: Decimals) -> Solution:
    best = _adjust(points, _best_line(points, powers, start) if len(start) == 2 else start)
    step = None
    for _trial in range(MAX_TRIALS):
        if step is None:
            step, gain, convex = _newton_step(points, powers, best)
            if gain <= SETTLED * best.chi_squared:
                if not convex or _is_vertical(points, best):
                    break
                return _adjust(points, best.coefficients + step)
        trial = _adjust(points, best.coefficients + step)
        best, step = (trial, None) if trial.chi_squared <= best.chi_squared else (best, step / 4)
    raise _unsettled()


def _is_vertical(points: Points, solution: Solution) -> bool:
    return bool(np.ptp(solution.adjusted) < np.ptp(points.x) / 10**9)


def _unsettled() -> Refusal:
    return Refusal(
        "u_x", _("the fit does not settle: u_x is too large for these points; check it, or lower the degree")
    )


def _best_line(points: Points, powers: range, start: Decimals) -> Decimals:
    """A line's χ² can have several minima, so the search starts from the best of a fan of slopes."""
    x, y = points.x, points.y
    aspect = np.ptp(y) / np.ptp(x) if 0 in powers else max(abs(y)) / max(abs(x))
    fan = [aspect * Decimal(math.tan(math.pi * ((i + 0.5) / DIRECTIONS - 0.5))) for i in range(DIRECTIONS)]
    variance_x, variance_y = points.u_x**2, points.u_y**2
    lines = []
    for slope in (start[1], *fan):
        weights, heights = ONE / (variance_y + slope**2 * variance_x), y - slope * x
        intercept = weights @ heights / sum(weights) if 0 in powers else ZERO
        lines.append((weights @ (heights - intercept) ** 2, intercept, slope))
    return np.array(min(lines)[1:])


def _adjust(points: Points, curve: Decimals) -> Solution:
    """Move each point to the nearest place on the curve, with distances counted in its uncertainties."""
    slope = derivative(curve)
    shape = (curve, slope, derivative(slope))
    moved = [_nearest(shape, *point) for point in zip(points.x, points.y, points.u_x, points.u_y, strict=True)]
    adjusted, distances = np.array(moved).T
    return Solution(curve, adjusted, sum_of_squares(swept(distances, max(abs(points.y / points.u_y)))))


def _nearest(
    shape: tuple[Decimals, ...], x: Decimal, y: Decimal, u_x: Decimal, u_y: Decimal
) -> tuple[Decimal, Decimal]:
    curve, slopes, bends = shape
    place, miss = x, y - evaluate(curve, x)
    if not u_x:
        return x, abs(miss) / u_y
    ratio = (u_y / u_x) ** 2
    square, damping = miss * miss, ONE
    for _adjustment in range(MAX_ADJUSTMENTS):
        slope = evaluate(slopes, place)
        pull, stiffness = miss * slope - ratio * (place - x), ratio + slope * slope
        stiffness = max(stiffness - miss * evaluate(bends, place), stiffness / 100)
        if pull * pull <= SETTLED**2 * square * stiffness:
            break
        trial = place + damping * pull / stiffness
        trial_miss = y - evaluate(curve, trial)
        trial_square = trial_miss * trial_miss + ratio * (trial - x) ** 2
        if trial_square < square:
            place, miss, square, damping = trial, trial_miss, trial_square, ONE
        else:
            damping /= 8
    return place, square.sqrt() / u_y


def _newton_step(points: Points, powers: range, at: Solution) -> tuple[Decimals, Decimal, bool]:
    """The step in the coefficients, with every ξ following; the fall in χ² that it promises; whether χ² is convex."""
    variance_x, variance_y = points.u_x**2, points.u_y**2
    slope = evaluate(derivative(at.coefficients), at.adjusted)
    bend = evaluate(derivative(derivative(at.coefficients)), at.adjusted)
    variance = variance_y + slope**2 * variance_x
    # (y − f(ξ))/u_y², in a form that stays accurate where u_y is tiny
    pull = (points.y - evaluate(at.coefficients, at.adjusted) - slope * (points.x - at.adjusted)) / variance

    basis = powers_of(at.adjusted, range(powers.stop))
    basis_slopes = np.column_stack([basis[:, 0] * 0, basis[:, :-1] * np.arange(1, powers.stop, dtype=object)])
    g, dg = basis[:, powers], basis_slopes[:, powers]
    gradient = g.T @ pull

    inverted = None
    stiffness = variance - variance_x * variance_y * pull * bend
    if min(stiffness) > 0:
        tilt = variance_x * pull / stiffness
        with_g = g * ((1 - variance_x * pull * bend) / stiffness)[:, None] + dg * (tilt * slope)[:, None]
        with_dg = g * (tilt * slope)[:, None] - dg * (tilt * variance_y * pull)[:, None]
        inverted = inverse(g.T @ with_g + dg.T @ with_dg)
    convex = inverted is not None
    if not convex:  # far from the minimum the Hessian need not be positive; Gauss-Newton's always is
        inverted = inverse(g.T @ (g / variance[:, None]))
    if inverted is None:
        raise _unsettled()
    step = np.full(powers.stop, ZERO)
    step[powers] = inverted @ gradient
    return step, step[powers] @ gradient if at.chi_squared else ZERO, convex
