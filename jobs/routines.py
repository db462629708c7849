"""Work by the clock. A routine that has been called for waits until it is done, and is not queued again meanwhile.

So none is dropped under a backlog, none piles up while there is no worker, and no host's clock is compared with
another's.
"""

import logging
from datetime import timedelta

from celery import beat, current_app
from django.db import Error, connection
from django.db.models import Q
from django.db.models.functions import Coalesce, Now

from jobs import in_hand, pace
from jobs.models import Process, Routine
from jobs.selectors import live_processes, messages_waiting
from jobs.services import described

logger = logging.getLogger(__name__)

RUN_TASK = "jobs.run_routine"


class Scheduler(beat.Scheduler):
    # Celery's own would connect to the broker first, and wait for as long as that is down.
    producer = None  # type: ignore[assignment]

    def apply_entry(self, entry: beat.ScheduleEntry, producer: object = None) -> None:
        try:
            call_for(str(entry.task))
        except Exception as error:
            # The next turn tries again. A database that cannot be used is reported by `jobs.presence`.
            logger.log(logging.INFO if isinstance(error, Error) else logging.WARNING, "%s waits: %s", entry.task, error)
            connection.close()


def call_for(task: str) -> None:
    Routine.objects.get_or_create(task=task)
    row = Routine.objects.filter(task=task)
    if (row.filter(sent_at=None).exists() or _seems_lost(task)) and row.update(
        due_since=Coalesce("due_since", Now()), sent_at=Now()
    ):
        try:
            current_app.send_task(RUN_TASK, args=[task], retry=False)
        except Exception:
            row.update(sent_at=None)
            raise


def run(task: str) -> None:
    """For a worker."""
    row = Routine.objects.filter(task=task)
    error = ""
    with in_hand.holding(in_hand.Piece(task, row)):
        try:
            current_app.tasks[task]()
        except Exception as cause:
            logger.exception("The routine %s failed", task)
            error = described(cause)
        row.update(due_since=None, sent_at=None, error=error)


def _seems_lost(task: str) -> bool:
    """Its message is in no queue; or workers run, and have not come to it for so long that it may not be."""

    def sent_before(span: timedelta) -> bool:
        # A time in the future means that the database's clock was set back.
        return Routine.objects.filter(Q(sent_at__lt=pace.ago(span)) | Q(sent_at__gt=Now()), task=task).exists()

    if not sent_before(pace.lost_after()):
        return False
    if messages_waiting() == 0:
        return True
    return sent_before(pace.ended_after()) and live_processes().filter(role=Process.Role.WORKER).exists()
