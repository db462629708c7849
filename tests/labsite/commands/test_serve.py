import os
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.live import Client, wait_for

needs_proc = pytest.mark.skipif(not Path("/proc/self/stat").exists(), reason="it finds the site's processes in /proc")


def parent_of(pid):
    """The parent of a process, or None once it is gone."""
    try:
        state, parent = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:2]
    except OSError:
        return None
    return None if state == "Z" else int(parent)


def children(pid):
    return [int(path.name) for path in Path("/proc").glob("[0-9]*") if parent_of(path.name) == pid]


def family(pid):
    return [member for child in children(pid) for member in (child, *family(child))]


def child(site, role):
    pids = children(site.process.pid)
    return next((pid for pid in pids if Path(f"/proc/{pid}/comm").read_text() == f"etalon-{role}\n"), None)


def healthy(url, host=None):
    try:
        return Client(url).send("GET", "/healthz", headers={"Host": host} if host else None).status == 200
    except OSError:
        return False


def hold_a_job(site, touched_at):
    """As if a worker had died over it for the last time, so that whatever finds it marks it as failed."""
    site.sql(
        "INSERT INTO jobs_job (task, record_id, state, percent, attempts, error, touched_at) "
        f"VALUES ('any', 1, 'running', 0, 5, '', {touched_at})",
    )
    return lambda: not site.sql("SELECT id FROM jobs_job WHERE state != 'failed'")


@needs_proc
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda how: how.name)
def test_no_process_outlives_the_server(live_site, how):
    members = family(live_site.process.pid)
    assert len(members) >= 3
    live_site.process.send_signal(how)
    status = live_site.process.wait(60)
    if how == signal.SIGKILL:
        wait_for(lambda: not any(map(parent_of, members)))
    else:
        assert (status, [member for member in members if parent_of(member)]) == (0, [])
        assert "Traceback" not in live_site.output


@needs_proc
def test_the_schedule_sweeps_and_a_dead_worker_or_web_server_is_replaced(live_site):
    wait_for(hold_a_job(live_site, "'2000-01-01'"))
    wait_for(hold_a_job(live_site, "'2000-01-01'"))  # The worker is past its start now, so this one was swept.

    found = hold_a_job(live_site, "datetime('now')")
    os.kill(child(live_site, "worker"), signal.SIGKILL)
    wait_for(found)
    assert "The worker process ended" in live_site.output

    web = child(live_site, "web")
    its_own = family(web)
    os.kill(web, signal.SIGKILL)
    wait_for(lambda: not any(map(parent_of, its_own)))
    wait_for(lambda: healthy(live_site.url))


def test_a_taken_port_is_named(unstarted_site):
    with socket.create_server(("127.0.0.1", 0), reuse_port=True) as taken:
        port = taken.getsockname()[1]
        finished = unstarted_site.attempt("serve", "--port", str(port))
    assert finished.returncode == 1
    assert f"Port {port} is in use" in finished.stderr


def test_a_lab_is_set_up_by_its_link_and_then_kept_safe(unstarted_site, password):
    live_site = unstarted_site.start(from_nothing=True)
    assert healthy(live_site.url)
    assert not healthy(live_site.url, host="other.example")
    admin = live_site.set_up(password)
    assert admin.get("users/me/")["username"] == "admin"
    assert "has no user 'nobody'" in live_site.attempt("token", "nobody").stderr
    assert "already serving" in live_site.attempt("serve", "--port", "0").stderr
    live_site.stop()

    refused = live_site.attempt("demo", "--port", "0")
    assert refused.returncode == 1
    assert "holds a real lab" in refused.stderr

    live_site.environment["ETALON_HOSTS"] = "lab.example"
    live_site.start()
    assert live_site.setup_url is None
    assert healthy(live_site.url, host="lab.example")
    assert Client(live_site.url, live_site.run("token", "admin")).get("lab/")["name"] == "Test Laboratory"


def test_racing_repeats_of_a_post_act_once_and_a_chunked_body_is_not_dropped(live_site, password):
    admin = live_site.set_up(password)
    body, key = {"name": "Sent eight times"}, {"Idempotency-Key": "one"}
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda _: admin.send("POST", "customers/", body, key), range(8)))
    (customer,) = admin.get("customers/")["results"]
    assert [(reply.status, reply.json) for reply in replies] == [(201, customer)] * 8
    assert sum("Idempotent-Replayed" in reply.headers for reply in replies) == 7

    assert admin.send("PATCH", f"customers/{customer['id']}/", iter([b'{"name": "In chunks"}'])).status == 411
