"""Threads for jobs that wait on another system, so that a slow mail server or receiver holds up no certificate.

A lane does its jobs one by one, in order. Its thread lasts while it has any. What a lane holds when its process ends
is still queued in the database, and the sweep sends it again.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import connection

logger = logging.getLogger(__name__)

_lock = threading.Lock()
_open = threading.Event()
_lanes: dict[str, dict[int, Callable[[], None]]] = {}


@contextmanager
def opened() -> Iterator[None]:
    """Only a worker has lanes. On leaving, each finishes the job that it has begun."""
    _open.set()
    try:
        yield
    finally:
        _open.clear()
        for thread in threading.enumerate():
            if thread.name in _lanes:
                thread.join(30)


def are_open() -> bool:
    return _open.is_set()


def add(lane: str, job_id: int, work: Callable[[], None]) -> None:
    with _lock:
        if lane not in _lanes:
            threading.Thread(target=_drain, args=[lane], name=lane, daemon=True).start()
        _lanes.setdefault(lane, {})[job_id] = work


def job_ids() -> list[int]:
    with _lock:
        return [job_id for jobs in _lanes.values() for job_id in jobs]


def _drain(lane: str) -> None:
    while True:
        with _lock:
            if not (_lanes[lane] and are_open()):
                del _lanes[lane]
                return
            job_id, work = next(iter(_lanes[lane].items()))
        try:
            work()
        except BaseException:
            logger.exception("Job %d could not be claimed or recorded, and will be sent again", job_id)
        finally:
            with _lock:
                del _lanes[lane][job_id]
            connection.close()
