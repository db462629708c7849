"""The database's tables as a set of migrations defines them, whatever the models are by now."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.core.management import CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import AutoField, Model

Migration = tuple[str, str]
Tables = dict[str, type[Model]]

# Who is signed in, which processes run and what they are due to do, is true only here and now.
LEFT_OUT = {"django_session", "jobs_process", "jobs_routine"}
_SEQUENCE = "pg_get_serial_sequence(%s, %s)::regclass"


def applied_migrations() -> list[Migration]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def tables_after(migrations: Collection[Migration], whose: str) -> Tables:
    """Historical models, by the names of their tables."""
    loader = MigrationLoader(None)
    models = loader.project_state(_nodes(loader, migrations, whose)).apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}


def rebuild(migrations: Collection[Migration]) -> None:
    """Drop Etalon's tables and make them as those migrations left them. Nothing that follows a `migrate` is run."""
    ours = {*tables_after(applied_migrations(), "The database"), MigrationRecorder.Migration._meta.db_table}
    with connection.schema_editor() as editor:
        for table in sorted(ours.intersection(connection.introspection.table_names())):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})
    executor = MigrationExecutor(connection)
    graph, nodes = executor.loader.graph, _nodes(executor.loader, migrations, "The backup")
    # Given a target that an earlier one has led through, Django would plan to go back to it.
    executor.migrate([node for node in nodes if not any(each.key in nodes for each in graph.node_map[node].children)])


@contextmanager
def without_triggers(tables: Tables) -> Iterator[None]:
    """Inside a transaction, so that no one else ever sees the tables unguarded. Foreign keys still hold."""
    quote = connection.ops.quote_name
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT name, tbl_name, sql FROM sqlite_master WHERE type = 'trigger'")
            triggers = [(name, sql) for name, table, sql in cursor.fetchall() if table in tables]
            off, on = [f"DROP TRIGGER {quote(name)}" for name, _sql in triggers], [sql for _name, sql in triggers]
        else:
            off = [f"ALTER TABLE {quote(table)} DISABLE TRIGGER USER" for table in tables]
            on = [f"ALTER TABLE {quote(table)} ENABLE TRIGGER USER" for table in tables]
        for statement in off:
            cursor.execute(statement)
        yield
        # Deferred until now, which is what lets rows that point at each other be loaded in any order.
        connection.check_constraints()
        for statement in on:
            cursor.execute(statement)


def last_id(model: type[Model]) -> int | None:
    """The last id given out. It may be a deleted row's, which the trail still names, so it must not come again."""
    if not isinstance(key := model._meta.pk, AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        else:
            cursor.execute(f"SELECT pg_sequence_last_value({_SEQUENCE})", [_quoted(model), key.column])
        return int(cursor.fetchone()[0] or 0)


def continue_ids(model: type[Model], last: int | None) -> None:
    if not isinstance(key := model._meta.pk, AutoField):
        return
    last = max(last or 0, model._base_manager.order_by("-pk").values_list("pk", flat=True).first() or 0)
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [model._meta.db_table, last])
        else:
            cursor.execute(f"SELECT setval({_SEQUENCE}, %s, %s)", [_quoted(model), key.column, last or 1, last > 0])


def _quoted(model: type[Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _nodes(loader: MigrationLoader, migrations: Collection[Migration], whose: str) -> list[Migration]:
    """The recorded migrations as this version knows them: a library may have squashed some of its own since."""
    nodes = set(migrations)
    for key, squashed in loader.replacements.items():
        if key in nodes or nodes.issuperset(squashed.replaces):
            nodes = nodes.difference(squashed.replaces) | {key}
    if unknown := sorted(nodes.difference(loader.graph.nodes)):
        raise CommandError(
            f"{whose} is from a later version of Etalon: this one lacks the migration {'.'.join(unknown[0])}."
            " Upgrade first."
        )
    return sorted(nodes)
