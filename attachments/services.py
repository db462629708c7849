from pathlib import PureWindowsPath
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import STAFF, require
from accounts.models import Customer, User
from attachments.models import Attachment
from audit.models import Document
from audit.services import record_download, record_event, save_recorded, store_document
from calibration.models import Session
from instruments.models import Instrument

MAX_BYTES = 20 * 2**20
MAX_A_RECORD = 100
# By content, never by name. Anything else is plain bytes, which no browser runs.
_MEDIA_TYPES = {b"%PDF-": "application/pdf", b"\x89PNG\r\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}


@transaction.atomic
def attach(
    *, actor: User, to: Instrument | Session, name: str, content: bytes, caption: str = "", for_customer: bool = False
) -> Attachment:
    require(actor, STAFF)
    instrument, session = (to.instrument.present, to) if isinstance(to, Session) else (to, None)
    name = "".join(filter(str.isprintable, PureWindowsPath(name).name)).strip()[-200:] or "file"
    if not 0 < len(content) <= MAX_BYTES:
        raise ValidationError({"file": _("“%s” must not be empty, nor larger than 20 MB.") % name})
    if Attachment.objects.filter(instrument=instrument, session=session, is_removed=False).count() >= MAX_A_RECORD:
        raise ValidationError({"file": _("A record holds at most %d attachments. Remove one first.") % MAX_A_RECORD})
    media_type = next((type for start, type in _MEDIA_TYPES.items() if content.startswith(start)), None)
    values = {
        "name": name,
        "size": len(content),
        "caption": caption,
        "shared_with": _reader(instrument, for_customer),
        "document": store_document(name=name, media_type=media_type or "application/octet-stream", content=content),
    }
    attachment = Attachment(instrument=instrument, session=session, added_by=actor, **values)
    attachment.full_clean()
    attachment.save()
    stated = {"caption": caption, "for_customer": for_customer, "sha256": attachment.document.sha256}
    changes = {name: [None, value] for name, value in stated.items() if value}
    record_event(actor=actor, action="attached", about=to, summary=name, changes=changes)
    return attachment


@transaction.atomic
def change_attachment(
    *, actor: User, attachment: Attachment, caption: str | None = None, for_customer: bool | None = None
) -> Attachment:
    require(actor, STAFF)
    values: dict[str, Any] = {} if caption is None else {"caption": caption}
    if for_customer is not None:
        values["shared_with"] = _reader(attachment.instrument, for_customer)
    return save_recorded(actor=actor, record=attachment, values=values, part_of=_whole(attachment))


@transaction.atomic
def remove_attachment(*, actor: User, attachment: Attachment) -> None:
    require(actor, STAFF)
    if Attachment.objects.filter(pk=attachment.pk, is_removed=False).update(is_removed=True):
        record_event(actor=actor, action="attachment removed", about=_whole(attachment), summary=attachment.name)


def download(*, actor: User, attachment: Attachment) -> Document:
    """Of an attachment that the selectors gave this user."""
    record_download(actor=actor, about=_whole(attachment), document=attachment.document)
    return attachment.document


def _reader(instrument: Instrument, for_customer: bool) -> Customer | None:
    if for_customer and instrument.owner is None:
        raise ValidationError({"for_customer": _("This instrument is the lab's own, so it has no customer.")})
    return instrument.owner if for_customer else None


def _whole(attachment: Attachment) -> Instrument | Session:
    return attachment.session or attachment.instrument
