"""Starts child processes, starts again those that die, and stops them all."""

import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from types import FrameType

logger = logging.getLogger(__name__)

GRACE_SECONDS = 6
LONGEST_PAUSE_SECONDS = 30


class Child:
    """A process in a group of its own, so that it and whatever it has started end together."""

    def __init__(self, arguments: Sequence[str], environment: Mapping[str, str]) -> None:
        self.role = arguments[0]
        # -P keeps a stray folder in the working directory from standing in for one of our packages.
        self._command = [sys.executable, "-P", "-m", "labsite.serving.child", *arguments]
        self._environment = environment
        self._pause = 0.5
        self._due: float | None = None
        self._start()

    def _start(self) -> None:
        self._process = subprocess.Popen(
            self._command, env=self._environment, stdin=subprocess.PIPE, stdout=sys.stderr, start_new_session=True
        )
        self._started = time.monotonic()
        self._due = None

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def keep_alive(self) -> None:
        now = time.monotonic()
        if self._due is None and not self.alive:
            self.kill()
            soon_after_start = now - self._started < LONGEST_PAUSE_SECONDS
            self._pause = min(2 * self._pause, LONGEST_PAUSE_SECONDS) if soon_after_start else 1
            self._due = now + self._pause
            status = self._process.returncode
            logger.error("The %s process ended with status %d; starting it in %d s", self.role, status, self._pause)
        elif self._due is not None and now >= self._due:
            self._start()

    def ask_to_stop(self) -> None:
        self._process.terminate()

    def kill(self) -> None:
        if self._due is not None:
            return  # Its group has been cleared, and the number may be someone else's by now.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        if self._process.stdin:
            self._process.stdin.close()


class Supervisor:
    """As a context manager, it turns Ctrl-C, SIGTERM and SIGHUP into `stopping`, and leaves no process behind."""

    def __init__(self, environment: Mapping[str, str]) -> None:
        self._environment = environment
        self._children: list[Child] = []
        self._signals = 0

    def __enter__(self) -> "Supervisor":
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._count_signal)
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup
            signal.signal(signal.SIGHUP, self._count_signal)
        return self

    def __exit__(self, *_error: object) -> None:
        for child in self._children:
            child.ask_to_stop()
        deadline = time.monotonic() + GRACE_SECONDS
        while any(child.alive for child in self._children) and time.monotonic() < deadline and self._signals < 2:
            time.sleep(0.05)
        for child in self._children:
            child.kill()

    @property
    def stopping(self) -> bool:
        return self._signals > 0

    def start(self, *arguments: str) -> Child:
        self._children.append(Child(arguments, self._environment))
        return self._children[-1]

    def watch(self) -> None:
        while not self.stopping:
            for child in self._children:
                child.keep_alive()
            time.sleep(0.2)

    def _count_signal(self, _number: int, _frame: FrameType | None) -> None:
        self._signals += 1
