"""One lab on PostgreSQL and Redis, run by the commands of docker-compose.yml, and the ways in which it is broken.

No one steps in after a fault, except to start the process that was killed, as its supervisor would. Where a fault must
strike in the middle of a job, the test holds a lock that the job needs at its end.
"""

import re
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psycopg
import pytest
from celery import Celery

from tests.composed import ComposedSite
from tests.conftest import PASSWORD
from tests.labsite.api import test_journey as journey
from tests.live import Client, Site, wait_for
from tests.rest_lab import RestLab, every
from tests.servers import PostgreSQL, Redis, postgresql_programs

PATIENCE = 3


@pytest.fixture(scope="module")
def site(program, tmp_path_factory):
    program("initdb", postgresql_programs())
    program("redis-server")
    with PostgreSQL() as postgresql, Redis() as redis:
        postgresql.new_database("etalon")
        folder = tmp_path_factory.mktemp("composed")
        site = ComposedSite(folder, postgresql, redis, ETALON_PATIENCE=str(PATIENCE), ETALON_LOG="info")
        try:
            yield site.start()
        finally:
            site.stop()


@pytest.fixture(scope="module")
def shared_lab(site):
    admin = site.client("admin") if site.sql("SELECT 1 FROM accounts_lab") else site.set_up(PASSWORD)
    return RestLab(site, admin, PASSWORD)


@pytest.fixture
def lab(shared_lab, site):
    shared_lab.acknowledged.clear()
    yield shared_lab
    assert_whole(site, shared_lab)


def assert_whole(site, lab):
    """Every acknowledged reading is there, and every approval has exactly one certificate and one PDF."""
    wait_for(lambda: not site.sql("SELECT 1 FROM jobs_job WHERE state IN ('queued', 'running')"))
    assert site.sql("SELECT task, error FROM jobs_job WHERE state <> 'done'") == []
    assert lab.lost_readings() == []
    approved = site.sql("SELECT id FROM calibration_session WHERE state = 'approved' ORDER BY id")
    assert site.sql("SELECT session_id FROM certificates_certificate ORDER BY session_id") == approved
    pdfs = site.sql("SELECT id FROM audit_document WHERE media_type = 'application/pdf' ORDER BY id")
    assert site.sql("SELECT pdf_id FROM certificates_certificate ORDER BY pdf_id") == pdfs


def job(site, task, record_id):
    statement = "SELECT id, state, attempts, worker FROM jobs_job WHERE task = %s AND record_id = %s ORDER BY id DESC"
    return dict(zip(["id", "state", "attempts", "worker"], site.sql(statement, task, record_id)[0], strict=True))


@contextmanager
def held_at_its_end(site, task, table, act):
    """`act()` queues a job and gives its record's id. Yields that job once its worker waits to store the result."""
    with site.connect() as holder:
        with site.workers_paused():
            record_id = act()
            holder.execute(f"SELECT 1 FROM {table} WHERE id = %s FOR UPDATE", [record_id])
        waiting = "SELECT 1 FROM pg_stat_activity WHERE %s = ANY(pg_blocking_pids(pid))"
        wait_for(lambda: site.sql(waiting, holder.info.backend_pid))
        yield {**job(site, task, record_id), "record_id": record_id}


def kill_the_worker_of(site, held):
    assert held["state"] == "running"
    site.remove("worker", int(held["worker"].rpartition(":")[2]))
    # PostgreSQL notices that a client is gone only when it next answers, and would first finish the statement.
    site.sql("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE cardinality(pg_blocking_pids(pid)) > 0")
    site.add("worker")


def problems(lab):
    return {problem["code"] for problem in lab.admin.get("status/")["problems"]} - {"no_backup"}


def test_the_main_journey_goes_through_redis_and_two_workers(site, pdf_text):
    assert len(site.processes["worker"]) == 2
    journey.test_readings_become_a_certificate_whose_figures_are_right(site, PASSWORD, pdf_text)
    assert site.redis.client.info("commandstats")["cmdstat_lpush"]["calls"] >= 3
    assert not (site.home / "queue").exists()
    assert not (site.home / "etalon.sqlite3").exists()


def test_the_health_checks_pass_and_the_administrator_sees_every_process(site, lab):
    assert [site.is_healthy(service) for service in ("web", "worker", "schedule")] == [True] * 3
    status = lab.admin.get("status/")
    assert sorted(each["role"] for each in status["processes"] if each["alive"]) == ["schedule", "worker", "worker"]
    assert (status["database"].split()[0], status["queue"]["broker"], problems(lab)) == ("PostgreSQL", "Redis", set())


