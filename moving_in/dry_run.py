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
    importer, plan = IMPORTERS[job.kind], Plan(job.actor, progress)
    report: Report = {"sheets": [], "sheet": "", "file_columns": [], "columns": {}, "rows": 0, "question": None}
    columns: dict[str, int] = {}
    try:
        text_options = {name: job.options.get(name) or None for name in ("encoding", "separator")}
        tables = read(bytes(job.document.content), job.file_name, **text_options)
        report["sheets"] = [table.name for table in tables if table.rows]
        sheet = _sheet(tables, importer.fields, job)
        columns = _columns(sheet, job.columns)
        report |= {"sheet": sheet.table.name, "file_columns": sheet.described()}
        report["columns"] = {name: column_letters(column) for name, column in columns.items()}
        if missing := [field for field in importer.fields if field.required and field.name not in columns]:
            advice = _("No column was found for this. Choose one, or add it to the file.")
            plan.errors += [Note(None, field.name, advice) for field in missing]
        else:
            rows = sheet.rows(columns, job.options)
            if not rows:
                raise Unreadable(_("There are no rows below the column names."))
            report["rows"] = len(rows)
            plan.warnings += _about_the_sheet(sheet)
            importer.plan(plan, rows)
    except Question as question:
        choices = [asdict(choice) for choice in question.choices]
        report["question"] = {"option": question.option, "detail": question.detail, "choices": choices}
    except Unreadable as refusal:
        plan.errors.append(Note(None, "", refusal.detail))
    return plan, report | _outcome(plan, columns)


def _sheet(tables: Sequence[Table], fields: Sequence[Field], job: Import) -> Sheet:
    filled = [table for table in tables if table.rows]
    names = [Choice(table.name, table.name) for table in filled]
    if wanted := job.options.get("sheet"):
        if chosen := next((table for table in filled if table.name == wanted), None):
            return Sheet(chosen, fields)
        raise Question(_("The file has no sheet “%s”. Choose one.") % wanted, None, "sheet", names)
    candidates = [table for table in filled if not table.hidden] or filled
    candidates = [table for table in candidates if key(table.name) == key(job.get_kind_display())] or candidates
    if len(candidates) == 1:
        return Sheet(candidates[0], fields)
    fitting = []
    for table in candidates:
        try:
            sheet = Sheet(table, fields)
        except Unreadable:
            continue
        if sheet.body and all(field.name in sheet.guessed for field in fields if field.required):
            fitting.append(sheet)
    if len(fitting) != 1:
        raise Question(_("The workbook has several sheets. Choose the one to import."), None, "sheet", names)
    return fitting[0]


def _columns(sheet: Sheet, chosen: Mapping[str, str]) -> dict[str, int]:
    places = {name: column_index(letters) for name, letters in chosen.items() if letters}
    if beyond := [chosen[name] for name, column in places.items() if column >= len(sheet.headings)]:
        raise Unreadable(_("The sheet has no column %s. Choose another.") % beyond[0])
    guessed = {name: at for name, at in sheet.guessed.items() if name not in chosen and at not in places.values()}
    return guessed | places


def _about_the_sheet(sheet: Sheet) -> list[Note]:
    notes = [
        Note(row[0].row + 1, "", _("“%s” looks like a closing line, and is left out.") % text[:60])
        for row in sheet.footer
        if (text := tidy(" ".join(cell.text for cell in row)))
    ]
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
    names: dict[str, list[str]] = {}
    for change in plan.changes:
        if change.is_new and len(shown := names.setdefault(change.record._meta.model_name or "", [])) < MOST_SHOWN:
            shown.append(str(change.record))
    return {
        "errors": listed(plan.errors),
        "error_count": len(set(plan.errors)),
        "warnings": listed(plan.warnings),
        "added": [
            {"what": what, "count": count, "first": names.get(what, [])} for what, count in (+plan.added).items()
        ],
        "changed": len(changed),
        "changes": [_shown(change) for change in changed[:MOST_SHOWN]],
        "unchanged": plan.unchanged,
        "digests": plan.digests(),
    }


def _shown(change: Change) -> dict[str, Any]:
    fields = {name: ["" if value is None else str(value) for value in pair] for name, pair in change.changes.items()}
    return {"row": change.row, "record": str(change.record), "fields": fields}
