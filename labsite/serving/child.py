"""The processes that `etalon serve` keeps running: `python -m labsite.serving.child web|worker|schedule`."""

import os
import signal
import sys
import threading
import time
import warnings
from importlib import import_module

import django
from celery.exceptions import SecurityWarning
from django.conf import settings
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from labsite.celery import app

GRACE_SECONDS = 5


def web(host: str, port: str) -> None:
    Granian(
        "labsite.wsgi:application",
        address=host,
        port=int(port),
        interface=Interfaces.WSGI,
        blocking_threads=8,
        websockets=False,
        log_level=LogLevels.error,
        workers_kill_timeout=GRACE_SECONDS - 1,
    ).serve()


def worker() -> None:
    django.setup()
    if settings.ETALON_EMBEDDED:
        # This is the only worker, so whatever is marked as running was held by one that is gone.
        import_module("jobs.services").recover()
    # The worker runs as whoever started the site, and takes only JSON, so Celery's advice to use --uid does not fit.
    warnings.filterwarnings("ignore", "You're running the worker with superuser", SecurityWarning)
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.start(["--quiet", "worker", "--pool=solo", "--concurrency=1", *alone])


def schedule() -> None:
    app.start(["--quiet", "beat"])


def _end_with_the_supervisor() -> None:
    """The supervisor holds the other end of standard input, which closes however the supervisor ends."""
    while os.read(0, 1):
        pass
    os.killpg(0, signal.SIGTERM)
    time.sleep(GRACE_SECONDS)
    os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    threading.Thread(target=_end_with_the_supervisor, daemon=True).start()
    role, *arguments = sys.argv[1:]
    if role == "web":
        web(*arguments)
    else:
        {"worker": worker, "schedule": schedule}[role]()
