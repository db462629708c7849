"""SQLite in the data folder, or the PostgreSQL database that DATABASE_URL names."""

import sqlite3
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

from labsite import environment
from labsite.home import make_data_folder

_ADVICE = (
    "DATABASE_URL must look like postgresql://user:password@host:5432/name, with any / ? # @ or % in the password"
    " percent-encoded. Unset it to use SQLite in the data folder."
)


def sqlite_database(path: Path) -> dict[str, Any]:
    # Only IMMEDIATE keeps several writing processes free of lock errors. FULL puts a commit on the disk before it is
    # acknowledged, whatever default this SQLite was built with.
    pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL"
    return {
        "ENGINE": "labsite.sqlite",
        "NAME": path,
        # Each new connection parses the whole schema, and the last one to close copies the log into the database.
        "CONN_MAX_AGE": 600,
        "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 20, "init_command": pragmas},
    }


def postgresql_database(url: str) -> dict[str, Any]:
    try:
        named = dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
    except ValueError:
        raise ImproperlyConfigured(_ADVICE) from None
    if named["ENGINE"] != "django.db.backends.postgresql" or not named["NAME"]:
        raise ImproperlyConfigured(_ADVICE)
    if not find_spec("psycopg"):
        raise ImproperlyConfigured("DATABASE_URL needs the driver. Install Etalon with its extra, as .[postgresql].")
    usual = {"connect_timeout": 5, "keepalives_idle": 30, "application_name": "etalon"}
    given: Any = named.get("OPTIONS", {})
    if "pool" in given:
        raise ImproperlyConfigured("DATABASE_URL must not ask for a pool. Each thread keeps one connection.")
    return {**named, "ENGINE": "labsite.postgresql", "OPTIONS": usual | given}


# The first with RETURNING. A lab on PostgreSQL needs it too, for the counts that it keeps while Redis is away.
if sqlite3.sqlite_version_info < (3, 35):
    raise ImproperlyConfigured(
        f"Etalon needs SQLite 3.35 or newer, and this Python has {sqlite3.sqlite_version}. Use a newer system or"
        " another build of Python."
    )
_url = environment.text("DATABASE_URL")
DATABASES = {"default": postgresql_database(_url) if _url else sqlite_database(make_data_folder() / "etalon.sqlite3")}
