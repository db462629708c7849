from datetime import timedelta
from importlib import metadata

import pytest
from django.utils import timezone

from accounts import mail
from audit.models import Event
from audit.services import record_event
from jobs.models import Job, Process
from labsite.backups.saving import ACTION
from labsite.status import status


def process(role, seconds_ago=0, version=None):
    seen_at = timezone.now() - timedelta(seconds=seconds_ago)
    version = version or metadata.version("etalon")
    return Process.objects.create(name=f"host:{Process.objects.count()}", role=role, version=version, seen_at=seen_at)


def problems(admin):
    return {problem["code"] for problem in status(admin).problems}


@pytest.fixture
def failed(db):
    error = "OSError: <b>smtp://lab:hunter2-hunter2@mail</b> refused"
    return Job.objects.create(task="certificates.render", record_id=9, state="failed", attempts=5, error=error)


def test_what_needs_attention_is_named_until_it_is_mended(admin, lab, monkeypatch):
    process("worker", seconds_ago=61)
    assert problems(admin) == {"no_worker", "no_schedule", "no_backup"}
    process("worker")
    process("schedule")
    record_event(actor=None, action=ACTION, about=lab, changes={name: [None, "x"] for name in ("file", "size", "keys")})
    assert problems(admin) == set()
    process("worker", version="0.0.1")
    Job.objects.create(task="any", record_id=1, queued_at=timezone.now() - timedelta(minutes=11))
    assert problems(admin) == {"mixed_versions", "slow_queue"}
    next_week = timezone.now() + timedelta(days=8)
    monkeypatch.setattr(timezone, "now", lambda: next_week)
    assert "old_backup" in problems(admin)


def test_the_page_shows_a_failure_as_text_without_its_secret_and_retries_it(client, admin, failed):
    client.force_login(admin)
    page = client.get("/status/").text
    assert "&lt;b&gt;smtp://lab:[hidden]@mail" in page
    assert "1 job has failed" in page
    assert "The job is queued again" in client.post(f"/status/jobs/{failed.pk}/retry/", follow=True).text
    assert Job.objects.values_list("state", "attempts", "error").get() == ("queued", 0, "")
    assert Event.objects.filter(action="tried again", actor="admin").count() == 1
    assert "nothing to try again" in client.post(f"/status/jobs/{failed.pk}/retry/", follow=True).text


def test_a_rest_client_sees_the_same_and_retries_all(api, admin, failed):
    answer = api(admin).get("/api/v1/status/").json()
    assert ([job["id"] for job in answer["troubled_jobs"]], answer["queue"]["failed"]) == ([failed.pk], 1)
    retried = api(admin).post("/api/v1/status/jobs/retry/")
    assert (retried.status_code, retried.json()["queue"]["failed"], retried.json()["queue"]["waiting"]) == (202, 0, 1)
    assert api(admin).post(f"/api/v1/status/jobs/{failed.pk}/retry/").status_code == 409
    assert api(admin).post(f"/api/v1/status/jobs/{10**30}/retry/").status_code == 404


def test_mail_counts_as_unsent_until_a_worker_has_sent_it(admin, settings, run_jobs):
    settings.EMAIL_HOST = "127.0.0.1"
    mail.send_later(to=["owner@example.org"], subject="Ready", body="It is.", key="one")
    assert (status(admin).mail.unsent, status(admin).mail.last_sent_at) == (1, None)
    run_jobs()
    assert (status(admin).mail.unsent, bool(status(admin).mail.last_sent_at)) == (0, True)


@pytest.mark.parametrize("who", ["technician", "qa", "customer_user"])
def test_it_is_for_administrators_alone(api, client, request, failed, who):
    user = request.getfixturevalue(who)
    client.force_login(user)
    steps = ["status/jobs/retry/", f"status/jobs/{failed.pk}/retry/"]
    replies = [client.get("/status/"), api(user).get("/api/v1/status/")]
    replies += [reply for step in steps for reply in (client.post(f"/{step}"), api(user).post(f"/api/v1/{step}"))]
    assert {reply.status_code for reply in replies} <= {403, 404}
    assert Job.objects.get().state == "failed"
