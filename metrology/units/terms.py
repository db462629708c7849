"""A term of a model together with its unit, and the rewriting of a term into another unit."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

from metrology.expression import Negation, Node, Number, Pi, Power, Product, Sum
from metrology.units.conversion import decimal_of
from metrology.units.measure import Dimension, Size, Unit

Factor = tuple[Literal["*", "/"], Node]


@dataclass(frozen=True)
class Measured:
    """In coherent SI units the term is `node`·`size` + `shift`. Only temperatures in °C or °F bring a shift."""

    node: Node
    dimension: Dimension = field(default_factory=Dimension)
    size: Size = field(default_factory=Size)
    shift: Fraction = Fraction(0)
    # Temperatures added less temperatures subtracted: 0 makes a difference, 1 a temperature.
    temperatures: Fraction = Fraction(0)
    # The units of the inputs whose multiples are summed here; None stands for any other term.
    scales: frozenset[Unit | None] = frozenset({None})
    # Whether a temperature in °C or °F is among them.
    from_ice_point: bool = False
    constant: Fraction | None = None

    def in_size(self, size: Size) -> "Measured":
        return replace(self, node=_scaled(self.node, self.size / size), size=size)

    def times(self, number: Fraction, node: Node) -> "Measured":
        """`node`, which is this term multiplied by a plain number."""
        constant = None if self.constant is None else self.constant * number
        shift, temperatures = self.shift * number, self.temperatures * number
        return replace(self, node=node, shift=shift, temperatures=temperatures, constant=constant)

    def counted_from(self, zero: Fraction) -> Node:
        """The term's number on a scale whose zero lies at `zero` kelvin."""
        offset = (self.shift - zero) / self.size.ratio
        if not offset:
            return self.node
        first, rest = (self.node.first, self.node.rest) if isinstance(self.node, Sum) else (self.node, ())
        (_times, number), *divisor = _factors(abs(offset), shortest=False)
        term = Product(number, tuple(divisor)) if divisor else number
        return Sum(first, (*rest, ("+" if offset > 0 else "-", term)))


def _scaled(node: Node, factor: Size) -> Node:
    factors = _factors(factor.ratio) if factor.ratio != 1 else []
    if factor.pi:
        pi = Pi() if abs(factor.pi) == 1 else Power(Pi(), Number(str(abs(factor.pi))))
        factors.insert(0, ("*" if factor.pi > 0 else "/", pi))
    if not factors:
        return node
    if isinstance(node, Negation):
        return Negation(_scaled(node.operand, factor))
    first, rest = (node.first, node.rest) if isinstance(node, Product) else (node, ())
    return Product(first, (*rest, *factors))


def _factors(ratio: Fraction, *, shortest: bool = True) -> list[Factor]:
    """A fraction in decimals that are exact: ·25.4, /25.4, or ·5/9."""
    if shortest and ratio.numerator == 1:
        return [("/", _number(1 / ratio))]
    if Fraction(decimal_of(ratio)) == ratio:
        return [("*", _number(ratio))]
    if shortest and Fraction(decimal_of(1 / ratio)) == 1 / ratio:
        return [("/", _number(1 / ratio))]
    return [("*", _number(Fraction(ratio.numerator))), ("/", _number(Fraction(ratio.denominator)))]


def _number(number: Fraction) -> Number:
    plain = format(decimal_of(number), "f")
    digits = plain.rstrip("0")
    return Number(f"{digits}e{len(plain) - len(digits)}" if "." not in plain and plain.endswith("0" * 6) else plain)
