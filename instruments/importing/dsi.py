"""Numbers, units and uncertainties as the D-SI writes them, in its versions 1.3 to 2.2."""

import re
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from instruments.values import MAX_ROWS
from metrology import Refusal
from metrology.rounding import significant
from metrology.units import UNITS, convert, convertible, dial_unit, unit

_POWERS = {"tera": 12, "giga": 9, "mega": 6, "kilo": 3, "hecto": 2, "deca": 1, "deci": -1, "centi": -2, "milli": -3}
_POWERS |= {"micro": -6, "nano": -9, "pico": -12, "femto": -15}
_SYMBOLS = {
    **{"metre": "m", "meter": "m", "kilogram": "kg", "gram": "g", "tonne": "t", "second": "s", "minute": "min"},
    **{"hour": "h", "day": "d", "ampere": "A", "kelvin": "K", "degreecelsius": "°C", "mole": "mol", "hertz": "Hz"},
    **{"newton": "N", "pascal": "Pa", "bar": "bar", "joule": "J", "watt": "W", "volt": "V", "ohm": "Ω", "farad": "F"},
    **{"siemens": "S", "henry": "H", "lux": "lx", "litre": "L", "liter": "L", "radian": "rad", "degree": "°"},
    **{"arcminute": "′", "arcsecond": "″", "one": "1", "percent": "%", "ppm": "ppm", "decibel": "dB", "mmhg": "mmHg"},
}
_PREFIXES = dict(zip(_POWERS, ("T", "G", "M", "k", "h", "da", "d", "c", "m", "µ", "n", "p", "f"), strict=True))
_FACTOR = re.compile(rf"(\\per)?(?:\\({'|'.join(_POWERS)})(?=\\))?\\([a-z]+)(?:\\tothe\{{([+-]?[0-9])\}})?")
_MOST_DECADES = 30


@dataclass(frozen=True)
class Entry:
    """One number. `U` is in its unit. Where the file has NaN, `value` is None. `label` is for the caller to set."""

    value: Decimal | None
    unit: str
    U: Decimal | None = None
    k: str = ""
    label: str = ""


def tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def children(element: Element, *names: str) -> list[Element]:
    return [child for child in element if tag(child) in names]


def representations(quantity: Element) -> list[list[Entry]]:
    """The quantity's numbers; of a hybrid, once in each of its units that Etalon knows."""
    hybrid = children(quantity, "hybrid")
    found, unknown = [], None
    for element in children(
        hybrid[0] if hybrid else quantity, "real", "constant", "realListXMLList", "realList", "list"
    ):
        try:
            found.append(_entries(element))
        except Refusal as refusal:
            if refusal.field != "unit":
                raise
            unknown = refusal
    if unknown and not found:
        raise unknown
    return [entries for entries in found if entries]


def read_unit(text: str) -> str:
    """The listed unit of the same size where there is one, so that kg·m²·s⁻³·A⁻² is the ohm."""
    unknown = Refusal("unit", _("Etalon does not know the unit “%s”.") % text[:80])
    if not text.startswith("\\"):
        return unit(text.lstrip("|").replace("_", " ")).symbol
    text = text.lower()
    if len(text) > 300 or _FACTOR.sub("", text):
        raise unknown
    factors, sign = [], 1
    for per, prefix, name, power in _FACTOR.findall(text):
        # The picohenry is not listed, and its symbol is that of the pH scale.
        if name not in _SYMBOLS or (prefix, name) == ("pico", "henry"):
            raise unknown
        sign = -1 if per else sign
        factors.append((_PREFIXES.get(prefix, "") + _SYMBOLS[name], sign * int(power or 1)))
    symbol = unit("·".join(name if power == 1 else f"{name}^{power}" for name, power in factors)).symbol
    if dial_unit(symbol).symbol != symbol:
        return f"{symbol} (mass)"  # D-SI's kilogram is never a force.
    listed = [each.symbol for each in UNITS]
    same = (each for each in listed if convertible(each, symbol) and convert(Decimal(1), each, symbol) == 1)
    return symbol if symbol in listed else next(same, symbol)


def _entries(element: Element) -> list[Entry]:
    if tag(element) in ("realList", "list"):
        shared = [part for part in element if tag(part) != "real"]
        nested = [entry for part in children(element, "realList") for entry in _entries(part)]
        return nested or [entry for real in children(element, "real") for entry in _read([real, *shared])]
    return _read([element])


def _read(sources: list[Element]) -> list[Entry]:
    """A list of one entry holds for all values. An earlier source goes before a later one."""
    fields: dict[str, list[str]] = {}
    for part in (part for source in sources for part in source.iter() if part.text and part.text.strip()):
        text = (part.text or "").strip()
        fields.setdefault(tag(part).removesuffix("XMLList"), text.split() if "XMLList" in tag(part) else [text])
    count = len(fields.get("value", []))
    if count > MAX_ROWS:
        raise Refusal("file", _("A list has more than %d values.") % MAX_ROWS)

    def column(*names: str) -> list[str]:
        name = next((name for name in names if name in fields), "")
        texts = fields.get(name, [""])
        if len(texts) not in (1, count):
            detail = _("A list has %(values)d values, but %(others)d entries for “%(name)s”.")
            raise Refusal("file", detail % {"values": count, "others": len(texts), "name": name})
        return texts if len(texts) == count else texts * count

    units = {text: read_unit(text) for text in set(column("unit", "listUnit"))}
    is_constant = tag(sources[0]) == "constant"
    rows = zip(
        column("value"),
        column("unit", "listUnit"),
        column("valueExpandedMU", "" if is_constant else "uncertainty"),
        column("coverageFactor"),
        column("valueStandardMU", "standardUnc", "uncertainty" if is_constant else ""),
        column("intervalMin"),
        column("intervalMax"),
        strict=True,
    )
    return [Entry(_number(value), units[written], *_expanded(*spread)) for value, written, *spread in rows]


def _expanded(expanded: str, k: str, standard: str, low: str, high: str) -> tuple[Decimal | None, str]:
    U, factor, u, lower, upper = (_number(text) for text in (expanded, k, standard, low, high))
    if U is not None and factor is not None:
        return U, format(factor, "f")
    if u and lower is not None and upper is not None and upper - lower >= 2 * u:
        return (upper - lower) / 2, significant((upper - lower) / 2 / u, 4)
    return (u, "1") if u is not None else (None, "")


def _number(text: str) -> Decimal | None:
    if text in ("", "NaN"):
        return None
    try:
        number = Decimal(text if len(text) < 60 and text.isascii() and "_" not in text else "")
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite() or abs(number.adjusted()) > _MOST_DECADES:
        raise Refusal("file", _("“%s” is not a number that a certificate can hold.") % text[:40])
    return number
