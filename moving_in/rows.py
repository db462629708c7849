"""From a sheet to rows of named, cleaned values."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from django.utils.translation import gettext as _

from moving_in.columns import BRACKETED, Field, guess_columns, key
from moving_in.numbers import Numbers, split_figure
from sheets import Cell, Kind, Table, Unreadable, find_header
from sheets.dates import parse_dates
from sheets.table import column_letters

MAX_ROWS = 20_000
_SEARCHED_FOR_HEADINGS = 30
_WIDEST_SEARCHED = 200
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")
_NOTHING = frozenset({"-", "--", "–", "—", "n/a", "n.a.", "#n/a", "null"})
_ROUNDED_CODE = re.compile(r"[0-9][.,][0-9]+E\+[0-9]{2}")
_FOOTER = re.compile(
    r"(grand |sub)?(totals?|sum|summe|gesamt|count)\W*([0-9].*)?|(page|seite) [0-9].*|\(?[0-9]+ (rows?|records?)\b.*"
    r"|(exported|generated|printed|created)( on| at| by| from|:| [0-9]).*|end of (report|file|list)\W*|[-=_*]{3,}"
)


@dataclass
class Row:
    """`values` has only what the row states. `units` has what stood beside a number, in its cell or its heading."""

    number: int
    values: dict[str, str] = field(default_factory=dict)
    dates: dict[str, date] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> str:
        return self.values.get(name, "")

    def stated(self, *names: str) -> dict[str, str]:
        return {name: self.values[name] for name in names if name in self.values}


class Sheet:
    """A table with its row of headings found."""

    def __init__(self, table: Table, fields: Sequence[Field]) -> None:
        self.table, self.fields = table, fields
        top = [[tidy(cell.text) for cell in row[:_WIDEST_SEARCHED]] for row in table.rows[:_SEARCHED_FOR_HEADINGS]]
        known = [len(guess_columns(fields, row)) for row in top]
        alone = len(table.rows[0]) == 1 and any(known)
        self.header = known.index(max(known)) if max(known) > 1 or alone else find_header(table)
        self.headings = [tidy(cell.text) for cell in table.rows[self.header]]
        self.guessed = guess_columns(fields, self.headings)
        self.body, self.footer = self._body()

    def described(self) -> list[dict[str, str]]:
        """Each column that holds anything, with its first value."""
        described = []
        for column, heading in enumerate(self.headings):
            example = next((tidy(row[column].text) for row in self.body if row[column].text), "")
            if heading or example:
                described.append({"column": column_letters(column), "heading": heading[:80], "example": example[:60]})
        return described

    def rows(self, columns: Mapping[str, int], options: Mapping[str, str]) -> list[Row]:
        """Raises a Question where the dates or the numbers can be read two ways."""
        if len(self.body) > MAX_ROWS:
            raise Unreadable(_("One import takes at most 20 000 rows. Split the file."))
        rows = [Row(cells[0].row + 1) for cells in self.body]
        used = [field for field in self.fields if field.name in columns]
        stated = {field: self._stated(rows, field, columns[field.name]) for field in used}
        figures = [cell for field in used if field.form == "number" for _row, cell in stated[field]]
        numbers = Numbers(figures, options.get("decimal_mark", ""), self.table.separator)
        for each in used:
            heading_unit = _unit_in(self.headings[columns[each.name]])
            for row, cell in stated[each]:
                text, unit = split_figure(cell.text) if each.form == "number" else (cell.text, "")
                row.values[each.name] = numbers.plain(cell, text) if each.form == "number" else text
                if unit := unit or cell.unit or heading_unit:
                    row.units[each.name] = unit
        days = [(each.name, row, cell) for each in used if each.form == "date" for row, cell in stated[each]]
        parsed = parse_dates([cell for _name, _row, cell in days], options.get("date_order") or None)
        for (name, row, _cell), day in zip(days, parsed, strict=True):
            if isinstance(day, date):
                row.dates[name] = day
            elif day:
                row.faults[name] = day.detail
        return [row for row in rows if row.values or row.faults]

    def _stated(self, rows: list[Row], field: Field, column: int) -> list[tuple[Row, Cell]]:
        merged = {
            below: self.table.rows[merge.top][column]
            for merge in self.table.merges
            if merge.left == column and merge.top > self.header
            for below in range(merge.top, merge.bottom + 1)
        }
        stated = []
        for row, cells in zip(rows, self.body, strict=True):
            cell = merged.get(row.number - 1, cells[column])
            text = (
                "\n".join(filter(None, map(tidy, cell.text.splitlines()))) if field.form == "lines" else tidy(cell.text)
            )
            if not text or (text.casefold() in _NOTHING and not field.required):
                continue
            if fault := _fault(field, cell, text):
                row.faults[field.name] = fault
            else:
                stated.append((row, cell._replace(text=text)))
        return stated

    def _body(self) -> tuple[list[list[Cell]], list[list[Cell]]]:
        """Without empty rows, the headings that a report repeats on each page, and closing lines such as a total."""
        headings = list(map(key, self.headings))
        body = [
            row
            for row in self.table.rows[self.header + 1 :]
            if any(cell.text for cell in row)
            and not all(key(cell.text) == heading for cell, heading in zip(row, headings, strict=True))
        ]
        footer: list[list[Cell]] = []
        while body and _is_footer(cell.text for cell in body[-1] if cell.text):
            footer.insert(0, body.pop())
        return body, footer


def tidy(text: str) -> str:
    """Accents are composed, as a keyboard types them, or a search would miss the name."""
    return " ".join(_CONTROL.sub(" ", unicodedata.normalize("NFC", text.translate(_INVISIBLE))).split())


def _is_footer(texts: Iterable[str]) -> bool:
    first, *rest = map(key, texts)
    return bool(_FOOTER.fullmatch(first)) and not any(re.search(r"[^\W\d]{2}", text) for text in rest)


def _unit_in(heading: str) -> str:
    found = BRACKETED.search(heading) or re.search(r"(?:\s(?:/|in)\s+|,\s*)(\S+)$", heading)
    return found[1].strip() if found else "%" if heading.endswith("%") else ""


def _fault(field: Field, cell: Cell, text: str) -> str:
    if cell.kind is Kind.ERROR:
        return _("The cell holds the error “%s”. Mend its formula, or type the value.") % text[:40]
    damaged = cell.kind in (Kind.DATE, Kind.TIME) or _ROUNDED_CODE.fullmatch(text)
    # A spreadsheet keeps 15 digits of a number, and makes the rest zeros.
    if field.form == "code" and (damaged or (cell.kind is Kind.NUMBER and len(text) > 15 and text.endswith("0"))):
        message = _("The spreadsheet has turned this into “%s”. Format the column as text, and enter it again.")
        return message % text[:40]
    return ""
