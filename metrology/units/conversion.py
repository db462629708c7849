"""Converting a value between units, exactly wherever the result has a finite decimal."""

from decimal import Context, Decimal
from fractions import Fraction

from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.units.quantities import quantity_name
from metrology.units.spelling import unit

DIGITS = 40
MAX_EXPONENT = 1100
PI = Fraction("3.14159265358979323846264338327950288419716939937510582097494459")


def convertible(a: str, b: str) -> bool:
    """Whether two units measure one kind of quantity. Torque is not energy, and Hz is not rad/s."""
    return unit(a).quantity == unit(b).quantity


def convert(value: Decimal, source: str, target: str, *, difference: bool = False) -> Decimal:
    """`value` in `target`. An uncertainty, a deviation or a limit is a `difference`: 0.05 °C is then 0.09 °F."""
    old, new = unit(source), unit(target)
    if source == target:
        return value
    if old.quantity != new.quantity:
        names = {"a": old, "b": new, "first": quantity_name(old.quantity), "second": quantity_name(new.quantity)}
        raise Refusal("unit", _("%(a)s (%(first)s) cannot be converted to %(b)s (%(second)s)") % names)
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
