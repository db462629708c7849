"""Upload, check, settle what is unclear, import. A worker does the checking and the importing."""

import re
from collections.abc import Iterator, Mapping
from functools import cache

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import STAFF, require
from accounts.errors import Conflict, Stale
from accounts.models import Lab, User
from audit.models import Document, Event
from audit.services import record_download, record_event, store_document
from instruments.intervals import IntervalUnit
from jobs.services import Progress, enqueue
from moving_in.dry_run import Reader, Report, dry_run
from moving_in.kinds import IMPORTERS
from moving_in.models import Import
from moving_in.numbers import MARKS
from moving_in.rows import tidy
from sheets import limits, read_tables, write_csv, write_xlsx
from sheets.dates import ORDERS

TASK = "moving_in.work"
_CLOSED_OPTIONS = {
    "date_order": ORDERS,
    "decimal_mark": tuple(MARKS),
    "interval_unit": tuple(IntervalUnit.values),
    "uncertainty": ("standard", "expanded"),
    "closing_lines": ("skip", "keep"),
}
OPTIONS = ("sheet", *_CLOSED_OPTIONS, "encoding", "separator")
_TRIES_WITHOUT_A_LOCK = 3
_PLANNED_AGAINST = (
    *("customer", "instrumenttype", "instrument", "standard", "standardcertificate"),
    *("certificate", "duepolicy"),  # due dates follow from these
)


@transaction.atomic
def upload(*, actor: User, kind: str, name: str, content: bytes, options: Mapping[str, str] | None = None) -> Import:
    """Keeps the file and queues its dry run."""
    if kind not in IMPORTERS:
        raise ValidationError({"kind": _("Choose from: %s.") % ", ".join(IMPORTERS)})
    require(actor, IMPORTERS[kind].roles)
    if not 0 < len(content) <= limits.MAX_BYTES:
        raise ValidationError({"file": _("The file must not be empty, nor larger than 20 MB.")})
    answers = _checked_options(options or {})
    document = store_document(name=tidy(name), media_type="application/octet-stream", content=content)
    job = Import.objects.create(kind=kind, document=document, file_name=document.name, actor=actor, options=answers)
    stated = {"sha256": document.sha256, **answers}
    record_event(actor=actor, action="uploaded", about=job, changes={name: [None, stated[name]] for name in stated})
    enqueue(TASK, job.pk)
    return job


@transaction.atomic
def check_again(
    *,
    actor: User,
    job: Import,
    options: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    version: int | None = None,
) -> Import:
    """`columns` maps a field to a column's letter, or to "" to leave it out. Earlier choices stand."""
    job = _locked(actor, job)
    if job.state == Import.State.DISCARDED:
        raise Conflict(_("This import has been discarded. Upload the file again."))
    if job.state == Import.State.DONE:
        raise Conflict(_("This file has been imported. Upload it again to import it another way."))
    if version not in (None, job.version):
        raise Stale(_("The file has been checked again since you looked. Read the new result, then choose again."))
    answers, before = _checked_options(options or {}), _choices(job)
    if answers.get("sheet", job.report.get("sheet")) != job.report.get("sheet"):
        job.columns = {}
    job.options |= answers
    job.columns |= _checked_columns(job.kind, columns or {})
    after = _choices(job)
    changes = {
        name: [before.get(name), after.get(name)] for name in before | after if before.get(name) != after.get(name)
    }
    record_event(actor=actor, action="checked again", about=job, changes=changes)
    return _queued(actor, job, Import.State.CHECKING)


@transaction.atomic
def start_import(*, actor: User, job: Import, version: int | None = None) -> Import:
    """`version`, if given, is that of the dry run which the user saw. See `_keeps_to` for what that promises."""
    job = _locked(actor, job)
    # Starting it raised the version by one.
    if job.state in (Import.State.IMPORTING, Import.State.DONE) and version in (None, job.version - 1, job.version):
        return job
    if version not in (None, job.version):
        raise Stale(_("The file has been checked again since you looked. Read the new result, then import."))
    if job.state != Import.State.READY:
        raise Conflict(_("Only a file whose dry run has ended without errors can be imported."))
    record_event(actor=actor, action="import started", about=job)
    job.report["exactly"] = version is not None
    return _queued(actor, job, Import.State.IMPORTING)


@transaction.atomic
def discard(*, actor: User, job: Import, version: int | None = None) -> Import:
    """Takes it off the list, and stops a worker that has it. What it imported stays, and so does its file."""
    job = _locked(actor, job)
    if job.state == Import.State.DISCARDED:
        return job
    if version not in (None, job.version):
        raise Stale(_("The import has changed since you looked. Look again before you discard it."))
    record_event(actor=actor, action="discarded", about=job, changes={"state": [job.state, Import.State.DISCARDED]})
    job.state, job.version = Import.State.DISCARDED, job.version + 1
    job.save()
    return job


def download(*, actor: User, job: Import) -> Document:
    """The file as it was uploaded."""
    require(actor, STAFF)
    record_download(actor=actor, about=job, document=job.document)
    return job.document


