"""Fit a curve and report it: coefficients in powers of x, values, inverses and warnings."""

import sys
from decimal import Decimal, localcontext

import numpy as np
from scipy.special import chdtri

from metrology.bounded import finite
from metrology.curve.algebra import ARITHMETIC, ZERO, Decimals, decimals, sum_of_squares, swept
from metrology.curve.fitted import Curve
from metrology.curve.inversion import invert
from metrology.curve.least_squares import fit
from metrology.curve.polynomial import shift_matrix, shifted
from metrology.curve.printed import printed_formula
from metrology.curve.request import Answer, Estimate, Request
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import Caution, unused


def calculate(request: Request) -> Answer:
    left_out = unused(request.unused_fields, request.method)
    request = request.model_copy(update=dict.fromkeys(request.unused_fields))
    with localcontext(ARITHMETIC):
        curve = fit(request)
        shift = shift_matrix(request.degree, -curve.centre)
        covariance = swept(shift @ curve.covariance @ shift.T, abs(shift) @ abs(curve.covariance) @ abs(shift).T)
        np.fill_diagonal(covariance, [max(variance, ZERO) for variance in covariance.diagonal()])
        at = decimals(request.at)
        roots, slopes = np.array(invert(curve, decimals(request.inverse_at))).reshape(-1, 2).T
        chi_squared = None if request.method == "ols" else finite(curve.sum_of_squares, _most_extreme(request))
        return {
            "coefficients": _floats(shifted(curve.coefficients, -curve.centre), request),
            "u_coefficients": _floats(np.sqrt(covariance.diagonal()), request),
            "covariance": [_floats(row, request) for row in covariance],
            "residuals": [finite(residual, "y") for residual in curve.residuals],
            "residual_sd": finite((sum_of_squares(curve.residuals) / curve.dof).sqrt(), "y") if curve.dof else None,
            "chi_squared": chi_squared,
            "dof": curve.dof,
            "at": _estimates(curve.values(at), curve.variances(at), "at"),
            "inverse_at": _estimates(roots, curve.variances(roots) / slopes**2, "inverse_at"),
            "printed": printed_formula(curve, decimals(request.x)),
            "warnings": [
                *left_out,
                *_extrapolated(curve, {"at": at, "inverse_at": roots}),
                *_poor_fit(chi_squared, curve.dof),
            ],
        }


def _estimates(values: Decimals, variances: Decimals, field: str) -> list[Estimate]:
    return [
        {"value": finite(value, f"{field}.{index}"), "u": finite(variance.sqrt(), f"{field}.{index}")}
        for index, (value, variance) in enumerate(zip(values, variances, strict=True))
    ]


def _floats(figures: Decimals, request: Request) -> list[float]:
    """A coefficient that underflows is as wrong as one that overflows, since a huge power of x multiplies it."""
    if any(figure and not sys.float_info.min <= abs(float(figure)) <= sys.float_info.max for figure in figures):
        detail = _("in this unit a coefficient or its variance lies beyond 1e±308; use a unit nearer the numbers' size")
        raise Refusal(_most_extreme(request), detail)
    return [float(figure) + 0.0 for figure in figures]


def _most_extreme(request: Request) -> str:
    """The field whose size, in the power that it enters a variance, lies furthest from 1."""

    def decades(numbers: list[float | Decimal] | None) -> int:
        sizes = [abs(number) for number in decimals(numbers or []) if number]
        return abs(max(sizes).adjusted()) if sizes else 0

    sizes = {"x": 2 * request.degree * decades(request.x)}
    sizes |= {name: 2 * decades(getattr(request, name)) for name in ("y", "u_y", "u_x")}
    for name in ("cov_y", "cov_shared"):
        sizes[name] = decades([row[i] for i, row in enumerate(getattr(request, name) or [])])
    return max(sizes, key=sizes.__getitem__)


def _extrapolated(curve: Curve, asked: dict[str, Decimals]) -> list[Caution]:
    outside = [f"{name}.{i}" for name, places in asked.items() for i, x in enumerate(places) if not curve.span.holds(x)]
    if not outside:
        return []
    detail = _("outside the range of the points, where the uncertainty holds only if the polynomial does: %s")
    return [{"code": "extrapolated", "detail": detail % (", ".join(outside[:5]) + ", …" * (len(outside) > 5))}]


def _poor_fit(chi_squared: float | None, dof: int) -> list[Caution]:
    if chi_squared is None or not dof or chi_squared <= chdtri(dof, 0.05):
        return []
    detail = _("χ² exceeds its 95 % quantile: the degree is too low, or the points' uncertainties are too small")
    return [{"code": "poor_fit", "detail": detail}]
