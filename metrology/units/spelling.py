"""Reading a unit as people type it. What could mean two units is refused, never guessed."""

import re
import unicodedata
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from fractions import Fraction
from functools import lru_cache

from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.units.dials import force_spelling, split_mark
from metrology.units.measure import Dimension, Mark, Size, Unit, written
from metrology.units.quantities import DIMENSIONS
from metrology.units.table import AMBIGUOUS, COMPOUND, MARKED, SIMPLE

MAX_UNIT_LENGTH = 60

Factors = list[tuple[Unit, int]]

_RAISED = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LOOKALIKES = str.maketrans({"º": "°", "˚": "°", "⋅": "·", "∙": "·", "•": "·", "×": "·", "∕": "/", "–": "-"})
_POWER = re.compile(r"(.*[^0-9^-])\^?(-?[1-9])")


def _plain(text: str) -> str:
    """One form for characters that look alike: NFKC joins both µ, both Ω, and ℃ with °C."""
    text = _RAISED.sub(lambda raised: "^" + raised[0], text.translate(_LOOKALIKES))
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("**", "^")
    return re.sub(r" ?([/·*^]) ?", r"\1", " ".join(text.split()))


def _spellings() -> dict[str, Unit]:
    known = {_plain(text): listed for listed, others in SIMPLE for text in (listed.symbol, *others)}
    return known | {"u" + text[1:]: listed for text, listed in known.items() if text.startswith("μ")}


def _whatever_the_case(known: dict[str, Unit]) -> dict[str, Unit]:
    """Spellings whose case carries no meaning: KG and PSI, but not MV, NM, PA or mhz."""
    meanings = defaultdict(set)
    for text, listed in known.items():
        meanings[text.lower()].add(listed)
    return {
        text: units.pop()
        for text, units in meanings.items()
        if len(units) == 1
        and text not in AMBIGUOUS
        and (text == "hz" or (len(text) > 2 and text[0] not in "mn") or (len(text) == 2 and text[0] in "kuμ°"))
    }


_KNOWN = _spellings()
_CASELESS = _whatever_the_case(_KNOWN)
_JOINED = {spelling: _plain(symbol) for symbol, spellings in COMPOUND.items() for spelling in spellings}


def unit(text: str, field: str = "unit") -> Unit:
    """A listed unit, or a product or quotient of listed units. The kg in kg/cm² is a mass here; see `dial_unit`."""
    if not text.strip():
        raise Refusal(field, _("a unit is needed, such as mm or °C; write 1 for a plain number"))
    if len(text) > MAX_UNIT_LENGTH:
        raise Refusal(field, _("a unit has at most %d characters") % MAX_UNIT_LENGTH)
    try:
        return _read(text)
    except Refusal as refusal:
        raise Refusal(field, refusal.detail) from None


def dial_unit(text: str, field: str = "unit") -> Unit:
    """As `unit`, but as an instrument's dial means it: kg/cm² is a pressure, and ft lb a torque."""
    literal = unit(text, field)
    is_mass = literal.quantity not in DIMENSIONS and not literal.mark and "lbm" not in text
    if is_mass and (force := force_spelling(literal.symbol)):
        return _read(force)
    return _marked(literal, "mass") if "lbm" in text and force_spelling(literal.symbol) else literal


def unit_beside(text: str, other: str, field: str = "unit") -> Unit:
    """The unit of a figure that belongs with figures in `other`, which settles what kg/cm², lb or " means."""
    wanted = unit(other).quantity
    with suppress(Refusal):
        if (literal := unit(text)).quantity == wanted:
            return literal
    meanings = map(_read, AMBIGUOUS.get(text.strip(), ()) if text.strip() in ("'", '"', "lbs") else ())
    return next((each for each in meanings if each.quantity == wanted), None) or dial_unit(text, field)


def difference_unit(text: str) -> Unit:
    """The unit of a deviation, an uncertainty or a limit of values in this one: dB for dBm, and psi for psig."""
    own = unit(text)
    if own.quantity == "power_level":
        return _KNOWN["dB"]
    return _read(own.unmarked) if own.mark and own.quantity == "pressure" else own


@lru_cache(maxsize=2048)
def _read(typed: str) -> Unit:
    text = _plain(typed)
    text = _JOINED.get(text, text)
    if listed := _simple(text) or _with_mark(text):
        return listed
    try:
        return _quotient(text, typed)
    except Refusal:
        # No one writes a product of a mass and a length as "ft-lbs" or "kg-cm".
        if force := force_spelling(text):
            return _read(force)
        raise


