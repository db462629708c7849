"""Ending a worker whose job hangs. A thread cannot be stopped, so the process ends, to be started again."""

import faulthandler
import logging
import os
import threading
from typing import NoReturn

from django.db.models.functions import Now
from django.utils.translation import gettext as _

from jobs import in_hand, pace
from jobs.models import Job, Process, Routine
from jobs.services import process_name

logger = logging.getLogger(__name__)

SECONDS_TO_RECORD = 25
# By its number, since Celery replaces `sys.stderr` with an object that has no file.
STDERR = 2


def watch(leaving: threading.Event) -> None:
    """Until `leaving` is set. It touches the database only at the end, so a database that hangs cannot hold it."""
    while not leaving.is_set():
        # This timer needs no Python, so it also ends native code that keeps every other thread from running.
        faulthandler.dump_traceback_later(
            (pace.ended_after() + pace.dead_after()).total_seconds(), file=STDERR, exit=True
        )
        if piece := in_hand.stalled_for(pace.ended_after()):
            _end(piece)
        leaving.wait(pace.pulse().total_seconds())
    faulthandler.cancel_dump_traceback_later()


def _end(piece: in_hand.Piece) -> NoReturn:
    """The job is given up at once, or each further attempt would stop the worker for as long again."""
    # The job may hold a lock that recording needs.
    faulthandler.dump_traceback_later(SECONDS_TO_RECORD, file=STDERR, exit=True)
    try:
        seconds = pace.ended_after().total_seconds()
        logger.error("%s has made no progress for %d s, so this worker ends. Its threads:", piece.task, seconds)
        faulthandler.dump_traceback(STDERR)
        error = _("It hung: it made no progress for %d s, and was ended. The worker's log shows where.") % seconds
        if piece.row.model is Job:
            piece.row.update(state=Job.State.FAILED, error=error, touched_at=Now())
        else:
            Routine.objects.filter(task=piece.task).update(due_since=None, sent_at=None, error=error)
        Process.objects.filter(name=process_name()).delete()
    finally:
        os._exit(1)
