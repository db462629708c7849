"""Converting a value between units, exactly wherever the result has a finite decimal."""

from decimal import Context, Decimal
from fractions import Fraction

from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.units.measure import Unit
from metrology.units.quantities import quantity_name
from metrology.units.spelling import difference_unit, unit

DIGITS = 40
MAX_EXPONENT = 1100
PI = Fraction("3.14159265358979323846264338327950288419716939937510582097494459")


def convertible(a: str, b: str, *, difference: bool = False) -> bool:
    """Whether two units measure one kind of quantity. Torque is not energy, and Hz is not rad/s.

    Only as a `difference` does a gauge pressure convert to an absolute one, or dBm to dB.
    """
    read = difference_unit if difference else unit
    return _are_alike(read(a), read(b))


def _are_alike(a: Unit, b: Unit) -> bool:
    return a.quantity == b.quantity and {a.mark, b.mark} != {"gauge", "absolute"}


def why_inconvertible(source: str, target: str) -> str:
    old, new = unit(source), unit(target)
    names = {"a": old, "b": new, "first": quantity_name(old.quantity), "second": quantity_name(new.quantity)}
    if old.quantity == new.quantity:
        detail = _("%(a)s cannot be converted to %(b)s: gauge and absolute pressure differ by that of the air")
    elif {old.quantity, new.quantity} == {"power", "power_level"}:
        detail = _("%(a)s cannot be converted to %(b)s: a level is the logarithm of a power, and no multiple of it")
    else:
        detail = _("%(a)s (%(first)s) cannot be converted to %(b)s (%(second)s)")
    return detail % names


def convert(value: Decimal, source: str, target: str, *, difference: bool = False) -> Decimal:
    """`value` in `target`. An uncertainty, a deviation or a limit is a `difference`: 0.05 °C is then 0.09 °F."""
    read = difference_unit if difference else unit
    old, new = read(source), read(target)
    if source == target:
        return value
    if not _are_alike(old, new):
        raise Refusal("unit", why_inconvertible(source, target))
    factor = old.size / new.size
    shift = 0 if difference else old.offset * factor.ratio - new.offset
    if old.size == new.size and not shift:
        return value
    if not value.is_finite() or abs(value.adjusted()) > MAX_EXPONENT or len(value.as_tuple().digits) > MAX_EXPONENT:
        raise Refusal("value", _("the number is too large, too small or too long to convert"))
    converted = Fraction(value) * factor.ratio + shift
    if factor.pi and converted:
        return _rounded(converted * PI**factor.pi)
    return decimal_of(converted, places=_places_kept(value, factor.ratio))


def decimal_of(number: Fraction, places: int = 0) -> Decimal:
    """Exact, with at least `places` decimals, if the fraction has a finite decimal; else 40 digits."""
    rest, twos, fives = number.denominator, 0, 0
    while rest % 2 == 0:
        rest, twos = rest // 2, twos + 1
    while rest % 5 == 0:
        rest, fives = rest // 5, fives + 1
    if rest != 1:
        return _rounded(number)
    places = max(places, twos, fives)
    sign, digits, _exponent = Decimal(number.numerator * 10**places // number.denominator).as_tuple()
    return Decimal((sign, digits, -places))


def _rounded(number: Fraction) -> Decimal:
    return Context(prec=DIGITS).divide(Decimal(number.numerator), Decimal(number.denominator))


def _places_kept(value: Decimal, ratio: Fraction) -> int:
    """A change of prefix only moves the point, so trailing zeros stay: 1.500 mm is 0.001500 m."""
    power = len(str(ratio.numerator)) - len(str(ratio.denominator))
    return -int(value.as_tuple().exponent) - power if ratio == Fraction(10) ** power else 0
