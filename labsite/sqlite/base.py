import math
import re
import sqlite3
import time
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import Any, Self

from django.db.backends.sqlite3 import base

from labsite.sqlite.write_lock import WriteLock

# Any statement that is not known to leave the database alone counts as a write.
_NO_WRITE = re.compile(
    r"[\s(]*(SELECT|EXPLAIN|SAVEPOINT|RELEASE|COMMIT|ROLLBACK|BEGIN\s+DEFERRED|PRAGMA(?!.*(checkpoint|optimize|vacuum))"
    r"|WITH(?!.*\b(INSERT|UPDATE|DELETE|REPLACE\s+INTO)\b))\b",
    re.IGNORECASE | re.DOTALL,
)


class Cursor(base.SQLiteCursorWrapper):
    """Takes the write lock for a statement that needs it, and keeps it until no transaction is open."""

    lock: WriteLock
    timeout: float
    _returned: Iterator[Any] | None = None

    def execute(self, query: str, params: Any = None) -> Self:
        return self._run(query, partial(super().execute, query, params))

    def executemany(self, query: str, param_list: Any) -> Self:
        return self._run(query, partial(super().executemany, query, param_list))

    def _run(self, query: str, statement: Callable[[], object]) -> Self:
        self._returned = None
        try:
            if self.lock.held or _NO_WRITE.match(query):
                statement()
            else:
                self._write(statement)
        finally:
            if self.lock.held and not self.connection.in_transaction:
                self.lock.release()
        return self

    def _write(self, statement: Callable[[], object]) -> None:
        deadline = time.monotonic() + self.timeout
        try:
            self.lock.acquire(deadline)
        except TimeoutError:
            raise sqlite3.OperationalError("database is locked") from None
        except OSError as error:
            raise sqlite3.OperationalError(f"the write lock cannot be taken: {error}") from error
        # Another program may hold SQLite's own lock. Both waits together keep to the one time-out.
        self._let_sqlite_wait(deadline - time.monotonic())
        try:
            statement()
            # With RETURNING, the commit comes only after the last row is read.
            self._returned = iter(super().fetchall())
        finally:
            self._let_sqlite_wait(self.timeout)

    def _let_sqlite_wait(self, seconds: float) -> None:
        self.connection.execute(f"PRAGMA busy_timeout = {max(0, math.ceil(seconds * 10)) * 100}").close()

    def __next__(self) -> Any:
        return super().__next__() if self._returned is None else next(self._returned)

    def fetchone(self) -> Any:
        return super().fetchone() if self._returned is None else next(self._returned, None)

    def fetchmany(self, size: int | None = 1) -> list[Any]:
        return super().fetchmany(size) if self._returned is None else list(islice(self._returned, size))

    def fetchall(self) -> list[Any]:
        return super().fetchall() if self._returned is None else list(self._returned)


class DatabaseWrapper(base.DatabaseWrapper):
    @cached_property
    def write_lock(self) -> WriteLock:
        return WriteLock(Path(self.settings_dict["NAME"]))

    def create_cursor(self, name: str | None = None) -> Any:
        if self.is_in_memory_db():
            return super().create_cursor(name)
        cursor = self.connection.cursor(factory=Cursor)
        cursor.lock, cursor.timeout = self.write_lock, self.settings_dict["OPTIONS"]["timeout"]
        return cursor

    def _start_transaction_under_autocommit(self) -> None:
        """Django leaves this cursor open, for the garbage collector to close in whichever thread it runs."""
        with self.cursor() as cursor:
            cursor.execute("BEGIN IMMEDIATE")

    def commit(self) -> None:
        try:
            super().commit()
        finally:
            self._release_unless_in_transaction()

    def rollback(self) -> None:
        try:
            super().rollback()
        finally:
            self._release_unless_in_transaction()

    def close(self) -> None:
        self.validate_thread_sharing()
        try:
            super().close()
        finally:
            self.write_lock.release()

    def _release_unless_in_transaction(self) -> None:
        if self.write_lock.held and not self.connection.in_transaction:
            self.write_lock.release()
