"""Units as D-SI writes them. One that D-SI lacks is given twice: converted to SI, and as it is printed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from metrology.rounding import plain, significant
from metrology.units import convert, difference_unit, unit
from metrology.units.measure import SCALES, written

_CONVERTED_DIGITS = 20
_PREFIXES = {
    **{"p": "pico", "n": "nano", "µ": "micro", "m": "milli", "c": "centi", "d": "deci"},
    **{"da": "deca", "h": "hecto", "k": "kilo", "M": "mega", "G": "giga", "T": "tera"},
}
_PREFIXED = {
    **{"m": "metre", "L": "litre", "rad": "radian", "g": "gram", "N": "newton", "Pa": "pascal", "bar": "bar"},
    **{"K": "kelvin", "s": "second", "Hz": "hertz", "V": "volt", "A": "ampere", "Ω": "ohm", "S": "siemens"},
    **{"F": "farad", "H": "henry", "W": "watt", "J": "joule", "mol": "mole", "Wh": "watt hour"},
}
_NAMES = {
    **{start + symbol: f"{prefix} {name}" for symbol, name in _PREFIXED.items() for start, prefix in _PREFIXES.items()},
    **_PREFIXED,
    **{"kg": "kilogram", "t": "tonne", "°C": "degreecelsius", "min": "minute", "h": "hour", "d": "day", "lx": "lux"},
    **{"°": "degree", "′": "arcminute", "″": "arcsecond", "mmHg": "mmHg", "dB": "decibel"},
    **{"1": "one", "%": "percent", "%RH": "percent", "ppm": "ppm"},
}
del _NAMES["pH"]  # The scale, and not the picohenry.
_SI_FOR = {
    **{"length": "m", "volume": "L", "angle": "rad", "mass": "kg", "force": "N", "pressure": "Pa"},
    **{"temperature": "K", "ratio": "1"},
}
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")

Factors = list[tuple[str, int]]


@dataclass(frozen=True)
class Figures:
    values: list[str]
    unit: str


def in_dsi(values: Sequence[str | None], unit_text: str, *, difference: bool = False) -> list[Figures]:
    """The last form always has the printed digits. A value that does not exist is NaN."""
    own = difference_unit(unit_text) if difference else unit(unit_text)
    printed = ["NaN" if value is None else value for value in values]
    # The bar marks a unit that is not D-SI. A list is split at spaces.
    as_printed = Figures(printed, "|" + own.symbol.replace(" ", "_"))
    symbol = "dB" if own.quantity == "power_level" else own.unmarked or own.symbol
    factors = _factors("K" if difference and symbol == "°C" else symbol)
    if all(name in _NAMES for name, _power in factors) and (dsi := _written(factors)):
        # D-SI writes %RH as %, dBm as dB and bar(g) as bar, so the printed unit goes with it.
        says_less = "%RH" in symbol or symbol != own.symbol
        return [Figures(printed, dsi), as_printed] if says_less else [Figures(printed, dsi)]
    # A place on a scale, such as pH, is a plain number to D-SI.
    measured = [factor for factor in _factors(symbol) if factor[0] not in SCALES]
    coherent = [(name, power * own) for factor, power in measured for name, own in _in_si(factor) if name != "1"]
    source, target = (written([(name, Fraction(power)) for name, power in each]) for each in (measured, coherent))

    def converted(value: str) -> str:
        exact = convert(Decimal(value), source, target, difference=difference)
        return plain(Decimal(significant(exact, _CONVERTED_DIGITS)))

    in_si = ["NaN" if value is None else converted(value) for value in values]
    return [Figures(in_si, _written(coherent or [("1", 1)])), as_printed]


def _in_si(symbol: str) -> Factors:
    if symbol == "rpm":
        return [("rad", 1), ("s", -1)]
    if symbol.endswith("Wh"):
        return [("J", 1)]
    quantity = unit(symbol).quantity
    return [(_SI_FOR[quantity] if quantity in _SI_FOR and (symbol not in _NAMES or quantity == "ratio") else symbol, 1)]


def _factors(symbol: str) -> Factors:
    above, _solidus, below = symbol.partition("/")
    factors = []
    for sign, side in ((1, above), (-1, below.strip("()"))):
        for part in filter(None, side.split("·")):
            name, power = re.findall("^(.+?)([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*)$", part)[0]
            factors.append((name, sign * int(power.translate(_RAISED) or 1)))
    return [factor for factor in factors if factor[0] != "1"] or [("1", 1)]


def _written(factors: Factors) -> str:
    """Empty where D-SI cannot raise a factor to its power."""
    if any(power != 1 and (name.endswith("Wh") or name in ("%", "ppm")) for name, power in factors):
        return ""
    return "".join(
        "\\" + _NAMES[name].replace(" ", "\\") + ("" if power == 1 else f"\\tothe{{{power}}}")
        for name, power in factors
    )
