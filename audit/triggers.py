"""Migration operations that make the database itself refuse to rewrite history.

SQLite drops a table's triggers when a migration rebuilds the table, so such a migration must guard it again.
"""

from collections.abc import Sequence

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def guard(table: str, *, columns: Sequence[str] = (), when: str = "1 = 1", name: str = "kept") -> migrations.RunPython:
    """Refuse to delete a row of `table`, or to update it (or only these `columns`), where `when` holds of OLD."""
    events = {"update": f"UPDATE OF {', '.join(columns)}" if columns else "UPDATE", "delete": "DELETE"}
    message = f"{table} keeps its records unchanged"

    def drop(_apps: object, editor: BaseDatabaseSchemaEditor) -> None:
        on_table = f" ON {table}" if editor.connection.vendor == "postgresql" else ""
        for event in events:
            editor.execute(f"DROP TRIGGER IF EXISTS {table}_{name}_{event}{on_table}")

    def create(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
        drop(apps, editor)
        action = f"BEGIN SELECT RAISE(ABORT, '{message}'); END"
        if editor.connection.vendor == "postgresql":
            editor.execute(
                "CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS "
                "$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = TG_ARGV[0]; END $$"
            )
            action = f"EXECUTE FUNCTION refuse_change('{message}')"
        for event, clause in events.items():
            editor.execute(
                f"CREATE TRIGGER {table}_{name}_{event} BEFORE {clause} ON {table} FOR EACH ROW WHEN ({when}) {action}"
            )

    return migrations.RunPython(create, drop)
