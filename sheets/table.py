"""A sheet as a rectangle of cells, whatever file it came from."""

import re
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from sheets import limits


class Kind(StrEnum):
    """Only a workbook knows numbers and dates: in a text file, every cell is text."""

    EMPTY = "empty"
    TEXT = "text"
    NUMBER = "number"  # plain decimal text with a point
    DATE = "date"  # ISO 8601: a date, or a date and a time with a space between
    TIME = "time"
    BOOLEAN = "boolean"
    ERROR = "error"  # #DIV/0! and its like, or a formula that was never calculated


class Content(NamedTuple):
    text: str
    kind: Kind = Kind.TEXT
    unit: str = ""


class Cell(NamedTuple):
    """`row` and `column` count from 0. `unit` is what a number's format prints after it, such as % or mm."""

    text: str
    kind: Kind
    unit: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row + 1}"


class Merge(NamedTuple):
    """Merged cells, both ends included. Only the first holds the content."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Table:
    """`rows` starts at A1 and ends at the last cell with content. All rows are equally long."""

    name: str
    rows: list[list[Cell]]
    merges: tuple[Merge, ...] = ()
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    encoding: str | None = None
    separator: str | None = None


@dataclass
class Draft:
    """A sheet while it is read."""

    name: str
    hidden: bool = False
    encoding: str | None = None
    separator: str | None = None
    cells: dict[tuple[int, int], Content] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    height: int = 0
    width: int = 0

    def put(self, row: int, column: int, content: Content) -> None:
        if not content.text or content.text.isspace():
            return
        if row >= self.height or column >= self.width:
            self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
            limits.check(self.height, limits.MAX_ROWS, limits.gettext_noop("rows"))
            limits.check(self.width, limits.MAX_COLUMNS, limits.gettext_noop("columns"))
            limits.check(self.height * self.width, limits.MAX_CELLS, limits.gettext_noop("cells"))
        if len(content.text) > limits.MAX_CELL_LENGTH:
            limits.check(len(content.text), limits.MAX_CELL_LENGTH, limits.gettext_noop("characters in one cell"))
        self.cells[row, column] = content

    def table(self) -> Table:
        empty = Content("", Kind.EMPTY)
        rows = [
            [Cell(*self.cells.get((row, column), empty), row, column) for column in range(self.width)]
            for row in range(self.height)
        ]
        merges = tuple(
            Merge(top, left, min(bottom, self.height - 1), min(right, self.width - 1))
            for top, left, bottom, right in self.merges
            if (top, left) in self.cells and bottom >= top and right >= left
        )
        covered = sum((bottom - top + 1) * (right - left + 1) for top, left, bottom, right in merges)
        limits.check(covered, limits.MAX_CELLS, limits.gettext_noop("cells"))
        hidden = frozenset(self.hidden_rows), frozenset(self.hidden_columns)
        return Table(self.name, rows, merges, self.hidden, *hidden, self.encoding, self.separator)


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def position(address: str) -> tuple[int, int]:
    """Row and column of an address such as B3."""
    if not (parts := re.fullmatch(r"\$?([A-Za-z]{1,3})\$?([1-9][0-9]{0,6})", address)):
        raise ValueError(address)
    return int(parts[2]) - 1, column_index(parts[1])