def _with_mark(text: str) -> Unit | None:
    if split := split_mark(text):
        before, mark = split
        with suppress(Refusal):
            own = unit(before) if mark == "mass" else dial_unit(before)
            is_mass = own.quantity not in DIMENSIONS and force_spelling(own.symbol)
            if not own.mark and (is_mass if mark == "mass" else own.quantity == "pressure"):
                return _marked(own, mark)
    return None


def _marked(own: Unit, mark: Mark) -> Unit:
    ending = " (mass)" if mark == "mass" else mark[0] if own.symbol == "psi" else f"({mark[0]})"
    return replace(own, symbol=own.symbol + ending, printed=own.printed + ending, mark=mark, unmarked=own.symbol)


def _quotient(text: str, typed: str) -> Unit:
    above, solidus, below = text.partition("/")
    factors = _product(above or "1", typed)
    if solidus:
        divisors = _product(below, typed) if "/" not in below else []
        if not divisors or (len(divisors) > 1 and not below.startswith("(") and below not in _JOINED):
            # SI Brochure 5.2: a solidus is followed by no other sign without brackets.
            detail = _("%r can be read two ways; use one / and put brackets round what divides, as in g/(mL·K)")
            raise Refusal("unit", detail % typed)
        factors += [(divisor, -power) for divisor, power in divisors]
    return _compound([(factor, power) for factor, power in factors if factor.symbol != "1"], typed)


def _simple(text: str) -> Unit | None:
    return _KNOWN.get(text) or _CASELESS.get(text.lower())


def _product(text: str, typed: str) -> Factors:
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1].strip()
    return [factor for part in re.split("[·*]", text) for factor in _factor(part, typed)]


def _factor(text: str, typed: str) -> Factors:
    if listed := _simple(text):
        return [(listed, 1)]
    if text in _JOINED and "/" not in _JOINED[text]:
        return _product(_JOINED[text], typed)
    if (raised := _POWER.fullmatch(text)) and (listed := _simple(raised[1])) and listed.quantity != "ratio":
        return [(listed, int(raised[2]))]
    parts = re.split("[ .]", text)
    # "m V" and "m Ohm" are far more often a prefix set apart than a metre.
    if len(parts) > 1 and all(parts) and (parts[0] not in ("m", "d", "h", "K") or _POWER.fullmatch(parts[1])):
        return [factor for part in parts for factor in _factor(part, typed)]
    raise _unknown(text or typed)


def _compound(factors: Factors, typed: str) -> Unit:
    if not factors:
        return _KNOWN["1"]
    if len(factors) == 1 and factors[0][1] == 1:
        return factors[0][0]
    if any(factor.quantity == "power_level" for factor, _power in factors):
        raise Refusal("unit", _("in %r, dBm is a level and cannot be a factor; write a change of it in dB") % typed)
    dimension, size = Dimension(), Size()
    for factor, power in factors:
        dimension, size = dimension * factor.dimension**power, size * factor.size**power
    kinds = [quantity for quantity, listed in DIMENSIONS.items() if listed == dimension] or [str(dimension)]
    if kinds == ["temperature"] and any(factor.offset for factor, _power in factors):
        raise Refusal("unit", _("%r could be a temperature or a difference; write °C, °F, K or mK") % typed)
    if "torque" in kinds and not any(factor.quantity == "force" for factor, _power in factors):
        kinds.remove("torque")
    symbol = written([(factor.symbol, Fraction(power)) for factor, power in factors])
    printed = written([(factor.printed, Fraction(power)) for factor, power in factors])
    return Unit(symbol, printed, kinds[0], dimension, size)


def _unknown(text: str) -> Refusal:
    spellings = {spelling: listed.symbol for spelling, listed in _KNOWN.items()}
    spellings |= {spelling: symbol for symbol, others in COMPOUND.items() for spelling in (_plain(symbol), *others)}
    squeezed = text.lower().replace(" ", "")
    near = AMBIGUOUS.get(text) or [symbol for spelling, symbol in spellings.items() if spelling.lower() == squeezed]
    if not near:
        lowered = {spelling.lower() for spelling in spellings}
        matches = get_close_matches(squeezed, lowered, n=3)
        near = [symbol for match in matches for spelling, symbol in spellings.items() if spelling.lower() == match]
    if not near:
        return Refusal("unit", _("%r is not a known unit; write a symbol such as mm, kg, °C, kΩ or N·m") % text)
    names = {"text": text, "units": _(" or ").join(list(dict.fromkeys(near))[:4])}
    return Refusal("unit", _("%(text)r is not a known unit; did you mean %(units)s?") % names)


UNITS: tuple[Unit, ...] = tuple(
    sorted(
        [*(listed for listed, _others in SIMPLE), *map(_read, [*COMPOUND, *MARKED])],
        key=lambda listed: list(DIMENSIONS).index(listed.quantity),
    )
)
