"""From a file's bytes to points and readings."""

from contextlib import suppress
from itertools import pairwise

from metrology.language import gettext as _
from sheets.files import read_tables
from sheets.mapping import IGNORE, SHOWN_ROWS, UNDECIDED, MappedColumn, ShownRow, TableMapping
from sheets.problems import Choice, Question, Unreadable
from sheets.readings.account import Account, Use
from sheets.readings.blocks import Block
from sheets.readings.columns import REFERENCE, assign_roles
from sheets.readings.fields import Field, closeness, is_log, near, with_role
from sheets.readings.grid import Grid, filled
from sheets.readings.layouts import Layout, choose_layout
from sheets.readings.marks import settle_marks
from sheets.readings.one_channel import keep_net_weights, tell_of_doubtful_runs, which_columns
from sheets.readings.one_unit import NOMINAL, settle_units
from sheets.readings.options import Options
from sheets.readings.points import gather
from sheets.readings.preamble import one_nominal, stated_unit
from sheets.readings.printouts import as_printout
from sheets.readings.records import Reader
from sheets.readings.result import Column, Understood
from sheets.readings.roles import role_labels, why
from sheets.readings.symbols import same_quantity
from sheets.readings.values import Record
from sheets.readings.vocabulary import LIKELY_READING, Role
from sheets.table import Table

MAX_WARNINGS = 50


def understand(content: bytes, name: str, options: Options | None = None) -> Understood:
    """Raises Question where an option would settle the matter, and Unreadable where only mending the file can."""
    options = options or Options()
    tables = _tables(content, name, options)
    layout = choose_layout(tables, options)
    return _understood(tables, layout, options, Account(layout.grid))


def mapping_of(content: bytes, name: str, options: Options | None = None) -> TableMapping | None:
    """What each column is taken for, even where `understand` raises. None if no table can be shown."""
    options = options or Options()
    with suppress(Unreadable):
        tables = _tables(content, name, options)
        try:
            layout = choose_layout(tables, options)
        except Question:  # an option may name a column that is not there
            layout = choose_layout(tables, options := Options(sheet=options.sheet, layout=options.layout))
        account = Account(layout.grid)
        with suppress(Unreadable):
            _understood(tables, layout, options, account)
        return _mapping(layout, account)
    return None


def _tables(content: bytes, name: str, options: Options) -> list[Table]:
    tables = read_tables(content, name, encoding=options.encoding, separator=options.separator)
    return tables if options.separator else [as_printout(table, content) for table in tables]


def _understood(tables: list[Table], layout: Layout, options: Options, account: Account) -> Understood:
    grid, first, table = layout.grid, layout.blocks[0], layout.grid.table
    records: list[Record] = []
    for block in layout.blocks:
        fields = layout.fields if block is first else assign_roles(grid, block, options)
        records += _records(account, block, fields, options)
    if not any(not taken.series for record in records for taken in record.taken):
        raise Unreadable(_("The table has no readings. Enter them, and save the file again."))
    others = (figure for field in with_role(layout.fields, Role.DERIVED, Role.CONDITION) for figure in field.figures)
    decimal = settle_marks(records, others, table.separator, options.decimal)
    unit, other_units = settle_units(records, stated_unit(grid, first), options.unit, account)
    if unit and NOMINAL in other_units and not options.unit:
        _refuse_other_quantity(layout.fields, records, unit, other_units[NOMINAL])
    keep_net_weights(records, account)
    if NOMINAL not in other_units:
        _tell_of_far_readings(records, account.warnings)
    points = gather(records, options.repeats, account)
    _leave_out_above(account, layout, records, options)
    account.use((cell for record in records for cell in record.parameters), Use.PARAMETER)
    account.use((taken.value.cell for record in records for taken in record.taken), Use.READING)
    account.use((record.nominal.cell for record in records), Use.NOMINAL)
    warnings = list(dict.fromkeys(account.warnings))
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
        mapping=_mapping(layout, account),
        account=account.close(),
    )


