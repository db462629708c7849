"""The rows of a standard's certificate: `nominal`, true `value`, `U`, `k`, `unit` and an optional `label`.

For a measuring instrument or a source, `nominal` is its indication or its setting. All figures are decimal text.
A row may name the `range` that it was measured in; values are never interpolated from one range to another. It
may state the `dof` behind its U, which otherwise follow from k.
"""

from collections.abc import Callable, Collection
from decimal import Decimal, localcontext
from functools import cache
from typing import Any, NoReturn

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from instruments.freedom import INFINITE, certified_dof, factor_for
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.decimal_text import MAX_LENGTH, decimal_text
from metrology.rounding import significant
from metrology.sentences import capitalised
from metrology.units import Unit, convert, convertible, dial_unit, unit, unit_beside
from metrology.units.angles import figure_text

MAX_ROWS = 2000
MAX_LABEL_LENGTH = 60
COLUMNS = ("label", "nominal", "value", "U", "k", "unit")
# The true value is the nominal value plus this multiple of the figure. A deviation is, of an instrument, its indication
# minus the true value; but of a material measure, the true value minus the nominal value.
SIGNS = {"correction": 1, "deviation": -1, "deviation_from_nominal": 1}


def clean_values(rows: object, field: str = "values", read_unit: Callable[[str], Unit] = unit) -> list[dict[str, str]]:
    """Errors are at `field`, and carry the `row` (from 1) and the `column` as parameters."""
    if not isinstance(rows, list) or not rows or not all(isinstance(row, dict) for row in rows):
        raise ValidationError({field: _("Enter at least one value, with its nominal value, U, k and unit.")})
    if len(rows) > MAX_ROWS:
        raise ValidationError({field: _("A certificate can hold at most %d values.") % MAX_ROWS})
    cleaned: list[dict[str, str]] = []
    first_unit: dict[object, str] = {}
    seen: dict[object, list[int]] = {}
    for number, row in enumerate(rows, 1):
        try:
            cleaned.append(entry := _clean_row(row, read_unit))
        except Refusal as refusal:
            _refuse(field, number, refusal.field, refusal.detail)
        own = unit(entry["unit"])
        common = first_unit.setdefault(own.quantity, own.unmarked or own.symbol)
        nominal = convert(Decimal(entry["nominal"]), entry["unit"], common)
        place = (common, entry["label"].casefold(), entry.get("range"), nominal)
        for earlier in seen.setdefault(place, []):
            if convertible(cleaned[earlier - 1]["unit"], entry["unit"]):
                _refuse(field, number, "nominal", _("Row %d has this nominal value too. Give each a label.") % earlier)
        seen[place].append(number)
    return cleaned


def dial_units_but(stored: Callable[[], Collection[str]]) -> Callable[[str], Unit]:
    """A `read_unit` for which kg/cm² is a pressure, unless it is among the units `stored` as a mass per area."""
    once = cache(stored)

    def read(text: str) -> Unit:
        literal, meant = unit(text), dial_unit(text)
        return literal if literal != meant and literal.symbol in once() else meant

    return read


def true_values(rows: Any, field: str = "values") -> Any:
    """Rows that state one of `SIGNS` in place of `value`, or their figures in a `figure_unit`, as they are stored."""
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows) or len(rows) > MAX_ROWS:
        return rows
    converted = []
    for number, row in enumerate(rows, 1):
        try:
            converted.append(_true_value(row))
        except Refusal as refusal:
            _refuse(field, number, refusal.field, refusal.detail)
    return converted


def stated_figure(row: dict[str, str], meaning: str) -> str:
    """The way back: a stored row's true value, or one of `SIGNS`, in the row's unit."""
    if meaning == "value":
        return row["value"]
    with localcontext(DECIMAL_ARITHMETIC):
        return format(SIGNS[meaning] * (Decimal(row["value"]) - Decimal(row["nominal"])) + 0, "f")


def clean_label(text: str, field: str = "label") -> str:
    if len(text.strip()) > (MAX_LABEL_LENGTH if field == "label" else 100) or not text.strip().isprintable():
        raise Refusal(field, _("A label is one line of at most %d characters.") % MAX_LABEL_LENGTH)
    return text.strip()


def coverage_factor(text: str) -> str:
    k = decimal_text(text, "k", near=Decimal(2))
    if not 1 <= Decimal(k) <= 100:
        raise Refusal("k", _("A coverage factor is at least 1, and usually 2."))
    return k


