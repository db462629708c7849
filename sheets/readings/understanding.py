"""From a file's bytes to points and readings."""

from contextlib import suppress
from itertools import pairwise

from metrology.language import gettext as _
from sheets.files import read_tables
from sheets.mapping import IGNORE, SHOWN_ROWS, MappedColumn, ShownRow, TableMapping
from sheets.problems import Choice, Question, Unreadable
from sheets.readings.blocks import Block
from sheets.readings.columns import REFERENCE, assign_roles
from sheets.readings.fields import Field, closeness, with_role
from sheets.readings.figures import typed_figure
from sheets.readings.grid import Grid, filled
from sheets.readings.layouts import Layout, choose_layout
from sheets.readings.marks import settle_marks
from sheets.readings.one_unit import NOMINAL, settle_units
from sheets.readings.options import Options
from sheets.readings.points import gather
from sheets.readings.preamble import stated_nominal, stated_unit
from sheets.readings.records import Reader
from sheets.readings.result import Column, Understood
from sheets.readings.roles import role_labels
from sheets.readings.values import Record, Value
from sheets.readings.vocabulary import Role
from sheets.table import Cell, Kind

MAX_WARNINGS = 50


def understand(content: bytes, name: str, options: Options | None = None) -> Understood:
    """Raises Question where an option would settle the matter, and Unreadable where only mending the file can."""
    options = options or Options()
    tables = read_tables(content, name, encoding=options.encoding, separator=options.separator)
    layout = choose_layout(tables, options)
    grid, first, table = layout.grid, layout.blocks[0], layout.grid.table
    warnings: list[str] = []
    records: list[Record] = []
    for block in layout.blocks:
        fields = layout.fields if block is first else assign_roles(grid, block, options)
        records += _records(grid, block, fields, options, warnings)
    if not any(not taken.series for record in records for taken in record.taken):
        raise Unreadable(_("The table has no readings. Enter them, and save the file again."))
    others = (figure for field in with_role(layout.fields, Role.DERIVED, Role.CONDITION) for figure in field.figures)
    decimal = settle_marks(records, others, table.separator, options.decimal)
    unit, other_units = settle_units(records, stated_unit(grid, first), options.unit, warnings)
    if NOMINAL not in other_units:
        _tell_of_far_readings(records, warnings)
    points = gather(records, options.repeats, warnings)
    warnings = list(dict.fromkeys(warnings))
    if len(warnings) > MAX_WARNINGS:
        warnings[MAX_WARNINGS:] = [_("There are %d more warnings.") % (len(warnings) - MAX_WARNINGS)]
    return Understood(
        unit=unit,
        points=points,
        warnings=tuple(warnings),
        other_units=other_units,
        sheet=table.name,
        sheets=tuple(each.name for each in tables),
        layout="across" if grid.across else "down",
        decimal=decimal,
        encoding=table.encoding,
        separator=table.separator,
        columns=tuple(map(_column, layout.fields)),
        mapping=_mapping(layout),
    )


def mapping_of(content: bytes, name: str, options: Options | None = None) -> TableMapping | None:
    """What each column is taken for, even where `understand` raises. None if no table can be shown."""
    options = options or Options()
    bare = Options(sheet=options.sheet, layout=options.layout, nominal=options.nominal)
    with suppress(Unreadable):
        tables = read_tables(content, name, encoding=options.encoding, separator=options.separator)
        with suppress(Question):
            return _mapping(choose_layout(tables, options))
        return _mapping(choose_layout(tables, bare))  # an option names a column that is not there
    return None


def _mapping(layout: Layout) -> TableMapping:
    grid, block, labels = layout.grid, layout.blocks[0], role_labels()
    columns = [
        MappedColumn(f.key, f.heading.text, f.role.value if f.role in labels else IGNORE, "") for f in layout.fields
    ]
    body = [index for index in range(block.start, block.end) if filled(grid.rows[index])]
    rows = [
        ShownRow(grid.row_key(index), tuple(grid.rows[index][field.index].text[:80] for field in layout.fields))
        for index in body[:SHOWN_ROWS]
    ]
    roles = tuple(Choice(*pair) for pair in labels.items())
    return TableMapping(tuple(columns), tuple(rows), roles, grid.across, len(body) - len(rows))


