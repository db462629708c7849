"""What the lines around a table say about it: its unit, or its one nominal value."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from metrology.language import gettext as _
from sheets.problems import Question
from sheets.readings.blocks import Block
from sheets.readings.figures import tidy, typed_figure
from sheets.readings.grid import Grid, Row, filled
from sheets.readings.headings import heading_of, unit_alone
from sheets.readings.values import GIVEN, Value
from sheets.readings.vocabulary import ALL_VALUES, Role
from sheets.table import Cell, Kind

SEARCHED_ROWS = 60


def stated_unit(grid: Grid, block: Block) -> str:
    """From "Unit: mm" or "All values in mm", above or below the table."""
    for _cell, name, value in chain.from_iterable(map(_statements, (*_above(grid, block), *_below(grid)))):
        heading = heading_of(name)
        if heading.role is Role.UNIT and (unit := unit_alone(value) or heading.unit):
            return unit
        if not value and heading.unit and ALL_VALUES.within(heading.name) and not re.search(r"\d", heading.name):
            return heading.unit
    return ""


def one_nominal(grid: Grid, block: Block, given: str | None) -> Value | None:
    """The nominal value of a list: the one that is given, or else the nearest above it."""
    if not given:
        return next(filter(None, map(nominal_in, reversed(_above(grid, block)))), None)
    figure = typed_figure(given)
    if not figure or figure.either_way == ",":
        detail = _("“%(text)s” is not a nominal value. Write it like 100 or 2.5 g.") % {"text": given[:60]}
        raise Question(detail, None, "nominal")
    stored = bool(figure.either_way) or "," not in figure.digits
    return Value(Cell(given, Kind.TEXT, "", GIVEN, 0), figure._replace(stored=stored), figure.unit)


def nominal_in(row: Row) -> Value | None:
    """From "Nominal: 100 g"."""
    for cell, name, value in _statements(row):
        heading = heading_of(name)
        if heading.role in (Role.NOMINAL, Role.REFERENCE) and (figure := typed_figure(value or name)):
            unit = figure.unit or heading.unit or cell.unit
            if unit or heading.role is Role.NOMINAL:
                return Value(cell, figure._replace(stored=cell.kind == "number"), unit)
    return None


def _above(grid: Grid, block: Block) -> Sequence[Row]:
    """These lines run across the sheet, whichever way the points do."""
    return grid.turned().rows[:SEARCHED_ROWS] if grid.across else grid.rows[: block.top][-SEARCHED_ROWS:]


def _below(grid: Grid) -> list[Row]:
    rows = grid.turned().rows if grid.across else grid.rows
    return [row for row in rows[-10:] if not any(entry.figure for entry in row)]


def _statements(row: Row) -> Iterator[tuple[Cell, str, str]]:
    """Each name with what follows it, in its own cell or the next."""
    entries = filled(row)
    for index, entry in enumerate(entries):
        if entry.word or (
            entry.figure and entry.text[0].isalpha() and not entry.figure.codes.startswith(entry.text[0])
        ):
            name, *rest = re.split(r" ?[:=] ?", tidy(entry.text).strip("# ."), maxsplit=1)
            if any(rest) or index + 1 == len(entries):
                yield entry.cell, name, "".join(rest)
            else:
                yield entries[index + 1].cell, name, entries[index + 1].text
