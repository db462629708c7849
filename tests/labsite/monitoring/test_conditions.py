import shutil
import socket
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection, transaction
from django.utils import timezone

from accounts import counters
from audit import sealing
from audit.services import record_event
from jobs import routines
from jobs.models import Process, Routine
from labsite.monitoring.conditions import all_conditions
from labsite.status import status

GB = 1 << 30


def named(code):
    return " ".join(condition.detail for condition in all_conditions() if condition.code == code)


@pytest.mark.parametrize(("free", "size", "low"), [(1, 20, True), (3, 20, False), (3, 500, False), (1, 5, False)])
def test_a_nearly_full_disk_is_named_to_administrators_alone(lab, client, monkeypatch, free, size, low):
    monkeypatch.setattr(shutil, "disk_usage", lambda _folder: SimpleNamespace(free=free * GB, total=size * GB))
    assert ("1.0\xa0GB of 20.0\xa0GB are left" in named("disk_low"), bool(named("disk_low"))) == (low, low)
    assert client.get("/healthz").json() == {"status": "ok"}


def test_health_fails_on_a_database_that_cannot_be_written(admin, client, api):
    rest = api(admin)
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("PRAGMA query_only = 1" if connection.vendor == "sqlite" else "SET transaction_read_only = on")
        try:
            health, refused = client.get("/healthz"), rest.post("/api/v1/customers/", {"name": "New"})
        finally:
            if connection.vendor == "sqlite":
                connection.connection.execute("PRAGMA query_only = 0")
            transaction.set_rollback(True)
    assert (health.status_code, health.json()["code"], refused["Etalon-Condition"]) == (503, "read_only", "read_only")


@pytest.mark.parametrize(
    ("path", "headers", "kind"),
    [("/", {}, "text/html"), ("/", {"HX-Request": "true"}, "application/problem+json")],
)
def test_a_page_says_that_the_database_is_away_and_gives_no_500(lab, client, path, headers, kind):
    def away(*_query):
        raise OperationalError("connection refused")

    client.raise_request_exception = False
    with connection.execute_wrapper(away):
        answer = client.get(path, headers=headers)
    assert (answer.status_code, kind in answer["Content-Type"], "busy or away" in answer.text) == (503, True, True)


def test_health_fails_while_attempts_to_sign_in_cannot_be_counted(lab, client, monkeypatch):
    monkeypatch.setattr(counters, "add", lambda *_count: 1 / 0)
    assert (client.get("/healthz").status_code, bool(named("no_sign_in"))) == (503, True)


def test_a_routine_that_is_late_or_fails_is_named_until_it_has_run(lab, run_jobs, monkeypatch):
    Routine.objects.create(task="audit.seal", due_since=timezone.now() - timedelta(minutes=11))
    assert "Sealing the trail" in named("late_routines")
    with monkeypatch.context() as patch:
        patch.setattr(sealing, "seal", lambda batches: 1 / 0)
        routines.run("audit.seal")
    assert (named("late_routines"), "ZeroDivisionError" in named("failed_routine")) == ("", True)
    routines.run("audit.seal")
    assert (named("failed_routine"), sealing.current_head().position > 0) == ("", True)


def test_a_hung_job_fails_the_check_on_its_own_host_alone(lab):
    for host in (socket.gethostname(), "another"):
        Process.objects.create(name=f"{host}:1", host=host, role="worker", seen_at=timezone.now())
    Process.objects.filter(host="another").update(hung_task="certificates.render")
    call_command("worker", "--check")
    assert "hangs in the worker another:1" in named("hung_job")
    Process.objects.update(hung_task="certificates.render")
    with pytest.raises(CommandError, match="hung_job"):
        call_command("worker", "--check")


def test_a_restored_lab_was_backed_up_when_its_backup_was_made(admin, lab):
    # As release 0.1.0 recorded it.
    changes = {"backup of": [None, "2020-03-01 09:30:00 UTC"], "made by version": [None, "0.1.0"]}
    record_event(actor=None, action="restored", about=lab, changes=changes)
    assert status(admin).last_backup.at.isoformat() == "2020-03-01T09:30:00+00:00"
    assert (named("no_backup"), "more than a week old" in named("old_backup")) == ("", True)
