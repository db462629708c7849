"""Reads one part of an MPE: an absolute amount, a share of something, or digits."""

import re
from dataclasses import replace
from decimal import Decimal

from metrology.decimal_text import decimal_text
from metrology.expression.exact import WIDE
from metrology.language import gettext as _
from metrology.mpe.limits import Basis, Part
from metrology.refusal import Refusal
from metrology.units import Unit, convert, convertible, difference_unit, quantity_name, unit, unit_beside

NUMBER = r"(?:[0-9]+(?: [0-9]{3}(?![0-9]))*(?:[.,](?:[0-9]{3} (?=[0-9]))*[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"

_AMOUNT = re.compile(rf"({NUMBER}) ?(?:[x×*·] ?10\^?(-[0-9]{{1,2}})(?![0-9]))? ?(.*)")
_DIGITS = re.compile(r"digits?|dgts?\.?|digs?\.?|counts?|cts|d|lsds?|divisions?|div\.?|scale intervals?", re.I)
_BASES: dict[Basis, str] = {
    "indication": r"indication|indicated value|displayed value|display|ind",
    "nominal": r"nominal value|nominal|setting|set value|output",
    "reference": r"reading|rdg|rd|reference value|reference|ref|measured value|value|o\.r",
    "span": r"full span|span",
    "full_scale": r"full[ -]scale(?: value)?|f\.?s|o\.f\.s|range|rng",
    "absolute": r"absolute|abs|points?",
}
_ENDINGS = {
    basis: re.compile(rf"(.*?) ?(?<![^\W\d])(?:of (?:the )?)?(?:{words})\.?", re.I) for basis, words in _BASES.items()
}
_SHARE_WORDS = {"per mille": "‰", "permille": "‰", "per mil": "‰", "per cent": "%", "percentage": "%", "ppm": "ppm"}


def not_understood(text: str) -> Refusal:
    return Refusal("mpe", _("“%s” is not understood; write an MPE like 0.05 %% of reading + 2 digits") % text.strip())


def number(text: str) -> Decimal:
    return Decimal(decimal_text(text, "mpe"))


def with_unit(amount: Decimal, shown: Unit) -> str:
    digits = format(amount, "f").replace("-", "−")
    if shown.symbol == "1":
        return digits
    if shown.printed.startswith("10"):
        return f"{digits} × {shown.printed}"
    return digits + ("" if shown.symbol in ("°", "′", "″") else " ") + shown.printed


def read_part(text: str, measured: Unit, bare: str = "") -> Part:
    """One part, for a range in `measured`. `bare` is what follows the brackets round it, if anything."""
    found = _AMOUNT.fullmatch(text)
    if not found:
        raise not_understood(text)
    amount, exponent, words = number(found[1]), found[2], found[3] or bare
    if exponent and not words:
        detail = _("“%(text)s” can be read two ways; write %(text)s of reading, or %(text)s %(unit)s")
        raise Refusal("mpe", detail % {"text": text, "unit": measured})
    basis, symbol = _basis_and_symbol(words)
    if exponent in ("-6", "-9") and basis and not symbol:
        symbol = "1e" + exponent
    elif exponent:
        amount = amount.scaleb(int(exponent), WIDE)
    if _DIGITS.fullmatch(words) and words != measured.symbol:
        return Part("digits", amount, format(amount, "f"))
    given = _unit(symbol, text, measured) if symbol else measured if basis in (None, "absolute") else unit("1")
    is_unstated = basis is None
    basis = basis or (_unstated_basis(text, amount, given, measured) if symbol else "absolute")
    if basis == "absolute":
        return replace(_absolute(text, amount, given, measured), is_bare=not words)
    if given.quantity != "ratio":
        raise not_understood(text)
    if measured.quantity == "power_level":
        detail = _("“%s” is no limit for a level in dBm; write it in dB, where 1 %% of the power is 0.043 dB")
        raise Refusal("mpe", detail % text)
    return Part(basis, convert(amount, given.symbol, "1"), with_unit(amount, given), is_bare_share=is_unstated)


def _basis_and_symbol(words: str) -> tuple[Basis | None, str]:
    for basis, ending in _ENDINGS.items():
        if found := ending.fullmatch(words):
            return basis, found[1]
    return None, words


def _unit(symbol: str, text: str, measured: Unit) -> Unit:
    try:
        # A second number in a part is a slip, though "1" by itself is a unit.
        if symbol != "1":
            return unit_beside(_SHARE_WORDS.get(symbol.lower(), symbol), measured.symbol)
    except Refusal as refusal:
        if len(symbol) < 7 and " " not in symbol and symbol[0].isalpha():
            raise Refusal("mpe", f"{not_understood(text).detail} ({refusal.detail})") from None
    raise not_understood(text)


def _unstated_basis(text: str, amount: Decimal, given: Unit, measured: Unit) -> Basis:
    """A ratio is a share of the reading, unless the range itself is in something like it."""
    if given.quantity != "ratio":
        return "absolute"
    if measured.quantity == "ratio":
        if given.symbol == measured.symbol != "%" or ("/" in given.symbol and "/" in measured.symbol):
            return "absolute"
    elif (measured.quantity, given.symbol) != ("humidity", "%"):
        return "reference"
    detail = _("in a range in %(unit)s, “%(text)s” can be read two ways; write %(text)s of reading, or %(absolute)s")
    absolute = with_unit(amount, measured) if measured.quantity == "humidity" else f"{text} absolute"
    raise Refusal("mpe", detail % {"unit": measured, "text": text, "absolute": absolute})


def _absolute(text: str, amount: Decimal, given: Unit, measured: Unit) -> Part:
    if (measured.quantity, given.symbol) == ("humidity", "%"):
        given = measured
    if not convertible(given.symbol, measured.symbol, difference=True):
        detail = _("“%(text)s” (%(kind)s) does not fit a range in %(unit)s; write it like %(example)s")
        names = {"text": text, "kind": quantity_name(given.quantity), "unit": measured}
        raise Refusal("mpe", detail % {**names, "example": with_unit(amount, difference_unit(measured.symbol))})
    words = with_unit(amount, difference_unit(given.symbol))
    if given.quantity == "ratio" and given.symbol != "1" and "/" not in given.symbol:
        words = _("%s absolute") % words
    return Part("absolute", convert(amount, given.symbol, measured.symbol, difference=True), words)
