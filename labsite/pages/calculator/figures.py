"""Numbers as the calculators show them, all rounded by `metrology.rounding`."""

from decimal import Decimal

from metrology import rounding
from metrology.expression.exact import WIDE
from metrology.schema import exact
from metrology.units.measure import SUPERSCRIPTS


def at_place(number: float | Decimal | None, place: int | None) -> str | None:
    if number is None:
        return None
    return figure(number, rounding.FLOAT_DIGITS, padded=False) if place is None else rounding.to_place(number, place)


def figure(number: float | Decimal | None, digits: int = 3, *, padded: bool = True) -> str | None:
    """So many significant digits, with a power of ten where zeros would hide them."""
    if number is None:
        return None
    rounded = Decimal(rounding.significant(number, digits))
    power = rounded.adjusted() if rounded and not -6 <= rounded.adjusted() < max(digits, 6) else 0
    mantissa = rounded.scaleb(-power, WIDE)
    text = rounding.significant(mantissa, digits) if padded else rounding.plain(mantissa)
    return f"{text} × 10{str(power).translate(SUPERSCRIPTS)}" if power else text


def place_of(u: float | Decimal) -> int | None:
    """Of the second significant digit."""
    return Decimal(rounding.significant(u, rounding.REPORTED_DIGITS)).adjusted() - 1 if u else None


def percent(probability: float) -> str:
    """A normal distribution never gives certainty, so neither 0 nor 100 is printed."""
    if probability > 0.9999:
        return "> 99.99 %"
    if probability < 1e-6:
        return "< 0.0001 %"
    return f"{figure(exact(probability).scaleb(2), 4 if probability > 0.9 else 3)} %"
