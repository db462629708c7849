"""On SQLite. tests/faults moves a working lab from PostgreSQL to SQLite and back."""

import sqlite3
from contextlib import closing

import pytest
from django.core.management import CommandError

from labsite.backups import schema
from tests.live import Site

FILL = """
from django.core.management import call_command
from accounts import services
from accounts.models import Customer

call_command("migrate", verbosity=0)
admin = services.set_up_lab(
    lab={"name": "Lab", "address": "Road"}, username="admin", name="Admin", password="gauge-block-wringing", roles=[]
)
services.save_customer(actor=admin, name="Müller\\t\\\\N & Söhne")
Customer.objects.create(name="Deleted").delete()
"""


def sql(site, statement):
    with closing(sqlite3.connect(site.home / "etalon.sqlite3")) as database:
        return database.execute(statement).fetchall()


def test_a_backup_of_an_older_schema_restores_whole_and_guarded_and_only_into_an_empty_lab(tmp_path):
    old, new, file = Site(tmp_path / "old"), Site(tmp_path / "new"), str(tmp_path / "lab.zip")
    assert "There is no lab in" in old.attempt("backup", file).stderr
    old.run("shell", "--no-imports", "--command", f"{FILL}\ncall_command('migrate', 'sessions', 'zero', verbosity=0)")
    made = old.attempt("backup", "--without-keys", file)
    assert "Writing the records: 100 %" in made.stderr
    assert "Keys: left out" in made.stdout

    assert "Keys: the backup has none" in new.run("restore", file)
    assert (new.home / "secret.key").read_text() != (old.home / "secret.key").read_text()
    sessions = "SELECT count(*) FROM django_migrations WHERE app = 'sessions'"
    assert (sql(old, sessions), sql(new, sessions)) == ([(0,)], [(1,)])
    for table in ("accounts_user", "accounts_customer", "calibration_procedure", "audit_event"):
        rows = sql(old, f"SELECT * FROM {table} ORDER BY id")
        assert sql(new, f"SELECT * FROM {table} ORDER BY id")[: len(rows)] == rows != []
    assert sql(new, "SELECT seq FROM sqlite_sequence WHERE name = 'accounts_customer'") == [(2,)]
    triggers = "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' ORDER BY name"
    assert sql(new, triggers) == sql(old, triggers) != []

    again = new.attempt("restore", file)
    assert (again.returncode, "holds a lab already" in again.stderr) == (1, True)


def test_a_backup_from_a_later_version_asks_for_an_upgrade():
    with pytest.raises(CommandError, match=r"lacks the migration jobs\.9999_later"):
        schema.tables_after([("jobs", "0001_initial"), ("jobs", "9999_later")], "The backup")