def test_twenty_racing_approvals_get_twenty_consecutive_numbers(site, lab):
    approvals = [lab.approval(session) for session in [lab.submitted() for _ in range(20)]]
    ((before,),) = site.sql("SELECT count(*) FROM certificates_certificate")
    together = threading.Barrier(20)

    def approve(approval):
        together.wait()
        return lab.qa.post(*approval)["number"]

    with ThreadPoolExecutor(20) as pool:
        numbers = list(pool.map(approve, approvals))
    assert sorted(int(number.rpartition("-")[2]) for number in numbers) == list(range(before + 1, before + 21))
    assert_whole(site, lab)
    renderers = site.sql("SELECT DISTINCT worker FROM jobs_job WHERE task = 'certificates.render'")
    assert len(renderers) >= 2


def test_two_racing_approvals_of_one_session_give_one_certificate(site, lab):
    session = lab.submitted()
    approval = lab.approval(session)
    with ThreadPoolExecutor(2) as pool, site.connect() as holder:
        holder.execute("SELECT 1 FROM calibration_session WHERE id = %s FOR UPDATE", [session["id"]])
        replies = [pool.submit(lab.qa.send, "POST", *approval) for _ in range(2)]
        wait_for(lambda: len(site.sql("SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'")) == 2)
    assert sorted(reply.result().status for reply in replies) == [201, 409]
    assert len(lab.qa.get(f"certificates/?session={session['id']}")["results"]) == 1


def test_a_slow_fit_is_left_to_its_worker_and_taken_over_when_that_is_killed(site, lab):
    session = lab.open(curve_degree=1)
    task, section = "calibration.fit_curve", session["sections"][0]["id"]
    with held_at_its_end(site, task, "calibration_section", lambda: lab.fill(session) and section) as held:
        time.sleep(1.5 * PATIENCE)
        assert job(site, task, section)["attempts"] == 1
        kill_the_worker_of(site, held)
    wait_for(lambda: job(site, task, section)["state"] == "done")
    assert job(site, task, section)["attempts"] == 2
    assert lab.qa.get(f"sessions/{session['id']}/results/")["sections"][0]["curve"]["table"]
    gone = [each["name"] for each in lab.admin.get("status/")["processes"] if not each["alive"]]
    assert held["worker"] in gone


def test_a_worker_killed_in_mid_render_costs_no_number_and_no_pdf(site, lab, pdf_text):
    approval, task = lab.approval(lab.submitted()), "certificates.render"
    with held_at_its_end(site, task, "certificates_certificate", lambda: lab.qa.post(*approval)["id"]) as held:
        kill_the_worker_of(site, held)
    certificate = lab.qa.get(f"certificates/{held['record_id']}/")
    assert certificate["number"] in pdf_text(lab.pdf(certificate))
    assert job(site, task, certificate["id"])["attempts"] == 2


def test_a_task_that_is_delivered_again_during_and_after_its_work_is_done_once(site, lab):
    approval, task = lab.approval(lab.submitted()), "certificates.render"
    with Celery(broker=site.redis.url, set_as_current=False, fixups=[]) as sender:

        def deliver(job_id):
            sender.send_task(task, args=[job_id])
            wait_for(lambda: not site.redis.client.llen("celery"))

        with held_at_its_end(site, task, "certificates_certificate", lambda: lab.qa.post(*approval)["id"]) as held:
            deliver(held["id"])
        first = lab.pdf({"id": held["record_id"]})
        deliver(held["id"])
    site.wait_for_workers()
    assert (lab.pdf({"id": held["record_id"]}), job(site, task, held["record_id"])["attempts"]) == (first, 1)


def test_work_that_redis_forgets_is_sent_again(site, lab):
    approval = lab.approval(lab.submitted())
    with site.workers_paused():
        # A paused worker's last request for a message stands for a second.
        wait_for(lambda: not site.redis.client.info("clients")["blocked_clients"])
        certificate = lab.qa.post(*approval)
        assert site.redis.client.llen("celery") >= 1
        site.redis.client.flushall()
    assert lab.pdf(certificate).startswith(b"%PDF")


def test_the_lab_works_while_redis_is_down_and_goes_back_to_it_afterwards(site, lab):
    site.redis.kill()
    try:
        assert lab.pdf(lab.approve(lab.submitted(curve_degree=1))).startswith(b"%PDF")
        assert problems(lab) == {"broker_down"}
    finally:
        site.redis.start()
    site.wait_for_workers()
    assert lab.pdf(lab.approve(lab.submitted())).startswith(b"%PDF")
    assert problems(lab) == set()
    # Only the schedule has the trail sealed.
    wait_for(lambda: not site.sql("SELECT 1 FROM audit_event WHERE position IS NULL"))


