"""What the trail keeps in mind during one request."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field


@dataclass
class Visit:
    address: str
    actions: set[str] = field(default_factory=set)
    with_change: list[Callable[[], object]] = field(default_factory=list)
    postponed: list[Callable[[], object]] = field(default_factory=list)


current: ContextVar[Visit | None] = ContextVar("visit", default=None)


@contextmanager
def visit_from(address: str) -> Iterator[Visit]:
    visit = Visit(address)
    token = current.set(visit)
    try:
        yield visit
    finally:
        current.reset(token)
        for write in visit.postponed:
            write()


def whatever_happens(write: Callable[[], object]) -> None:
    """For the record of a refusal, which the refusal's own rollback must not take back: written as the request ends."""
    if visit := current.get():
        visit.postponed.append(write)
    else:
        write()


def with_each_change(write: Callable[[], object]) -> None:
    """Have `write` run in the transaction of each event that a person causes in this request. It may refuse it."""
    if visit := current.get():
        visit.with_change.append(write)


def address() -> str:
    visit = current.get()
    return visit.address if visit else ""
