"""A reading as a person or a balance types it."""

import re
from decimal import Decimal

from django.utils.translation import gettext as _

from metrology import Refusal
from metrology.decimal_text import MAX_LENGTH, decimal_text
from metrology.units import convert, convertible, unit

# Status words that balances put first: MT-SICS ("S S"), A&D and Kern ("ST,GS,"), Sartorius and Ohaus ("N", "G").
_STABLE = r"(?:S\s+S|SI?\s+S|ST(?:\s*,\s*(?:GS|NT))?\s*,?|[NGS]|Net:?|Gross:?)"
_UNSETTLED = re.compile(r"(?:S\s*[DI+-](?:\s|$)|US\b|OL\b)|.*\?\s*\w?$")
_WITH_UNIT = re.compile(
    rf"(?:{_STABLE}\s*)?(?P<sign>[-+−–]?)\s*(?P<digits>[0-9.,][0-9., \u00a0\u202f\u2009]*(?:[eE][-+]?[0-9]+)?)"
    r"\s*(?P<unit>[^\d\s.,+-].*?)?(?:\s+(?:NET|N|G))??"
)


def reading_text(typed: str, in_unit: str, near: Decimal | None = None) -> str:
    """Decimal text in `in_unit`: for a column in mg, "S S 0.1000 g" gives "100.0". Raises a `Refusal` at `text`."""
    typed = typed.strip()
    if len(typed) <= 2 * MAX_LENGTH and _UNSETTLED.match(typed):
        raise Refusal("text", _("The balance marks “%s” as unsettled or out of range. Send it again.") % typed)
    parts = _WITH_UNIT.fullmatch(typed) if len(typed) <= 2 * MAX_LENGTH else None
    if parts is None:
        return decimal_text(typed, "text", near=near)
    number = parts["sign"] + parts["digits"].strip()
    if not parts["unit"]:
        return decimal_text(number, "text", near=near)
    try:
        own = unit(parts["unit"]).symbol
    except Refusal:
        return decimal_text(typed, "text", near=near)
    if not convertible(own, in_unit):
        raise Refusal(
            "text", _("“%(typed)s” is not in %(unit)s, nor converts to it.") % {"typed": typed, "unit": in_unit}
        )
    value = Decimal(decimal_text(number, "text", near=None if near is None else convert(near, in_unit, own)))
    converted = convert(value, own, in_unit)
    # Only a change of prefix keeps the digits that were read, and means the same for a value and for a difference.
    if own != unit(in_unit).symbol and convert(Decimal(1), own, in_unit).normalize().as_tuple().digits != (1,):
        raise Refusal(
            "text", _("This column is in %(unit)s. Give “%(typed)s” in that.") % {"typed": typed, "unit": in_unit}
        )
    return decimal_text(format(converted, "f"), "text")
