"""The four fits. Each is a linear least-squares problem once its points are scaled to unit variance."""

from decimal import Context, Decimal

import numpy as np

from metrology.curve.algebra import ONE, ZERO, Decimals, decimals, inverse, powers_of, sum_of_squares, swept
from metrology.curve.covariance import shared_covariance, whitened
from metrology.curve.fitted import Curve, Span
from metrology.curve.polynomial import derivative, evaluate
from metrology.curve.request import Request
from metrology.curve.total_least_squares import Points, minimise
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import exact

_FLOAT_DIGITS = Context(prec=15)


def fit(request: Request) -> Curve:
    """Call it within `algebra.ARITHMETIC`."""
    _check_distinct(request)
    shared = None if request.cov_shared is None else shared_covariance(request.cov_shared)
    x, y, powers = decimals(request.x), decimals(request.y), request.powers
    span = Span(min(x), max(x))
    centre = span.centre if request.intercept else ZERO
    t, dof = x - np.array(centre), len(x) - len(powers)
    u = decimals(request.u_y) if request.u_y else np.full(len(x), ONE)

    system: Decimals = np.column_stack([powers_of(t, powers), y])
    system = whitened(request.cov_y, system) if request.cov_y else system / u[:, None]
    design, observed = system[:, :-1], system[:, -1]
    covariance = _normal_inverse(design, request)
    coefficients = np.full(request.degree + 1, ZERO)
    coefficients[powers] = covariance @ (design.T @ observed)
    minimum = sum_of_squares(swept(observed - design @ coefficients[powers], max(abs(observed))))

    if request.u_x and any(request.u_x) and request.degree:
        u_x = decimals(request.u_x)
        coefficients, adjusted, minimum = minimise(Points(t, y, u_x, u), powers, coefficients)
        # Linearised at the adjusted x, an error in x acts as one of slope·u_x in y (ISO/TS 28037, clause 7).
        u = np.sqrt(u**2 + (evaluate(derivative(coefficients), adjusted) * u_x) ** 2)
        design = powers_of(adjusted, powers) / u[:, None]
        covariance = _normal_inverse(design, request)

    shared_part = covariance * 0
    if shared is not None:
        sensitivities = covariance @ design.T / u  # G: how each coefficient follows each y
        shared_part = sensitivities @ shared @ sensitivities.T
    if request.method == "ols":
        covariance = covariance * (minimum / dof)  # Laaneots 1999 eq. 24
    full = np.full((request.degree + 1, request.degree + 1), ZERO)
    full[powers[0] :, powers[0] :] = covariance + shared_part

    size = max(abs(y))
    reach = powers_of(np.array([max(abs(t)) or ONE]), range(request.degree + 1))[0]
    coefficients = swept(coefficients, size / reach)
    residuals = swept(y - evaluate(coefficients, t), size)
    return Curve(span, centre, coefficients, (full + full.T) / 2, residuals, minimum, dof)


def _check_distinct(request: Request) -> None:
    distinct = {x if isinstance(x, Decimal) else _FLOAT_DIGITS.plus(exact(x)) for x in request.x}
    if not request.intercept:
        distinct.discard(ZERO)
    if len(distinct) < len(request.powers):
        detail = _("this degree needs %(needed)d different x and there are %(found)d; add points or lower the degree")
        raise Refusal("x", detail % {"needed": len(request.powers), "found": len(distinct)})


def _normal_inverse(design: Decimals, request: Request) -> Decimals:
    inverted = inverse(design.T @ design)
    if inverted is not None:
        return inverted
    u_field, u = "u_y", decimals(request.u_y or [ONE])
    if request.cov_y:
        u_field, u = "cov_y", np.sqrt(decimals(row[i] for i, row in enumerate(request.cov_y)))
    if max(u) > min(u) * 10**15:
        raise Refusal(u_field, _("the fit is singular: a few points outweigh all others; check their uncertainties"))
    raise Refusal("x", _("the fit is singular: the points lie too close together for this degree; lower it"))
