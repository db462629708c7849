"""Readings from a file. The file is kept with the session, together with how it was read."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import zip_longest

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import BENCH, STAFF, require
from accounts.errors import Conflict
from accounts.models import User
from audit.models import Document
from audit.services import record_event, save_recorded, store_document
from calibration.file_plan import Plan, plan_for
from calibration.models import ReadingsFile, Section, Session
from calibration.services.gate import current_section, editing
from calibration.services.locking import locked
from calibration.services.points import create_points
from calibration.services.readings import Entry, record_entries
from sheets import Question, Unreadable
from sheets.readings import Understood

MAX_BYTES = 20 * 2**20


class FileFault(ValidationError):
    """A question is named by the option that settles it, and any other fault by `file`."""

    def __init__(self, fault: Unreadable) -> None:
        option, choices = (fault.option, fault.choices) if isinstance(fault, Question) else ("file", ())
        listed = ", ".join(f"{choice.value} ({choice.label})" for choice in choices)
        super().__init__({option: f"{fault.detail} {_('Answer with one of: %s.') % listed if listed else ''}".strip()})
        self.fault = fault


@contextmanager
def faults_of_the_file() -> Iterator[None]:
    try:
        yield
    except Unreadable as fault:
        raise FileFault(fault) from None


@transaction.atomic
def keep_file(*, actor: User, section: Section, name: str, content: bytes) -> ReadingsFile:
    require(actor, BENCH)
    if not 0 < len(content) <= MAX_BYTES:
        raise ValidationError({"file": _("The file must not be empty, nor larger than 20 MB.")})
    session = locked(section.session, Session.State.DRAFT)
    document = store_document(name=name, media_type="application/octet-stream", content=content)
    changes = {"sha256": [None, document.sha256]}
    record_event(actor=actor, action="file uploaded", about=session, summary=document.name, changes=changes)
    return ReadingsFile.objects.create(section=section, document=document, uploaded_by=actor)


def apply_file(
    *,
    actor: User,
    file: ReadingsFile,
    understood: Understood,
    answers: Mapping[str, str],
    reason: str = "",
    version: int | None = None,
) -> Plan:
    """All of its readings or none. Reading a large file takes a while, so that is done beforehand, by `read_file`."""
    with editing(actor, file.section.session, version, reason) as session:
        section = current_section(file.section_id)
        if section.skip_reason:
            raise Conflict(_("This section is left out. Bring it back first."))
        with faults_of_the_file():
            plan = plan_for(section, understood, answers)
        for point in section.points.filter(pk__in=plan.removed, readings=None):
            record_event(actor=actor, action="removed", about=session, summary=str(point))
            point.delete()
        save_recorded(actor=actor, record=section, values={"repeats": plan.repeats}, part_of=session)
        entries = list(_entries(actor, session, section, plan, reason))
        for fault in record_entries(actor, session, entries).values():
            raise ValidationError({"reason" if fault.field == "reason" else "file": fault.detail})
        given = {option: answer for option, answer in answers.items() if answer}
        ReadingsFile.objects.filter(pk=file.pk).update(applied=True, options=given)
        changes = {option: [None, answer] for option, answer in given.items()}
        record_event(
            actor=actor, action="readings taken from a file", about=session, summary=str(file), changes=changes
        )
    return plan


def download_file(*, actor: User, file: ReadingsFile) -> Document:
    require(actor, STAFF)
    record_event(actor=actor, action="downloaded", about=file.section.session, summary=str(file))
    return file.document


def _entries(actor: User, session: Session, section: Section, plan: Plan, reason: str) -> Iterator[Entry]:
    new = [
        {"nominal": row.nominal, "label": row.label, "direction": row.direction} for row in plan.rows if not row.point
    ]
    created, existing = iter(create_points(actor, session, section, new)), section.points.in_bulk()
    for row in plan.rows:
        point = existing[row.point] if row.point else next(created)
        if point.direction != row.direction:
            save_recorded(actor=actor, record=point, values={"direction": row.direction}, part_of=session)
        for column, texts in row.readings.items():
            for repeat, (text, old) in enumerate(zip_longest(texts, row.before[column], fillvalue=""), 1):
                if text or old:
                    original = row.originals.get(column, {}).get(text, "")
                    yield Entry(
                        point=point.pk, column=column, repeat=repeat, text=text, original=original, reason=reason
                    )
