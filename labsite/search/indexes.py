"""The indexes with which PostgreSQL searches and sorts by keys without reading every row, and the SQL that they answer.

They are made after each migration and not by one: SQLite has no such index, and a server may lack the extension.
"""

import logging
from collections.abc import Sequence
from typing import Any

from django.db import DatabaseError, connection, connections, models, transaction
from django.db.models import BooleanField, Func, Q, TextField, Value
from django.db.models.functions import StrIndex
from django.db.models.lookups import Contains, GreaterThan

from audit.keys import JsonText, Key, MayContain, field_at

logger = logging.getLogger(__name__)

# The tables that grow with the lab's work. An index serves a search in its columns, or in some of them.
SEARCHED = {
    "instruments_instrument": ("serial_number", "asset_tag"),
    "instruments_instrumenttype": ("maker", "model", "description"),
    "accounts_customer": ("name", "address", "email"),
    "certificates_certificate": ("number",),
    "audit_event": ("actor", "action", "summary", "reason", "changes"),
    "accounts_message": ("subject", "to"),
    "webhooks_delivery": ("subject", "message_id"),
}
_JSON = ("changes", "to")
# A table and the columns that it is sorted by. These indexes also find a whole key, and the start of one.
_SORTED = (
    ("instruments_instrument", "serial_number"),
    ("instruments_instrument", "asset_tag"),
    ("instruments_instrumenttype", "maker", "model"),
    ("accounts_customer", "name"),
    ("certificates_certificate", "number"),
    ("accounts_message", "subject"),
    ("webhooks_delivery", "subject", "topic"),
)
_TRIGRAM = 3
# No key has a space in it, so none is found across two columns.
_JOINER = " || ' ' || "
# Every run of one or two characters, which trigrams do not cover.
_SHORT_PARTS = """
    CREATE OR REPLACE FUNCTION short_parts(whole text) RETURNS text[] LANGUAGE plpgsql IMMUTABLE STRICT COST 2000 AS $$
    DECLARE letters text[] := string_to_array(whole, NULL);
    BEGIN RETURN letters || ARRAY(SELECT unnest(letters) || unnest(letters[2:] || ' '::text)); END $$
"""
# Every search reads through the entries that wait to be sorted in: by default up to 4 MB of them.
_FEW_WAITING = "WITH (gin_pending_list_limit = 256)"


def key_in(model: type[models.Model], path: str) -> Key:
    return Key(JsonText(path) if isinstance(field_at(model, path), models.JSONField) else path)


def has_word(model: type[models.Model], paths: Sequence[str], word: str) -> Q:
    """`word` is a key."""
    if connection.vendor == "postgresql":
        return Q(Contains(_joined(model, paths), word))
    found = (Q(MayContain(path, word), GreaterThan(StrIndex(key_in(model, path), Value(word)), 0)) for path in paths)
    return Q(*found, _connector=Q.OR)


def has_word_by_index(model: type[models.Model], word: str) -> Q:
    columns = SEARCHED[model._meta.db_table]
    if len(word) >= _TRIGRAM:
        return has_word(model, columns, word)
    parts = Func(_joined(model, columns), template='short_parts(%(expressions)s) COLLATE "C"')
    wanted = Func(Value(word), template="ARRAY[%(expressions)s::text]")
    return Q(Func(parts, wanted, template="%(expressions)s", arg_joiner=" @> ", output_field=BooleanField()))


def make_indexes(using: str, plan: Sequence[object] = (), **_signal: Any) -> None:
    database = connections[using]
    if database.vendor != "postgresql" or not SEARCHED.keys() <= set(database.introspection.table_names()):
        return

    def key(column: str) -> str:
        quoted = database.ops.quote_name(column)
        return f'(key_of({f"json_text({quoted})" if column in _JSON else quoted}) COLLATE "C")'

    def make(table: str, name: str, definition: str) -> None:
        cursor.execute(f"CREATE INDEX IF NOT EXISTS {table}_key_{name} ON {table} {definition}")

    texts = {table: f"({_JOINER.join(map(key, columns))})" for table, columns in SEARCHED.items()}
    with database.cursor() as cursor:
        cursor.execute("SELECT to_regprocedure('key_of(text)')")
        if not cursor.fetchone()[0]:
            return
        cursor.execute(_SHORT_PARTS)
        for table, text in texts.items():
            # Release 0.1.0 made these, of the text in capitals.
            for old in ("short_parts", "trigrams", *(f"{column}_start" for column in SEARCHED[table])):
                cursor.execute(f"DROP INDEX IF EXISTS {table}_{old}")
            make(table, "short_parts", f'USING gin (short_parts({text}) COLLATE "C") {_FEW_WAITING}')
        for table, *columns in _SORTED:
            make(table, "_".join(columns), f"({', '.join(map(key, columns))}, id)")
        try:
            with transaction.atomic(using):
                cursor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
                for table, text in texts.items():
                    make(table, "trigrams", f"USING gin ({text} gin_trgm_ops) {_FEW_WAITING}")
        except DatabaseError as error:
            logger.warning("Search will be slower in a large lab, because pg_trgm could not be used: %s", error)
        if plan:
            # The planner knows nothing yet of a new column or key, and an idle table is never analysed by itself.
            for table in SEARCHED:
                cursor.execute(f"SELECT EXISTS (SELECT FROM {table})")
                if cursor.fetchone()[0]:
                    cursor.execute(f"ANALYZE {table}")


def _joined(model: type[models.Model], paths: Sequence[str]) -> Func:
    keys = (key_in(model, path) for path in paths)
    return Func(*keys, template="(%(expressions)s)", arg_joiner=_JOINER, output_field=TextField())
