"""From a sheet to rows of named, cleaned values."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from moving_in.columns import BRACKETED, Field, Likeness, guess_columns, key
from moving_in.numbers import Numbers, split_figure, split_span
from sheets import Cell, Kind, Table, Unreadable, find_header
from sheets.dates import parse_dates
from sheets.table import column_letters

MAX_ROWS = 20_000
_SEARCHED_FOR_HEADINGS = 30
_WIDEST_SEARCHED = 200
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
# A terminal's colour codes, and control characters.
_CONTROL = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_NOTHING = frozenset({"-", "--", "–", "—", "n/a", "n.a.", "#n/a", "null"})
_ROUNDED_CODE = re.compile(r"[0-9][.,][0-9]+E\+[0-9]{2}")
_COVERAGE = re.compile(r"(?i)[,;]? ?\b(k ?= ?[0-9.,]*[0-9]|standard|expanded)\b[,;]?")
_FOOTER = re.compile(
    r"(grand |sub)?(totals?|sum|summe|gesamt|count)\W*([0-9].*)?|(page|seite) [0-9].*|\(?[0-9]+ (rows?|records?)\b.*"
    r"|(exported|generated|printed|created)( on| at| by| from|:| [0-9]).*|end of (report|file|list)\W*|[-=_*`~]{3,}"
)


class Heading(NamedTuple):
    letters: str
    text: str


@dataclass
class Row:
    """`values` has only what the row states. `units` has what stood beside a number, in its cell or its heading.

    `typed` has each cell's text before any cleaning.
    """

    number: int
    headings: Mapping[str, Heading] = field(default_factory=dict)
    typed: dict[str, str] = field(default_factory=dict)
    values: dict[str, str] = field(default_factory=dict)
    dates: dict[str, date] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> str:
        return self.values.get(name, "")

    def address(self, name: str) -> str:
        return f"{self.headings[name].letters}{self.number}"

    def continue_from(self, above: "Row", *names: str) -> None:
        self.values |= above.stated(*names)
        self.typed |= {name: above.typed[name] for name in above.stated(*names)}

    def stated(self, *names: str) -> dict[str, str]:
        return {name: self.values[name] for name in names if name in self.values}


class Sheet:
    """A table with its row of headings found."""

    def __init__(self, table: Table, fields: Sequence[Field], *, keep_closing_lines: bool = False) -> None:
        self.table, self.fields = table, fields
        top = [[tidy(cell.text) for cell in row[:_WIDEST_SEARCHED]] for row in table.rows[:_SEARCHED_FOR_HEADINGS]]
        known = [len(guess_columns(fields, row)) for row in top]
        alone = len(table.rows[0]) == 1 and any(known)
        self.header = known.index(max(known)) if max(known) > 1 or alone else find_header(table)
        self.headings = [tidy(cell.text) for cell in table.rows[self.header]]
        self.body, self.footer = self._body()
        if keep_closing_lines:
            self.body, self.footer = self.body + self.footer, []
        self.guessed = self._guess()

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
        headings = {name: Heading(column_letters(at), self.headings[at]) for name, at in columns.items()}
        rows = [Row(cells[0].row + 1, headings) for cells in self.body]
        used = [field for field in self.fields if field.name in columns]
        stated = {field: self._stated(rows, field, columns[field.name]) for field in used}
        self._split_spans(stated)
        figures = [cell for field, cells in stated.items() if field.form == "number" for _row, cell in cells]
        numbers = Numbers(figures, options.get("decimal_mark", ""), self.table.separator)
        heading_units = {column: _unit_in(self.headings[column]) for column in columns.values()}
        for each, cells in stated.items():
            for row, cell in cells:
                text, unit = split_figure(cell.text) if each.form == "number" else (cell.text, "")
                row.values[each.name] = numbers.plain(cell, text) if each.form == "number" else text
                if unit := unit or cell.unit or heading_units[cell.column]:
                    row.units[each.name] = unit
        days = [(each.name, row, cell) for each in used if each.form == "date" for row, cell in stated[each]]
        parsed = parse_dates([cell for _name, _row, cell in days], options.get("date_order") or None)
        for (name, row, _cell), day in zip(days, parsed, strict=True):
            if isinstance(day, date):
                row.dates[name] = day
            elif day:
                row.faults[name] = day.detail
        return [row for row in rows if row.values or row.faults]

    def _guess(self) -> dict[str, int]:
        by_heading = guess_columns(self.fields, self.headings)
        taken = {by_heading[each.name]: each for each in self.fields if each.name in by_heading}
        for each in self.fields:
            if each.holds and each.name not in by_heading:
                found = {at: each.holds(self._texts(at)) for at in range(len(self.headings))}
                fitting = [at for at, likeness in found.items() if likeness >= _likeness_needed(at, taken)]
                if fitting := [at for at in fitting if not (at in taken and taken[at].required)]:
                    # Units usually stand just after their figures.
                    column = max(fitting, key=lambda at: (found[at], _has_figures(taken.get(at - 1))))
                    others = ["" if at == column else heading for at, heading in enumerate(self.headings)]
                    return guess_columns(self.fields, others) | {each.name: column}
        return by_heading

    def _texts(self, column: int) -> list[str]:
        return [row[column].text for row in self.body if _says_something(row[column].text)]

    def _split_spans(self, stated: dict[Field, list[tuple[Row, Cell]]]) -> None:
        ends = [each for each in self.fields if each.name in ("low", "high")]
        for row, cell in [pair for each, cells in stated.items() if each.form == "span" for pair in cells]:
            if not any(_says_something(row.typed.get(end.name, "")) for end in ends):
                for end, text in zip(ends, split_span(cell.text) or (), strict=False):
                    stated.setdefault(end, []).append((row, cell._replace(text=text)))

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
            row.typed[field.name] = cell.text
            text = tidy_lines(cell.text) if field.form == "lines" else tidy(cell.text)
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


def tidy_lines(text: str) -> str:
    return "\n".join(filter(None, map(tidy, text.splitlines())))


def _likeness_needed(column: int, taken: Mapping[int, Field]) -> Likeness:
    """Single letters count as units only in a file with figures, and not under a heading such as "Status"."""
    is_free = column not in taken or _has_figures(taken[column])
    return Likeness.POSSIBLE if is_free and any(map(_has_figures, taken.values())) else Likeness.SURE


def _has_figures(field: Field | None) -> bool:
    return field is not None and field.form == "number"


def _says_something(text: str) -> bool:
    return bool(text) and text.strip().casefold() not in _NOTHING


def _is_footer(texts: Iterable[str]) -> bool:
    first, *rest = map(key, texts)
    return bool(_FOOTER.fullmatch(first)) and not any(re.search(r"[^\W\d]{2}", text) for text in rest)


def _unit_in(heading: str) -> str:
    heading = re.sub(r"[(\[] ?[)\]]", "", _COVERAGE.sub("", heading[:200].translate(_WIDE_BRACKETS))).strip()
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
