"""A certificate's values from a spreadsheet. Columns are known by their headings, or else by the form's order."""

import re
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from instruments.importing.proposal import Offer, Proposal
from instruments.values import MAX_ROWS, short_text
from metrology import Refusal
from metrology.decimal_text import decimal_text
from metrology.units import convert, unit
from sheets import Cell, Kind, Table, read_tables
from sheets.readings.figures import Figure, figure_of, tidy
from sheets.readings.headings import heading_of, unit_alone

# In the order in which they are tried: "deviation from nominal" is no nominal value.
_HEADINGS = {
    "k": r"^k$|coverage factor|^k[ -]?(factor|faktor)|erweiterungsfaktor",
    "U": r"^u\b|uncert|^unc\b|unsicherheit|incertitude",
    "ignored": r"\bmpe\b|permissible|toleran|limit|grenz|drift|^(no|nr|#|pos)\.?$",
    "correction": r"^corr|correction|korrek",
    "deviation": r"^dev|deviation|error|abweichung|erreur|écart",
    "unit": r"^(units?|einheit|unité)$",
    "label": r"^(label|marking|id|frequency|kennzeichnung)\b|serial",
    "nominal": r"nominal|^nom\b|indicat|setting|set ?point|reading|display|nenn|anzeige|^size",
    "value": r"true|actual|reference|conventional|measured|certified|value|istwert|^mass\b|^length\b",
}
_IN_ORDER = ("nominal", "value", "U", "k", "unit", "label")
_FIGURES = ("value", "correction", "deviation")
_K_IN_HEADING = re.compile(r"[(\[,;]?\s*\bk\s*=\s*([0-9]+(?:[.,][0-9]+)?)\s*[)\]]?")
_PLACES_SEARCHED = 40


@dataclass
class _Column:
    index: int
    unit: str = ""


def read_table(content: bytes, name: str, decimal_mark: str) -> Proposal:
    offers, faults = [], []
    for table in read_tables(content, name or "pasted"):
        try:
            offers += [] if table.hidden or not table.rows else [_offer(table, decimal_mark)]
        except Refusal as refusal:
            faults.append((table.name, refusal))
    if not offers:
        raise faults[0][1] if faults else Refusal("file", _("There are no values in it."))
    note = _("The sheet “%(name)s” was left out: %(why)s")
    return Proposal(offers, notes=[note % {"name": sheet, "why": refusal.detail} for sheet, refusal in faults])


def _offer(table: Table, decimal_mark: str) -> Offer:
    start, columns, k, notes = _layout(table)
    stated = next(name for name in _FIGURES if name in columns)
    numeric = {name: columns[name] for name in ("nominal", stated, "U", "k") if name in columns}
    lines = [row for row in table.rows[start:] if any(_has_digit(row[column.index]) for column in numeric.values())]
    footnotes = [row for row in lines if sum(bool(cell.text.strip()) for cell in row) == 1 and not _is_figure(row)]
    notes += [_("Line %d is a remark, and was left out.") % (row[0].row + 1) for row in footnotes]
    lines = [row for row in lines if row not in footnotes]
    if not 0 < len(lines) <= MAX_ROWS:
        raise Refusal("file", _("A certificate holds from 1 to %d values.") % MAX_ROWS)
    figures = [{name: _figure(row[column.index], name) for name, column in numeric.items()} for row in lines]
    mark = decimal_mark or _decimal_mark([each for row in figures for each in row.values() if each], table.separator)

    rows: list[dict[str, str]] = []
    for line, found in zip(lines, figures, strict=True):
        words = {name: tidy(line[columns[name].index].text) for name in ("unit", "label") if name in columns}
        written = {name: each.unit or numeric[name].unit for name, each in found.items() if each}
        own = written["nominal"] or words.get("unit") or (rows[-1]["unit"] if rows else "")
        own = unit(own).symbol if own else ""
        row = {"unit": own, "label": words.get("label", ""), "k": rows[-1]["k"] if rows else k}
        for name, figure in found.items():
            if figure is None:
                continue
            text = decimal_text(figure.text(mark))
            source = written[name] or (words.get("unit") if name != "k" else "")
            if name not in ("nominal", "k") and source and source != own:
                text = _converted(text, source, own, name, Decimal(row["nominal"]))
            row["value" if name == stated else name] = text
        rows.append(row)
    if not rows[0]["k"]:
        notes.append(_("No coverage factor is named. Enter the certificate's k in the first row."))
    if not rows[0]["unit"]:
        notes.append(_("No unit is named. Enter it in the first row."))
    if stated == "deviation":
        notes.append(_("The figures are deviations. Look up in the certificate which way round it takes them."))
    return Offer(table.name, "", rows, "" if stated == "deviation" or not start else stated, notes=notes)


