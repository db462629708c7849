"""The figures in the lines of a certificate's table, as rows in one unit each."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal, localcontext

from django.utils.translation import gettext as _

from instruments.importing.proposal import Rows
from instruments.importing.table_roles import WORDS, Column
from instruments.values import short_text
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.decimal_text import decimal_text
from metrology.units import convert, unit, unit_beside
from sheets import Cell, Choice, Question, Unreadable
from sheets.readings.figures import Figure, figure_of, tidy, typed_figure

Line = list[Cell]
Parts = Mapping[str, Column]
NUMBERS = ("nominal", "value", "U", "k")
# As OIML R 111 writes a conventional mass: 100 g + 0.02 mg.
_SUM = re.compile(r"(?P<nominal>[0-9][0-9.,]*\s*[^\W\d]+)\s*(?P<sign>[+-])\s*(?P<offset>[0-9][0-9.,]*\s*[^\W\d]+)")


def decimal_mark_of(lists: Sequence[tuple[list[Line], Parts]], separator: str | None) -> str:
    figures = {
        line[parts[name].index]: figure
        for lines, parts in lists
        for line in lines
        for name, figure in _figures(line, parts).items()
    }
    return _proven_mark(figures, separator)


def rows_of(lines: list[Line], parts: Parts, mark: str) -> Rows:
    """An empty k, unit or range is that of the row above. A standard uncertainty is expanded by the row's k."""
    rows: Rows = []
    is_standard = parts["U"].role == "u"
    first = {"k": parts["U"].heading.k or ("1" if is_standard else ""), "unit": ""}
    for line in lines:
        try:
            row = _row(line, parts, mark, rows[-1] if rows else first)
        except Refusal as refusal:
            detail = _("Row %(row)d: %(why)s") % {"row": line[0].row + 1, "why": refusal.detail}
            raise Unreadable(detail, line[parts["value"].index].address) from None
        if is_standard:
            with localcontext(DECIMAL_ARITHMETIC):
                row["U"] = short_text(Decimal(row["U"]) * Decimal(row["k"]))
        rows.append(row)
    return rows


def _row(line: Line, parts: Parts, mark: str, above: dict[str, str]) -> dict[str, str]:
    figures = _figures(line, parts)
    words = {name: tidy(line[parts[name].index].text) for name in WORDS if name in parts}
    written = {name: figure.unit or parts[name].heading.unit for name, figure in figures.items()}
    own = written["nominal"] or words.get("unit") or above["unit"]
    if parts["nominal"].role.endswith("indication") and _kind(parts, "value") == "value":
        own = own or written["value"]
    own = unit(own).symbol if own else ""
    row = {"unit": own, "label": words.get("label", ""), "k": above["k"]}
    if row["label"] and parts["label"].heading.unit and row["label"][-1].isdigit():
        row["label"] += f" {parts['label'].heading.unit}"
    row |= {"range": above["range"]} if "range" in above else {}
    row |= {name: words[name] for name in ("range", "dof") if words.get(name)}
    _check_units(parts, written, words.get("unit", ""), own)
    for name, figure in figures.items():
        row[name], source = decimal_text(figure.text(mark)), written[name] or words.get("unit")
        if name in ("value", "U") and source and source != own:
            row[name] = _converted(row[name], source, own, _kind(parts, name), Decimal(row["nominal"]))
    return row


def _figures(line: Line, parts: Parts) -> dict[str, Figure]:
    found = {name: _figure(line[parts[name].index], _kind(parts, name)) for name in NUMBERS if name in parts}
    return {name: figure for name, figure in found.items() if figure}


def _kind(parts: Parts, name: str) -> str:
    """The part's name, but that only a true value is a `value`."""
    return "difference" if name == "value" and not parts[name].role.endswith("value") else name


def _check_units(parts: Parts, written: dict[str, str], in_column: str, own: str) -> None:
    """A figure without a unit takes the row's, unless something says that it may be in another."""
    for name in ("nominal", "value", "U"):
        if (unread := parts[name].heading.unread) and not written[name]:
            detail = _("The unit in the heading “%s” is not understood. Name one in brackets, such as (µm) or (%%).")
            raise Unreadable(detail % unread[:80], parts[name].cells[0].address)
    # True values without a unit are in that of the nominal values, but U or a correction may be in either.
    named = {written["value"] or (own if _kind(parts, "value") == "value" else ""), written["U"]}
    if "" in named and not in_column and (other := next((each for each in named if each not in ("", own)), "")):
        raise Unreadable(
            _("One column is in %s, and another names no unit. Name it in each heading, in brackets.") % other
        )


def _converted(text: str, source: str, own: str, name: str, nominal: Decimal) -> str:
    if not own:
        raise Unreadable(_("Name the unit of the nominal values in their heading, such as “Nominal (mm)”."))
    if (source, own) == ("%", "%RH"):
        return text
    source = unit_beside(source, own).symbol
    own = unit_beside(own, source).symbol
    if name != "value" and unit(source).quantity == "ratio" != unit(own).quantity:
        share = convert(Decimal(text), source, "1")
        return short_text(share * (abs(nominal) if name == "U" else nominal))
    return short_text(convert(Decimal(text), source, own, difference=name != "value"))


def _figure(cell: Cell, name: str) -> Figure | None:
    if name == "k" and not cell.text.strip():
        return None
    if figure := figure_of(cell._replace(text=cell.text.strip().removeprefix("±").strip()) if name == "U" else cell):
        return figure
    if name == "value" and (total := _sum(tidy(cell.text))):
        return total
    detail = _("Cell %(cell)s should hold a number, but holds “%(text)s”. Correct it, or remove its row.")
    raise Unreadable(detail % {"cell": cell.address, "text": cell.text[:40]}, cell.address)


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


def _proven_mark(figures: dict[Cell, Figure], separator: str | None) -> str:
    """What the figures prove. Where none proves anything, 1.000 is one, and 1,000 is asked about."""
    proven = {figure.mark for figure in figures.values() if figure.mark}
    doubtful = [cell for cell, figure in figures.items() if figure.either_way]
    if len(proven) == 1 or not doubtful:
        return next(iter(proven), ".")
    if not proven and separator != ";" and all(figures[cell].either_way == "." for cell in doubtful):
        return "."
    detail = _("Cell %(cell)s: “%(text)s” can be read two ways. Choose the decimal mark.")
    cell, choices = doubtful[0], [Choice(".", _("Point")), Choice(",", _("Comma"))]
    raise Question(detail % {"cell": cell.address, "text": figures[cell].digits}, cell.address, "decimal_mark", choices)
