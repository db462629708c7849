"""The numbers taken from a file, on their way from cells to points."""

from dataclasses import dataclass
from typing import NamedTuple

from sheets.readings.figures import Figure
from sheets.table import Cell


@dataclass(eq=False)
class Value:
    """A number from the file. `text` is set once the decimal mark is known."""

    cell: Cell
    figure: Figure
    unit: str
    text: str = ""


class Taken(NamedTuple):
    value: Value
    series: str | None
    direction: str | None
    state: str
    run: int = 0  # which of its series' columns it stands in


@dataclass
class Record:
    """One row's readings at one nominal value."""

    nominal: Value
    taken: list[Taken]
    label: str
    table: tuple[int, int] = (0, 0)
