"""Numbers with bounds: those a request may hold, and those an answer can carry."""

import math
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import Number

# Wider than the longest decimal text, so that the difference of two close numbers is exact.
DECIMAL_ARITHMETIC = Context(prec=100, Emin=MIN_EMIN, Emax=MAX_EMAX)
SMALLEST_POSITIVE = 1e-300
# A value within this share of U from a boundary is on it.
NOISE = Decimal("1e-9")


def _positive(number: float | Decimal) -> float | Decimal:
    if number <= 0:
        raise ValueError(_("the number must be greater than zero"))
    if float(number) < SMALLEST_POSITIVE:
        raise ValueError(_("the number must be at least 1e-300; use a smaller unit"))
    return number


def _not_negative(number: float | Decimal) -> float | Decimal:
    if number < 0:
        raise ValueError(_("the number cannot be negative"))
    return _positive(number) if number else number


def _probability(number: float | Decimal) -> float | Decimal:
    if not SMALLEST_POSITIVE <= float(number) < 1:
        raise ValueError(_("a probability above 0 and below 1 is needed; write 95 % as 0.95"))
    return number


def _not_a_flag(sent: object) -> object:
    if isinstance(sent, bool):
        raise ValueError(_("a whole number is needed here"))
    return sent


Whole = Annotated[int, BeforeValidator(_not_a_flag)]
Positive = Annotated[Number, AfterValidator(_positive)]
NotNegative = Annotated[Number, AfterValidator(_not_negative)]
Probability = Annotated[Number, AfterValidator(_probability)]


def finite(figure: float | Decimal, field: str) -> float:
    """The figure as an answer carries it. If it overflows, `field` is named as the cause."""
    number = float(figure)
    if not math.isfinite(number):
        raise Refusal(field, _("this makes a result larger than 1e308; check the number and its unit"))
    return number + 0.0  # −0.0 becomes 0.0
