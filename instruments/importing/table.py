"""A certificate's values from a spreadsheet. Every column and every line is used, or is named as left out."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from instruments.importing.proposal import Offer, Proposal
from instruments.importing.table_columns import Assignment, assign
from instruments.importing.table_headings import FOUND, LEFT, find_headings, phase_named
from instruments.importing.table_roles import AS_FOUND, Column, role_labels, with_role
from instruments.importing.table_rows import NUMBERS, Line, Parts, decimal_mark_of, rows_of
from instruments.values import MAX_ROWS
from sheets import Cell, Choice, Kind, Question, Table, Unreadable, read_tables
from sheets.mapping import IGNORE, SHOWN_ROWS, MappedColumn, ShownRow, TableMapping, parse_roles
from sheets.readings.figures import figure_of, is_gap


@dataclass
class _Sheet:
    """One sheet as it was read. `left_out` has the reason for each row that is no part of the values."""

    table: Table
    columns: list[Column] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)
    offer: Offer | None = None
    fault: Unreadable | None = None


def read_table(content: bytes, name: str, decimal_mark: str = "", roles: str = "", sheet: str = "") -> Proposal:
    """An offer for each sheet, or for the one named. `roles` are for the proposal's `sheet`: the first with a table."""
    tables = [table for table in read_tables(content, name or "pasted") if table.rows and not table.hidden]
    names = [table.name for table in tables]
    if not tables:
        raise Unreadable(_("There are no values in it."))
    if sheet and sheet not in names:
        raise Question(_("The file has no sheet “%s”.") % sheet[:60], None, "sheet", map(Choice, names, names))
    sheets = [_read(table, decimal_mark, "") for table in tables if sheet in ("", table.name)]
    shown = max(sheets, key=lambda each: (bool(each.offer), bool(each.columns)))
    if roles:
        sheets[sheets.index(shown)] = shown = _read(shown.table, decimal_mark, roles)
    note = _("The sheet “%(name)s” was left out: %(why)s")
    return Proposal(
        [each.offer for each in sheets if each.offer],
        notes=[note % {"name": each.table.name, "why": each.fault} for each in sheets if not each.offer],
        sheet=shown.table.name,
        sheets=names,
        mapping=_mapping(shown),
        fault=shown.fault,
    )


def _read(table: Table, decimal_mark: str, roles: str) -> _Sheet:
    sheet = _Sheet(table)
    headings, top, start = find_headings(table) or ([], 0, len(table.rows))
    sheet.body = [row for row in table.rows[start:] if any(cell.text.strip() for cell in row)]
    if not sheet.body:
        detail = _("The columns were not recognised. A table has a row for each value: nominal value, true value, U.")
        return _Sheet(table, fault=Unreadable(detail))
    phases = _phases_of_lines(sheet, top, start)
    lines = [line for line in sheet.body if line[0].row not in sheet.left_out] or sheet.body
    columns = (Column(index, heading, [line[index] for line in lines]) for index, heading in enumerate(headings))
    sheet.columns = [each for each in columns if each.heading.text or any(cell.text for cell in each.cells)]
    try:
        assignment = assign(sheet.columns, parse_roles(roles, role_labels()))
        sheet.offer, sheet.fault = _offer(sheet, assignment, phases, decimal_mark), assignment.doubt
        for column in assignment.doubted:
            column.is_in_doubt()
    except Unreadable as fault:
        sheet.fault = fault
    return sheet


def _phases_of_lines(sheet: _Sheet, top: int, start: int) -> dict[int, str]:
    """By row, what the last title such as "As left" says. Titles, remarks and repeated headings are left out."""
    heading_rows = [[cell.text for cell in row] for row in sheet.table.rows[top:start]]
    phases, phase = {}, ""
    for index, row in enumerate(sheet.table.rows):
        filled = [cell for cell in row if cell.text.strip()]
        if len(filled) == 1 and not figure_of(filled[0]):
            titled = phase_named(filled[0].text)
            phase = titled or phase
            sheet.left_out[index] = _("a title") if titled else _("a remark")
        elif index >= start and [cell.text for cell in row] in heading_rows:
            sheet.left_out[index] = _("the headings again")
        phases[index] = phase
    return phases