def _true_value(sent: dict[str, Any]) -> dict[str, Any]:
    row = {name: value for name, value in sent.items() if value not in (None, "")}
    stated = [name for name in ("value", *SIGNS) if name in row]
    if len(stated) > 1:
        raise Refusal(stated[1], _("Give only one of: %s.") % ", ".join(stated))
    if not (row.keys() & {*SIGNS, "figure_unit"}):
        return row
    if missing := [name for name in ("nominal", "U", "unit") if name not in row] or ([] if stated else ["value"]):
        raise Refusal(missing[0], _("This is needed."))
    own = unit(str(row["unit"])).symbol
    small = unit_beside(str(row.pop("figure_unit", own)), own, "figure_unit").symbol
    own = unit_beside(own, small).symbol

    def in_own_unit(name: str) -> Decimal:
        return convert(Decimal(figure_text(str(row[name]), small, name)), small, own, difference=True)

    if (meaning := stated[0]) != "value":
        with localcontext(DECIMAL_ARITHMETIC):
            value = Decimal(figure_text(str(row["nominal"]), own, "nominal")) + SIGNS[meaning] * in_own_unit(meaning)
        row["value"] = short_text(value)
        del row[meaning]
    return row | {"U": short_text(in_own_unit("U"))}


def short_text(number: Decimal) -> str:
    """With all its digits, unless a change of unit has made them endless."""
    text = format(number, "f")
    return text if len(text) <= MAX_LENGTH else format(Decimal(format(number, ".20g")), "f")


def _clean_row(row: dict[str, object], read_unit: Callable[[str], Unit]) -> dict[str, str]:
    if unknown := [name for name in row if name not in (*COLUMNS, "range", "dof")]:
        raise Refusal(str(unknown[0])[:40], _("There is no such column. Use %s.") % ", ".join(COLUMNS))
    entry = {name: "" if row.get(name) is None else str(row[name]).strip() for name in COLUMNS}
    if missing := [name for name in COLUMNS if name != "label" and not entry[name]]:
        raise Refusal(missing[0], _("This is needed."))
    entry["label"] = clean_label(entry["label"])
    entry["unit"] = own = read_unit(entry["unit"]).symbol
    entry["nominal"] = figure_text(entry["nominal"], own, "nominal")
    entry["value"] = figure_text(entry["value"], own, "value", near=Decimal(entry["nominal"]))
    entry["U"] = figure_text(entry["U"], own, "U")
    entry["k"] = coverage_factor(entry["k"])
    if Decimal(entry["U"]) < 0:
        raise Refusal("U", _("An uncertainty cannot be negative."))
    if row.get("dof") not in (None, ""):
        entry["dof"] = _degrees_of_freedom(str(row["dof"]).strip())
    return entry | ({"range": clean_label(str(row["range"]), "range")} if row.get("range") else {})


def _degrees_of_freedom(text: str) -> str:
    if text.casefold() in ("∞", INFINITE, "infinite"):
        return INFINITE
    if Decimal(dof := decimal_text(text, "dof")) < 1:
        raise Refusal("dof", _("Degrees of freedom are at least 1, or ∞. Leave this empty to have them follow from k."))
    return dof


def _refuse(field: str, row: int, column: str, detail: str) -> NoReturn:
    params = {"row": row, "column": column, "detail": capitalised(detail)}
    raise ValidationError({field: ValidationError(_("Row %(row)d, %(column)s: %(detail)s"), params=params)})


def merged_repeats(rows: list[dict[str, str]]) -> list[dict[str, str]]:
    """One row for each place. Repeats, such as rising and falling, give their mid-point; their spread joins U."""
    groups: dict[object, list[dict[str, str]]] = {}
    for row in rows:
        place = (Decimal(row["nominal"]), row["unit"], row.get("label", "").casefold(), row.get("range"))
        groups.setdefault(place, []).append(row)
    return [group[0] if len(group) == 1 else _merged(group) for group in groups.values()]


def _merged(group: list[dict[str, str]]) -> dict[str, str]:
    with localcontext(DECIMAL_ARITHMETIC):
        values = [Decimal(row["value"]) for row in group]
        worst = max(group, key=lambda row: float(row["U"]) / float(row["k"]) * factor_for(certified_dof(row)))
        if not (half_width := (max(values) - min(values)) / 2):
            return worst
        U = (Decimal(worst["U"]) ** 2 + (Decimal(worst["k"]) * half_width) ** 2 / 3).sqrt()
        return worst | {"value": short_text(min(values) + half_width), "U": significant(U, 2, up=True)}
