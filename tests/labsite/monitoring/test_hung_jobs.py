import socket
import subprocess

from tests.live import ETALON, wait_for

# A real worker, in which making a certificate hangs. It is ended once the file "end" exists.
WORKER = """
import threading
from datetime import timedelta
from django.conf import settings
from django.core.management import call_command
import certificates.tasks
from jobs import pace

certificates.tasks.render_certificate = lambda *arguments: threading.Event().wait()
pace.hung_after = lambda: timedelta(seconds=1)
pace.ended_after = lambda: timedelta(seconds=1 if (settings.ETALON_HOME / "end").exists() else 600)
call_command("worker")
"""


def queue(site, task):
    site.sql(
        "INSERT INTO jobs_job (task, record_id, state, percent, attempts, error, touched_at)"
        f" VALUES ('{task}', 999, 'queued', 0, 0, '', '2000-01-01 00:00:00')"
    )
    return lambda: site.sql(f"SELECT state, error FROM jobs_job WHERE task = '{task}'")[0]


def test_a_silent_receiver_holds_up_no_other_job_and_a_hung_job_is_named_and_ended(unstarted_site, password):
    site = unstarted_site
    site.environment["ETALON_PATIENCE"] = "12"
    admin = site.start().set_up(password)
    with socket.create_server(("127.0.0.1", 0)) as receiver:
        hook = admin.post("webhooks/", {"name": "ERP", "url": f"http://127.0.0.1:{receiver.getsockname()[1]}/"})
        admin.send("POST", f"webhooks/{hook['id']}/test/")
        receiver.settimeout(90)
        with receiver.accept()[0] as call:
            other = queue(site, "comparisons.render")
            wait_for(lambda: other()[0] == "done")
            call.sendall(b"HTTP/1.1 204 No Content\r\n\r\n")
            wait_for(lambda: site.sql("SELECT status FROM webhooks_attempt"))
    assert site.sql("SELECT status FROM webhooks_attempt") == [(204,)]
    wait_for(lambda: site.sql("SELECT 1 FROM audit_head WHERE position > 0"))  # the schedule's work
    site.stop()

    hung = queue(site, "certificates.render")
    command = [*ETALON, "shell", "--no-imports", "-c", WORKER]
    with subprocess.Popen(command, env=site.environment, stderr=subprocess.PIPE, text=True) as worker:
        try:
            wait_for(lambda: site.sql("SELECT 1 FROM jobs_process WHERE hung_task = 'certificates.render'"))
            check = site.attempt("worker", "--check")
            assert (check.returncode, "hung_job" in check.stderr) == (1, True), check.stderr
            (site.home / "end").touch()
            _output, log = worker.communicate(timeout=90)
        finally:
            worker.kill()
    assert (worker.returncode, "in _perform" in log) == (1, True)
    assert (hung()[0], hung()[1].startswith("It hung")) == ("failed", True)
