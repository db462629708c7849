"""A table seen with its points running down, whichever way the file has them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sheets.readings.figures import Figure, figure_of, is_gap, is_mistyped, is_time
from sheets.table import Cell, Kind, Table, column_letters


class Entry(NamedTuple):
    cell: Cell
    figure: Figure | None = None
    numeric: bool = False  # a number, or what stands in for one: a slip of the finger or an error value
    word: bool = False
    copy: bool = False  # repeats the first of some merged cells

    @property
    def text(self) -> str:
        return self.cell.text.strip()

    @property
    def is_time(self) -> bool:
        return self.cell.kind in (Kind.DATE, Kind.TIME) or (not self.figure and is_time(self.text[:100]))


Row = Sequence[Entry]


@dataclass(frozen=True)
class Grid:
    table: Table
    rows: Sequence[Row]
    across: bool = False

    def turned(self) -> "Grid":
        return Grid(self.table, list(zip(*self.rows, strict=True)), not self.across)

    def key(self, column: int) -> str:
        return str(column + 1) if self.across else column_letters(column)

    def row_key(self, row: int) -> str:
        return column_letters(row) if self.across else str(row + 1)

    def is_hidden(self, cell: Cell) -> bool:
        return cell.row in self.table.hidden_rows or cell.column in self.table.hidden_columns


def grid_of(table: Table) -> Grid:
    rows = [[_entry(cell) for cell in row] for row in table.rows]
    for top, left, bottom, right in table.merges:
        copy = rows[top][left]._replace(copy=True)
        for row in range(top, bottom + 1):
            for column in range(left, right + 1):
                if not rows[row][column].text:
                    rows[row][column] = copy
    return Grid(table, rows)


def filled(row: Row) -> list[Entry]:
    return [entry for entry in row if entry.cell.text and not entry.copy]


def _entry(cell: Cell) -> Entry:
    if not cell.text:
        return Entry(cell)
    if figure := figure_of(cell):
        return Entry(cell, figure, numeric=True)
    if cell.kind is not Kind.TEXT or is_gap(cell.text):
        return Entry(cell, numeric=cell.kind is Kind.ERROR)
    mistyped = is_mistyped(cell.text[:100])
    return Entry(cell, numeric=mistyped, word=not mistyped and any(map(str.isalpha, cell.text)))