def _records(account: Account, block: Block, fields: list[Field], options: Options) -> list[Record]:
    grid = account.grid
    nominals, readings = with_role(fields, Role.NOMINAL), with_role(fields, Role.READING)
    numeric = [field for field in fields if field.is_numeric]
    _refuse_split_decimals(grid, block, fields)
    corner = (numeric or fields)[0].entries[0].cell.address
    if not readings:
        detail = _("No column of the table at cell %(cell)s is headed as readings. Say which holds them.")
        choices = (field.choice for field in numeric if field not in nominals)
        raise Question(detail % {"cell": corner}, corner, "reading_columns", choices)
    fixed = None if nominals else one_nominal(grid, block, options.nominal)
    if not nominals and not fixed:
        spare = [f for f in with_role(numeric, Role.UNKNOWN, Role.CONDITION) if not f.counts and not f.undecided]
        if spare and not is_log(fields):
            detail = _("No column of the table at cell %(cell)s is headed as nominal values. Say which holds them.")
            raise Question(detail % {"cell": corner}, corner, "nominal_column", (field.choice for field in spare))
        detail = _("The readings from cell %(cell)s on have no nominal value. Give it, or say which column holds it.")
        raise Question(detail % {"cell": corner}, corner, "nominal")
    if doubtful := [field for field in fields if field.undecided]:
        raise which_columns(doubtful)
    _tell_of_guesses(block, fields, account.warnings)
    tell_of_doubtful_runs(fields, account.warnings)
    if len(nominals) == 1 and nominals[0].heading.role is Role.REFERENCE and with_role(fields, Role.REFERENCE):
        # "Ref 1, UUT 1, Ref 2, UUT 2": the first reference reading also stands in for the nominal value.
        own = nominals[0]
        twin = Field(own.index, own.key, own.heading, own.entries, Role.REFERENCE, REFERENCE)
        if not options.series:
            fields = sorted([*fields, twin], key=lambda field: field.index)
    # Tables side by side each begin with their own nominal column.
    starts = [0, *(field.index for field in nominals[1:]), len(block.headings)]
    parts = [[field for field in fields if a <= field.index < b] for a, b in pairwise(starts)]
    parts = [part for part in parts if with_role(part, Role.READING)]
    records = [record for part in parts for record in Reader(account, block, part, options, fixed).read()]
    for row in grid.rows[block.top : block.start]:
        account.leave_out(row, _("in a heading"))
    # The numbers in the columns that were read are for their readers to account for.
    read = {field.index for part in parts for field in with_role(part, Role.NOMINAL, Role.READING, Role.REFERENCE)}
    reasons = {field.index: why(field) for field in fields if field.role not in role_labels() or field.chosen}
    for column in set(range(len(block.headings))) - read:
        entries = (row[column] for row in grid.rows[block.start : block.end])
        account.leave_out(entries, reasons.get(column) or _("beside no reading"))
    return records


def _refuse_other_quantity(fields: list[Field], records: list[Record], unit: str, nominal_unit: str) -> None:
    """Only a table of points, such as a transmitter's, shows that its readings are meant to be of another quantity."""
    readings = with_role(fields, Role.READING)
    is_named = any(field.heading.role is Role.READING or field.is_named(LIKELY_READING) for field in readings)
    is_table = with_role(fields, Role.NOMINAL) and (is_named or not same_quantity(unit, "s"))
    if is_table or same_quantity(unit, nominal_unit) or any(field.chosen for field in readings):
        return
    for field in readings:
        field.undecided = True
    cell = records[0].taken[0].value.cell.address
    detail = _("Cell %(cell)s is in %(unit)s, and its nominal value in %(other)s. Say which column holds the readings.")
    choices = [field.choice for field in fields if field.is_numeric and field.role is not Role.NOMINAL]
    if len(readings) > 1:
        choices.append(Choice(",".join(field.key for field in readings), _("all are runs of one channel")))
    raise Question(detail % {"cell": cell, "unit": unit, "other": nominal_unit}, cell, "reading_columns", choices)


def _leave_out_above(account: Account, layout: Layout, records: list[Record], options: Options) -> None:
    """Titles and details. A nameless number that looks like one more reading stays open, and is asked about."""
    grid, first = layout.grid, layout.blocks[0]
    nominals, readings = with_role(layout.fields, Role.NOMINAL), with_role(layout.fields, Role.READING)
    for index, row in enumerate(grid.rows[: first.top]):
        own = row[nominals[0].index].figure if nominals else records[0].taken[0].value.figure
        figures = [figure for field in readings if (figure := row[field.index].figure)]
        is_near = own and any(near(float(own.text()), float(figure.text())) for figure in figures)
        is_named = any(entry.word or entry.text[0].isalpha() for entry in filled(row))
        if not is_near or is_named or grid.row_key(index) in map(str.upper, options.skip_rows):
            account.leave_out(row, _("outside the table"))


def _mapping(layout: Layout, account: Account) -> TableMapping:
    grid, block, labels = layout.grid, layout.blocks[0], role_labels()
    columns = []
    for field in layout.fields:
        role = UNDECIDED if field.undecided else field.role.value if field.role in labels else IGNORE
        columns.append(MappedColumn(field.key, field.heading.text, role, why(field)))
    body = [index for index in range(block.start, block.end) if filled(grid.rows[index])]
    rows = []
    for index in body[:SHOWN_ROWS]:
        cells = tuple(grid.rows[index][field.index].text[:80] for field in layout.fields)
        rows.append(ShownRow(grid.row_key(index), cells, account.rows_left_out.get(index, "")))
    roles = tuple(Choice(*pair) for pair in labels.items())
    return TableMapping(tuple(columns), tuple(rows), roles, grid.across, len(body) - len(rows))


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


def _tell_of_guesses(block: Block, fields: list[Field], warnings: list[str]) -> None:
    nominals, readings = with_role(fields, Role.NOMINAL), with_role(fields, Role.READING)
    if nominals and not nominals[0].chosen and not block.has_header:
        warnings.append(
            _("The table has no headings. %(key)s is taken as the nominal values.") % {"key": nominals[0].key}
        )
    if not any(field.chosen for field in readings):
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
    role = Role.LABEL if field.role in (Role.FUNCTION, Role.PHASE) else field.role  # `mapping` tells them apart
    return Column(field.key, field.heading.text, role, field.series, field.heading.unit or None, sample)
