"""On SQLite. tests/faults moves a working lab from PostgreSQL to SQLite and back."""

import re
import shutil
import sqlite3
from contextlib import closing

import pytest
from django.core.management import CommandError
from django.db.migrations.loader import MigrationLoader

import accounts.migrations
from labsite.backups import schema
from tests.live import Site

FILL = """
from django.core.management import call_command
from accounts import services
from accounts.models import Customer, Message

call_command("migrate", verbosity=0)
admin = services.set_up_lab(
    lab={"name": "Lab", "address": "Road"}, username="admin", name="Admin", password="gauge-block-wringing", roles=[]
)
services.save_customer(actor=admin, name="Müller\\t\\\\N & Söhne")
Customer.objects.create(name="Deleted").delete()
Message.objects.create(key="k", to=[], subject="Hello")
"""
# A later Etalon is this one with one more migration, which follows whichever is the last today.
LATER_MIGRATION = """
from django.db import migrations, models

class Migration(migrations.Migration):
    dependencies = [{last!r}]
    operations = [
        migrations.RenameField("message", "subject", "title"),
        migrations.AddField("customer", "letters", models.IntegerField(null=True)),
        migrations.RunSQL("UPDATE accounts_customer SET letters = length(name)"),
    ]
"""
RESTORE_IN_A_LATER_ETALON = """
import sys
from django.conf import settings
from django.core.management import call_command
sys.path.append({folder!r})
settings.MIGRATION_MODULES = {{"accounts": "later"}}
call_command("restore", {file!r})
"""


def sql(site, statement):
    with closing(sqlite3.connect(site.home / "etalon.sqlite3")) as database:
        return database.execute(statement).fetchall()


def test_a_backup_of_an_older_schema_restores_whole_and_guarded_and_only_into_an_empty_lab(tmp_path):
    old, new, file = Site(tmp_path / "old"), Site(tmp_path / "new"), str(tmp_path / "lab.zip")
    assert "There is no lab in" in old.attempt("backup", file).stderr
    old.run("shell", "--no-imports", "--command", FILL)
    made = old.attempt("backup", "--without-keys", file)
    assert "Writing the records: 100 %" in made.stderr
    assert "Keys: left out" in made.stdout

    (last,) = MigrationLoader(None).graph.leaf_nodes("accounts")
    later = shutil.copytree(accounts.migrations.__path__[0], tmp_path / "later")
    (later / "9999_later.py").write_text(LATER_MIGRATION.format(last=last))
    said = new.run("shell", "--no-imports", "-c", RESTORE_IN_A_LATER_ETALON.format(folder=str(tmp_path), file=file))
    assert "Keys: the backup has none" in said
    assert re.search(r"The next numbers are C-\d+-0001 .* `etalon skipnumbers", said)
    assert (new.home / "secret.key").read_text() != (old.home / "secret.key").read_text()
    assert sql(new, "SELECT name, letters FROM accounts_customer") == [("Müller\t\\N & Söhne", 17)]
    assert sql(new, "SELECT title FROM accounts_message") == [("Hello",)]
    for table in ("accounts_user", "calibration_procedure", "audit_event"):
        # The backup's own event comes after its moment.
        rows = [row for row in sql(old, f"SELECT * FROM {table} ORDER BY id") if "backed up" not in row]
        assert sql(new, f"SELECT * FROM {table} ORDER BY id")[: len(rows)] == rows != []
    assert sql(new, "SELECT seq FROM sqlite_sequence WHERE name = 'accounts_customer'") == [(2,)]
    triggers = "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' ORDER BY name"
    assert sql(new, triggers) == sql(old, triggers) != []

    last_backup = "from labsite.backups.history import last_backup; print(last_backup().file, last_backup().keys)"
    assert new.run("shell", "--no-imports", "-c", last_backup) == f"{file} False"

    again = new.attempt("restore", file)
    assert (again.returncode, "holds a lab already" in again.stderr) == (1, True)


def test_a_backup_from_a_later_version_asks_for_an_upgrade():
    with pytest.raises(CommandError, match=r"lacks the migration jobs\.9999_later"):
        schema.tables_after([("jobs", "9999_later")], "The backup")
