"""The numbers taken from a file, on their way from cells to points."""

from dataclasses import dataclass, field

from sheets.readings.account import Account
from sheets.readings.codes import Status
from sheets.readings.fields import Field
from sheets.readings.figures import Figure
from sheets.readings.grid import Entry
from sheets.table import Cell

GIVEN = -1  # the row of a value that an option gave


@dataclass(eq=False)
class Value:
    """A number from the file. `text` is set once the decimal mark is known."""

    cell: Cell
    figure: Figure
    unit: str
    text: str = ""


@dataclass(eq=False)
class Taken:
    """A reading, with what its cell, its column and its row say of it."""

    value: Value
    series: str | None
    direction: str | None
    state: str  # what its heading adds to the label: a phase or a frequency
    run: int  # which of its series' columns it stands in
    function: str
    phase: str
    status: Status
    gaps_before: int = 0
    gaps_after: int = 0


@dataclass(eq=False)
class Record:
    """One row's readings at one nominal value.

    `marks` are the row's texts in columns without a role, and `flags` a meter's words such as HOLD.
    """

    nominal: Value
    taken: list[Taken]
    labels: tuple[str, ...]
    row: int
    table: tuple[int, int]
    marks: dict[Field, str] = field(default_factory=dict)
    flags: str = ""
    parameters: list[Cell] = field(default_factory=list)

    def drop(self, taken: Taken, reason: str, account: Account) -> None:
        self.taken.remove(taken)
        cells = [taken.value.cell] if self.taken else [taken.value.cell, self.nominal.cell, *self.parameters]
        account.leave_out((Entry(cell, numeric=True) for cell in cells), reason, None if self.taken else self.row)
