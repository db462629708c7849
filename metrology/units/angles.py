"""Angles in degrees, minutes and seconds.

A figure is stored as decimal text, and 10″ has no finite decimal in degrees. It is cut at `PLACES` decimals, far below
any measurement, and `restored` finds the exact angle again where an equality or a rounding depends on it.
"""

import re
from decimal import Decimal, localcontext

from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.decimal_text import MAX_LENGTH, decimal_text
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.rounding import plain, to_place
from metrology.units.conversion import convert
from metrology.units.spelling import unit

PLACES = 15
# In seconds: the finest that a dial shows, and more than the cuts of a budget's figures add up to.
_FINEST_PLACE, _NOISE = -4, Decimal("1e-9")

_PART = r"[0-9]{1,9}(?:[.,][0-9]{1,9})?"
_DEGREE, _MINUTE, _SECOND = "[°º˚]", "['′’´](?!['′’´])", "(?:[\"″”]|['′’´]{2})"
# At least one part with its sign. After minutes, the sign of the seconds may be left out.
ANGLE = re.compile(
    rf"(?={_PART} ?(?:{_DEGREE}|{_MINUTE}|{_SECOND}))(?:(?P<d>{_PART}) ?{_DEGREE})?"
    rf"(?: ?(?P<m>{_PART}) ?{_MINUTE})?(?: ?(?P<s>{_PART})(?(m)(?: ?{_SECOND})?| ?{_SECOND}))?"
)
# A number's digits are grouped in threes, so three groups like these are no number.
_SPACED = re.compile(r"(?P<d>[0-9]{1,3}) (?P<m>[0-9]{1,2}) (?P<s>[0-9]{1,2}(?:[.,][0-9]{1,9})?)")
_SIGNED = re.compile(r"([-+−–]?) ?(.*)")


def figure_text(typed: str, in_unit: str, field: str = "value", *, near: Decimal | None = None) -> str:
    """As `decimal_text`, but a figure in an angle's unit may also be written like 12°30′15″."""
    return angle_text(typed, in_unit, field) or decimal_text(typed, field, near=near)


def angle_text(typed: str, in_unit: str = "°", field: str = "value", *, spaced: bool = True) -> str | None:
    """Decimal text in `in_unit`. None unless that is an angle's unit, and the text has signs like 12°30′15″ or 10".

    With `spaced`, 12 30 15 is read too where the unit is the degree. Raises a `Refusal` for 12°75′.
    """
    signed = _SIGNED.fullmatch(" ".join(typed.split())) if len(typed) <= 2 * MAX_LENGTH else None
    marked = signed and ANGLE.fullmatch(signed[2])
    parts = marked or (signed and spaced and _SPACED.fullmatch(signed[2]))
    if not signed or not parts or not _is_angle(in_unit) or not (marked or unit(in_unit).symbol == "°"):
        return None
    sign = "-" if signed[1] not in ("", "+") else ""
    if not parts["m"] and not parts["s"]:
        return in_angle_unit(Decimal(decimal_text(sign + parts["d"], field, near=Decimal(10))), "°", in_unit)
    return in_angle_unit(Decimal(sign + format(seconds_of(parts, field), "f")), "″", in_unit)


def seconds_of(parts: re.Match[str], field: str) -> Decimal:
    """Of a match of `ANGLE`."""
    stated = [(parts[name], size) for name, size in (("d", 3600), ("m", 60), ("s", 1)) if parts[name]]
    near = Decimal(10) if len(stated) > 1 else None
    values = [Decimal(decimal_text(text, field, near=near)) for text, _size in stated]
    if any(value >= 60 for value in values[1:]) or any(value % 1 for value in values[:-1]):
        detail = _("“%s” is not an angle. Minutes and seconds are below 60, and only the last part has decimals.")
        raise Refusal(field, detail % parts[0].strip())
    return sum((value * size for value, (_text, size) in zip(values, stated, strict=True)), Decimal(0))


def in_angle_unit(value: Decimal, source: str, target: str) -> str:
    """Equal angles give equal text, however they were written."""
    exact = convert(value, source, target)
    return to_place(exact, max(min(int(exact.as_tuple().exponent), 0), -PLACES))


def restored(value: Decimal, in_unit: str) -> Decimal:
    """The angle of which this is a cut, or a sum of cuts, to 40 digits. Any other value stays as it is."""
    seconds = _round_seconds(value, in_unit)
    return value if seconds is None else convert(seconds, "″", in_unit)


def is_cut(text: str, in_unit: str) -> bool:
    """Whether a stored figure is an angle that has no finite decimal in its unit."""
    return len(text.partition(".")[2]) == PLACES and _round_seconds(Decimal(text), in_unit) is not None


def shown_figure(text: str, in_unit: str) -> str:
    """A stored figure as it is, unless it is a cut: 12°30′15″ in place of 12.504166666666667."""
    return sexagesimal(text, in_unit) if is_cut(text, in_unit) else text


def sexagesimal(text: str, in_unit: str) -> str:
    """A stored figure as 12°30′15″, or 10″, if it is a round number of seconds. Otherwise as it is."""
    if (total := _round_seconds(Decimal(text), in_unit)) is None:
        return text
    degrees, minutes = divmod(int(abs(total)) // 60, 60)
    seconds = abs(total) % 60
    parts = [f"{degrees}°", f"{minutes}′", f"{plain(seconds)}″"]
    used = [place for place, part in enumerate((degrees, minutes, seconds)) if part] or [0]
    return "-" * (total < 0) + "".join(parts[used[0] : used[-1] + 1])


def _round_seconds(value: Decimal, in_unit: str) -> Decimal | None:
    if not _is_angle(in_unit):
        return None
    seconds = convert(value, in_unit, "″")
    nearest = Decimal(plain(Decimal(to_place(seconds, _FINEST_PLACE))))
    with localcontext(DECIMAL_ARITHMETIC):
        return nearest if abs(seconds - nearest) < _NOISE and nearest.adjusted() < PLACES else None


def _is_angle(text: str) -> bool:
    try:
        return unit(text).quantity == "angle"
    except Refusal:
        return False
