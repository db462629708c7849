"""Writing the trail. Callers hold the transaction, so a change and its event stand or fall together."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from typing import Any, Protocol, TypeVar

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models, transaction

from audit import visits
from audit.hashing import Vouch, event_digest, vouch
from audit.models import Document, Event

Record = TypeVar("Record", bound=models.Model)
_NEVER_RECORDED = {"id", "password", "last_login"}


class Actor(Protocol):
    pk: Any

    def get_username(self) -> str: ...


class _Visitor:
    pk = None

    def get_username(self) -> str:
        return "(visitor)"  # no username can have brackets


VISITOR: Actor = _Visitor()


def new_event(
    *,
    actor: Actor | None,
    action: str,
    about: models.Model | None,
    summary: str = "",
    changes: Mapping[str, Any] | None = None,
    reason: str = "",
    vouches: Sequence[Vouch] = (),
) -> Event:
    """`changes` maps a name to its old and new value. Without an actor, Etalon itself acted. Not stored yet."""
    event = Event(
        actor_id=actor.pk if actor else None,
        actor=actor.get_username() if actor else "",
        action=str(action),
        record_type=(about._meta.model_name or "") if about else "",
        record_id=about.pk if about else 0,
        summary=str(summary or about or ""),
        # As they will be read back, so that the hash is that of what is stored.
        changes=json.loads(json.dumps(dict(changes or {}), cls=DjangoJSONEncoder)),
        reason=str(reason),
        vouches=list(vouches),
    )
    event.digest = event_digest(event)
    return event


def record_event(
    *,
    actor: Actor | None,
    action: str,
    about: models.Model | None,
    summary: str = "",
    changes: Mapping[str, Any] | None = None,
    reason: str = "",
    vouches: Sequence[Vouch] = (),
) -> Event:
    """One insert, no lock."""
    event = new_event(
        actor=actor, action=action, about=about, summary=summary, changes=changes, reason=reason, vouches=vouches
    )
    event.save(force_insert=True)
    if visit := visits.current.get():
        visit.actions.add(action)
    return event


def record_events(events: Sequence[Event]) -> None:
    """Store many from `new_event` in few inserts."""
    Event.objects.bulk_create(events, batch_size=500)


def save_recorded(
    *,
    actor: Actor | None,
    record: Record,
    values: Mapping[str, Any],
    part_of: models.Model | None = None,
    reason: str = "",
) -> Record:
    """Validate and save `values` on a record, and write what changed to its trail, or to that of its whole."""
    stored = record._meta.base_manager.select_for_update().filter(pk=record.pk).first() if record.pk else None
    before = _state(stored) if stored else {}
    record = stored or record
    for name, value in values.items():
        setattr(record, name, value)
    record.full_clean()
    record.save()
    changes = {
        name: [_named(record, name, before.get(name)), _named(record, name, value)]
        for name, value in _state(record).items()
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


def _state(record: models.Model) -> dict[str, Any]:
    """Fields that are not editable hold computed results, which follow from the ones that are."""
    fields = [field for field in record._meta.concrete_fields if field.editable and field.name not in _NEVER_RECORDED]
    return {field.name: field.value_from_object(record) for field in fields}
