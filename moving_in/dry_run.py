"""Reading an import's file and planning it. The report says how the file was understood and what would happen."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _

from jobs.services import Progress
from moving_in.columns import Field, key
from moving_in.kinds import IMPORTERS
from moving_in.models import Import
from moving_in.plan import Change, Note, Plan
from moving_in.rows import Sheet, tidy
from sheets import Choice, Question, Table, Unreadable
from sheets.table import column_index, column_letters

MOST_NOTES = 1000
MOST_SHOWN = 200
Report = dict[str, Any]
# `sheets.read_tables`, or a cache of it.
Reader = Callable[..., list[Table]]


def dry_run(job: Import, progress: Progress, read: Reader) -> tuple[Plan, Report]:
    """The plan may be carried out only if the report has no `question` and no `errors`."""
    importer, plan = IMPORTERS[job.kind], Plan(job.actor, progress, job.options)
    report: Report = {"sheets": [], "sheet": "", "file_columns": [], "columns": {}, "rows": 0, "question": None}
    columns: dict[str, int] = {}
    try:
        text_options = {name: job.options.get(name) or None for name in ("encoding", "separator")}
        tables = read(bytes(job.document.content), job.file_name, **text_options)
        report["sheets"] = [table.name for table in tables if table.rows]
        keep = job.options.get("closing_lines") == "keep"
        sheet = Sheet(_table(tables, importer.fields, job), importer.fields, keep_closing_lines=keep)
        columns = _columns(sheet, job.columns)
        report |= {"sheet": sheet.table.name, "file_columns": sheet.described(), "closing_lines": len(sheet.footer)}
        report["columns"] = {name: column_letters(column) for name, column in columns.items()}
        if missing := [field for field in importer.fields if field.required and field.name not in columns]:
            advice = _("No column was found for this. Choose one, or add it to the file.")
            plan.errors += [Note(None, field.name, advice) for field in missing]
        else:
            rows = sheet.rows(columns, job.options)
            plan.warnings += _about_the_sheet(sheet, columns)
            if not rows:
                raise Unreadable(_("There are no rows below the column names."))
            report["rows"] = len(rows)
            importer.plan(plan, rows)
    except Question as question:
        choices = [asdict(choice) for choice in question.choices]
        report["question"] = {"option": question.option, "detail": question.detail, "choices": choices}
    except Unreadable as refusal:
        plan.errors.append(Note(None, "", refusal.detail))
    return plan, report | _outcome(plan, columns)


def _table(tables: Sequence[Table], fields: Sequence[Field], job: Import) -> Table:
    filled = [table for table in tables if table.rows]
    names = [Choice(table.name, table.name) for table in filled]
    if wanted := job.options.get("sheet"):
        if chosen := next((table for table in filled if table.name == wanted), None):
            return chosen
        raise Question(_("The file has no sheet “%s”. Choose one.") % wanted, None, "sheet", names)
    candidates = [table for table in filled if not table.hidden] or filled
    candidates = [table for table in candidates if key(table.name) == key(job.get_kind_display())] or candidates
    if len(candidates) == 1:
        return candidates[0]
    fitting = []
    for table in candidates:
        try:
            sheet = Sheet(table, fields)
        except Unreadable:
            continue
        if sheet.body and all(field.name in sheet.guessed for field in fields if field.required):
            fitting.append(table)
    if len(fitting) != 1:
        raise Question(_("The workbook has several sheets. Choose the one to import."), None, "sheet", names)
    return fitting[0]


def _columns(sheet: Sheet, chosen: Mapping[str, str]) -> dict[str, int]:
    places = {name: column_index(letters) for name, letters in chosen.items() if letters}
    if beyond := [chosen[name] for name, column in places.items() if column >= len(sheet.headings)]:
        raise Unreadable(_("The sheet has no column %s. Choose another.") % beyond[0])
    guessed = {name: at for name, at in sheet.guessed.items() if name not in chosen and at not in places.values()}
    return guessed | places


def _about_the_sheet(sheet: Sheet, columns: Mapping[str, int]) -> list[Note]:
    closing = _("“%s” looks like a closing line, and is left out. If it is a record, choose to keep closing lines.")
    notes = [
        Note(row[0].row + 1, "", closing % text[:60])
        for row in sheet.footer
        if (text := tidy(" ".join(cell.text for cell in row)))
    ]
    left_out = [
        f"{each['column']} “{each['heading'] or each['example']}”"
        for each in sheet.described()
        if each["example"] and column_index(each["column"]) not in columns.values()
    ]
    if left_out:
        notes.append(Note(None, "", _("These columns hold something, and are not imported: %s.") % ", ".join(left_out)))
    if hidden := sum(row[0].row in sheet.table.hidden_rows for row in sheet.body):
        notes.append(Note(None, "", _("Rows that are hidden or filtered out are imported too: %d.") % hidden))
    return notes


def _outcome(plan: Plan, columns: Mapping[str, int]) -> Report:
    def listed(notes: list[Note]) -> list[dict[str, Any]]:
        ordered = sorted(dict.fromkeys(notes), key=lambda note: (note.row or 0, columns.get(note.field, 0)))
        return [
            {**asdict(note), "column": column_letters(columns[note.field]) if note.field in columns else None}
            for note in ordered[:MOST_NOTES]
        ]

    changed = [change for change in plan.changes if not change.is_new]
    new: dict[str, list[Change]] = {}
    for change in [*plan.changes, *(each for step in plan.steps for each in step.listed)]:
        if change.is_new and len(shown := new.setdefault(change.record._meta.model_name or "", [])) < MOST_SHOWN:
            shown.append(change)
    return {
        "errors": listed(plan.errors),
        "error_count": len(set(plan.errors)),
        "warnings": listed(plan.warnings),
        "added": [
            {"what": what, "count": count, "first": [str(change.record) for change in new.get(what, [])]}
            for what, count in (+plan.added).items()
        ],
        "additions": [{"what": what, **_shown(change)} for what, changes in new.items() for change in changes],
        "changed": len(changed),
        "changes": [_shown(change) for change in changed[:MOST_SHOWN]],
        "unchanged": plan.unchanged,
        "digests": plan.digests(),
    }


def _shown(change: Change) -> dict[str, Any]:
    fields = {name: [_text(value) for value in pair] for name, pair in change.pairs.items()}
    return {"row": change.row, "record": str(change.record), "fields": fields}


def _text(value: object) -> str:
    """Of a certificate's values, only how many there are."""
    return "" if value is None else str(len(value) if isinstance(value, list) else value)
