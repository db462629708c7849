"""Many records as finished SQL, so that the transaction which stores them has nothing left to work out.

`bulk_create` spends most of its time building statements, and on SQLite nobody else could write meanwhile.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from django.db import connection, models, transaction
from django.db.models.constants import OnConflict
from django.db.models.sql import InsertQuery

Statement = tuple[str, Sequence[Any]]
BATCH = 500


@transaction.atomic
def reserve_ids(model: type[models.Model], count: int) -> list[int]:
    """The database will give these to no other row. Those that end up unused leave a gap, as a rollback would."""
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)", [table, count]
            )
            return sorted(id for (id,) in cursor.fetchall())
        cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        last = cursor.fetchone()[0] or 0
        cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
        cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last + count])
        return list(range(last + 1, last + count + 1))


def statements(records: Sequence[models.Model], changed: Sequence[str] = ()) -> Iterator[Statement]:
    """To insert records of one model; or to store their `changed` fields, far quicker than `bulk_update` would."""
    meta: Any = records[0]._meta
    fields = [each for each in meta.concrete_fields if not each.generated and (records[0].pk or not each.primary_key)]
    update: dict[str, Any] = {
        "on_conflict": OnConflict.UPDATE if changed else None,
        "update_fields": [meta.get_field(name) for name in changed],
        "unique_fields": [meta.pk],
    }
    size = min(BATCH, connection.ops.bulk_batch_size(fields, list(records)))
    for start in range(0, len(records), size):
        query = InsertQuery(meta.model, **update)
        query.insert_values(fields, list(records[start : start + size]))
        compiler: Any = query.get_compiler(using=connection.alias)
        yield from compiler.as_sql()


def execute(prepared: Sequence[Statement]) -> None:
    with connection.cursor() as cursor:
        for sql, parameters in prepared:
            cursor.execute(sql, parameters)
