"""On PostgreSQL, an approval and a correction of a standard in its chain take turns."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from calibration.findings import findings
from certificates import services
from instruments.services import save_standard_certificate
from tests.live import wait_for
from tests.servers import postgresql_programs
from tests.traceability.weights import own_weight, rows, weighing

IS_ON_POSTGRESQL = connection.vendor == "postgresql"


@pytest.mark.skipif(IS_ON_POSTGRESQL, reason="the race runs directly")
def test_the_race_is_run_on_a_postgresql_server(program):
    program("initdb", postgresql_programs())
    command = [sys.executable, "-m", "tests.servers", sys.executable, "-m", "pytest", "-q", __file__]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, "3 passed" in done.stdout) == (0, True), done.stdout + done.stderr


def on_its_own_connection(step):
    try:
        return step()
    finally:
        connection.close()


def someone_waits_for_a_lock():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
        )
        return cursor.fetchone()[0] > 0


@pytest.mark.skipif(not IS_ON_POSTGRESQL, reason="SQLite has one writer at a time")
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("has_lock", "depth"), [(False, 1), (True, 1), (True, 2)])
def test_work_that_is_approved_on_the_old_figures_is_in_the_incident(bench, weight, monkeypatch, has_lock, depth):
    """Without the lock it escapes, which shows that this test makes the race."""
    session = bench.submit(weighing(bench, weight if depth == 1 else own_weight(bench, weight)[0], 100))
    seen = {"version": session.version, "acknowledge": [finding.id for finding in findings(session)]}
    is_uncommitted, may_commit = threading.Event(), threading.Event()

    def pause(_instrument):
        is_uncommitted.set()
        assert may_commit.wait(60)

    def correct():
        mended = {"certificate": weight.certificates.get(), "values": rows("100.0050"), "reason": "Mistyped"}
        save_standard_certificate(actor=bench.qa, **mended)

    monkeypatch.setattr(services, "note_last_certificate", pause)
    if not has_lock:
        monkeypatch.setattr(services, "lock_standards", lambda: None)
    with ThreadPoolExecutor(2) as pool:
        approval = pool.submit(
            on_its_own_connection, lambda: services.approve_session(actor=bench.qa, session=session, **seen)
        )
        assert is_uncommitted.wait(60)
        correction = pool.submit(on_its_own_connection, correct)
        wait_for(lambda: correction.done() or someone_waits_for_a_lock())
        was_kept_waiting = not correction.done()
        may_commit.set()
        certificate, _nothing = approval.result(), correction.result()
    bench.run_jobs()
    assert (was_kept_waiting, certificate.effects.exists()) == (has_lock, has_lock)
