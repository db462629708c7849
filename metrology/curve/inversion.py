"""The x at which a curve takes a given y. A polynomial is monotonic between turning points, so none is missed."""

from decimal import Decimal
from itertools import pairwise

import numpy as np

from metrology.curve.algebra import ROUND_OFF, Decimals
from metrology.curve.fitted import Curve
from metrology.curve.polynomial import derivative, evaluate
from metrology.language import gettext as _
from metrology.refusal import Refusal

MAX_STEPS = 400
# Roots are sought up to this many spans away from the points.
HORIZON = Decimal("1e15")
# A slope is none where it would change y by less than this share of y over the span.
FLAT = Decimal("1e-25")


def invert(curve: Curve, targets: Decimals) -> list[tuple[Decimal, Decimal]]:
    """For each y, the root in or nearest the range and the curve's slope there."""
    span, slopes = curve.span, derivative(curve.coefficients)
    low, high, reach = span.low - curve.centre, span.high - curve.centre, span.scale * HORIZON
    ends = [low - reach, high + reach]
    edges = sorted({*ends, low, high, *_all_roots(slopes, ends, span.scale)}) if len(targets) else []
    found = []
    for index, y in enumerate(targets):
        field = f"inverse_at.{index}"
        if not any(slopes):
            raise Refusal(field, _("the curve is constant, so it has no inverse"))
        equation = np.array([curve.coefficients[0] - y, *curve.coefficients[1:]])
        root = _nearest_root(_roots(equation, edges, span.scale), low, high, span.noise, field)
        slope = evaluate(slopes, root)
        if abs(slope) * span.scale <= FLAT * evaluate(abs(curve.coefficients), span.scale):
            raise Refusal(field, _("the curve is flat at this value, so x has no finite uncertainty"))
        x = root + curve.centre
        found.append((x if abs(x) > FLAT * span.scale else Decimal(0), slope))
    return found


def _nearest_root(roots: list[Decimal], low: Decimal, high: Decimal, noise: Decimal, field: str) -> Decimal:
    if not roots:
        raise Refusal(field, _("the curve never takes this value"))
    (distance, root), *others = sorted((max(low - root, root - high, Decimal(0)), root) for root in roots)
    if others and others[0][0] - distance <= noise:
        raise Refusal(field, _("the curve takes this value at more than one x; fit a narrower range or a lower degree"))
    return root


def _all_roots(polynomial: Decimals, ends: list[Decimal], scale: Decimal) -> list[Decimal]:
    if not any(polynomial[1:]):
        return []
    return _roots(polynomial, sorted({*ends, *_all_roots(derivative(polynomial), ends, scale)}), scale)


def _roots(polynomial: Decimals, edges: list[Decimal], scale: Decimal) -> list[Decimal]:
    """The roots from the first edge to the last, for a polynomial that is monotonic from each edge to the next."""
    signs, sizes = [], abs(polynomial)
    for edge in edges:
        value = evaluate(polynomial, edge)
        signs.append(0 if abs(value) <= ROUND_OFF * evaluate(sizes, abs(edge) + scale) else 1 if value > 0 else -1)
    roots = [edge for edge, sign in zip(edges, signs, strict=True) if not sign]
    for (left, left_sign), (right, right_sign) in pairwise(zip(edges, signs, strict=True)):
        if left_sign * right_sign < 0:
            roots.append(_root_between(polynomial * right_sign, left, right, scale))
    return roots


def _root_between(rising: Decimals, left: Decimal, right: Decimal, scale: Decimal) -> Decimal:
    """Newton's method, with bisection whenever it leaves the bracket or fails to halve its step."""
    slopes = derivative(rising)
    x, last_step = min(left, right, key=abs), right - left
    for _step in range(MAX_STEPS):
        value, slope = evaluate(rising, x), evaluate(slopes, x)
        left, right = (x, right) if value < 0 else (left, x)
        step = -value / slope if slope > 0 else last_step
        if not (left <= x + step <= right and 2 * abs(step) < abs(last_step)):
            step = _halfway(left, right, scale) - x
        x, last_step = x + step, step
        if abs(step) <= ROUND_OFF * (scale + abs(x)):
            break
    return x


def _halfway(left: Decimal, right: Decimal, scale: Decimal) -> Decimal:
    """The middle; of a bracket that reaches far beyond the points, the middle in orders of magnitude."""
    near, far = sorted((left, right), key=abs)
    if abs(far) > 100 * (abs(near) + scale):
        return (abs(far) * (abs(near) + scale)).sqrt().copy_sign(far)
    return (left + right) / 2
