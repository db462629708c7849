"""SQLite in the data folder, or the PostgreSQL database that DATABASE_URL names."""

import os
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

from labsite.home import data_folder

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


def _postgresql(url: str) -> dict[str, Any]:
    try:
        named = dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
    except ValueError:
        raise ImproperlyConfigured(_ADVICE) from None
    if named["ENGINE"] != "django.db.backends.postgresql" or not named["NAME"]:
        raise ImproperlyConfigured(_ADVICE)
    if not find_spec("psycopg"):
        raise ImproperlyConfigured("DATABASE_URL needs the driver. Install Etalon with its extra, as .[postgresql].")
    # Compiling a query, or starting workers for it, takes longer than any of ours takes to run. And the usual cost of
    # a random read is that of a spinning disk, which makes the planner read whole tables.
    planning = "-c jit=off -c max_parallel_workers_per_gather=0 -c random_page_cost=1.1"
    usual = {"connect_timeout": 5, "keepalives_idle": 30, "application_name": "etalon", "options": planning}
    given: Any = named.get("OPTIONS", {})
    return {**named, "ENGINE": "labsite.postgresql", "OPTIONS": usual | given}


_url = os.environ.get("DATABASE_URL")
DATABASES = {"default": _postgresql(_url) if _url else sqlite_database(data_folder() / "etalon.sqlite3")}
