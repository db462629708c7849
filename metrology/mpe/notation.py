"""Reads the text of an MPE. What could mean two things is refused, never guessed.

mpe       = tolerance | interval ":" tolerance {";" interval ":" tolerance}
tolerance = ["±"] limit | sign limit "/" sign limit | ("≤" | "≥") sign limit
limit     = sum | sum "or" sum {"or" sum} "whichever is greater" | "(" limit ")"
sum       = part {"+" part} | "(" part {"+" part} ")" [unit]
"""

import re
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from metrology import units
from metrology.language import gettext as _
from metrology.mpe.limits import Interval, Limit, Mpe, Part, Tolerance
from metrology.mpe.parts import NUMBER, not_understood, number, read_part, with_unit
from metrology.refusal import Refusal
from metrology.units import Unit
from metrology.units.angles import ANGLE, seconds_of

MAX_LENGTH = 2000

_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "[": "(", "]": ")", "…": "..", "\n": ";"})
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_RESPELT = (
    (r"\+ ?/ ?-(?= ?[0-9(.])|\+-", "±"),
    ("<=", "≤"),
    (">=", "≥"),
    (r"reading \((reference value|indication)\)", r"\1"),
)
_PLUS = re.compile(r"(?<![0-9][eE])\+")
_SOLIDUS = re.compile(r"/ ?(?=[+-]|0)")
_GREATER = re.compile(r"(.*?),? \(?whichever is (?:the )?(?:greater|larger)\)?", re.I)
_ONE_SIDED = re.compile(r"(?:(≤|<|max\.?|at most)|≥|>|min\.?|at least) ?(.*)", re.I)
_TO = r"(?:\.{2,3}|(?:up )?to |(?<![e^])-)"
_BETWEEN = re.compile(rf"(?:from |(>|over |above ))? ?([+-]?{NUMBER}) ?(.*?) ?{_TO} ?([+-]?{NUMBER}) ?(.*)", re.I)
_OPEN_ENDED = re.compile(rf"(?:(≤|up to)|(>|over|above)|≥|from) ?([+-]?{NUMBER}) ?(.*)", re.I)


def read_mpe(text: str, unit: str) -> Mpe:
    """The MPE of a range in `unit`, or a `Refusal` at `mpe` that quotes what is wrong."""
    if len(text) > MAX_LENGTH:
        raise Refusal("mpe", _("an MPE has at most %d characters") % MAX_LENGTH)
    measured = units.unit(unit)
    if measured.quantity == "angle":
        text = ANGLE.sub(_in_one_unit, text)
    lines = [line.strip() for line in _plain(text).split(";") if line.strip()]
    if not lines:
        raise Refusal("mpe", _("the MPE is empty; write it like 0.05 % of reading + 2 digits"))
    tolerances: list[Tolerance] = []
    for line in lines:
        head, colon, limits = line.rpartition(":")
        if not limits or (not colon and len(lines) > 1):
            detail = _("“%s” needs an interval and its limit; write intervals like 0..50: 0.02; 50..150: 0.03")
            raise Refusal("mpe", detail % line)
        interval = _interval(head.strip(), measured) if colon else None
        if interval and any(_hides(earlier.interval, interval) for earlier in tolerances):
            detail = _("“%s” lies inside an earlier interval and would never apply; put the narrower one first")
            raise Refusal("mpe", detail % head.strip())
        tolerances.append(replace(_tolerance(limits.strip(), measured), interval=interval))
    return Mpe(tuple(tolerances))


def _in_one_unit(angle: re.Match[str]) -> str:
    """1′30″ becomes 90″, and a quotation mark becomes the sign that it stands for."""
    stated = [angle[name] + sign for name, sign in (("d", "°"), ("m", "′"), ("s", "″")) if angle[name]]
    if len(stated) == 1:
        return stated[0]
    seconds = seconds_of(angle, "mpe")
    return f"{seconds:f}″" if angle["s"] else f"{seconds / 60:f}′"