def _offer(sheet: _Sheet, assignment: Assignment, phases: Mapping[int, str], decimal_mark: str) -> Offer:
    parts, notes = assignment.parts, assignment.notes
    if unused := [each.name for each in with_role(sheet.columns, IGNORE) if each.heading.text or each.has_digits]:
        notes.append(_("These columns were left out: %s.") % ", ".join(unused))
    lines = _lines(sheet, parts, notes)
    before = {name.removeprefix(AS_FOUND): column for name, column in parts.items() if name.startswith(AS_FOUND)}
    if before:
        own = [column for name, column in before.items() if name != "U"]
        found = [line for line in lines if not all(is_gap(line[column.index].text) for column in own)]
        if len(found) < len(lines):
            notes.append(_("Rows with nothing as found: %d.") % (len(lines) - len(found)))
    else:
        lines, found = _by_phase(lines, parts.get("phase"), phases, notes)
    lists = [(lines, parts), (found, parts | before)]
    mark = decimal_mark or decimal_mark_of(lists, sheet.table.separator)
    values, as_found = (rows_of(*each, mark) for each in lists)
    stated = parts["value"]
    if parts["U"].role == "u":
        detail = _("%s is a standard uncertainty. U is k times that, with k = 1 where the table names none.")
        notes.append(detail % parts["U"].name)
    if not values[0]["k"]:
        notes.append(_("No coverage factor is named. Enter the certificate's k in the first row."))
    if not values[0]["unit"]:
        notes.append(_("No unit is named. Enter it in the first row."))
    if stated.role == "deviation":
        notes.append(_("The figures are deviations. Look up in the certificate which way round it takes them."))
    if assignment.doubt:
        notes.append(_("These values rest on a guess. %s") % assignment.doubt.detail)
    is_open = stated.role == "deviation" or not (stated.heading.text or stated.chosen)
    return Offer(sheet.table.name, "", values, "" if is_open else stated.role, as_found=as_found, notes=notes)


def _lines(sheet: _Sheet, parts: Parts, notes: list[str]) -> list[Line]:
    numeric = [column.index for name, column in parts.items() if name.removeprefix(AS_FOUND) in NUMBERS]
    lines = []
    for line in sheet.body:
        row, has_values = line[0].row, any(_has_digit(line[index]) for index in numeric)
        if has_values and row not in sheet.left_out:
            lines.append(line)
        elif sheet.left_out.setdefault(row, _("it has no values")) == _("a remark") and has_values:
            notes.append(_("Line %d is a remark, and was left out.") % (row + 1))
        elif any(map(figure_of, line)):
            notes.append(_("Line %d has no values, and was left out.") % (row + 1))
    if not 0 < len(lines) <= MAX_ROWS:
        raise Unreadable(_("A certificate holds from 1 to %d values.") % MAX_ROWS)
    return lines


def _by_phase(
    lines: list[Line], column: Column | None, titled: Mapping[int, str], notes: list[str]
) -> tuple[list[Line], list[Line]]:
    """The lines to use and those as found, where a column or a title says which is which."""
    by_phase: dict[str, list[Line]] = {FOUND: [], LEFT: []}
    phase = ""
    for line in lines:
        cell = line[column.index] if column else None
        if cell and cell.text.strip() and not phase_named(cell.text):
            detail = _("Cell %(cell)s should say “as found” or “as left”, but holds “%(text)s”.")
            raise Unreadable(detail % {"cell": cell.address, "text": cell.text[:40]}, cell.address)
        phase = (phase_named(cell.text) or phase) if cell else titled[line[0].row]
        by_phase[phase or LEFT].append(line)
    if not by_phase[LEFT]:
        notes.append(_("All rows are as found, so they are put in use."))
        return lines, []
    return by_phase[LEFT], by_phase[FOUND]


def _has_digit(cell: Cell) -> bool:
    return cell.kind is Kind.ERROR or any(character.isdigit() for character in cell.text)


def _mapping(sheet: _Sheet) -> TableMapping | None:
    if not sheet.columns:
        return None
    columns = tuple(MappedColumn(each.key, each.heading.text, each.role, each.why) for each in sheet.columns)
    rows = tuple(
        ShownRow(
            str(line[0].row + 1),
            tuple(line[column.index].text[:80] for column in sheet.columns),
            sheet.left_out.get(line[0].row, ""),
        )
        for line in sheet.body[:SHOWN_ROWS]
    )
    roles = tuple(Choice(*pair) for pair in role_labels().items())
    return TableMapping(columns, rows, roles, more_rows=len(sheet.body) - len(rows))
