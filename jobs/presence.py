"""The threads by which a worker or a schedule shows that it lives, and looks for work that was lost.

Every such process sweeps, and not through the broker, so recovery hangs on no single process and on no message.
"""

import logging
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from importlib import metadata

from celery import current_app
from django.db import Error, connection
from django.db.models.functions import Now

from jobs import in_hand, lanes, pace, watchdog
from jobs.models import Job, Process
from jobs.selectors import messages_waiting
from jobs.services import is_busy, keep_claims, process_name, sweep

logger = logging.getLogger(__name__)

REMEMBERED_FOR = timedelta(days=1)


@contextmanager
def present(role: Process.Role) -> Iterator[None]:
    leaving = threading.Event()
    threads = [threading.Thread(target=_attend, args=[role, leaving], daemon=True)]
    if role == Process.Role.WORKER:
        threads.append(threading.Thread(target=_stand_in_for_the_broker, args=[leaving], daemon=True))
        threads.append(threading.Thread(target=watchdog.watch, args=[leaving], daemon=True))
    for thread in threads:
        thread.start()
    try:
        with lanes.opened():
            yield
    finally:
        leaving.set()
        for thread in threads:
            thread.join(2)


def forget_the_departed() -> None:
    Process.objects.filter(seen_at__lt=pace.ago(REMEMBERED_FOR)).delete()


def _attend(role: Process.Role, leaving: threading.Event) -> None:
    ours = Process.objects.filter(name=process_name())
    facts = {"host": socket.gethostname(), "role": role, "version": metadata.version("etalon"), "started_at": Now()}
    known = failing = False
    while not leaving.is_set():
        try:
            hung = in_hand.stalled_for(pace.hung_after())
            news = {"seen_at": Now(), "hung_task": hung.task if hung else ""}
            if not (known and ours.update(**news)):
                # A container that is started again has the name that it had before.
                Process.objects.update_or_create(name=process_name(), defaults=facts | news)
                known = True
            keep_claims()
            sweep()
            failing = False
        except Exception as error:
            if not failing:
                logger.warning("The %s cannot reach the database, and keeps trying: %s", role, error)
            failing = True
            connection.close()
        leaving.wait(pace.pulse().total_seconds())
    with suppress(Error):
        ours.delete()
    connection.close()


def _stand_in_for_the_broker(leaving: threading.Event) -> None:
    """Approval waits for a session's curve and checks, so a worker that hears nothing reads the table instead."""
    while not leaving.wait(pace.pulse().total_seconds()):
        try:
            while not leaving.is_set() and (job := undelivered_job()):
                current_app.tasks[job.task](job.pk)
        except Exception as error:
            if not isinstance(error, Error):  # which the other thread reports
                logger.exception("A job could not be taken from the table")
            connection.close()


def undelivered_job() -> Job | None:
    """The oldest, if the broker is down; or if it has waited long and this worker is idle, as on a dead connection."""
    waiting = Job.objects.filter(state=Job.State.QUEUED, error="").order_by("id")
    if is_busy() or not waiting.exists():
        return None
    if messages_waiting() is not None:
        waiting = waiting.filter(queued_at__lt=pace.ago(2 * pace.dead_after()))
    return waiting.filter(task__in=list(current_app.tasks)).exclude(pk__in=lanes.job_ids()).first()
