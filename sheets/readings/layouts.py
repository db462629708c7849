"""Choosing the sheet, and whether its points run down or across."""

from dataclasses import dataclass

from metrology.language import gettext as _
from sheets.problems import Choice, Question, Unreadable
from sheets.readings.blocks import Block, find_blocks
from sheets.readings.columns import assign_roles
from sheets.readings.fields import Field, closeness, with_role
from sheets.readings.figures import is_time
from sheets.readings.grid import Grid, grid_of
from sheets.readings.options import Options
from sheets.readings.printouts import Printout
from sheets.readings.vocabulary import Role
from sheets.table import Table

MOST_RUNS_ACROSS = 1_000
_NAMED = 5  # a block's score when both its nominal values and its readings have telling headings


@dataclass(frozen=True)
class Layout:
    """One way to read a sheet. `fields` are the columns of its first block."""

    grid: Grid
    blocks: list[Block]
    fields: list[Field]

    @property
    def agreement(self) -> float:
        nominals, readings = with_role(self.fields, Role.NOMINAL), with_role(self.fields, Role.READING)
        readings = [reading for reading in readings if reading.figures][:10]
        shares = [max(closeness(nominal, reading) for nominal in nominals[:10]) for reading in readings if nominals]
        return sum(shares) / max(len(shares), 1)

    @property
    def is_convincing(self) -> bool:
        """Headed as such, or with several points that agree with their readings: a mere list of values is neither."""
        nominals = with_role(self.fields, Role.NOMINAL)
        if any(field.heading.role is not Role.UNKNOWN for field in nominals[:1]) and self.blocks[0].score >= 3:
            return True
        if not nominals:
            return self.blocks[0].score >= 2
        return len(nominals[0].figures) > 1 and self.agreement > 0.6

    @property
    def has_stamps(self) -> bool:
        return any(
            field.is_clock and (field.is_numeric or not field.texts or field.entries[0].is_time)
            for field in self.fields
        )

    @property
    def has_times_for_headings(self) -> bool:
        numeric = [field for field in self.fields if field.is_numeric]
        return bool(numeric) and all(is_time(field.heading.text) for field in numeric)

    @property
    def score(self) -> float:
        return self.blocks[0].score + 5 * self.agreement


def choose_layout(tables: list[Table], options: Options) -> Layout:
    if options.sheet:
        tables = [_sheet(tables, options.sheet)]
    layouts, questions = [], []
    for table in tables:
        try:
            layouts += _layouts(table, options)[:1]
        except Question as question:
            questions.append(question)
    if not layouts:
        detail = _("No readings were found. Give each point a row: its nominal value, then its readings.")
        raise questions[0] if questions else Unreadable(detail)
    telling = [layout for layout in layouts if layout.score >= _NAMED and with_role(layout.fields, Role.READING)]
    telling = [layout for layout in telling if any(field.figures for field in with_role(layout.fields, Role.READING))]
    layouts = telling or layouts
    layouts = [layout for layout in layouts if not layout.grid.table.hidden] or layouts
    if len(layouts) > 1:
        names = [layout.grid.table.name for layout in layouts]
        detail = _("More than one sheet holds readings: %(names)s. Choose one.") % {"names": ", ".join(names)}
        raise Question(detail, None, "sheet", (Choice(name, name) for name in names))
    return layouts[0]


def _sheet(tables: list[Table], name: str) -> Table:
    named = [table for table in tables if table.name.casefold() == name.casefold()]
    if found := named or [table for number, table in enumerate(tables, 1) if str(number) == name]:
        return found[0]
    detail = _("The file has no sheet “%(name)s”.") % {"name": name}
    raise Question(detail, None, "sheet", (Choice(table.name, table.name) for table in tables))


def _layouts(table: Table, options: Options) -> list[Layout]:
    """The best first. Options that name columns do not sway the choice, so that a preview's keys keep their meaning."""
    grid = grid_of(table)
    is_list = isinstance(table, Printout) or len(grid.rows) > MOST_RUNS_ACROSS
    grids = [] if options.layout == "across" else [grid]
    if options.layout == "across" or (not options.layout and not is_list):
        grids.append(grid.turned())
    layouts = [
        Layout(each, blocks, assign_roles(each, blocks[0], Options()))
        for each in grids
        if (blocks := find_blocks(each))
    ]
    if not options.layout and len(layouts) > 1:
        # A log runs the way its time does, unless headings name nominal values the other way.
        down, across = layouts
        if down.has_stamps and across.blocks[0].score < _NAMED - 1:
            del layouts[1]
        elif across.has_stamps and down.has_times_for_headings:
            return [Layout(across.grid, across.blocks, assign_roles(across.grid, across.blocks[0], options))]
    if not options.layout:
        headed = any(layout.blocks[0].has_header for layout in layouts if not layout.grid.across)
        layouts = [
            layout
            for layout in layouts
            if not layout.grid.across or (layout.is_convincing and (layout.blocks[0].has_header or not headed))
        ]
    # Points usually run down, so the other way must be clearly better.
    layouts.sort(key=lambda layout: -layout.score + 0.9 * layout.grid.across)
    if options.nominal:
        layouts.sort(key=lambda layout: (-layout.blocks[0].score, layout.grid.across))
    return [Layout(best.grid, best.blocks, assign_roles(best.grid, best.blocks[0], options)) for best in layouts[:1]]
