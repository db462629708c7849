"""Writing the trail. Callers hold the transaction, so a change and its event stand or fall together."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NotRequired, Protocol, TypedDict, TypeVar, Unpack

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models, transaction

from audit import visits
from audit.hashing import Vouch, event_digest, vouch
from audit.models import Document, Event

Record = TypeVar("Record", bound=models.Model)
_NEVER_RECORDED = {"id", "password", "last_login"}
_recording: ContextVar[tuple[str, list[Event]] | None] = ContextVar("recording", default=None)


class Actor(Protocol):
    pk: Any

    def get_username(self) -> str: ...


class _Visitor:
    pk = None

    def get_username(self) -> str:
        return "(visitor)"  # no username can have brackets


VISITOR: Actor = _Visitor()


class Happening(TypedDict):
    """`changes` maps a name to its old and new value. Without an actor, Etalon itself acted."""

    actor: Actor | None
    action: str
    about: models.Model | None
    summary: NotRequired[str]
    changes: NotRequired[Mapping[str, Any] | None]
    reason: NotRequired[str]
    vouches: NotRequired[Sequence[Vouch]]


def new_event(**what: Unpack[Happening]) -> Event:
    """Not stored yet."""
    # A misspelt `reason` must not drop out of the trail unnoticed.
    if unknown := what.keys() - Happening.__annotations__.keys():
        raise TypeError(f"An event has no {min(unknown)}")
    actor, about = what["actor"], what["about"]
    event = Event(
        actor_id=actor.pk if actor else None,
        actor=actor.get_username() if actor else "",
        action=str(what["action"]),
        record_type=(about._meta.model_name or "") if about else "",
        record_id=about.pk if about else 0,
        summary=str(what.get("summary") or about or ""),
        # As they will be read back, so that the hash is that of what is stored.
        changes=json.loads(json.dumps(dict(what.get("changes") or {}), cls=DjangoJSONEncoder)),
        reason=str(what.get("reason", "")),
        vouches=list(what.get("vouches", ())),
    )
    event.digest = event_digest(event)
    return event


def record_event(**what: Unpack[Happening]) -> Event:
    """One insert, no lock."""
    reason, recorded = _recording.get() or ("", [])
    what["reason"] = what.get("reason") or reason
    event = new_event(**what)
    recorded.append(event)
    if visit := visits.current.get():
        if event.actor and event.action != "downloaded":
            for write in visit.with_change:
                write()
        visit.actions.add(event.action)
    event.save(force_insert=True)
    return event


@contextmanager
def recording(reason: str) -> Iterator[list[Event]]:
    """Gives the events that this block records. Those without a reason of their own get this one."""
    recorded: list[Event] = []
    token = _recording.set((reason, recorded))
    try:
        yield recorded
    finally:
        _recording.reset(token)


def save_recorded(
    *,
    actor: Actor | None,
    record: Record,
    values: Mapping[str, Any],
    part_of: models.Model | None = None,
    reason: str = "",
) -> Record:
    """Validate and save `values` on a record, and write what changed to its trail, or to that of its whole.

    Computed fields that the record was read without are neither read nor written.
    """
    unread = [name for name in record.get_deferred_fields() if not record._meta.get_field(name).editable]
    rows = record._meta.base_manager.select_for_update().defer(*unread)
    stored = rows.filter(pk=record.pk).first() if record.pk else None
    before = state_of(stored) if stored else {}
    record = stored or record
    for name, value in values.items():
        setattr(record, name, value)
    record.full_clean(exclude=unread)
    record.save()
    changes = {
        name: [_named(record, name, before.get(name)), _named(record, name, value)]
        for name, value in state_of(record).items()
        if (value != before[name] if stored else value not in (None, "", [], {}))
    }
    if changes:
        action = "changed" if stored else "added" if part_of else "created"
        record_event(
            actor=actor, action=action, about=part_of or record, summary=str(record), changes=changes, reason=reason
        )
    return record


@transaction.atomic
def store_document(*, name: str, media_type: str, content: bytes) -> Document:
    digest = hashlib.sha256(content).hexdigest()
    document = Document.objects.create(name=name[-200:], media_type=media_type, content=content, sha256=digest)
    record_event(
        actor=None, action="stored", about=document, changes={"sha256": [None, digest]}, vouches=vouch([document])
    )
    return document


def record_download(*, actor: Actor, about: models.Model, document: Document) -> None:
    record_event(actor=actor, action="downloaded", about=about, summary=document.name)


def _named(record: models.Model, name: str, value: Any) -> Any:
    """Another record by the name that it has now, which may change, and by its id, which cannot."""
    field = record._meta.get_field(name)
    if value is None or not isinstance(field, models.ForeignKey):
        return value
    if value == field.value_from_object(record):
        return f"{getattr(record, name)} (#{value})"
    return f"{field.related_model._base_manager.filter(pk=value).first() or ''} (#{value})".strip()


def state_of(record: models.Model) -> dict[str, Any]:
    """Fields that are not editable hold computed results, which follow from the ones that are."""
    fields = [field for field in record._meta.concrete_fields if field.editable and field.name not in _NEVER_RECORDED]
    return {field.name: field.value_from_object(record) for field in fields}