def work(import_id: int, progress: Progress) -> None:
    """Plans without a lock. If someone changed the register meanwhile, it plans again, and at last under the lock."""
    job = Import.objects.select_related("actor").get(pk=import_id)
    if not job.is_busy:
        return
    require(job.actor, IMPORTERS[job.kind].roles)
    read = cache(read_tables)
    if not any(_attempt(job, progress, read) for _try in range(_TRIES_WITHOUT_A_LOCK)):
        with transaction.atomic():
            _one_import_at_a_time()
            _attempt(job, lambda _percent: None, read, insist=True)


def _attempt(job: Import, progress: Progress, read: Reader, *, insist: bool = False) -> bool:
    planned_against = _changes_to_the_register()
    plan, report = dry_run(job, lambda percent: progress(10 + percent * 3 // 4), read)
    state = _state_after(report)
    started = job.state == Import.State.IMPORTING
    importing = started and state == Import.State.READY and _keeps_to(job.report, report)
    if importing:
        plan.prepare(reason=_("Imported from %s") % job.file_name)
    progress(90)
    with transaction.atomic():
        _one_import_at_a_time()
        still_wanted = Import.objects.filter(pk=job.pk, version=job.version, state=job.state)
        if not still_wanted.select_for_update().exists():
            return True
        if importing:
            if not insist and _changes_to_the_register() != planned_against:
                return False
            plan.carry_out()
            counts = {each["what"]: [None, each["count"]] for each in report["added"]}
            record_event(actor=job.actor, action="imported", about=job, changes=counts)
            still_wanted.update(state=Import.State.DONE, report=report)
        elif started:
            why = _("The lab's records changed after the dry run, so nothing was imported.")
            record_event(actor=None, action="checked again", about=job, reason=why)
            still_wanted.update(state=state, report=report | {"overtaken": True}, version=job.version + 1)
        else:
            still_wanted.update(state=state, report=report)
    return True


def _keeps_to(shown: Report, now: Report) -> bool:
    """Whether an import would do what its dry run showed.

    A client that named no version lets it add whatever is missing by now, but never change a record unannounced.
    """

    def same(part: str, *listed: str) -> bool:
        # A dry run made by release 0.1.0 has only its lists.
        alike = "digests" not in shown or shown["digests"][part] == now["digests"][part]
        return alike and all(shown[name] == now[name] for name in listed)

    if shown.get("exactly"):
        return same("added", "added", "warnings") and same("changed", "changed", "changes")
    return not now["changed"] or same("changed", "changed", "changes")


def _changes_to_the_register() -> int:
    """A count and not the highest id, since on PostgreSQL an event may commit after one with a higher id."""
    return Event.objects.filter(record_type__in=_PLANNED_AGAINST).exclude(action="downloaded").count()


def _one_import_at_a_time() -> None:
    """Otherwise two workers with the same rows would each find them missing."""
    Lab.objects.select_for_update().get()


def template(kind: str, form: str) -> Iterator[bytes]:
    """The headings alone. In a workbook all but the dates are text, so that typed zeros are kept."""
    fields = IMPORTERS[kind].fields
    headings = [[str(field.label) for field in fields]]
    if form == "csv":
        return write_csv(headings)
    as_text = [column for column, field in enumerate(fields) if field.form != "date"]
    return write_xlsx(headings, sheet=str(Import.Kind(kind).label), text_columns=as_text)


def _state_after(report: Report) -> Import.State:
    if report["question"]:
        return Import.State.QUESTION
    return Import.State.REFUSED if report["errors"] else Import.State.READY


def _choices(job: Import) -> dict[str, str]:
    return {**job.options, **{f"column of {name}": letters for name, letters in job.columns.items()}}


def _locked(actor: User, job: Import) -> Import:
    require(actor, IMPORTERS[job.kind].roles)
    return Import.objects.select_for_update().get(pk=job.pk)


def _queued(actor: User, job: Import, state: Import.State) -> Import:
    job.state, job.actor, job.version = state, actor, job.version + 1
    job.save()
    enqueue(TASK, job.pk)
    return job


def _checked_options(options: Mapping[str, str]) -> dict[str, str]:
    for name, value in options.items():
        if name not in OPTIONS:
            raise ValidationError({"options": _("Choose from: %s.") % ", ".join(OPTIONS)})
        if value and name in _CLOSED_OPTIONS and value not in _CLOSED_OPTIONS[name]:
            raise ValidationError({name: _("Choose from: %s.") % ", ".join(_CLOSED_OPTIONS[name])})
        if len(value) > 200 or "\0" in value:
            raise ValidationError({name: _("Use at most 200 characters, and no NUL.")})
    return dict(options)


def _checked_columns(kind: str, columns: Mapping[str, str]) -> dict[str, str]:
    names = [field.name for field in IMPORTERS[kind].fields]
    for name, letters in columns.items():
        if name not in names:
            raise ValidationError({"columns": _("The fields are: %s.") % ", ".join(names)})
        if not re.fullmatch(r"[A-Za-z]{0,3}", letters):
            raise ValidationError({f"columns.{name}": _("Give a column's letter, such as C.")})
    return {name: letters.upper() for name, letters in columns.items()}
