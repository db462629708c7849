"""The conditions in which nobody can sign in or save. Their words are fit for a visitor, and name no path or host."""

import logging
import sqlite3
from dataclasses import dataclass

from django.db import Error, InterfaceError, OperationalError, connection
from django.utils.translation import gettext as _

from accounts import counters
from accounts.models import Lab
from labsite.monitoring import storage

logger = logging.getLogger(__name__)

_POSTGRESQL_READ_ONLY = "25006"


@dataclass(frozen=True)
class Condition:
    """Monitoring may rely on the `code`. The `detail` says what to do."""

    code: str
    detail: str


def current_outage() -> Condition | None:
    try:
        Lab.objects.exists()
        if _is_read_only():
            return _read_only()
        if storage.is_full():
            return _disk_full()
    except OSError:
        logger.exception("The data folder cannot be written")
        return _read_only()
    except Error as error:
        logger.exception("The database does not answer")
        return outage_behind(error) or _database_down()
    try:
        counters.add("probe", 0, 1)
    except Exception:
        logger.exception("Attempts to sign in cannot be counted")
        return Condition("no_sign_in", _("Nobody can sign in, since attempts cannot be counted. The log says why."))
    return None


def outage_behind(error: BaseException | None) -> Condition | None:
    """None if the error has another cause."""
    if storage.means_full(error):
        return _disk_full()
    causes = list(storage.causes(error))
    # The low byte of SQLite's extended code is its primary one.
    if any(
        getattr(cause, "sqlstate", None) == _POSTGRESQL_READ_ONLY
        or getattr(cause, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_READONLY
        for cause in causes
    ):
        return _read_only()
    return _database_down() if any(isinstance(cause, OperationalError | InterfaceError) for cause in causes) else None


def _is_read_only() -> bool:
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA query_only" if connection.vendor == "sqlite" else "SHOW transaction_read_only")
        return cursor.fetchone()[0] in (1, "on")


def _disk_full() -> Condition:
    detail = _(
        "The server's disk is full. Nothing can be saved, and nobody can sign in or download, until an administrator"
        " frees space. What was saved before is safe."
    )
    return Condition("disk_full", detail)


def _read_only() -> Condition:
    return Condition("read_only", _("The database can be read but not written, so nothing can be saved."))


def _database_down() -> Condition:
    return Condition("database_down", _("The database is busy or away. Try again."))
