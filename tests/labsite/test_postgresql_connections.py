"""Connections to a real PostgreSQL, directly and through PgBouncer."""

import gc
import shutil
import subprocess
import threading
from contextlib import contextmanager, suppress

import psycopg
import pytest
from django.core.management import CommandError
from django.db.backends.signals import connection_created
from django.db.utils import ConnectionHandler

from labsite.database_settings import postgresql_database
from labsite.serving import readiness
from labsite.serving.threads import close_with_its_thread
from tests.live import wait_for
from tests.servers import PostgreSQL, free_port, postgresql_programs


@pytest.fixture(scope="module")
def server(program, django_db_blocker):
    program("initdb", postgresql_programs())
    with PostgreSQL(fsync="off") as server, django_db_blocker.unblock():
        server.new_database("etalon")
        yield server


@pytest.fixture
def pgbouncer(server):
    """Its address. It gives each transaction another of its connections, if it has one."""
    port = free_port()
    (server.folder / "users").write_text(f'"etalon" "{server.password}"')
    (server.folder / "pgbouncer.ini").write_text(
        f"[databases]\netalon = host=127.0.0.1 port={server.port}\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
        "auth_type = scram-sha-256\nauth_file = users\npool_mode = transaction\nserver_round_robin = 1\n"
    )
    url = server.url("etalon").replace(f":{server.port}/", f":{port}/")

    def answers():
        with suppress(psycopg.OperationalError), psycopg.connect(url):
            return True

    # scripts/setup installs it only where there is apt, so it may be missing in CI too.
    program = shutil.which("pgbouncer") or shutil.which("/usr/sbin/pgbouncer") or pytest.skip("no PgBouncer")
    with subprocess.Popen([program, "--quiet", "pgbouncer.ini"], **server.as_user) as process:
        try:
            wait_for(answers)
            yield url
        finally:
            process.kill()


@contextmanager
def connected(url):
    connection = ConnectionHandler({"default": postgresql_database(url)})["default"]
    try:
        yield connection
    finally:
        connection.close()


def test_threads_that_end_leave_no_connection_open(server):
    connections = ConnectionHandler({"default": postgresql_database(server.url("etalon"))})
    together = threading.Barrier(9)

    def request():
        connections["default"].ensure_connection()
        together.wait(60)
        together.wait(60)

    def count():
        return server.execute("SELECT count(*) FROM pg_stat_activity WHERE application_name = 'etalon'").fetchone()[0]

    connection_created.connect(close_with_its_thread)
    gc.disable()
    try:
        for _thread in range(8):
            threading.Thread(target=request).start()
        together.wait(60)
        assert count() == 8
        together.wait(60)
        wait_for(lambda: count() == 0)
    finally:
        gc.enable()
        connection_created.disconnect(close_with_its_thread)


@pytest.mark.parametrize(("options", "jit"), [("", "off"), ("?options=-c%20jit%3Don", "on")])
def test_the_planner_is_set_unless_the_address_has_options(server, options, jit):
    with connected(server.url("etalon") + options) as connection, connection.chunked_cursor() as cursor:
        assert cursor.execute("SELECT current_setting('jit')").fetchone() == (jit,)
        assert isinstance(cursor.cursor, psycopg.ServerCursor)


def test_a_long_list_is_read_through_pgbouncer(pgbouncer):
    with psycopg.connect(pgbouncer) as one, psycopg.connect(pgbouncer) as other:
        assert one.execute("SELECT pg_backend_pid()").fetchone() != other.execute("SELECT pg_backend_pid()").fetchone()
    with connected(pgbouncer) as connection, connection.chunked_cursor() as cursor:
        cursor.execute("SELECT generate_series(1, 4)")
        assert [cursor.fetchmany(1) for _row in range(4)] == [[(1,)], [(2,)], [(3,)], [(4,)]]


@pytest.mark.parametrize(
    ("name", "how", "refusal"),
    [
        ("latin", "ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0", "must name a UTF-8 database"),
        ("standby?options=-c%20default_transaction_read_only%3Don", "", "must name a database that can be written"),
    ],
)
def test_a_database_that_cannot_hold_a_lab_stops_the_start(server, monkeypatch, name, how, refusal):
    server.execute(f"CREATE DATABASE {name.partition('?')[0]} OWNER etalon {how}")
    with connected(server.url(name)) as connection:
        monkeypatch.setattr(readiness, "connection", connection)
        with pytest.raises(CommandError, match=f"^DATABASE_URL {refusal}"):
            readiness.require_working_settings()
