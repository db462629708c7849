"""A certificate's values from a spreadsheet. Columns are known by their headings, or else by the form's order."""

import re
from decimal import Decimal, localcontext

from django.utils.translation import gettext as _

from instruments.importing.proposal import Offer, Proposal
from instruments.importing.table_headings import FIGURES, WORDS, Column, Layout, headed_layout
from instruments.values import MAX_ROWS, short_text
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.decimal_text import decimal_text
from metrology.units import convert, unit
from sheets import Cell, Kind, Table, read_tables
from sheets.readings.figures import Figure, figure_of, tidy, typed_figure
from sheets.readings.headings import unit_alone

_IN_ORDER = ("nominal", "value", "U", "k", "unit", "label")
_PLACES_SEARCHED = 40
# As OIML R 111 writes a conventional mass: 100 g + 0.02 mg.
_SUM = re.compile(r"(?P<nominal>[0-9][0-9.,]*\s*[^\W\d]+)\s*(?P<sign>[+-])\s*(?P<offset>[0-9][0-9.,]*\s*[^\W\d]+)")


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
    layout = _layout(table)
    start, columns, k, notes = layout.start, layout.columns, layout.k, layout.notes
    stated = next(name for name in FIGURES if name in columns)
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
        words = {name: tidy(line[columns[name].index].text) for name in WORDS if name in columns}
        written = {name: each.unit or numeric[name].unit for name, each in found.items() if each}
        own = written["nominal"] or words.get("unit") or (rows[-1]["unit"] if rows else "")
        own = unit(own).symbol if own else ""
        row = {"unit": own, "label": words.get("label", ""), "k": rows[-1]["k"] if rows else k}
        if row["label"] and columns["label"].unit and row["label"][-1].isdigit():
            row["label"] += f" {columns['label'].unit}"
        row |= {name: words[name] for name in ("range", "dof") if words.get(name)}
        if rows and "range" in rows[-1]:
            row.setdefault("range", rows[-1]["range"])
        _check_units(numeric, written, stated, words.get("unit", ""), own)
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


def _check_units(columns: dict[str, Column], written: dict[str, str], stated: str, in_column: str, own: str) -> None:
    """A figure without a unit takes the row's, unless something says that it may be in another."""
    for name in ("nominal", stated, "U"):
        if columns[name].unread and not written[name]:
            detail = _("The unit in the heading “%s” is not understood. Name one in brackets, such as (µm) or (%%).")
            raise Refusal("file", detail % columns[name].unread[:80])
    # True values without a unit are in that of the nominal values, but U or a correction may be in either.
    named = {written[stated] or (own if stated == "value" else ""), written["U"]}
    if "" in named and not in_column and (other := next((each for each in named if each not in ("", own)), "")):
        detail = _("One column is in %s, and another names no unit. Name it in each heading, in brackets.")
        raise Refusal("file", detail % other)


def _converted(text: str, source: str, own: str, name: str, nominal: Decimal) -> str:
    if not own:
        raise Refusal("file", _("Name the unit of the nominal values in their heading, such as “Nominal (mm)”."))
    if (source, own) == ("%", "%RH"):
        return text
    if name != "value" and unit(source).quantity == "ratio" != unit(own).quantity:
        share = convert(Decimal(text), source, "1")
        return short_text(share * (abs(nominal) if name == "U" else nominal))
    return short_text(convert(Decimal(text), source, own, difference=name != "value"))


def _layout(table: Table) -> Layout:
    for index in range(min(len(table.rows), _PLACES_SEARCHED)):
        if layout := headed_layout(table, index):
            return layout
    first = next(row for row in table.rows if any(cell.text.strip() for cell in row))
    left = next(cell.column for cell in first if cell.text.strip())
    if not 3 <= len(first) - left <= len(_IN_ORDER) or not all(_has_digit(cell) for cell in first[left : left + 3]):
        detail = _(
            "The columns were not recognised. Head them “Nominal”, then “True value”, “Deviation” or “Correction”,"
            " then “U” and “k”, with units in brackets."
        )
        raise Refusal("file", detail)
    columns = {name: Column(index) for name, index in zip(_IN_ORDER, range(left, len(first)), strict=False)}
    if "k" in columns and "unit" not in columns and unit_alone(first[left + 3].text):
        columns["unit"] = columns.pop("k")
    return Layout(0, columns, "", [_("There are no headings, so the columns were taken as: %s.") % ", ".join(columns)])


def _has_digit(cell: Cell) -> bool:
    return cell.kind is Kind.ERROR or any(character.isdigit() for character in cell.text)


def _is_figure(row: list[Cell]) -> bool:
    return any(figure_of(cell) for cell in row)


def _figure(cell: Cell, name: str) -> Figure | None:
    if name == "k" and not cell.text.strip():
        return None
    if figure := figure_of(cell._replace(text=cell.text.strip().removeprefix("±").strip()) if name == "U" else cell):
        return figure
    if name == "value" and (total := _sum(tidy(cell.text))):
        return total
    detail = _("Cell %(cell)s should hold a number, but holds “%(text)s”.")
    raise Refusal("file", detail % {"cell": cell.address, "text": cell.text[:40]})


def _sum(text: str) -> Figure | None:
    parts = _SUM.fullmatch(text)
    nominal, offset = (typed_figure(parts[name]) for name in ("nominal", "offset")) if parts else (None, None)
    if not (parts and nominal and offset) or nominal.either_way or offset.either_way == ",":
        return None
    with localcontext(DECIMAL_ARITHMETIC):
        size = convert(Decimal(offset.text(offset.mark or ".")), offset.unit, nominal.unit, difference=True)
        total = Decimal(nominal.text(nominal.mark or ".")) + (size if parts["sign"] == "+" else -size)
    # With the offset's decimal mark, and a digit more where three could be taken for thousands.
    digits = re.sub(r"(\.[0-9]{3})$", r"\g<1>0", format(total, "f"))
    return typed_figure(f"{digits.replace('.', offset.mark or '.')} {nominal.unit}")


def _decimal_mark(figures: list[Figure], separator: str | None) -> str:
    """What the figures prove. Where none proves anything, 1.000 is one, and 1,000 is asked about."""
    proven = {figure.mark for figure in figures if figure.mark}
    doubtful = [figure for figure in figures if figure.either_way]
    if len(proven) == 1 or not doubtful:
        return next(iter(proven), ".")
    if not proven and separator != ";" and all(figure.either_way == "." for figure in doubtful):
        return "."
    raise Refusal("decimal_mark", _("“%s” can be read two ways. Choose the decimal mark.") % doubtful[0].digits)
