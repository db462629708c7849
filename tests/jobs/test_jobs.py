from datetime import timedelta
from queue import Empty

import pytest
from django.utils import timezone

from jobs import presence, routines, services
from jobs.models import Job, Routine
from jobs.selectors import failed_jobs, latest_job
from jobs.tracing import request_id, traced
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


def job(state, seconds_ago, **more):
    touched_at = timezone.now() - timedelta(seconds=seconds_ago)
    return Job.objects.create(task="test.work", record_id=7, state=state, touched_at=touched_at, **more).pk


def age(seconds):
    Job.objects.update(touched_at=timezone.now() - timedelta(seconds=seconds))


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


def test_an_error_that_is_no_exception_fails_the_job_too():
    class Fatal(BaseException):
        pass

    def work(record_id, progress):
        raise Fatal("no font")

    services.perform(job("queued", 0, attempts=4), work)
    assert Job.objects.values_list("state", "error").get() == ("failed", "Fatal: no font")


def test_a_routine_waits_in_the_queue_once_however_long_no_worker_comes(sent):
    app.loader.import_default_modules()
    for _turn in range(3):
        routines.call_for("audit.seal")
        Routine.objects.update(sent_at=timezone.now() - timedelta(days=1))
    assert sent() == ["audit.seal"]
    app.tasks[routines.RUN_TASK]("audit.seal")
    assert Routine.objects.values_list("due_since", "error").get() == (None, "")
    routines.call_for("audit.seal")
    assert sent() == ["audit.seal"]


@pytest.mark.parametrize(("seconds_ago", "again"), [(1, []), (21, ["audit.seal"]), (-3600, ["audit.seal"])])
def test_a_routine_that_the_broker_lost_is_sent_again_even_if_the_clock_was_set_back(sent, seconds_ago, again):
    routines.call_for("audit.seal")
    sent()
    Routine.objects.update(sent_at=timezone.now() - timedelta(seconds=seconds_ago))
    routines.call_for("audit.seal")
    assert sent() == again


def test_the_sweep_sends_only_what_was_lost_and_sends_it_once(sent):
    lost = [job("queued", 60), job("running", 600, attempts=1)]
    for state, seconds_ago in [("queued", 1), ("running", 30), ("done", 600), ("failed", 600)]:
        job(state, seconds_ago)
    services.sweep()
    services.sweep()
    assert sorted(sent()) == lost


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


def test_a_long_queue_is_not_sent_again_however_late_it_is(sent):
    waiting = [job("queued", 60) for _ in range(3)]
    for _ in range(4):
        services.sweep()
        age(60)
    assert sent() == waiting


@pytest.mark.parametrize(("failures", "seconds"), [(1, 20), (2, 60), (3, 300), (4, 1800)])
def test_the_wait_grows_with_each_failure(sent, failures, seconds):
    job("queued", seconds - 10, attempts=failures, error="OSError")
    due = job("queued", seconds + 1, attempts=failures, error="OSError")
    services.sweep()
    assert sent() == [due]


@pytest.mark.parametrize(("beats", "state"), [(True, "running"), (False, "queued")])
def test_slow_work_is_left_alone_only_while_its_worker_shows_signs_of_life(beats, state):
    seen = []

    def work(record_id, progress):
        age(600)
        if beats:
            services.keep_claims()
        services.sweep()
        seen.append(Job.objects.get().state)

    services.perform(job("queued", 0), work)
    assert seen == [state]


def test_an_attempt_that_was_given_up_for_dead_cannot_undo_the_next():
    def overtaken(record_id, progress):
        age(600)
        services.sweep()
        services.perform(queued, lambda record_id, progress: None)
        progress(5)
        raise OSError

    queued = job("queued", 0)
    services.perform(queued, overtaken)
    assert Job.objects.values_list("state", "percent", "attempts", "error").get() == ("done", 100, 2, "")


def test_an_error_that_no_database_could_store_is_recorded_all_the_same(caplog):
    # pytest-xdist cannot pass on a captured log that holds such text.
    caplog.set_level("CRITICAL", logger="jobs.services")

    def work(record_id, progress):
        raise ValueError("a\0b\ud800")

    services.perform(job("queued", 0), work)
    assert Job.objects.get().error == "ValueError: ab?"


def test_work_runs_under_the_id_of_the_request_that_queued_it():
    seen = []
    with traced("request-1"):
        queued = services.enqueue("test.work", 7)
    services.perform(queued.pk, lambda record_id, progress: seen.append(request_id.get()))
    assert (seen, request_id.get()) == (["request-1"], "")


def test_a_failure_is_no_longer_listed_once_the_work_is_queued_again():
    failed = job("failed", 0)
    assert [each.pk for each in failed_jobs()] == [failed]
    services.enqueue("test.work", 7)
    assert not failed_jobs()


def test_an_idle_worker_takes_a_job_from_the_table_only_when_the_broker_has_failed_it(monkeypatch):
    app.loader.import_default_modules()
    queued = Job.objects.create(task="certificates.render", record_id=7)
    assert presence.undelivered_job() is None
    with monkeypatch.context() as patch:
        patch.setattr(presence, "messages_waiting", lambda: None)
        assert presence.undelivered_job() == queued
    Job.objects.update(queued_at=timezone.now() - timedelta(minutes=3))
    assert presence.undelivered_job() == queued
