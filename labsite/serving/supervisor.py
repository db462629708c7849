"""Starts child processes, starts again those that die, and stops them all."""

import logging
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from types import FrameType

from labsite.serving import child

logger = logging.getLogger(__name__)

GRACE_SECONDS = 6
LONGEST_PAUSE_SECONDS = 30
# A fork starts with all that the supervisor has loaded. macOS's own libraries do not survive one.
_PROCESSES = multiprocessing.get_context("fork") if sys.platform == "linux" else multiprocessing.get_context("spawn")


class Child:
    """A process in a group of its own, so that it and whatever it has started end together."""

    def __init__(self, arguments: Sequence[str]) -> None:
        self.role = arguments[0]
        self._arguments = (os.getpid(), *arguments)
        self._pause = 0.5
        self._due: float | None = None
        self._start()

    def _start(self) -> None:
        self._process = _PROCESSES.Process(target=child.run, args=self._arguments, name=self.role)
        self._process.start()
        self._started = time.monotonic()
        self._due = None

    @property
    def alive(self) -> bool:
        return self._process.is_alive()

    def keep_alive(self) -> None:
        now = time.monotonic()
        if self._due is None and not self.alive:
            self.kill()
            soon_after_start = now - self._started < LONGEST_PAUSE_SECONDS
            self._pause = min(2 * self._pause, LONGEST_PAUSE_SECONDS) if soon_after_start else 1
            self._due = now + self._pause
            status = self._process.exitcode
            logger.error("The %s process ended with status %d; starting it in %d s", self.role, status, self._pause)
        elif self._due is not None and now >= self._due:
            self._start()

    def ask_to_stop(self) -> None:
        self._process.terminate()

    def kill(self) -> None:
        if self._due is not None:
            return  # Its group has been cleared, and the number may be someone else's by now.
        assert self._process.pid
        self._process.kill()  # It may be too young to have its group.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.join()


class Supervisor:
    """As a context manager, it turns Ctrl-C, SIGTERM and SIGHUP into `stopping`, and leaves no process behind."""

    def __init__(self) -> None:
        self._children: list[Child] = []
        self._signals = 0

    def __enter__(self) -> "Supervisor":
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._count_signal)
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup
            signal.signal(signal.SIGHUP, self._count_signal)
        return self

    def __exit__(self, *_error: object) -> None:
        for each in self._children:
            each.ask_to_stop()
        deadline = time.monotonic() + GRACE_SECONDS
        while any(each.alive for each in self._children) and time.monotonic() < deadline and self._signals < 2:
            time.sleep(0.05)
        for each in self._children:
            each.kill()

    @property
    def stopping(self) -> bool:
        return self._signals > 0

    def start(self, *arguments: str) -> Child:
        self._children.append(Child(arguments))
        return self._children[-1]

    def watch(self) -> None:
        while not self.stopping:
            for each in self._children:
                each.keep_alive()
            time.sleep(0.2)

    def _count_signal(self, _number: int, _frame: FrameType | None) -> None:
        self._signals += 1
