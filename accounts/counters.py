"""Counts that expire, shared by all processes: in Redis if there is one, else in a file in the data folder.

They stay out of the lab's database, so that counting never waits for its write lock, and a refused request's rollback
never takes back the count of its wrong password.
"""

import logging
import os
import sqlite3
import threading
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import redis
from django.conf import settings
from redis.backoff import NoBackoff
from redis.retry import Retry

logger = logging.getLogger(__name__)

Result = TypeVar("Result")
REDIS_RESTS_SECONDS = 10
_CANNOT_WRITE = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY)


class Count(NamedTuple):
    value: float
    seconds_left: float


def add(key: str, amount: float, seconds: int) -> Count:
    """A count starts at 0, never falls below it, and ends `seconds` after it began."""
    return _ask(lambda store: store.add(key, amount, seconds))


def under(prefix: str) -> dict[str, Count]:
    return _ask(lambda store: store.under(prefix))


def clear(prefix: str = "") -> None:
    _ask(lambda store: store.clear(prefix))


class _File:
    def __init__(self, path: Path) -> None:
        self.lock, self.swept = threading.Lock(), 0.0
        self.spare = self._open(":memory:")
        try:
            self.db = self._open(path)
        except sqlite3.Error:
            logger.warning("%s cannot be used, so each process counts for itself", path, exc_info=True)
            self.db = self.spare

    @staticmethod
    def _open(path: Path | str) -> sqlite3.Connection:
        db = sqlite3.connect(path, timeout=20, isolation_level=None, check_same_thread=False)
        db.executescript(
            "PRAGMA synchronous = OFF; PRAGMA journal_mode = TRUNCATE;"
            "CREATE TABLE IF NOT EXISTS counts (key TEXT PRIMARY KEY, value REAL, ends REAL) WITHOUT ROWID"
        )
        return db

    def add(self, key: str, amount: float, seconds: int) -> Count:
        now = time.time()
        if now - self.swept > 60:
            self.swept = now
            self._run("DELETE FROM counts WHERE ends <= :now", now=now)
        [(value, ends)] = self._run(
            "INSERT INTO counts VALUES (:key, max(0, :amount), :ends) ON CONFLICT (key) DO UPDATE"
            " SET value = max(0, :amount + iif(ends > :now, value, 0)), ends = iif(ends > :now, ends, :ends)"
            " RETURNING value, ends",
            key=key,
            amount=amount,
            now=now,
            ends=now + seconds,
        )
        return Count(value, ends - now)

    def under(self, prefix: str) -> dict[str, Count]:
        now = time.time()
        rows = self._run("SELECT * FROM counts WHERE key GLOB :keys AND ends > :now", keys=f"{prefix}*", now=now)
        return {key: Count(value, ends - now) for key, value, ends in rows}

    def clear(self, prefix: str) -> None:
        self._run("DELETE FROM counts WHERE key GLOB :keys", keys=f"{prefix}*")

    def _run(self, statement: str, **values: object) -> list[Any]:
        with self.lock:
            try:
                return self.db.execute(statement, values).fetchall()
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode & 0xFF not in _CANNOT_WRITE:
                    raise
                # Reading must go on when the disk is full. Limits then hold for each process by itself.
                return self.spare.execute(statement, values).fetchall()


class _Redis:
    SPACE = "etalon:count:"
    ADD = """
        local value = math.max(0, (tonumber(redis.call('GET', KEYS[1])) or 0) + tonumber(ARGV[1]))
        local left = redis.call('PTTL', KEYS[1])
        if left <= 0 then left = tonumber(ARGV[2]) end
        redis.call('SET', KEYS[1], value, 'PX', left)
        return {tostring(value), left}
    """

    def __init__(self, url: str) -> None:
        patience: dict[str, Any] = {
            "socket_connect_timeout": 0.5,
            "socket_timeout": 0.5,
            "retry": Retry(NoBackoff(), 1),
        }
        self.client: Any = redis.Redis.from_url(url, decode_responses=True, **patience)
        self.rests_until = 0.0

    def add(self, key: str, amount: float, seconds: int) -> Count:
        value, left = self.client.eval(self.ADD, 1, self.SPACE + key, amount, seconds * 1000)
        return Count(float(value), left / 1000)

    def under(self, prefix: str) -> dict[str, Count]:
        return {
            key.removeprefix(self.SPACE): Count(float(self.client.get(key) or 0), self.client.pttl(key) / 1000)
            for key in self._keys(prefix)
        }

    def clear(self, prefix: str) -> None:
        if keys := self._keys(prefix):
            self.client.delete(*keys)

    def _keys(self, prefix: str) -> list[str]:
        return list(self.client.scan_iter(f"{self.SPACE}{prefix}*", count=1000))


def _ask(question: Callable[[_File | _Redis], Result]) -> Result:
    """While Redis is away, each host counts for itself."""
    if settings.ETALON_COUNTS_URL and time.monotonic() >= (shared := _redis(settings.ETALON_COUNTS_URL)).rests_until:
        try:
            return question(shared)
        except redis.RedisError as error:
            logger.warning("Redis does not answer (%s), so limits are counted on this host", type(error).__name__)
            shared.rests_until = time.monotonic() + REDIS_RESTS_SECONDS
    return question(_file(settings.ETALON_HOME, os.getpid()))


@cache
def _file(home: Path, _process: int) -> _File:
    """A connection must not cross a fork."""
    return _File(home / "counts.sqlite3")


@cache
def _redis(url: str) -> _Redis:
    return _Redis(url)
