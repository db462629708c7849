"""The digits of a reading that was taken in one unit and is recorded in another."""

from decimal import Decimal

from metrology.rounding import plain, significant, to_place
from metrology.units.angles import in_angle_unit, restored
from metrology.units.conversion import convert
from metrology.units.spelling import unit

# A deviation is printed to a hundredth of the resolution at most, so the rounding stays below its last digit.
GUARD_DIGITS = 2
# A spreadsheet writes 100.00 as 100, so a short reading may be finer than it looks.
LEAST_DIGITS = 6
_ENDLESS, _NOMINAL_DIGITS = 30, 12


def keeps_digits(source: str, target: str) -> bool:
    """Whether the units differ by a power of ten at most, so that a conversion only moves the decimal mark."""
    old, new = unit(source), unit(target)
    factor = old.size / new.size
    is_decimal = str(factor.ratio.numerator * factor.ratio.denominator).rstrip("0") == "1"
    return is_decimal and not factor.pi and old.offset == new.offset


def converted_text(
    text: str, source: str, target: str, *, difference: bool = False, resolution: Decimal | None = None
) -> str:
    """100.0 psi is 6.89476 bar: two digits beyond the reading's last one, or beyond the `resolution` in `target`.

    A conversion that ends sooner is exact. So is an angle, as far as `metrology.units.angles` keeps it.
    """
    value = Decimal(text)
    exact = convert(value, source, target, difference=difference)
    if keeps_digits(source, target):
        return format(exact, "f")
    if _are_sexagesimal(source, target):
        seconds = restored(convert(value, source, "″"), "″")
        return in_angle_unit(seconds, "″", target)
    value_place = convert(value, source, target, difference=True).adjusted() - LEAST_DIGITS + 1
    step = convert(Decimal(1).scaleb(int(value.as_tuple().exponent)), source, target, difference=True)
    place = min(min(step, resolution or step).adjusted() - GUARD_DIGITS, value_place)
    return to_place(exact, max(place, int(exact.as_tuple().exponent)))


def converted_nominal(text: str, source: str, target: str) -> str:
    """A nominal value is exact however it is written, so only a conversion without end is cut, at 12 digits."""
    if keeps_digits(source, target) or _are_sexagesimal(source, target):
        return converted_text(text, source, target)
    exact = convert(Decimal(text), source, target)
    return plain(exact if len(exact.as_tuple().digits) < _ENDLESS else Decimal(significant(exact, _NOMINAL_DIGITS)))


def _are_sexagesimal(*symbols: str) -> bool:
    """Whether all are exact multiples of the second of arc, as the radian is not."""
    return all(unit(each).quantity == "angle" and unit(each).size.pi for each in symbols)
