"""The work that this process is doing, and how long each piece has gone without progress."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta

from django.db.models import QuerySet

from jobs.models import Job, Routine


@dataclass(eq=False)
class Piece:
    task: str
    # Its row, where a failure is recorded.
    row: QuerySet[Job] | QuerySet[Routine]
    in_a_lane: bool = False
    progressed_at: float = field(default_factory=time.monotonic)

    def note_progress(self) -> None:
        self.progressed_at = time.monotonic()


_pieces: list[Piece] = []


@contextmanager
def holding(piece: Piece) -> Iterator[Piece]:
    _pieces.append(piece)
    try:
        yield piece
    finally:
        _pieces.remove(piece)


def pieces() -> list[Piece]:
    return list(_pieces)


def stalled_for(span: timedelta) -> Piece | None:
    limit = time.monotonic() - span.total_seconds()
    return next((piece for piece in pieces() if piece.progressed_at < limit), None)
