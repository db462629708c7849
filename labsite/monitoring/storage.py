"""How much room the lab has left, and whether an error means that it has none."""

import errno
import ipaddress
import resource
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings
from django.db import Error, connection, transaction

# With less than this, some writes still fit and others do not.
FULL_BELOW = 1 << 20
# Nearly full is less than a tenth of the disk, and less than this.
LOW_BELOW = 2 << 30
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
# SQLite says FULL only for ENOSPC on a write. A quota or a limit on a file's size gives the other two.
_SQLITE_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)
_POSTGRESQL_DISK_FULL = "53100"


@dataclass(frozen=True)
class Disk:
    """In bytes."""

    folder: Path
    free: int
    size: int

    @property
    def is_low(self) -> bool:
        return self.free < min(self.size // 10, LOW_BELOW)


def causes(error: BaseException | None) -> Iterator[BaseException]:
    """The error, and those behind it: Django wraps a driver's, and a failed rollback hides what went before."""
    seen = []
    while error is not None and error not in seen:
        seen.append(error)
        yield error
        error = error.__cause__ or error.__context__


def means_full(error: BaseException | None) -> bool:
    return any(
        (isinstance(cause, OSError) and cause.errno in _NO_ROOM)
        or getattr(cause, "sqlite_errorcode", None) in _SQLITE_NO_ROOM
        or getattr(cause, "sqlstate", None) == _POSTGRESQL_DISK_FULL
        for cause in causes(error)
    )


def is_full() -> bool:
    """Whether the database lacks the room for a change. It takes no lock, so it never waits for a writer."""
    try:
        return _sqlite_is_full() if connection.vendor == "sqlite" else _postgresql_is_full()
    except (Error, OSError) as error:
        if means_full(error):
            return True
        raise


def disks() -> list[Disk]:
    """Those of the data folder, and of PostgreSQL where that can be seen from here."""
    found = []
    for folder in filter(None, [settings.ETALON_HOME, _postgresql_folder()]):
        # The folder itself may be closed to this user.
        for place in (folder, *folder.parents):
            with suppress(PermissionError):
                if place.exists():
                    usage = shutil.disk_usage(place)
                    found.append(Disk(folder, usage.free, usage.total))
                break
    return found


def _sqlite_is_full() -> bool:
    home: Path = settings.ETALON_HOME
    if shutil.disk_usage(home).free < FULL_BELOW:
        return True
    # A quota does not show in the free space.
    with tempfile.TemporaryFile(dir=home) as probe:
        probe.write(bytes(1 << 16))
    largest_file, _hard_limit = resource.getrlimit(resource.RLIMIT_FSIZE)
    with connection.cursor() as cursor:
        most, used, unused, page = (
            cursor.execute(f"PRAGMA {name}").fetchone()[0]
            for name in ("max_page_count", "page_count", "freelist_count", "page_size")
        )
    if largest_file != resource.RLIM_INFINITY:
        most = min(most, largest_file // page)
    return bool((most - used + unused) * page < FULL_BELOW)


def _postgresql_is_full() -> bool:
    """SQL cannot ask for free space. So this makes the server write a temporary file of 280 kB, or fail to."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL work_mem = '64kB'")
        cursor.execute("SELECT count(*) FROM generate_series(1, 20000)")
        transaction.set_rollback(True)
    return False


def _postgresql_folder() -> Path | None:
    """If the server is on this host, and our role may read where its data is."""
    if connection.vendor != "postgresql":
        return None
    with connection.cursor() as cursor:
        cursor.execute("SELECT setting, host(inet_server_addr()) FROM pg_settings WHERE name = 'data_directory'")
        folder, address = cursor.fetchone() or (None, None)
    return Path(folder) if folder and (address is None or ipaddress.ip_address(address).is_loopback) else None
