"""The indexes with which PostgreSQL finds a part of a word without reading every row, and the SQL that they answer.

They are made after each migration and not by one: SQLite has no such index, and a server may lack the extension.
"""

import logging
from collections.abc import Sequence
from typing import Any

from django.db import DatabaseError, connections, transaction
from django.db.models import BooleanField, Func, Q, TextField, Value
from django.db.models.functions import Upper
from django.db.models.lookups import Contains

logger = logging.getLogger(__name__)

# The tables that grow with the lab's work. An index serves a search in its columns, or in some of them.
SEARCHED = {
    "instruments_instrument": ("serial_number", "asset_tag"),
    "certificates_certificate": ("number",),
    "audit_event": ("actor", "action", "summary", "reason", "changes"),
    "accounts_message": ("subject", "to"),
    "webhooks_delivery": ("subject", "message_id"),
}
# These are also looked for as a whole, and by their start.
_NUMBERED = ("instruments_instrument", "certificates_certificate")
_TRIGRAM = 3
# No word has a space in it, so none is found across two columns.
_JOINER = " || ' ' || "
# Every run of one or two characters, which trigrams do not cover.
_SHORT_PARTS = """
    CREATE OR REPLACE FUNCTION short_parts(whole text) RETURNS text[] LANGUAGE plpgsql IMMUTABLE STRICT COST 2000 AS $$
    DECLARE letters text[] := string_to_array(whole, NULL);
    BEGIN RETURN letters || ARRAY(SELECT unnest(letters) || unnest(letters[2:] || ' '::text)); END $$
"""
# Every search reads through the entries that wait to be sorted in: by default up to 4 MB of them.
_FEW_WAITING = "WITH (gin_pending_list_limit = 256)"


def has_word(fields: Sequence[str], word: str) -> Q:
    return Q(Contains(_joined(fields), Upper(Value(word))))


def has_word_by_index(table: str, word: str) -> Q:
    if len(word) >= _TRIGRAM:
        return has_word(SEARCHED[table], word)
    parts = Func(_joined(SEARCHED[table]), template='short_parts(%(expressions)s) COLLATE "C"')
    wanted = Func(Upper(Value(word)), template="ARRAY[%(expressions)s]")
    return Q(Func(parts, wanted, template="%(expressions)s", arg_joiner=" @> ", output_field=BooleanField()))


def make_indexes(using: str, **_signal: Any) -> None:
    connection = connections[using]
    if connection.vendor != "postgresql" or not SEARCHED.keys() <= set(connection.introspection.table_names()):
        return
    texts = {table: f"UPPER({_JOINER.join(map(connection.ops.quote_name, each))})" for table, each in SEARCHED.items()}

    def make(table: str, name: str, definition: str) -> None:
        cursor.execute(f"CREATE INDEX IF NOT EXISTS {table}_{name} ON {table} {definition}")

    with connection.cursor() as cursor:
        cursor.execute(_SHORT_PARTS)
        for table, text in texts.items():
            make(table, "short_parts", f'USING gin (short_parts({text}) COLLATE "C") {_FEW_WAITING}')
            for column in SEARCHED[table] if table in _NUMBERED else ():
                make(table, f"{column}_start", f"(UPPER({column}) text_pattern_ops)")
        try:
            with transaction.atomic(using):
                cursor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
                for table, text in texts.items():
                    make(table, "trigrams", f"USING gin ({text} gin_trgm_ops) {_FEW_WAITING}")
        except DatabaseError as error:
            logger.warning("Search will be slower in a large lab, because pg_trgm could not be used: %s", error)


def _joined(fields: Sequence[str]) -> Func:
    return Func(*fields, function="UPPER", arg_joiner=_JOINER, output_field=TextField())
