"""Cells that hold a choice, an MPE or a figure with a unit."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.fields import refusals_at
from metrology import Refusal
from metrology.decimal_text import decimal_text
from metrology.units import convert, unit
from metrology.units.angles import figure_text
from moving_in.rows import Row
from sheets.header import plain_name

_YES_OR_NO = {"yes": "y, true, 1, x, ja, oui, si", "no": "n, false, 0, nein, non"}


class Choices:
    """A choice by its value, its label, or another word for it."""

    def __init__(self, choices: Iterable[tuple[str, Any]], known_as: Mapping[str, str] | None = None) -> None:
        self.labels = {value: str(label) for value, label in choices}
        self.values = {
            plain_name(word): value
            for value, label in self.labels.items()
            for word in (value, label, *filter(None, (known_as or {}).get(value, "").split(", ")))
        }

    def read(self, row: Row, name: str) -> str:
        if value := self.values.get(plain_name(row[name])):
            return value
        names = {"text": row[name][:40], "choices": "; ".join(self.labels.values())}
        raise ValidationError({name: _("“%(text)s” is not known. Write one of: %(choices)s.") % names})


def yes_or_no(row: Row, name: str) -> bool | None:
    if not row[name]:
        return None
    return Choices([("yes", _("yes")), ("no", _("no"))], _YES_OR_NO).read(row, name) == "yes"


def unit_of(row: Row, *figures: str) -> str:
    """From the column of units, or else from beside one of the figures."""
    text = row["unit"] or next((row.units[name] for name in figures if name in row.units), "")
    with refusals_at("unit"):
        return unit(text).symbol


def figure(row: Row, name: str, row_unit: str, *, difference: bool = False) -> str:
    """In the row's unit, whatever unit stood beside it."""
    if not row[name]:
        return ""
    with refusals_at(name):
        text = figure_text(row[name], row.units.get(name) or row_unit)
        if name not in row.units or unit(row.units[name]).symbol == row_unit:
            return text
        return format(convert(Decimal(text), row.units[name], row_unit, difference=difference), "f")


def limit(row: Row, name: str) -> str:
    """An MPE or a drift. A bare number takes the unit of its heading or its cell's format."""
    try:
        decimal_text(row[name].lstrip("±").replace(",", "."))
    except Refusal:
        return row[name]
    return f"{row[name]} {row.units.get(name, '')}".strip()
