"""What dials print for a unit: a mass where a force is meant, and a mark for gauge or absolute pressure."""

import re

from metrology.units.measure import Mark

_FORCES = {"kg": "kgf", "g": "gf", "lb": "lbf", "oz": "ozf"}
_WORDS = {r"(?:lbs?|pounds?)": "lb", r"ounces?": "oz", "kgs": "kg", r"(?:foot|feet)": "ft", r"inch(?:es)?": "in"}
# Not kg/m², g/m² or g·mm, which are a mass per area and an unbalance wherever they are printed.
_TORQUES = (("kg", "cm"), ("kg", "m"), ("g", "cm"), ("lb", "ft"), ("lb", "in"), ("oz", "in"))
_PRESSURES = (("kg", "cm"), ("kg", "mm"), ("lb", "in"), ("oz", "in"))
_SPELLINGS = {
    **{
        spelling: f"{_FORCES[mass]}·{arm}"
        for mass, arm in _TORQUES
        for force in (mass, _FORCES[mass])
        for spelling in (f"{force} {arm}", f"{arm} {force}", force + arm, *([arm + force] if arm[-1] != "m" else []))
    },
    **{
        f"{force}/{area}": f"{_FORCES[mass]}/{side}²"
        for mass, side in _PRESSURES
        for force in (mass, _FORCES[mass])
        for area in (f"{side}2", f"{side}^2", f"sq {side}", f"sq{side}")
    },
}
_MARKS: dict[Mark, str] = {
    "gauge": r" ?[(\[](?:g|ga|gau?ge|rel|ü)\.?[)\]]|[ _-]?(?:g|gau?ge|rel\.?|relative|ü)",
    "absolute": r" ?[(\[](?:a|abs|absolute?)\.?[)\]]|[ _-]?(?:a|abs\.?|absolute?)",
    "differential": r" ?[(\[](?:d|diff)\.?[)\]]|d|[ _-]?(?:diff\.?|differential)",
    "mass": r" ?\(mass\)",
}
_MARKED = {mark: re.compile(rf"(.*?\S)(?:{ending})", re.I) for mark, ending in _MARKS.items()}


def force_spelling(text: str) -> str | None:
    """The unit of torque or pressure that a dial means by "ft. lbs." or "kg/cm2"."""
    if "M" in text and not text.isupper():  # mega, or a slip for it
        return None
    text = text.lower().replace("²", "2")
    for word, symbol in _WORDS.items():
        text = re.sub(word, symbol, text)
    return _SPELLINGS.get(" ".join(re.sub(r"[·*.]|-(?!\d)", " ", text).split()).replace(" /", "/"))


def split_mark(text: str) -> tuple[str, Mark] | None:
    """The text before a mark, and the mark. Whether that text is a unit which can bear it is for the caller to say."""
    return next(((found[1], mark) for mark, marked in _MARKED.items() if (found := marked.fullmatch(text))), None)
