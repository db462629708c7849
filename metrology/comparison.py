"""The normalised error of a comparison between laboratories (EA-2/03)."""

from decimal import Decimal, localcontext

from metrology.bounded import DECIMAL_ARITHMETIC, NOISE, finite
from metrology.language import gettext as _
from metrology.refusal import Refusal


def normalised_error(value: Decimal, U: Decimal, reference: Decimal, U_reference: Decimal) -> float:
    """E_n = (value − reference)/√(U² + U_reference²), with its sign. The two results are taken as independent."""
    for field, number in {"value": value, "U": U, "reference": reference, "U_reference": U_reference}.items():
        if not number.is_finite():
            raise Refusal(field, _("a finite number is needed here"))
    if U <= 0:
        raise Refusal("U", _("the number must be greater than zero"))
    if U_reference < 0:
        raise Refusal("U_reference", _("the number cannot be negative"))
    with localcontext(DECIMAL_ARITHMETIC):
        return finite((value - reference) / (U**2 + U_reference**2).sqrt(), "U")


def satisfactory(En: float) -> bool:
    """|E_n| < 1. An E_n that is 1 but for float noise is 1, and so is not satisfactory."""
    return abs(En) < 1 - float(NOISE)
