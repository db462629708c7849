"""A table's rows as lines of JSON, and back. A JSON column travels as its text, so not a digit of it can change."""

import base64
import json
from collections.abc import Callable, Iterable, Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.db import connection, models
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

Column = Any
_BATCH_BYTES = 4 << 20


def columns_of(model: type[models.Model]) -> dict[str, Column]:
    fields: Any = model._meta.local_concrete_fields
    return {field.column: field for field in fields if not field.generated}


def dump(model: type[models.Model]) -> Iterator[bytes]:
    columns = columns_of(model).values()
    picked = [Cast(each.name, models.TextField()) if _is_json(each) else models.F(each.attname) for each in columns]
    # A row with a file or a snapshot in it can be megabytes long.
    at_once = 4 if any(map(_is_binary, columns)) else 100 if any(map(_is_json, columns)) else 2000
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    for row in model._base_manager.order_by("pk").values_list(*picked).iterator(chunk_size=at_once):
        yield f"{encode(row)}\n".encode()


def load(model: type[models.Model], names: list[str], lines: Iterable[bytes], advance: Callable[[int], None]) -> None:
    """By plain SQL, so that no default and no `auto_now` replaces what was stored."""
    quote, columns = connection.ops.quote_name, columns_of(model)
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, names))})"
    readers = [_reader(columns[name]) for name in names]
    with connection.cursor() as cursor:
        for batch in _batches(lines):
            rows = [
                [None if value is None else read(value) for read, value in zip(readers, json.loads(line), strict=True)]
                for line in batch
            ]
            if connection.vendor == "sqlite":
                cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(names))})", rows)
            else:
                with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                    for row in rows:
                        copy.write_row(row)
            advance(len(rows))


def _batches(lines: Iterable[bytes]) -> Iterator[list[bytes]]:
    batch, size = [], 0
    for line in lines:
        batch.append(line)
        size += len(line)
        if size > _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _is_json(column: Column) -> bool:
    return isinstance(column, models.JSONField)


def _is_binary(column: Column) -> bool:
    return isinstance(column, models.BinaryField)


def _as_text(value: object) -> str:
    match value:
        case bytes() | memoryview():
            return base64.b64encode(value).decode()
        case date() | time():
            return value.isoformat()  # Django's encoder would cut it to milliseconds.
        case timedelta():
            return duration_iso_string(value)
        case Decimal() | UUID():
            return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}")


def _reader(column: Column) -> Callable[[Any], Any]:
    if _is_binary(column):
        return base64.b64decode
    stored = column.target_field if column.is_relation else column
    if _is_json(stored) or isinstance(stored, models.IntegerField | models.BooleanField):
        return lambda value: value
    return lambda value: stored.get_db_prep_save(stored.to_python(value), connection)
