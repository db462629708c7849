"""Loading code that stays for as long as the process does."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def for_good() -> Iterator[None]:
    """Keeps the garbage collector off what is made inside, then and later.

    Searching the libraries for garbage takes a third of a short command's time, and in a forked process it copies the
    memory that the processes would otherwise share.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        # Setting a page or a PDF makes many objects that live until it is done. Looking less often saves a tenth.
        gc.set_threshold(10_000, 5, 5)
        gc.enable()
