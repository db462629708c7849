"""Writing the trail. Callers hold the transaction, so a change and its event stand or fall together."""

import hashlib
from collections.abc import Mapping
from typing import Any, Protocol, TypeVar

from django.db import models

from audit.models import Document, Event

Record = TypeVar("Record", bound=models.Model)
_NEVER_RECORDED = {"id", "password", "last_login"}


class Actor(Protocol):
    pk: Any

    def get_username(self) -> str: ...


def record_event(
    *,
    actor: Actor | None,
    action: str,
    about: models.Model,
    summary: str = "",
    changes: Mapping[str, Any] | None = None,
    reason: str = "",
) -> Event:
    """`changes` maps a name to its old and new value. Without an actor, Etalon itself acted."""
    return Event.objects.create(
        actor_id=actor.pk if actor else None,
        actor=actor.get_username() if actor else "",
        action=action,
        record_type=about._meta.model_name or "",
        record_id=about.pk,
        summary=summary or str(about),
        changes=dict(changes or {}),
        reason=reason,
    )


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
        name: [before.get(name), value]
        for name, value in _state(record).items()
        if (value != before[name] if stored else value not in (None, "", [], {}))
    }
    if changes:
        action = "changed" if stored else "added" if part_of else "created"
        record_event(
            actor=actor, action=action, about=part_of or record, summary=str(record), changes=changes, reason=reason
        )
    return record


def store_document(*, name: str, media_type: str, content: bytes) -> Document:
    digest = hashlib.sha256(content).hexdigest()
    return Document.objects.create(name=name[-200:], media_type=media_type, content=content, sha256=digest)


def _state(record: models.Model) -> dict[str, Any]:
    """Fields that are not editable hold computed results, which follow from the ones that are."""
    fields = [field for field in record._meta.concrete_fields if field.editable and field.name not in _NEVER_RECORDED]
    return {field.name: field.value_from_object(record) for field in fields}
