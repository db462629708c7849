import time

from django.core.management.base import OutputWrapper


class Progress:
    """On a terminal one line that is rewritten; in a log a line for each step, and one every ten seconds."""

    def __init__(self, output: OutputWrapper) -> None:
        self._output = output
        self._pause = 0.2 if output.isatty() else 10
        self._step, self._total, self._done, self._shown_at = "", 0, 0, 0.0

    def begin(self, step: str, total: int = 0) -> None:
        self._step, self._total, self._done = step, total, 0
        self._show()

    def advance(self, amount: int = 1) -> None:
        self._done += amount
        if self._done == self._total or time.monotonic() - self._shown_at > self._pause:
            self._show()

    def _show(self) -> None:
        self._shown_at = time.monotonic()
        share = f": {100 * self._done // self._total} %" if self._total else "..."
        rewritten = self._output.isatty() and self._done < self._total
        self._output.write(self._step + share, style_func=str, ending="\r" if rewritten else "\n")
        self._output.flush()
