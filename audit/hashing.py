"""The hashes of the trail. They use no key and no database's own spelling, so they hold wherever a lab is restored."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from audit.models import Event

Vouch = dict[str, Any]


def event_digest(event: Event) -> str:
    return digest_of([getattr(event, name) for name in Event.CONTENT])


def link(previous: str, event_id: int, digest: str) -> str:
    return hashlib.sha256(f"{previous} {event_id} {digest}".encode()).hexdigest()


def vouch(records: Iterable[models.Model], *fields: str) -> list[Vouch]:
    """For `record_event(vouches=…)`: hashes of fields that must never change again, by default the model's `VOUCHED`.

    The check expects each row of a model with `VOUCHED` to have been vouched for in the transaction that made it.
    """
    rows: Sequence[Any] = list(records)
    if not rows:
        return []
    names = list(fields or rows[0].VOUCHED)
    hashes = {str(row.pk): digest_of([getattr(row, name) for name in names]) for row in rows}
    return [{"model": rows[0]._meta.label_lower, "fields": names, "rows": hashes}]


def digest_of(value: object) -> str:
    plain = json.loads(json.dumps(value, cls=_Encoder), parse_float=_number)
    return hashlib.sha256(json.dumps(plain, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def _number(written: str) -> int | float:
    """PostgreSQL hands back 1e+22 as an integer and −0.0 as 0.0."""
    return int(Decimal(written)) if float(written).is_integer() else float(written)


class _Encoder(DjangoJSONEncoder):
    def default(self, o: Any) -> Any:
        if isinstance(o, datetime):
            return o.astimezone(UTC).isoformat(timespec="milliseconds")
        return super().default(o)
