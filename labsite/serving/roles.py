"""The three kinds of process. Each runs until it is told to stop."""

import os
import sys
import warnings
from typing import Any

from celery.exceptions import SecurityWarning
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from labsite import loading
from labsite.celery import app

THREADS = 8


def web(host: str, port: int, *, processes: int, grace_seconds: int) -> None:
    Granian(
        "labsite.wsgi:application",
        address=host,
        port=port,
        interface=Interfaces.WSGI,
        workers=processes,
        blocking_threads=THREADS,
        websockets=False,
        log_level=LogLevels.error,
        respawn_failed_workers=processes > 1,
        workers_kill_timeout=grace_seconds,
    ).serve()


def load_tasks() -> None:
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    with loading.for_good():
        app.loader.import_default_modules()


def worker() -> None:
    """One job at a time, in this process. For more, start more."""
    # The worker runs as whoever started it, and takes only JSON, so Celery's advice to use --uid does not fit.
    warnings.filterwarnings("ignore", "You're running the worker with superuser", SecurityWarning)
    load_tasks()
    alone: dict[str, Any] = {"without_gossip": True, "without_mingle": True, "without_heartbeat": True}
    # If Redis goes away during an acknowledgement, Celery's event loop drops the socket and never listens again.
    celery = app.Worker(pool_cls="solo", concurrency=1, quiet=True, use_eventloop=False, **alone)
    celery.start()
    sys.exit(celery.exitcode)


def schedule() -> None:
    load_tasks()
    app.start(["--quiet", "beat"])
