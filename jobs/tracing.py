"""The id of the request being served. A job carries it to its worker, so one search of the logs finds both."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

MAX_LENGTH = 64

request_id: ContextVar[str] = ContextVar("request_id", default="")


@contextmanager
def traced(id: str) -> Iterator[None]:
    before = request_id.set(id)
    try:
        yield
    finally:
        request_id.reset(before)
