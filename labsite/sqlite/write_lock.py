"""A lock between threads and processes that is given in the order of asking, and that ends with its process."""

import fcntl
import os
import tempfile
import time
from contextlib import ExitStack, suppress
from io import FileIO
from pathlib import Path

SHORTEST_PAUSE, LONGEST_PAUSE = 0.0005, 0.01


class WriteLock:
    """`flock` on one file keeps writers apart. It has no order, so they also form a queue.

    Each waiter locks a new file, puts it in the place of the queue's last, and waits until the one that it replaced is
    unlocked. If a waiter dies or two join at the same instant, only the order suffers.
    """

    def __init__(self, database: Path) -> None:
        self._path = database.with_name(f"{database.name}-lock")
        self._last_waiter = database.with_name(f"{database.name}-queue")
        self._file: FileIO | None = None

    @property
    def held(self) -> bool:
        return self._file is not None

    def acquire(self, deadline: float) -> None:
        """Raises TimeoutError once `time.monotonic()` has passed the deadline."""
        file = _open(self._path)
        try:
            if not (self._nobody_waits() and _try_lock(file, fcntl.LOCK_EX)):
                with ExitStack() as place:
                    if ahead := self._join_queue(place):
                        _wait_for_lock(ahead, fcntl.LOCK_SH, deadline)
                    _wait_for_lock(file, fcntl.LOCK_EX, deadline)
        except BaseException:
            file.close()
            raise
        self._file = file

    def release(self) -> None:
        file, self._file = self._file, None
        if file:
            # Closing is not enough if the process has forked meanwhile.
            fcntl.flock(file, fcntl.LOCK_UN)
            file.close()

    def _nobody_waits(self) -> bool:
        with suppress(OSError), FileIO(self._last_waiter) as last:
            return _try_lock(last, fcntl.LOCK_SH)
        return True

    def _join_queue(self, place: ExitStack) -> FileIO | None:
        """Returns the file of the waiter ahead. On a disk too full for a new file, the wait goes on without order."""
        with suppress(OSError):
            ahead = place.enter_context(_open(self._last_waiter))
            descriptor, name = tempfile.mkstemp(dir=self._last_waiter.parent, prefix=f"{self._last_waiter.name}-")
            ours = place.enter_context(FileIO(descriptor))
            os.fchmod(descriptor, 0o644)
            fcntl.flock(ours, fcntl.LOCK_EX)
            Path(name).replace(self._last_waiter)
            return ahead
        return None


def _open(path: Path) -> FileIO:
    """For reading, so that a file that root's backup made still serves the lab's own user."""
    return FileIO(os.open(path, os.O_RDONLY | os.O_CREAT, 0o644))


def _try_lock(file: FileIO, kind: int) -> bool:
    try:
        fcntl.flock(file, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _wait_for_lock(file: FileIO, kind: int, deadline: float) -> None:
    """By asking again and again, since a blocking `flock` has no time-out. A long wait asks less often."""
    began = time.monotonic()
    while not _try_lock(file, kind):
        now = time.monotonic()
        if now >= deadline:
            raise TimeoutError
        time.sleep(min(SHORTEST_PAUSE + (now - began) / 20, LONGEST_PAUSE))
