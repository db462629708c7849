"""A reading as a person or a balance types it."""

import re
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from calibration.procedures.definition import Definition, Input
from instruments.models import Range
from metrology import Refusal
from metrology.decimal_text import MAX_LENGTH, decimal_text
from metrology.units import convert, convertible, unit_beside
from metrology.units.angles import angle_text, is_cut, sexagesimal
from metrology.units.readings import converted_nominal, converted_text, keeps_digits

# Status words that balances put first: MT-SICS ("S S"), A&D and Kern ("ST,GS,"), Sartorius and Ohaus ("N", "G").
_STABLE = r"(?:S\s+S|SI?\s+S|ST(?:\s*,\s*(?:GS|NT))?\s*,?|[NGS]|Net:?|Gross:?)"
_UNSETTLED = re.compile(r"(?:S\s*[DI+-](?:\s|$)|US\b|OL\b)|.*\?\s*\w?$")
_WITH_UNIT = re.compile(
    rf"(?:{_STABLE}\s*)?(?P<sign>[-+−–]?)\s*(?P<digits>[0-9.,][0-9., \u00a0\u202f\u2009]*(?:[eE][-+]?[0-9]+)?)"
    r"\s*(?P<unit>[^\d\s.,+-].*?)?(?:\s+(?:NET|N|G))??"
)


class Recorded(NamedTuple):
    """Decimal text in the column's unit and, where that no longer shows the digits that were read, the `original`."""

    text: str
    original: str = ""


class Column(NamedTuple):
    """What a reading is converted to. `resolution` is in its unit."""

    unit: str
    difference: bool = False
    resolution: Decimal | None = None
    is_nominal: bool = False


def reading_text(typed: str, in_unit: str, near: Decimal | None = None) -> str:
    """Decimal text in `in_unit`, for a figure that is exact however it is written, such as a nominal value."""
    return typed_reading(typed, Column(in_unit, is_nominal=True), near).text


def typed_reading(typed: str, column: Column, near: Decimal | None = None) -> Recorded:
    """For a column in mg, "S S 0.1000 g" gives "100.0". Raises a `Refusal` at `text`."""
    typed = typed.strip()
    if len(typed) <= 2 * MAX_LENGTH and _UNSETTLED.match(typed):
        raise Refusal("text", _("The balance marks “%s” as unsettled or out of range. Send it again.") % typed)
    parts = _WITH_UNIT.fullmatch(typed) if len(typed) <= 2 * MAX_LENGTH else None
    own = _unit_named(parts["unit"], column.unit) if parts and parts["unit"] else None
    if not own and (angle := angle_text(typed, column.unit, "text")):
        return Recorded(angle, typed)
    if parts is None or (parts["unit"] and not own):
        return Recorded(decimal_text(typed, "text", near=near))
    number = parts["sign"] + parts["digits"].strip()
    if not own:
        return Recorded(decimal_text(number, "text", near=near))
    if not convertible(own, column.unit, difference=column.difference):
        names = {"typed": typed, "unit": column.unit}
        raise Refusal("text", _("“%(typed)s” is not in %(unit)s, nor converts to it.") % names)
    expected = None if near is None else convert(near, column.unit, own, difference=column.difference)
    text, original = converted_reading(decimal_text(number, "text", near=expected), own, column)
    return Recorded(decimal_text(text, "text"), original and typed)


def converted_reading(text: str, own: str, column: Column) -> Recorded:
    """Decimal text in the unit `own`, whether it was typed or comes from a file."""
    if column.is_nominal:
        return Recorded(converted_nominal(text, own, column.unit))
    converted = converted_text(text, own, column.unit, difference=column.difference, resolution=column.resolution)
    if is_cut(text, own):
        return Recorded(converted, sexagesimal(text, own))
    return Recorded(converted, "" if keeps_digits(own, column.unit) else f"{text} {own}")


def column_for(definition: Definition, input: Input, span: Range) -> Column:
    own = definition.unit_of(input, span.unit)
    has_resolution = span.resolution and convertible(span.unit, own, difference=True)
    resolution = convert(Decimal(span.resolution), span.unit, own, difference=True) if has_resolution else None
    return Column(own, input.difference, resolution)


def _unit_named(text: str, in_unit: str) -> str | None:
    try:
        return unit_beside(text, in_unit).symbol
    except Refusal:
        return None
