"""A thread's database connections end with the thread.

Django keeps a connection for its thread's next request. Granian ends a thread that has been idle for 30 s and starts
another when needed, so without this each burst of requests would leave more connections open.
"""

import threading
import weakref
from typing import Any

from django.db.backends.base.base import BaseDatabaseWrapper


class _Keeper:
    """Closes a connection when it is dropped. Django's wrapper is in a cycle, and waits for the garbage collector."""

    def __init__(self, connection: BaseDatabaseWrapper) -> None:
        weakref.finalize(self, connection.connection.close).atexit = False


class _OfThisThread(threading.local):
    def __init__(self) -> None:
        self.keepers: dict[BaseDatabaseWrapper, _Keeper] = {}


_thread = _OfThisThread()


def close_with_its_thread(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    """Receives `connection_created`."""
    _thread.keepers[connection] = _Keeper(connection)