def _records(grid: Grid, block: Block, fields: list[Field], options: Options, warnings: list[str]) -> list[Record]:
    nominals, readings = with_role(fields, Role.NOMINAL), with_role(fields, Role.READING)
    numeric = [field for field in fields if field.is_numeric]
    _refuse_split_decimals(grid, block, fields)
    corner = (numeric or fields)[0].entries[0].cell.address
    if not readings:
        detail = _("No column of the table at cell %(cell)s is headed as readings. Say which holds them.")
        choices = (field.choice for field in numeric if field not in nominals)
        raise Question(detail % {"cell": corner}, corner, "reading_columns", choices)
    fixed = None if nominals else _one_nominal(grid, block, options)
    if not nominals and not fixed:
        if spare := [field for field in with_role(numeric, Role.UNKNOWN, Role.CONDITION) if not field.counts]:
            detail = _("No column of the table at cell %(cell)s is headed as nominal values. Say which holds them.")
            raise Question(detail % {"cell": corner}, corner, "nominal_column", (field.choice for field in spare))
        detail = _("The readings from cell %(cell)s on have no nominal value. Give it, or add a column for it.")
        raise Question(detail % {"cell": corner}, corner, "nominal")
    _tell_of_guesses(block, fields, options, warnings)
    if len(nominals) == 1 and nominals[0].heading.role is Role.REFERENCE and with_role(fields, Role.REFERENCE):
        # "Ref 1, UUT 1, Ref 2, UUT 2": the first reference reading also stands in for the nominal value.
        own = nominals[0]
        twin = Field(own.index, own.key, own.heading, own.entries, Role.REFERENCE, REFERENCE)
        if not options.series:
            fields = sorted([*fields, twin], key=lambda field: field.index)
    # Tables side by side each begin with their own nominal column.
    starts = [0, *(field.index for field in nominals[1:]), len(block.headings)]
    parts = [[field for field in fields if a <= field.index < b] for a, b in pairwise(starts)]
    readers = [Reader(grid, block, part, options, warnings, fixed) for part in parts if with_role(part, Role.READING)]
    return [record for reader in readers for record in reader.read()]


def _one_nominal(grid: Grid, block: Block, options: Options) -> Value | None:
    if not options.nominal:
        return stated_nominal(grid, block)
    figure = typed_figure(options.nominal)
    if not figure or figure.either_way == ",":
        detail = _("“%(text)s” is not a nominal value. Write it like 100 or 2.5 g.") % {"text": options.nominal[:60]}
        raise Question(detail, None, "nominal")
    stored = bool(figure.either_way) or "," not in figure.digits
    return Value(Cell(options.nominal, Kind.TEXT, "", 0, 0), figure._replace(stored=stored), figure.unit)


def _refuse_split_decimals(grid: Grid, block: Block, fields: list[Field]) -> None:
    """With commas both between the columns and in the numbers, 10,01 has become the two cells 10 and 01."""
    if grid.table.separator != "," or grid.across:
        return
    for left, field in pairwise(fields):
        for before, entry in zip(left.entries, field.entries, strict=True):
            if not (before.text.lstrip("-+").isdecimal() and entry.text.isdecimal()):
                continue
            beyond_header = block.has_header and not field.heading.text and closeness(left, field) < 0.5
            padded = not block.has_header and len(entry.text) > 1 and entry.text.startswith("0")
            if beyond_header or padded:
                detail = _(
                    "Cell %(cell)s: “%(text)s” looks like one number that its comma has split. "
                    "Save the file with semicolons between the columns, or with decimal points."
                )
                names = {"cell": before.cell.address, "text": f"{before.text},{entry.text}"}
                raise Unreadable(detail % names, before.cell.address)


def _tell_of_guesses(block: Block, fields: list[Field], options: Options, warnings: list[str]) -> None:
    nominals, readings = with_role(fields, Role.NOMINAL), with_role(fields, Role.READING)
    if nominals and not nominals[0].heading.text and not options.nominal_column and not block.has_header:
        warnings.append(
            _("The table has no headings. %(key)s is taken as the nominal values.") % {"key": nominals[0].key}
        )
    if not options.reading_columns:
        for field in fields:
            if field.role is Role.UNKNOWN and field.is_numeric:
                names = {"key": field.key, "heading": field.heading.text}
                warnings.append(_("The numbers in %(key)s (“%(heading)s”) are not taken as readings.") % names)
        for field in readings:
            if field.heading.role is Role.REFERENCE:
                names = {"key": field.key, "heading": field.heading.text}
                warnings.append(_("The numbers in %(key)s (“%(heading)s”) are taken as the readings.") % names)


def _tell_of_far_readings(records: list[Record], warnings: list[str]) -> None:
    """Where no reading is anywhere near its nominal value, they are deviations, or a unit or a column is wrong."""
    pairs = [(r.nominal, t.value) for r in records if float(r.nominal.text) for t in r.taken if not t.series]
    if pairs and not any(0.2 < float(reading.text) / float(nominal.text) < 5 for nominal, reading in pairs):
        detail = _("The readings are far from their nominal values, as in cell %(cell)s. Check columns and units.")
        warnings.append(detail % {"cell": pairs[0][1].cell.address})


def _column(field: Field) -> Column:
    sample = tuple(entry.text for entry in field.entries if entry.text)[:3]
    return Column(field.key, field.heading.text, field.role, field.series, field.heading.unit or None, sample)