def _converted(text: str, source: str, own: str, name: str, nominal: Decimal) -> str:
    if not own:
        raise Refusal("file", _("Name the unit of the nominal values in their heading, such as “Nominal (mm)”."))
    if name != "value" and unit(source).quantity == "ratio" != unit(own).quantity:
        share = convert(Decimal(text), source, "1")
        return short_text(share * (abs(nominal) if name == "U" else nominal))
    return short_text(convert(Decimal(text), source, own, difference=name != "value"))


def _layout(table: Table) -> tuple[int, dict[str, _Column], str, list[str]]:
    """The first row of values, the columns, a k that a heading names, and notes."""
    for index, row in enumerate(table.rows[:_PLACES_SEARCHED]):
        roles = [_role(cell) for cell in row]
        if "nominal" in roles and set(roles) & set(_FIGURES):
            return _headed(table, index, roles)
    first = next(row for row in table.rows if any(cell.text.strip() for cell in row))
    left = next(cell.column for cell in first if cell.text.strip())
    if not 3 <= len(first) - left <= len(_IN_ORDER) or not all(_has_digit(cell) for cell in first[left : left + 3]):
        detail = _(
            "The columns were not recognised. Head them “Nominal”, then “True value”, “Deviation” or “Correction”,"
            " then “U” and “k”, with units in brackets."
        )
        raise Refusal("file", detail)
    columns = {name: _Column(index) for name, index in zip(_IN_ORDER, range(left, len(first)), strict=False)}
    if "k" in columns and "unit" not in columns and unit_alone(first[left + 3].text):
        columns["unit"] = columns.pop("k")
    return 0, columns, "", [_("There are no headings, so the columns were taken as: %s.") % ", ".join(columns)]


def _headed(table: Table, index: int, roles: list[str]) -> tuple[int, dict[str, _Column], str, list[str]]:
    headings = table.rows[index]
    below = table.rows[index + 1] if index + 1 < len(table.rows) else headings
    has_units = below is not headings and not any(figure_of(cell) for cell in below)
    used = ("nominal", next(name for name in _FIGURES if name in roles), "U", "k", "unit", "label")
    if "U" not in roles:
        raise Refusal("file", _("No column is headed “U” or “Uncertainty”. Add the certificate's uncertainties."))
    if twice := [role for role in used if role != "label" and roles.count(role) > 1]:
        names = ", ".join(f"“{tidy(cell.text)}”" for cell in headings if roles[cell.column] == twice[0])
        raise Refusal("file", _("These columns seem to hold the same thing: %s. Leave only one of them.") % names)
    columns = {}
    for role in (role for role in used if role in roles):
        heading = _K_IN_HEADING.sub("", tidy(headings[roles.index(role)].text))
        named = heading_of(heading).unit or (unit_alone(below[roles.index(role)].text) if has_units else "")
        columns[role] = _Column(roles.index(role), named if role not in ("k", "unit", "label") else "")
    k = _K_IN_HEADING.search(" ".join(tidy(row[columns["U"].index].text) for row in (headings, below)))
    taken = {column.index for column in columns.values()}
    unused = [f"“{tidy(cell.text)}”" for cell in headings if cell.text.strip() and cell.column not in taken]
    notes = [_("These columns were left out: %s.") % ", ".join(unused)] if unused else []
    return index + 1 + has_units, columns, k[1].replace(",", ".") if k else "", notes


def _role(cell: Cell) -> str:
    name = heading_of(_K_IN_HEADING.sub("", tidy(cell.text))).name.casefold().replace("_", " ").strip()
    return next((role for role, pattern in _HEADINGS.items() if re.search(pattern, name)), "")


def _has_digit(cell: Cell) -> bool:
    return cell.kind is Kind.ERROR or any(character.isdigit() for character in cell.text)


def _is_figure(row: list[Cell]) -> bool:
    return any(figure_of(cell) for cell in row)


def _figure(cell: Cell, name: str) -> Figure | None:
    if name == "k" and not cell.text.strip():
        return None
    if figure := figure_of(cell._replace(text=cell.text.strip().removeprefix("±").strip()) if name == "U" else cell):
        return figure
    detail = _("Cell %(cell)s should hold a number, but holds “%(text)s”.")
    raise Refusal("file", detail % {"cell": cell.address, "text": cell.text[:40]})


def _decimal_mark(figures: list[Figure], separator: str | None) -> str:
    """What the figures prove. Where none proves anything, 1.000 is one, and 1,000 is asked about."""
    proven = {figure.mark for figure in figures if figure.mark}
    doubtful = [figure for figure in figures if figure.either_way]
    if len(proven) == 1 or not doubtful:
        return next(iter(proven), ".")
    if not proven and separator != ";" and all(figure.either_way == "." for figure in doubtful):
        return "."
    raise Refusal("decimal_mark", _("“%s” can be read two ways. Choose the decimal mark.") % doubtful[0].digits)
