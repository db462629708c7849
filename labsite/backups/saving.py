from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError
from django.db import Error, connection, transaction
from django.utils import timezone

from accounts.models import Lab
from audit.services import record_event
from labsite.backups import archive, keys, rows, schema
from labsite.backups.history import ACTION, file_facts
from labsite.backups.progress import Progress
from labsite.monitoring.storage import means_full
from labsite.serving.site import is_migrated, unusable_database


def back_up(path: Path, *, with_keys: bool, progress: Progress) -> list[str]:
    """Returns what to tell the administrator."""
    try:
        with _one_moment():
            manifest, about_keys = _write(path, with_keys, progress)
    except Error as error:
        raise unusable_database(error) from error
    facts = file_facts(path, with_keys=with_keys)
    count = sum(table.rows for table in manifest.tables.values())
    lines = [f"{manifest.lab} is backed up in {path}: {count:,} rows, {facts['size'][1]}.", about_keys]
    try:
        if is_migrated():
            with transaction.atomic():
                record_event(actor=None, action=ACTION, about=Lab.objects.get(), changes=facts)
    except Error as error:
        cause = "the lab's disk is full" if means_full(error) else error
        lines.append(f"The backup is whole, but the trail and the status page do not know of it: {cause}.")
    return lines


def _write(path: Path, with_keys: bool, progress: Progress) -> tuple[archive.Manifest, str]:
    migrations = schema.applied_migrations()
    tables = schema.tables_after(migrations, "The database") if migrations else {}
    name = Lab.objects.values_list("name", flat=True).first() if Lab._meta.db_table in tables else None
    if name is None:
        raise CommandError(
            f"There is no lab in {settings.ETALON_HOME}. Name its folder in ETALON_HOME, or its database in"
            " DATABASE_URL."
        )
    manifest = archive.Manifest(
        version=metadata.version("etalon"), made_at=timezone.now(), lab=name, migrations=migrations
    )
    for table, model in sorted(tables.items()):
        if table not in schema.LEFT_OUT:
            facts = {"columns": list(rows.columns_of(model)), "rows": model._base_manager.count()}
            manifest.tables[table] = archive.Table.model_validate({**facts, "last_id": schema.last_id(model)})

    def counted(lines: Iterator[bytes]) -> Iterator[bytes]:
        for line in lines:
            progress.advance()
            yield line

    with archive.writing(path, manifest) as writer:
        progress.begin("Writing the records", sum(table.rows for table in manifest.tables.values()))
        for table in manifest.tables:
            writer.add(archive.table_member(table), counted(rows.dump(tables[table])))
        return manifest, keys.save(writer, wanted=with_keys)


@contextmanager
def _one_moment() -> Iterator[None]:
    """A transaction that sees the database as it was at its start, and makes no writer wait."""
    if connection.vendor == "sqlite":
        # Django's own transactions take the write lock at once.
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
