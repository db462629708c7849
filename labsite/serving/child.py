"""The processes that `etalon serve` keeps running: `python -m labsite.serving.child web|worker|schedule`."""

import os
import signal
import sys
import threading
import time
from importlib import import_module

import django
from django.conf import settings

from labsite.serving import roles

GRACE_SECONDS = 5


def _in_the_background(role: str) -> None:
    django.setup()
    if role == "worker" and settings.ETALON_EMBEDDED:
        # This is the only worker, so whatever is marked as running was held by one that is gone.
        import_module("jobs.services").recover()
    import_module("labsite.serving.background").run(role)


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
        roles.web(arguments[0], int(arguments[1]), processes=1, grace_seconds=GRACE_SECONDS - 1)
    else:
        _in_the_background(role)