def test_a_redis_that_hangs_does_not_hang_entry(site, lab):
    session = lab.open(curve_degree=1)
    site.redis.process.send_signal(signal.SIGSTOP)
    try:
        lab.fill(session)
    finally:
        site.redis.process.send_signal(signal.SIGCONT)


def test_postgresql_crashing_in_mid_entry_and_mid_render_loses_nothing(site, lab):
    approval, session = lab.approval(lab.submitted()), lab.open()
    before = len(lab.acknowledged)
    with ThreadPoolExecutor(1) as pool:
        entering = pool.submit(lab.keep_entering, session, lambda: False)
        try:
            wait_for(lambda: len(lab.acknowledged) > before + 3)
            certificate = lab.qa.post(*approval)
            wait_for(lambda: job(site, "certificates.render", certificate["id"])["state"] != "queued")
        finally:
            site.postgresql.crash()
    try:
        entering.result()
        assert Client(site.url).send("GET", "/healthz").status == 503
        assert lab.qa.send("GET", "certificates/").status == 503
    finally:
        site.postgresql.start()
    assert lab.pdf(certificate).startswith(b"%PDF")
    assert lab.approve(lab.submitted())["number"] > certificate["number"]
    wait_for(lambda: not problems(lab))


def test_a_backup_made_in_mid_entry_moves_the_lab_to_sqlite_and_back(site, lab, tmp_path):
    lab.pdf(lab.approve(lab.submitted()))
    pdfs = {each["id"]: lab.pdf(each) for each in every(lab.qa, "certificates/")}
    before, session = list(lab.acknowledged), lab.open()
    with ThreadPoolExecutor(1) as pool:
        backup = pool.submit(site.run, "backup", str(tmp_path / "server.zip"))
        lab.keep_entering(session, backup.done)
        assert "Keys: the file holds the secret key and the signing keys" in backup.result()
    assert lab.admin.get("status/")["last_backup"]["file"] == str(tmp_path / "server.zip")

    embedded, server = Site(tmp_path / "embedded"), Site(tmp_path / "server")
    server.environment["DATABASE_URL"] = site.postgresql.new_database("restored")
    embedded.run("restore", str(tmp_path / "server.zip"))
    embedded.run("backup", str(tmp_path / "embedded.zip"))
    server.run("migrate")
    server.run("restore", str(tmp_path / "embedded.zip"))
    server.run("audit")
    assert_same_rows(site, server, "certificates_certificate", "audit_document", "calibration_procedure")
    assert (server.home / "secret.key").read_text() == (site.home / "secret.key").read_text()

    try:
        server.start()
        # Tokens are rows too, so the same clients will do.
        moved = lab.at(server, acknowledged=before)
        assert {id: moved.pdf({"id": id}) for id in pdfs} == pdfs
        assert moved.lost_readings() == []
        assert int(moved.approve(moved.submitted())["number"].rpartition("-")[2]) == len(pdfs) + 1
    finally:
        server.stop()


def assert_same_rows(site, other, *tables):
    for table in tables:
        statement = f"SELECT md5(row::text) FROM {table} AS row ORDER BY id"
        with psycopg.connect(other.environment["DATABASE_URL"]) as connection:
            assert connection.execute(statement).fetchall() == site.sql(statement) != []


def test_the_logs_follow_a_request_to_its_worker_and_hold_no_secret(site, lab):
    route, body, headers = lab.approval(lab.submitted())
    reply = lab.qa.send("POST", route, body, headers)
    id = reply.headers["X-Request-ID"]
    wait_for(lambda: f"[{id}] jobs.services: Job certificates.render {reply.json['id']} is done" in site.output)
    assert f"[{id}] labsite.logs: POST /api/v1/{route} 201" in site.output
    Client(site.url).send("GET", site.setup_url)
    logged = re.sub(r"Set up your lab.*\n.*", "", site.output)
    secrets = [site.postgresql.password, site.redis.password, (site.home / "secret.key").read_text(), PASSWORD]
    secrets += [site.setup_url.split("/")[-2], lab.qa.token]
    assert [secret for secret in secrets if secret in logged] == []


def test_a_worker_that_is_asked_to_stop_finishes_its_job_and_signs_off(site, lab):
    approval, task = lab.approval(lab.submitted()), "certificates.render"
    with held_at_its_end(site, task, "certificates_certificate", lambda: lab.qa.post(*approval)["id"]) as held:
        (worker,) = (each for each in site.processes["worker"] if held["worker"].endswith(f":{each.pid}"))
        worker.terminate()
    assert worker.wait(60) == 0
    site.processes["worker"].remove(worker)
    site.add("worker")
    assert [job(site, task, held["record_id"])[name] for name in ("state", "attempts")] == ["done", 1]
    assert held["worker"] not in [each["name"] for each in lab.admin.get("status/")["processes"]]
