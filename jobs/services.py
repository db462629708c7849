"""Queueing, claiming and sweeping. Work may be delivered twice or never, so it must be harmless to repeat."""

import logging
import os
import socket
import threading
from collections.abc import Callable
from datetime import timedelta

from celery import current_app
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from jobs import in_hand, lanes, pace
from jobs.models import Job
from jobs.selectors import failed_jobs, messages_waiting
from jobs.tracing import request_id, traced

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = len(pace.BACK_OFF) + 1

Progress = Callable[[int], None]
Work = Callable[[int, Progress], None]

# The libraries that draw and typeset are not made for two threads.
_one_at_a_time = threading.RLock()


def process_name() -> str:
    return f"{socket.gethostname()}:{os.getpid()}"


def enqueue(task: str, record_id: int) -> Job:
    """Note the work in the caller's transaction, and tell a worker once that has committed."""
    # Always a new row: one that is still queued could start, and read old data, before this transaction commits.
    job = Job.objects.create(task=task, record_id=record_id, request_id=request_id.get())
    transaction.on_commit(lambda: _send(job))
    return job


def perform(job_id: int, work: Work, lane: Callable[[int], str] | None = None) -> None:
    """Claim the job by a conditional update, do it, and record how it ended.

    Work that waits on another system gives `lane`, which names the lane for a record's id.
    """
    if not (lane and lanes.are_open()):
        with _one_at_a_time:
            _perform(job_id, work)
    elif job := Job.objects.filter(pk=job_id, state=Job.State.QUEUED).first():
        lanes.add(lane(job.record_id), job_id, lambda: _perform(job_id, work, in_a_lane=True))


def _perform(job_id: int, work: Work, in_a_lane: bool = False) -> None:
    waiting = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
    if not (job := waiting.first()):
        return
    attempt = job.attempts + 1
    claim = {"state": Job.State.RUNNING, "percent": 0, "attempts": attempt, "worker": process_name()}
    if not waiting.filter(attempts=job.attempts).update(**claim, touched_at=Now()):
        return
    ours = _attempt(job_id, attempt)
    piece = in_hand.Piece(job.task, ours, in_a_lane)

    def progress(percent: int) -> None:
        piece.note_progress()
        ours.update(percent=percent, touched_at=Now())

    with traced(job.request_id), in_hand.holding(piece):
        try:
            work(job.record_id, progress)
        except BaseException as error:  # such as WeasyPrint's FatalURLFetchingError, which is no Exception
            logger.exception("Job %s failed at attempt %d", job, attempt)
            state = Job.State.QUEUED if attempt < MAX_ATTEMPTS else Job.State.FAILED
            ours.update(state=state, error=described(error), touched_at=Now())
            if isinstance(error, KeyboardInterrupt | SystemExit):
                raise
        else:
            logger.info("Job %s is done", job)
            # Even if it was given up for dead meanwhile: the work is done.
            Job.objects.filter(pk=job_id).update(state=Job.State.DONE, percent=100, error="", touched_at=Now())


def is_busy() -> bool:
    return any(not piece.in_a_lane for piece in in_hand.pieces())


def keep_claims() -> None:
    """Say that this process is still at its work, so that a slow job is not taken for a dead one."""
    for piece in in_hand.pieces():
        if piece.row.model is Job:
            piece.row.update(touched_at=Now())


@transaction.atomic
def retry(job: Job) -> bool:
    """Give a job that has failed a fresh set of attempts. False if it is not a failed one."""
    fresh = {"state": Job.State.QUEUED, "attempts": 0, "percent": 0, "error": "", "request_id": request_id.get()}
    if not Job.objects.filter(pk=job.pk, state=Job.State.FAILED).update(**fresh, queued_at=Now(), touched_at=Now()):
        return False
    transaction.on_commit(lambda: _send(job))
    return True


def retry_after_mending(cause: type[Exception]) -> None:
    """Try again at once all jobs whose last attempt raised `cause`, whether they were given up or not."""
    stopped_by_it = Q(error__startswith=f"{cause.__name__}:")
    Job.objects.filter(stopped_by_it, state=Job.State.QUEUED).update(state=Job.State.FAILED)
    for job in failed_jobs().filter(stopped_by_it).reverse():
        retry(job)


def sweep() -> None:
    """Send again what a dead worker was holding, what failed, and what the broker lost."""
    due = Q(state=Job.State.RUNNING, touched_at__lt=pace.ago(pace.dead_after()))
    for failures, factor in enumerate(pace.BACK_OFF, 1):
        rested = Q(attempts=failures, touched_at__lt=pace.ago(factor * pace.lost_after()))
        due |= Q(state=Job.State.QUEUED) & ~Q(error="") & rested
    _send_again(Job.objects.filter(due))
    sent = Job.objects.filter(state=Job.State.QUEUED, error="")
    overdue = sent.filter(touched_at__lt=pace.ago(pace.lost_after()))
    # In a long queue jobs are late without being lost, and sending them all again would only make it longer.
    if overdue.exists() and (messages := messages_waiting()) is not None and messages < sent.count():
        _send_again(overdue)


def recover() -> None:
    """Send all unfinished work again at once. Only for a worker that knows it is the only one, as it starts."""
    unfinished = Job.objects.filter(state__in=[Job.State.RUNNING, Job.State.QUEUED])
    _send_again(unfinished.filter(touched_at__lte=pace.ago(timedelta())))


def _attempt(job_id: int, attempt: int) -> QuerySet[Job]:
    """The job, for as long as no later attempt has taken it over."""
    return Job.objects.filter(pk=job_id, attempts=attempt, state=Job.State.RUNNING)


def _send_again(overdue: QuerySet[Job]) -> None:
    # Read first: on SQLite even an update of no rows waits for the write lock.
    for job in overdue.order_by("id"):
        row = overdue.filter(pk=job.pk)
        if job.attempts >= MAX_ATTEMPTS:
            row.update(state=Job.State.FAILED, error=_("The worker stopped each time it tried."))
            continue
        error = "" if job.state == Job.State.RUNNING else F("error")
        if row.update(state=Job.State.QUEUED, error=error, touched_at=Now()) and not _send(job):
            return


def _send(job: Job) -> bool:
    try:
        current_app.send_task(job.task, args=[job.pk], retry=False)
    except Exception as error:
        logger.warning("The broker did not take job %s, which will be sent again: %s", job, error)
        return False
    return True


def described(error: BaseException) -> str:
    """As text that any database can store."""
    return f"{type(error).__name__}: {error}".replace("\0", "").encode(errors="replace").decode()[:2000]
