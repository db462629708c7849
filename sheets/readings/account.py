"""The account of a sheet's numbers: each is a reading, a nominal value or a parameter, or is left out for a reason."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from metrology.language import gettext as _
from sheets.problems import Choice, Question
from sheets.readings.grid import Entry, Grid
from sheets.table import Cell


class Use(StrEnum):
    READING = "reading"  # the instrument's, or of a series beside it
    NOMINAL = "nominal"
    PARAMETER = "parameter"  # tells points apart, as a range or a frequency does
    LEFT_OUT = "left out"


@dataclass(frozen=True)
class Item:
    """The numbers that had one use. Those left out have a `reason`."""

    use: Use
    reason: str
    cells: tuple[Cell, ...]

    def as_json(self) -> dict[str, object]:
        spans: list[list[Cell]] = []
        for cell in sorted(self.cells, key=lambda cell: (cell.column, cell.row)):
            if spans and (spans[-1][-1].column, spans[-1][-1].row + 1) == (cell.column, cell.row):
                spans[-1][1:] = [cell]
            else:
                spans.append([cell])
        ranges = [":".join(cell.address for cell in span) for span in spans]
        return {"use": self.use.value, "reason": self.reason, "count": len(self.cells), "cells": ranges}


class Account:
    """Every step that drops a number says why here. `close` lets no result pass that has lost one."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.warnings: list[str] = []
        self.rows_left_out: dict[int, str] = {}
        self._uses: dict[Cell, tuple[Use, str]] = {}

    def use(self, cells: Iterable[Cell], use: Use) -> None:
        self._uses.update(dict.fromkeys(cells, (use, "")))

    def leave_out(self, entries: Iterable[Entry], reason: str, row: int | None = None) -> None:
        """The first reason for a cell stands. Give `row` if the reason holds for a whole row."""
        for entry in entries:
            if entry.numeric:
                self._uses.setdefault(entry.cell, (Use.LEFT_OUT, reason))
        if row is not None:
            self.rows_left_out.setdefault(row, reason)

    def close(self) -> tuple[Item, ...]:
        items: dict[tuple[Use, str], list[Cell]] = {}
        for index, row in enumerate(self.grid.rows):
            for entry in row:
                if entry.copy or not (entry.numeric or entry.cell in self._uses):
                    continue
                if entry.cell not in self._uses:
                    detail = _("Cell %(cell)s: “%(text)s” has no place in the table. Move it, or leave it out.")
                    raise skippable(detail % quoted(entry.cell), entry.cell, self.grid, [index])
                items.setdefault(self._uses[entry.cell], []).append(entry.cell)
        in_order = sorted(items, key=lambda key: list(Use).index(key[0]))
        return tuple(Item(*key, tuple(items[key])) for key in in_order)


def skippable(detail: str, cell: Cell, grid: Grid, *alternatives: list[int]) -> Question:
    """A question that leaving out some rows settles."""
    label = _("leave out column %s") if grid.across else _("leave out row %s")
    keys = [[grid.row_key(row) for row in rows] for rows in alternatives]
    return Question(detail, cell.address, "skip_rows", (Choice(",".join(k), label % ", ".join(k)) for k in keys))


def quoted(cell: Cell) -> dict[str, str]:
    return {"cell": cell.address, "text": cell.text.strip()[:60]}
