"""What a process that `etalon serve` keeps running does. It may be a fork of the supervisor, or a new interpreter."""

import os
import signal
import threading
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import django
from django.apps import apps
from django.conf import settings

from labsite.serving import roles

GRACE_SECONDS = 5


def run(supervisor: int, role: str, *arguments: str) -> None:
    _part_from_the_supervisor(role)
    threading.Thread(target=_end_with, args=[supervisor], daemon=True).start()
    if role == "web":
        roles.web(arguments[0], int(arguments[1]), processes=1, grace_seconds=GRACE_SECONDS - 1)
    else:
        _in_the_background(role)


def _part_from_the_supervisor(role: str) -> None:
    os.setsid()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
    # Standard output is for the supervisor's announcement.
    os.dup2(2, 1)
    # A fork has the supervisor's command line, so only this name tells them apart in `top`.
    with suppress(OSError):
        Path("/proc/self/comm").write_text(f"etalon-{role}")


def _in_the_background(role: str) -> None:
    if not apps.ready:
        django.setup()
    if role == "worker" and settings.ETALON_EMBEDDED:
        # This is the only worker, so whatever is marked as running was held by one that is gone.
        import_module("jobs.services").recover()
    import_module("labsite.serving.background").run(role)


def _end_with(supervisor: int) -> None:
    """However the supervisor ends, its children get another parent."""
    while os.getppid() == supervisor:
        time.sleep(0.2)
    os.killpg(0, signal.SIGTERM)
    time.sleep(GRACE_SECONDS)
    os.killpg(0, signal.SIGKILL)
