"""A page says what a step will do to a standard's incidents, and the step is taken only if that still holds."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import gettext as _

from accounts.errors import Stale
from instruments.locking import lock_standards


@dataclass(frozen=True)
class Foreseen:
    """For `instruments/_foreseen.html`, whose form sends the `digest` back as `foreseen`."""

    sentences: list[str]

    @property
    def digest(self) -> str:
        return hashlib.sha256("\n".join(self.sentences).encode()).hexdigest()

    def was_shown(self, request: HttpRequest) -> bool:
        return not self.sentences or request.POST.get("foreseen") == self.digest


@contextmanager
def as_foreseen(request: HttpRequest, foresee: Callable[[], list[str]]) -> Iterator[None]:
    """One transaction around the step. Like a version, what was foreseen is checked where the request names it."""
    with transaction.atomic():
        lock_standards()
        if "foreseen" in request.POST and not Foreseen(foresee()).was_shown(request):
            raise Stale(_("Nothing was done: the records have changed, and so has what this would do. Read it again."))
        yield
