from typing import Any

from django.db import transaction

from accounts.access import REVIEWERS, require
from accounts.models import User
from audit.services import record_event, save_recorded
from calibration.models import ScopeLine


@transaction.atomic
def save_scope_line(*, actor: User, line: ScopeLine | None = None, reason: str = "", **values: Any) -> ScopeLine:
    require(actor, REVIEWERS)
    return save_recorded(actor=actor, record=line or ScopeLine(), values=values, reason=reason)


@transaction.atomic
def remove_scope_line(*, actor: User, line: ScopeLine) -> None:
    """Approved work keeps its own copy of the lines that it was evaluated with."""
    require(actor, REVIEWERS)
    changes = {name: [value, None] for name, value in line.facts().items()}
    record_event(actor=actor, action="removed", about=line, changes=changes)
    line.delete()
