"""What a unit is: a dimension and an exact size in coherent SI units."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

# Each is defined by its own method of measurement, so no formula converts one exactly into another.
SCALES = ("pH", "HRA", "HRBW", "HRC", "HBW", "HV", "Shore A", "Shore D")
# Beside the SI base units stand those that the SI counts as "one" but a lab must never mix with a plain ratio.
BASES = ("kg", "m", "s", "A", "K", "mol", "cd", "rad", "%RH", "dB", *SCALES)
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

# What a pressure is counted from, or that the kg in kg/cm² is a mass and no force.
Mark = Literal["", "gauge", "absolute", "differential", "mass"]


@dataclass(frozen=True)
class Dimension:
    """The powers of the base units. They are fractions, since a model may take a square root."""

    powers: tuple[Fraction, ...] = (Fraction(0),) * len(BASES)

    @classmethod
    def of(cls, **powers: int) -> "Dimension":
        return cls(tuple(Fraction(powers.get(base.lstrip("%"), 0)) for base in BASES))

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(tuple(a + b if b else a for a, b in zip(self.powers, other.powers, strict=True)))

    def __pow__(self, power: Fraction | int) -> "Dimension":
        return Dimension(tuple(a * power if a else a for a in self.powers))

    def __getitem__(self, base: str) -> Fraction:
        return self.powers[BASES.index(base)]

    def without(self, base: str) -> "Dimension":
        return Dimension(tuple(Fraction(0) if b == base else a for b, a in zip(BASES, self.powers, strict=True)))

    def __str__(self) -> str:
        return written([(base, power) for base, power in zip(BASES, self.powers, strict=True) if power])


@dataclass(frozen=True)
class Size:
    """ratio·π^pi. π is kept apart, so that 1° is exactly 60′."""

    ratio: Fraction = Fraction(1)
    pi: int = 0

    def __mul__(self, other: "Size") -> "Size":
        return Size(self.ratio * other.ratio, self.pi + other.pi)

    def __truediv__(self, other: "Size") -> "Size":
        return Size(self.ratio / other.ratio, self.pi - other.pi)

    def __pow__(self, power: int) -> "Size":
        return Size(self.ratio**power, self.pi * power)


@dataclass(frozen=True)
class Unit:
    """A value x in this unit is (x + offset)·size in the coherent SI unit. Only °C and °F have an offset.

    A unit with a `mark`, such as psig, has the size of the unit whose symbol is `unmarked`.
    """

    symbol: str
    printed: str
    quantity: str
    dimension: Dimension
    size: Size
    offset: Fraction = Fraction(0)
    mark: Mark = ""
    unmarked: str = ""

    def __str__(self) -> str:
        return self.symbol


def written(factors: list[tuple[str, Fraction]]) -> str:
    """Symbols and their powers with at most one solidus: g/(mL·K)."""
    above = [_raised(symbol, power) for symbol, power in factors if power > 0]
    below = [_raised(symbol, -power) for symbol, power in factors if power < 0]
    numerator = "·".join(above) or "1"
    if not below:
        return numerator
    return f"{numerator}/{below[0]}" if len(below) == 1 else f"{numerator}/({'·'.join(below)})"


def _raised(symbol: str, power: Fraction) -> str:
    if power == 1:
        return symbol
    return symbol + (str(power).translate(SUPERSCRIPTS) if power.denominator == 1 else f"^({power})")