def _plain(text: str) -> str:
    text = re.sub("(?<=10)⁻[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    text = " ".join(text.translate(_TYPOGRAPHY).split())
    for pattern, spelling in _RESPELT:
        text = re.sub(pattern, spelling, text)
    return text


def _hides(earlier: Interval | None, later: Interval) -> bool:
    if earlier is None:
        return True
    return later.end in earlier and (later.start in earlier or (later.start == earlier.start and not later.has_start))


def _interval(text: str, measured: Unit) -> Interval:
    if found := _BETWEEN.fullmatch(text):
        above, first, first_unit, last, last_unit = found.groups()
    elif (found := _OPEN_ENDED.fullmatch(text)) and found[1]:
        above, first, first_unit, last, last_unit = None, "0", "", found[3], found[4]
    elif found:
        start, words = _bound(found[3], found[4], measured, text)
        return Interval(start, Decimal("Infinity"), ("> " if found[2] else "≥ ") + words, has_start=not found[2])
    else:
        raise _no_interval(text)
    start, start_words = _bound(first, first_unit or last_unit, measured, text)
    end, end_words = _bound(last, last_unit or first_unit, measured, text)
    if start > end or (above and start == end):
        raise _no_interval(text)
    words = _("%(start)s to %(end)s") % {"start": start_words, "end": end_words}
    return Interval(start, end, "> " + words if above else words, has_start=not above)


def _no_interval(text: str) -> Refusal:
    return Refusal("mpe", _("“%s” is not an interval; write the lower end first, like 0..50: 0.02") % text)


def _bound(digits: str, symbol: str, measured: Unit, interval: str) -> tuple[Decimal, str]:
    value = number(digits)
    symbol = (
        symbol.removeprefix("× ") if symbol and (symbol, measured.quantity) != ("%", "humidity") else measured.symbol
    )
    # "0 to 10 %" of a range in mV/V more likely means a tenth of the range than 100 mV/V.
    if symbol != "%" or measured.symbol == "%":
        with suppress(Refusal):
            given = units.unit_beside(symbol, measured.symbol)
            return units.convert(value, given.symbol, measured.symbol), with_unit(value, given)
    detail = _("“%(text)s” is not an interval of a range in %(unit)s; write it like 0..50 %(unit)s")
    raise Refusal("mpe", detail % {"text": interval, "unit": measured})


def _tolerance(text: str, measured: Unit) -> Tolerance:
    if found := _ONE_SIDED.fullmatch(text):
        if not (found[1] and found[2].startswith("±")):
            limit = _signed(found[2], measured, text)
            return Tolerance(None, limit) if found[1] else Tolerance(limit, None)
        text = found[2]
    if len(sides := _SOLIDUS.split(text)) == 2:
        return _unequal([side.strip() for side in sides], measured, text)
    if text.startswith(("+", "-")):
        raise _two_ways(text, text[1:].strip())
    sums = _sums(text.removeprefix("±").strip() or text, measured)
    return Tolerance(Limit(-1, sums), Limit(1, sums))


def _two_ways(text: str, size: str) -> Refusal:
    detail = _(
        "“%(text)s” can be read two ways; write ±%(size)s for both sides, ≤ +%(size)s or ≥ -%(size)s for one side, "
        "or both limits with their signs, like -0.1 / +0.3"
    )
    return Refusal("mpe", detail % {"text": text, "size": size})


def _unequal(sides: list[str], measured: Unit, text: str) -> Tolerance:
    first, second = (_signed(side, measured, text) for side in sides)
    for side, limit, other in ((sides[0], first, second), (sides[1], second, first)):
        typed, beside = limit.parts[0], other.parts[0]
        bare = re.fullmatch(rf"[+-] ?{NUMBER}", side) and typed.factor
        if bare and len(other.parts) == 1 and beside.factor and not _is_in(beside, measured):
            raise Refusal("mpe", _("give both limits in “%s” their unit, like -0.1 %% / +0.3 %%") % text)
    if first == second:
        raise Refusal("mpe", _("the limits in “%s” are the same; write them like -0.1 / +0.3") % text)
    lower, upper = sorted((first, second), key=lambda limit: limit.sign * sum(part.factor for part in limit.parts))
    return Tolerance(lower, upper)


def _is_in(part: Part, measured: Unit) -> bool:
    return part.basis == "absolute" and part.amount.startswith(
        with_unit(part.factor, units.difference_unit(measured.symbol))
    )


def _signed(text: str, measured: Unit, whole: str) -> Limit:
    signed = text.startswith(("+", "-"))
    size = text[1:].strip() if signed else text
    if not size:
        raise not_understood(whole)
    # Without brackets, -0.1 + 2 digits could be a sum or a difference.
    if text.startswith("-") and not size.startswith("(") and _PLUS.search(size):
        raise Refusal("mpe", _("put brackets round the sum in “%s”, like -(0.1 + 2 digits)") % text)
    limit = Limit(-1 if text.startswith("-") else 1, _sums(size, measured))
    if not signed and any(part.factor for part in limit.parts):
        raise _two_ways(whole, size)
    return limit


def _sums(text: str, measured: Unit) -> tuple[tuple[Part, ...], ...]:
    greater = _GREATER.fullmatch(_unbracketed(text))
    choices = _unbracketed(greater[1] if greater else text).split(" or ")
    if (len(choices) > 1) != bool(greater):
        detail = _("“%s” is not understood; write a choice like 1 %% of reading or 2 digits, whichever is greater")
        raise Refusal("mpe", detail % text)
    return tuple(_sum(choice.removeprefix("±").strip(), measured) for choice in choices)


def _sum(text: str, measured: Unit) -> tuple[Part, ...]:
    inside, bare = _bracket(text)
    # Data sheets also write "±0.5 % ±1 digit".
    terms = [term.strip() for term in _PLUS.split(inside.replace("±", "+"))]
    if not all(terms) or (bare and not any(re.fullmatch(NUMBER, term) for term in terms)):
        raise not_understood(text)
    return tuple(read_part(term, measured, bare) for term in terms)


def _unbracketed(text: str) -> str:
    inside, after = _bracket(text)
    return inside if inside and not after else text


def _bracket(text: str) -> tuple[str, str]:
    """What stands in the leading brackets, and what follows them: "(2 + 0.1 %) µm"."""
    depth = 0
    for place, character in enumerate(text if text.startswith("(") else ""):
        depth += (character == "(") - (character == ")")
        if not depth:
            return text[1:place].strip(), text[place + 1 :].strip()
    return text, ""
