"""Queueing, claiming and sweeping. Work may be delivered twice or never, so it must be harmless to repeat."""

import logging
from collections.abc import Callable
from datetime import datetime, timedelta

from celery import current_app
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from jobs.models import Job

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 5
RESEND_AFTER = timedelta(seconds=20)
PRESUMED_DEAD_AFTER = timedelta(seconds=120)

Progress = Callable[[int], None]
Work = Callable[[int, Progress], None]


def enqueue(task: str, record_id: int) -> Job:
    """Note the work in the caller's transaction, and tell a worker once that has committed."""
    # Always a new row: one that is still queued could start, and read old data, before this transaction commits.
    job = Job.objects.create(task=task, record_id=record_id)
    transaction.on_commit(lambda: _send(job))
    return job


def perform(job_id: int, work: Work) -> None:
    """Claim the job by a conditional update, do it, and record how it ended."""
    row = Job.objects.filter(pk=job_id)
    claim = {"state": Job.State.RUNNING, "percent": 0, "attempts": F("attempts") + 1, "touched_at": timezone.now()}
    if not row.filter(state=Job.State.QUEUED).update(**claim):
        return
    job = row.get()

    def progress(percent: int) -> None:
        row.update(percent=percent, touched_at=timezone.now())

    try:
        work(job.record_id, progress)
    except Exception as error:
        logger.exception("Job %s failed", job)
        state = Job.State.QUEUED if job.attempts < MAX_ATTEMPTS else Job.State.FAILED
        row.update(state=state, error=f"{type(error).__name__}: {error}"[:2000], touched_at=timezone.now())
    else:
        row.update(state=Job.State.DONE, percent=100, error="", touched_at=timezone.now())


def sweep() -> None:
    """Send again what the broker lost, what failed, and what a dead worker was holding."""
    now = timezone.now()
    _send_again(running_before=now - PRESUMED_DEAD_AFTER, queued_before=now - RESEND_AFTER)


def recover() -> None:
    """Send all unfinished work again at once. Only for a worker that knows it is the only one, as it starts."""
    now = timezone.now()
    _send_again(running_before=now, queued_before=now)


def _send_again(*, running_before: datetime, queued_before: datetime) -> None:
    dead = Q(state=Job.State.RUNNING, touched_at__lt=running_before)
    overdue = Job.objects.filter(dead | Q(state=Job.State.QUEUED, touched_at__lt=queued_before))
    # Read first: on SQLite even an update of no rows waits for the write lock.
    for job in overdue.order_by("id"):
        row = overdue.filter(pk=job.pk)
        if job.attempts >= MAX_ATTEMPTS:
            row.update(state=Job.State.FAILED, error=_("The worker stopped each time it tried."))
        elif row.update(state=Job.State.QUEUED, touched_at=timezone.now()):
            _send(job)


def _send(job: Job) -> None:
    try:
        current_app.send_task(job.task, args=[job.pk], retry=False)
    except Exception:
        logger.warning("The broker did not take job %s; the sweep will send it again", job, exc_info=True)
