"""Unit symbols as files write them."""

import re
from functools import lru_cache

from metrology import Refusal
from metrology.units import UNITS, convertible, unit
from metrology.units.readings import keeps_digits
from metrology.units.spelling import difference_unit

# GOST 8.417 gives each unit a Russian symbol.
_RUSSIAN_PREFIXES = {"": "", "н": "n", "мк": "µ", "м": "m", "с": "c", "г": "h", "к": "k", "М": "M", "Г": "G"}
_RUSSIAN_UNITS = {
    **{"м": "m", "г": "g", "л": "L", "с": "s", "В": "V", "А": "A", "Ом": "Ω", "Гц": "Hz", "Па": "Pa", "бар": "bar"},
    **{"Н": "N", "Вт": "W", "Ф": "F", "Гн": "H", "Н·м": "N·m", "Нм": "N·m"},
}
_OTHER_SPELLINGS = {
    **{a + b: c + d for a, c in _RUSSIAN_PREFIXES.items() for b, d in _RUSSIAN_UNITS.items()},
    **{"°С": "°C", "кгс": "kgf", "кгс/см²": "kgf/cm²", "кгс/см2": "kgf/cm²", "мм рт. ст.": "mmHg", "дБ": "dB"},
    **{"C": "°C", "Grad C": "°C"},
    **{"grams": "g", "gram": "g", "volts": "V", "volt": "V", "amps": "A", "microns": "µm", "seconds": "s"},
}
# Units could be written so, but "S/N" is a serial number, and "L1" and "F 2" name runs. A length may have a bare power.
_NO_SYMBOL = re.compile(r"/|[0-9](?!/)|S/N$|[^\W\d]+ ?1\b|(?!(?:[µμumcd]?m|in|ft)[23]$)[^\W\d]+ ?[0-9]$")
_CURRENT = re.compile(r"(?i:(?<=[VA]) ?(dc|ac|rms)$)|^(DC|AC) ?(?=[mµk]?[VA]$)")


@lru_cache(maxsize=4096)
def listed_symbol(text: str) -> str | None:
    """The symbol in Etalon's list of units, if the text is one of them."""
    text = text.strip()
    if not text or len(text) > 20 or _NO_SYMBOL.match(text):
        return None
    for spelling in dict.fromkeys((_OTHER_SPELLINGS.get(text, text), _CURRENT.sub("", text))):
        try:
            return unit(spelling).symbol
        except Refusal:
            continue
    return recased_symbol(text) if len(text) > 1 and (text.isupper() or text.islower()) else None


def recased_symbol(text: str) -> str | None:
    """For text whose case was lost: MM can only be mm, but MPA may be mPa or MPa."""
    if text.lower() in ("nm", "na"):  # newton metres, and "not applicable"
        return None
    symbols = [listed.symbol for listed in UNITS if listed.symbol.casefold() == text.casefold()]
    return symbols[0] if len(symbols) == 1 else None


def could_be_symbol(text: str) -> bool:
    """For scales outside the list, such as HRC, pH or lbs."""
    return bool(re.fullmatch(r"[°%]?[^\W\d_]{2,5}(/[^\W\d_]{1,3})?|[\"']", text))


def alike(a: str, b: str) -> bool:
    return a == b or bool(listed_symbol(a) and listed_symbol(b) and convertible(a, b))


def same_quantity(a: str, b: str) -> bool:
    """Humidity is often headed with a bare %."""
    return alike(a, b) or {a, b} == {"%", "%RH"}


def by_prefix(a: str, b: str) -> bool:
    return a == b or (alike(a, b) and keeps_digits(a, b))


def unmarked(symbol: str) -> str:
    """Without gauge or absolute: psi for psig."""
    is_pressure = listed_symbol(symbol) and unit(symbol).quantity == "pressure"
    return difference_unit(symbol).symbol if is_pressure else symbol
