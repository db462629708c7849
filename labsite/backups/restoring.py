from pathlib import Path

from django.conf import settings
from django.core.management import CommandError
from django.db import DataError, IntegrityError, connection, transaction

from accounts.models import Lab, User
from audit.services import record_event
from labsite.backups import archive, keys, rows, schema
from labsite.backups.history import MOMENT, RESTORED, file_facts
from labsite.backups.progress import Progress
from labsite.lost_numbers import coming_numbers
from labsite.serving.site import migrate


def restore(path: Path, *, progress: Progress) -> list[str]:
    """Returns what to tell the administrator. If it fails, the lab is still empty, and it can be run again."""
    with archive.reading(path) as reader:
        manifest = reader.manifest
        _require_an_empty_lab()
        tables = schema.tables_after(manifest.migrations, "The backup")
        reader.verify(progress)
        facts = file_facts(path, with_keys=any(name.startswith("keys/") for name in manifest.sha256))
        _require_known_columns(manifest, tables)
        progress.begin("Making the tables")
        schema.rebuild(manifest.migrations)
        count = sum(table.rows for table in manifest.tables.values())
        progress.begin("Loading the records", count)
        try:
            with transaction.atomic():
                with schema.without_triggers(tables):
                    _load(reader, tables, progress)
                about_keys = keys.restore(reader)
        except (DataError, IntegrityError) as error:
            raise CommandError(f"The database refused the backup's records, and is still empty: {error}") from error
    progress.begin("Bringing them up to this version")
    migrate()
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(f"ANALYZE {', '.join(connection.introspection.django_table_names(only_existing=True))}")
    made_at = manifest.made_at.strftime(MOMENT)
    with transaction.atomic():
        changes = {"backup of": [None, made_at], "made by version": [None, manifest.version]}
        record_event(actor=None, action=RESTORED, about=Lab.objects.get(), changes=changes | facts)
    return [
        f"{manifest.lab} is restored as it was at {made_at}: {count:,} rows.",
        about_keys,
        f"The next numbers are {' and '.join(coming_numbers())}. If the lab issued these after that moment, then before"
        " anyone approves work, name the last that it issued: `etalon skipnumbers NUMBER --reason TEXT`.",
        "Run `etalon audit` to check the trail and the documents.",
    ]


def _require_an_empty_lab() -> None:
    """One that was started but never set up is empty: it holds only what Etalon ships with."""
    present = connection.introspection.table_names()
    if any(model._meta.db_table in present and model._base_manager.exists() for model in (Lab, User)):
        place, mend = str(settings.ETALON_HOME), "folder in ETALON_HOME"
        if connection.vendor == "postgresql":
            place, mend = f"The database {connection.settings_dict['NAME']}", "database in DATABASE_URL"
        raise CommandError(f"{place} holds a lab already, and restoring never overwrites one. Name an empty {mend}.")


def _require_known_columns(manifest: archive.Manifest, tables: schema.Tables) -> None:
    if missing := tables.keys() - manifest.tables.keys() - schema.LEFT_OUT:
        raise CommandError(f"The backup lacks the table {min(missing)}. Nothing was changed. Use another copy.")
    for name, table in manifest.tables.items():
        if name not in tables or set(table.columns) != set(rows.columns_of(tables[name])):
            raise CommandError(
                f"The backup's table {name} does not fit the migrations that it names. Nothing was changed."
                f" Restore it with the Etalon that made it, {manifest.version}."
            )


def _load(reader: archive.Reader, tables: schema.Tables, progress: Progress) -> None:
    with connection.cursor() as cursor:
        for name in reader.manifest.tables:
            # A migration may have put rows there, which the backup has too.
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")
    for name, table in reader.manifest.tables.items():
        rows.load(tables[name], table.columns, reader.lines(archive.table_member(name)), progress.advance)
        if (loaded := tables[name]._base_manager.count()) != table.rows:
            raise CommandError(f"The backup is damaged: {name} has {loaded} rows of {table.rows}. Use another copy.")
        schema.continue_ids(tables[name], table.last_id)
