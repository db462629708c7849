"""Upload, check, settle what is unclear, import. A worker does the checking and the importing."""

import re
from collections.abc import Iterator, Mapping

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import require
from accounts.errors import Conflict, Stale
from accounts.models import User
from audit.models import Event
from audit.services import record_event, store_document
from jobs.services import Progress, enqueue
from moving_in.dry_run import Report, dry_run
from moving_in.kinds import IMPORTERS
from moving_in.models import Import
from moving_in.numbers import MARKS
from moving_in.rows import tidy
from sheets import limits, write_csv, write_xlsx
from sheets.dates import ORDERS

TASK = "moving_in.work"
OPTIONS = ("sheet", "date_order", "decimal_mark", "encoding", "separator")
_CLOSED_OPTIONS = {"date_order": ORDERS, "decimal_mark": tuple(MARKS)}
_TRIES_WITHOUT_A_LOCK = 3
_PLANNED_AGAINST = ("customer", "instrumenttype", "instrument", "standard", "standardcertificate")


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
    record_event(actor=actor, action="uploaded", about=job, changes={"sha256": [None, document.sha256]})
    enqueue(TASK, job.pk)
    return job


@transaction.atomic
def check_again(
    *, actor: User, job: Import, options: Mapping[str, str] | None = None, columns: Mapping[str, str] | None = None
) -> Import:
    """`columns` maps a field to a column's letter, or to "" to leave it out. Earlier choices stand."""
    job = _locked(actor, job)
    if job.state == Import.State.DONE:
        raise Conflict(_("This file has been imported. Upload it again to import it another way."))
    answers = _checked_options(options or {})
    if answers.get("sheet", job.report.get("sheet")) != job.report.get("sheet"):
        job.columns = {}
    job.options |= answers
    job.columns |= _checked_columns(job.kind, columns or {})
    return _queued(actor, job, Import.State.CHECKING)


@transaction.atomic
def start_import(*, actor: User, job: Import, version: int | None = None) -> Import:
    """`version`, if given, is that of the dry run which the user saw."""
    job = _locked(actor, job)
    if job.state in (Import.State.IMPORTING, Import.State.DONE):
        return job
    if version not in (None, job.version):
        raise Stale(_("The file has been checked again since you looked. Read the new result, then import."))
    if job.state != Import.State.READY:
        raise Conflict(_("Only a file whose dry run has ended without errors can be imported."))
    return _queued(actor, job, Import.State.IMPORTING)


def work(import_id: int, progress: Progress) -> None:
    """Plans without a lock. If someone changed the register meanwhile, it plans again, and at last under the lock."""
    job = Import.objects.select_related("actor").get(pk=import_id)
    if not job.is_busy:
        return
    require(job.actor, IMPORTERS[job.kind].roles)
    if not any(_attempt(job, progress) for _try in range(_TRIES_WITHOUT_A_LOCK)):
        with transaction.atomic():
            _attempt(job, lambda _percent: None, insist=True)


def _attempt(job: Import, progress: Progress, *, insist: bool = False) -> bool:
    mark = Event.objects.order_by("-id").values_list("id", flat=True).first() or 0
    plan, report = dry_run(job, lambda percent: progress(10 + percent * 3 // 4))
    state = _state_after(report)
    if importing := (job.state, state) == (Import.State.IMPORTING, Import.State.READY):
        plan.prepare()
    progress(90)
    with transaction.atomic():
        still_wanted = Import.objects.filter(pk=job.pk, version=job.version, state=job.state)
        if not still_wanted.select_for_update().exists():
            return True
        if importing:
            if not insist and Event.objects.filter(pk__gt=mark, record_type__in=_PLANNED_AGAINST).exists():
                return False
            plan.carry_out(reason=_("Imported from %s") % job.file_name)
            counts = {each["what"]: [None, each["count"]] for each in report["added"]}
            record_event(actor=job.actor, action="imported", about=job, changes=counts)
        still_wanted.update(state=Import.State.DONE if importing else state, report=report)
    return True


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
