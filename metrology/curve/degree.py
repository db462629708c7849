"""Which degree the points support."""

from collections.abc import Mapping
from decimal import Decimal, localcontext

from pydantic import ValidationError
from scipy.special import chdtrc, fdtrc

from metrology.curve.algebra import ARITHMETIC, ZERO, decimals
from metrology.curve.fitted import Curve
from metrology.curve.least_squares import fit
from metrology.curve.request import MAX_DEGREE, Request
from metrology.kinds import refusal_from
from metrology.refusal import Refusal

SIGNIFICANCE = 0.05
FLOAT_NOISE = Decimal("1e-15")


def suggest_degree(request: Mapping[str, object], highest: int = 5) -> int:
    """The lowest degree that no higher one, up to `highest`, betters significantly.

    The fall in the sum of squares is judged by the F test for `ols`, and against χ² where the points' uncertainties are
    known. The 5 % level is shared among the degrees compared (Bonferroni). All higher degrees are tried, not only the
    next, since a square term does nothing for an S-shaped curve. The request's own `degree` is ignored.
    """
    lowest = 1 if request.get("intercept") is False else 0
    parsed = _parse(request, lowest)
    with localcontext(ARITHMETIC):
        curves = [fit(parsed)]
        for degree in range(lowest + 1, min(highest, MAX_DEGREE) + 1):
            try:
                curve = fit(_parse(request, degree))
            except Refusal:  # the points cannot carry this degree
                continue
            if curve.dof:
                curves.append(curve)
        noise = sum((FLOAT_NOISE * y) ** 2 for y in decimals(parsed.y)) if parsed.method == "ols" else ZERO
        while len(curves) > 1 and curves[0].sum_of_squares > noise:
            chances = [_chance_of_gain(curves[0], higher, parsed.method) for higher in curves[1:]]
            if min(chances) >= SIGNIFICANCE / len(chances):
                break
            del curves[0]
    return len(curves[0].coefficients) - 1


def _parse(request: Mapping[str, object], degree: int) -> Request:
    try:
        return Request.model_validate({**request, "degree": degree, "cov_shared": None})
    except ValidationError as error:
        raise refusal_from(error) from None


def _chance_of_gain(lower: Curve, higher: Curve, method: str) -> float:
    """The probability of so large a fall in the sum of squares if the lower degree is the true one."""
    gain, added = max(lower.sum_of_squares - higher.sum_of_squares, ZERO), lower.dof - higher.dof
    if method != "ols":
        return float(chdtrc(added, float(gain)))
    if not higher.sum_of_squares:
        return 0.0
    return float(fdtrc(added, higher.dof, float(gain / added / (higher.sum_of_squares / higher.dof))))
