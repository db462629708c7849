from datetime import timedelta
from queue import Empty

import pytest
from django.utils import timezone

from jobs import services
from jobs.models import Job
from jobs.selectors import latest_job
from labsite.celery import app

pytestmark = pytest.mark.django_db


@pytest.fixture
def sent():
    """`sent()` takes all messages from the real broker, and gives the ids of their jobs."""

    def take():
        ids = []
        with app.connection_for_read() as connection, connection.SimpleQueue("celery", no_ack=True) as queue:
            while True:
                try:
                    ids.append(queue.get_nowait().payload[0][0])
                except Empty:
                    return ids

    take()
    return take


def job(state, seconds_ago, attempts=0):
    touched_at = timezone.now() - timedelta(seconds=seconds_ago)
    return Job.objects.create(task="test.work", record_id=7, state=state, attempts=attempts, touched_at=touched_at).pk


def test_a_worker_hears_of_a_job_only_after_the_commit(sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        queued = services.enqueue("test.work", 7)
        assert sent() == []
    assert sent() == [queued.pk]


def test_a_broker_that_is_down_does_not_fail_the_change(monkeypatch, django_capture_on_commit_callbacks):
    def refuse(*args, **kwargs):
        raise ConnectionError

    monkeypatch.setattr(app, "send_task", refuse)
    with django_capture_on_commit_callbacks(execute=True):
        services.enqueue("test.work", 7)
    assert latest_job("test.work", 7).state == "queued"


def test_a_job_delivered_twice_is_done_once_and_shows_its_progress():
    seen = []

    def work(record_id, progress):
        progress(40)
        seen.append(Job.objects.values_list("record_id", "state", "percent").get())

    queued = job("queued", 0)
    services.perform(queued, work)
    services.perform(queued, work)
    assert seen == [(7, "running", 40)]
    assert Job.objects.values_list("state", "percent").get() == ("done", 100)


def test_failing_work_is_tried_five_times_and_then_shows_its_error():
    queued, states = job("queued", 0), []
    for _ in range(6):
        services.perform(queued, lambda record_id, progress: 1 / 0)
        states.append(Job.objects.get().state)
    assert states == ["queued"] * 4 + ["failed"] * 2
    assert Job.objects.values_list("attempts", "error").get() == (5, "ZeroDivisionError: division by zero")


def test_the_sweep_sends_only_what_was_lost_and_sends_it_once(sent):
    lost = [job("queued", 60), job("running", 600, attempts=1)]
    for state, seconds_ago in [("queued", 1), ("running", 60), ("done", 600), ("failed", 600)]:
        job(state, seconds_ago)
    services.sweep()
    services.sweep()
    assert sent() == lost


def test_the_only_worker_takes_up_all_unfinished_work_as_it_starts(sent):
    unfinished = [job("queued", 1), job("running", 1, attempts=1)]
    job("done", 1)
    services.recover()
    assert sent() == unfinished


def test_work_that_kills_its_worker_every_time_is_given_up(sent):
    job("running", 1, attempts=services.MAX_ATTEMPTS)
    services.recover()
    assert (sent(), Job.objects.get().state) == ([], "failed")


def test_the_broker_passes_over_a_file_that_is_half_written_or_emptied(sent, settings):
    queued = job("queued", 60)
    services.sweep()
    for name in ("0-a.draft", "0-b.msg"):
        (settings.ETALON_HOME / "queue" / "celery" / name).touch()
    assert sent() == [queued]
