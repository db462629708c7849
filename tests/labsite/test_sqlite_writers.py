"""Writers on a SQLite file, with the product's settings. The tests' own database is in memory, and needs no lock."""

import gc
import sqlite3
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import pytest
from django.db import IntegrityError, OperationalError, connections, transaction
from django.db.utils import ConnectionHandler

from labsite.database_settings import sqlite_database
from labsite.sqlite.write_lock import WriteLock
from tests.live import wait_for


class File:
    def __init__(self, path):
        self.path = path

    @contextmanager
    def connected(self, timeout=60):
        """A cursor on this thread's connection, which `atomic` knows as "file"."""
        settings = sqlite_database(self.path)
        settings["OPTIONS"]["timeout"] = timeout
        connections["file"] = connection = ConnectionHandler({"default": settings})["default"]
        try:
            with connection.cursor() as cursor:
                yield cursor
        finally:
            connection.close()
            del connections["file"]

    def write(self, name, timeout=60):
        with self.connected(timeout) as cursor:
            cursor.execute("INSERT INTO notes (name) VALUES (%s)", [name])

    @property
    def names(self):
        with closing(sqlite3.connect(self.path)) as database:
            return [name for (name,) in database.execute("SELECT name FROM notes ORDER BY id")]

    @property
    def locked(self):
        lock = WriteLock(self.path)
        try:
            lock.acquire(deadline=0)
        except TimeoutError:
            return True
        lock.release()
        return False

    def queue_up(self, threads, work, *arguments):
        """Returns once the work waits for the lock."""
        last = self.path.with_name(f"{self.path.name}-queue")
        last.touch()
        before = last.stat().st_ino
        future = threads.submit(work, *arguments)
        wait_for(lambda: last.stat().st_ino != before)
        return future


@pytest.fixture
def file(tmp_path, django_db_blocker):
    file = File(tmp_path / "lab.sqlite3")
    with django_db_blocker.unblock():
        with file.connected() as cursor:
            cursor.execute("CREATE TABLE notes (id INTEGER PRIMARY KEY, name TEXT UNIQUE)")
        yield file


@pytest.fixture
def threads():
    with ThreadPoolExecutor(4) as pool:
        yield pool


def test_waiters_write_in_their_order_and_before_the_holders_next_transaction(file, threads):
    with file.connected() as cursor:
        with transaction.atomic("file"):
            cursor.execute("INSERT INTO notes (name) VALUES ('first')")
            waiters = [file.queue_up(threads, file.write, name) for name in "abc"]
        with transaction.atomic("file"):
            cursor.execute("INSERT INTO notes (name) VALUES ('second')")
    assert [waiter.result() for waiter in waiters] == [None] * 3
    assert file.names == ["first", "a", "b", "c", "second"]


def test_the_holder_can_collect_the_garbage_of_a_waiter_that_timed_out_and_tries_again(file, threads):
    refused, again = threading.Event(), threading.Event()

    def wait_twice():
        with file.connected(timeout=0.05):
            try:
                with transaction.atomic("file"):
                    pass
            except OperationalError as error:
                cycle = [error]
                cycle.append(cycle)
                del cycle
                refused.set()
            again.wait(60)
            connections["file"].settings_dict["OPTIONS"]["timeout"] = 30
            with transaction.atomic("file"), connections["file"].cursor() as cursor:
                cursor.execute("INSERT INTO notes (name) VALUES ('waiter')")

    gc.disable()
    try:
        with file.connected(), transaction.atomic("file"):
            waiter = threads.submit(wait_twice)
            assert refused.wait(60)
            file.queue_up(threads, again.set)
            gc.collect()
    finally:
        gc.enable()
    waiter.result()
    assert file.names == ["waiter"]


@pytest.mark.parametrize(
    "statement",
    [
        "INSERT INTO notes (name) VALUES ('a') RETURNING id",
        "\n update notes SET name = 'a'",
        "WITH old AS (SELECT 1) DELETE FROM notes",
        "CREATE TABLE more (id)",
        "PRAGMA wal_checkpoint",
        "BEGIN IMMEDIATE",
    ],
)
def test_no_write_or_checkpoint_runs_without_the_lock(file, statement):
    (lock := WriteLock(file.path)).acquire(deadline=0)
    with file.connected(timeout=0.01) as cursor, pytest.raises(OperationalError, match="database is locked"):
        cursor.execute(statement)
    lock.release()


def test_reading_and_a_backups_transaction_need_no_lock(file):
    (lock := WriteLock(file.path)).acquire(deadline=0)
    with file.connected(timeout=0.01) as cursor:
        cursor.execute("BEGIN DEFERRED")
        assert cursor.execute("WITH one AS (SELECT 1) SELECT * FROM one").fetchall() == [(1,)]
        assert cursor.execute("SELECT count(*) FROM notes").fetchone() == (0,)
        cursor.execute("ROLLBACK")
    lock.release()


def test_a_write_that_returns_rows_is_committed_before_the_lock_is_given_up(file):
    with file.connected() as cursor:
        cursor.execute("INSERT INTO notes (name) VALUES ('a'), ('b'), ('c'), ('d') RETURNING name")
        assert (file.locked, file.names) == (False, list("abcd"))
        assert [cursor.fetchone(), *cursor.fetchmany(2), *cursor] == [("a",), ("b",), ("c",), ("d",)]


@pytest.mark.parametrize("end", ["commit", "rollback", "close"])
def test_the_lock_is_held_until_the_transaction_ends(file, end):
    with file.connected():
        with connections["file"].cursor() as cursor:
            cursor.execute("BEGIN IMMEDIATE")
            cursor.execute("INSERT INTO notes (name) VALUES ('a')")
            with pytest.raises(IntegrityError):
                cursor.execute("INSERT INTO notes (name) VALUES ('a')")
        assert file.locked
        getattr(connections["file"], end)()
        assert (file.locked, file.names) == (False, ["a"] if end == "commit" else [])


def test_a_write_that_another_program_keeps_out_fails_and_frees_the_lock(file):
    with closing(sqlite3.connect(file.path, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(OperationalError, match="database is locked"):
            file.write("a", timeout=0.01)
        assert not file.locked


def test_the_lock_ends_with_its_process(file, threads):
    hold = (
        "import pathlib, sys; from labsite.sqlite.write_lock import WriteLock;"
        "lock = WriteLock(pathlib.Path(sys.argv[1])); lock.acquire(0); print(flush=True); input()"
    )
    with subprocess.Popen([sys.executable, "-c", hold, file.path], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as it:
        it.stdout.readline()
        waiter = file.queue_up(threads, file.write, "a")
        assert file.names == []
        it.kill()
    waiter.result()
    assert file.names == ["a"]
