"""The rows of a standard's certificate: `nominal`, true `value`, `U`, `k`, `unit` and an optional `label`.

For a measuring instrument or a source, `nominal` is its indication or its setting. All figures are decimal text.
"""

from decimal import Decimal
from typing import NoReturn

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from metrology import Refusal
from metrology.decimal_text import decimal_text
from metrology.units import convert, unit

MAX_ROWS = 2000
MAX_LABEL_LENGTH = 60
COLUMNS = ("label", "nominal", "value", "U", "k", "unit")


def clean_values(rows: object) -> list[dict[str, str]]:
    """Errors are at the field `values`, and carry the `row` (from 1) and the `column` as parameters."""
    if not isinstance(rows, list) or not rows or not all(isinstance(row, dict) for row in rows):
        raise ValidationError({"values": _("Enter at least one value, with its nominal value, U, k and unit.")})
    if len(rows) > MAX_ROWS:
        raise ValidationError({"values": _("A certificate can hold at most %d values.") % MAX_ROWS})
    cleaned: list[dict[str, str]] = []
    first_unit: dict[object, str] = {}
    seen: dict[object, int] = {}
    for number, row in enumerate(rows, 1):
        try:
            cleaned.append(entry := _clean_row(row))
        except Refusal as refusal:
            _refuse(number, refusal.field, refusal.detail)
        common = first_unit.setdefault(unit(entry["unit"]).quantity, entry["unit"])
        place = (common, entry["label"].casefold(), convert(Decimal(entry["nominal"]), entry["unit"], common))
        if seen.setdefault(place, number) != number:
            _refuse(number, "nominal", _("Row %d has this nominal value too. Give each a label.") % seen[place])
    return cleaned


def _clean_row(row: dict[str, object]) -> dict[str, str]:
    if unknown := [name for name in row if name not in COLUMNS]:
        raise Refusal(str(unknown[0])[:40], _("There is no such column. Use %s.") % ", ".join(COLUMNS))
    entry = {name: "" if row.get(name) is None else str(row[name]).strip() for name in COLUMNS}
    if missing := [name for name in COLUMNS if name != "label" and not entry[name]]:
        raise Refusal(missing[0], _("This is needed."))
    if len(entry["label"]) > MAX_LABEL_LENGTH or not entry["label"].isprintable():
        raise Refusal("label", _("A label is one line of at most %d characters.") % MAX_LABEL_LENGTH)
    entry["unit"] = unit(entry["unit"]).symbol
    entry["nominal"] = decimal_text(entry["nominal"], "nominal")
    entry["value"] = decimal_text(entry["value"], "value", near=Decimal(entry["nominal"]))
    entry["U"] = decimal_text(entry["U"], "U")
    entry["k"] = decimal_text(entry["k"], "k", near=Decimal(2))
    if Decimal(entry["U"]) < 0:
        raise Refusal("U", _("An uncertainty cannot be negative."))
    if not 1 <= Decimal(entry["k"]) <= 100:
        raise Refusal("k", _("A coverage factor is at least 1, and usually 2."))
    return entry


def _refuse(row: int, column: str, detail: str) -> NoReturn:
    params = {"row": row, "column": column, "detail": detail[:1].upper() + detail[1:]}
    raise ValidationError({"values": ValidationError(_("Row %(row)d, %(column)s: %(detail)s"), params=params)})
