"""`sheets.sameness.key_of` in SQL, to compare, search and sort by.

No key is stored. So none can be stale after an import or a restore, and rows that may never change have keys too.
"""

import json
import unicodedata
from itertools import chain
from typing import Any

from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.backends.signals import connection_created
from django.db.models import Func, Q, TextField, Value
from django.db.models.lookups import Exact
from django.dispatch import receiver

from sheets.sameness import ACCENTS, ASCII_SPACES, key_of

_JSON_TEXT = r"""
    CREATE OR REPLACE FUNCTION json_text(stored text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT COST 20 AS $$
    BEGIN RETURN CASE WHEN strpos(stored, E'\\') = 0 THEN stored ELSE replace(%s, E'\\"', '"') END; END $$
"""
# Without NUL and the halves of characters, which jsonb refuses. An escaped backslash is first put out of the way.
_UNESCAPED = r"""regexp_replace(
    replace(stored, E'\\\\', E'\\u005c'), $re$(\\ud[89ab]..\\ud[c-f]..)|\\ud[89a-f]..|\\u0000$re$, E'\\1', 'gi'
)::jsonb::text"""


class Key(Func):
    """The key of one text column, or of several as one text. Keys sort by code point, whatever the locale."""

    output_field: Any = TextField()
    arg_joiner = " || "

    def as_postgresql(self, compiler: Any, connection: BaseDatabaseWrapper, **options: Any) -> Any:
        return self.as_sql(compiler, connection, template='(key_of(%(expressions)s) COLLATE "C")', **options)

    def as_sqlite(self, compiler: Any, connection: BaseDatabaseWrapper, **options: Any) -> Any:
        """Python is called only for text beyond ASCII, since each call must wait for the interpreter's lock."""
        text, parameters = self.as_sql(compiler, connection, template="(%(expressions)s)", **options)
        quick = f"replace(lower({text}), '`', '''')"
        for space in ASCII_SPACES:
            quick = f"replace({quick}, char({ord(space)}), '')"
        sql = f"CASE WHEN length({text}) < length(CAST({text} AS BLOB)) THEN key_of({text}) ELSE {quick} END"
        return sql, (*parameters,) * 4


class JsonText(Func):
    """A JSON column with its letters and quotation marks as they were typed, and not as escapes."""

    function = "json_text"
    output_field: Any = TextField()

    def as_sqlite(self, compiler: Any, connection: BaseDatabaseWrapper, **options: Any) -> Any:
        template = r"CASE WHEN instr(%(expressions)s, '\') THEN json_text(%(expressions)s) ELSE %(expressions)s END"
        return self.as_sql(compiler, connection, template=template, **options)


class MayContain(Func):
    """SQLite's quick test before a key is worked out: plain text must have the word's characters in their order."""

    output_field: Any = models.BooleanField()

    def __init__(self, column: str, word: str) -> None:
        # An apostrophe in a key may be a backtick in the text. As wildcards, % and _ only let more through.
        super().__init__(column, Value("%" + "%".join(word.replace("'", "_")) + "%"))

    def as_sql(self, compiler: Any, connection: BaseDatabaseWrapper, *args: Any, **options: Any) -> Any:
        (text, _none), (pattern, parameters) = map(compiler.compile, self.get_source_expressions())
        is_plain = rf"length({text}) = length(CAST({text} AS BLOB)) AND NOT instr({text}, '\')"
        return f"({text} LIKE {pattern} OR NOT ({is_plain}))", parameters


def same(text: str, *columns: str) -> Q:
    """The records whose columns, as one text, are the same as `text`."""
    return Q(Exact(Key(*columns), Value(key_of(text).replace("\0", ""))))


def field_at(model: type[models.Model], path: str) -> Any:
    """The field that a path such as `type__maker` ends at; None for an annotation."""
    first, _separator, rest = path.partition("__")
    field: Any = next((each for each in model._meta.get_fields() if each.name == first), None)
    return field_at(field.related_model, rest) if field and rest else field


@receiver(connection_created)
def _teach_sqlite(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    if connection.vendor == "sqlite":
        connection.connection.create_function("key_of", 1, key_of, deterministic=True)
        connection.connection.create_function("json_text", 1, _json_text, deterministic=True)


def _json_text(stored: str) -> str:
    return json.dumps(json.loads(stored), ensure_ascii=False).replace('\\"', '"').encode(errors="replace").decode()


def teach_postgresql(_apps: object, editor: BaseDatabaseSchemaEditor) -> None:
    """For a migration. The function carries its own table of letters, so it does not depend on the server's locale."""
    if editor.connection.vendor != "postgresql":
        return
    # Beyond these there are only ideographs, and characters for private use.
    characters = map(chr, chain(range(0x80, 0xD800), range(0xF900, 0x20000), range(0xE0000, 0xE0080)))
    assigned = (each for each in characters if unicodedata.category(each) != "Cn")
    letters = json.dumps({each: key for each in assigned if (key := key_of(each)) != each}, ensure_ascii=False)
    quick = """replace(lower(rest COLLATE "C"), '`', '''')"""
    for space in ASCII_SPACES:
        quick = f"replace({quick}, chr({ord(space)}), '')"
    with editor.connection.cursor() as cursor:
        cursor.execute("SHOW server_encoding")
        is_unicode = cursor.fetchone()[0] == "UTF8"
        cursor.execute(_JSON_TEXT % (_UNESCAPED if is_unicode else "stored"))
        if is_unicode:
            compose, letter = "rest := normalize(rest, NFC);", r"[^\x01-\x7f]"
            finish = f"normalize(regexp_replace(normalize(rest, NFD), $re${ACCENTS}$re$, '', 'g'), NFC)"
        else:
            # SQL_ASCII knows only bytes, so an accent that is stored apart from its letter counts.
            compose, letter, finish = "", r"[\xc0-\xf7][\x80-\xbf]*", "rest"
        cursor.execute(f"""
            CREATE OR REPLACE FUNCTION key_of(whole text) RETURNS text
            LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 20 AS $body$
            DECLARE rest text := whole; letter text; plain text;
            BEGIN
                IF rest !~ $re$[^\\x01-\\x7f]$re$ THEN RETURN {quick}; END IF;
                {compose}
                FOR letter, plain IN
                    SELECT DISTINCT hit[1], $json${letters}$json$::jsonb ->> hit[1]
                    FROM regexp_matches(rest, $re${letter}$re$, 'g') AS hit
                LOOP
                    IF plain IS NOT NULL THEN rest := replace(rest, letter, plain); END IF;
                END LOOP;
                rest := {quick};
                RETURN {finish};
            END $body$
        """)
