from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import REVIEWERS, require
from accounts.errors import Conflict
from accounts.models import User
from accounts.versions import require_version
from audit.services import record_event, save_recorded
from calibration.models import ScopeLine


@transaction.atomic
def save_scope_line(
    *, actor: User, line: ScopeLine | None = None, reason: str = "", version: int | None = None, **values: Any
) -> ScopeLine:
    require(actor, REVIEWERS)
    return save_recorded(
        actor=actor, record=_as_seen(line, version) if line else ScopeLine(), values=values, reason=reason
    )


@transaction.atomic
def remove_scope_line(*, actor: User, line: ScopeLine, version: int | None = None) -> None:
    """Approved work keeps its own copy of the lines that it was evaluated with."""
    require(actor, REVIEWERS)
    line = _as_seen(line, version)
    changes = {name: [value, None] for name, value in line.facts().items()}
    record_event(actor=actor, action="removed", about=line, changes=changes)
    line.delete()


def _as_seen(line: ScopeLine, version: int | None) -> ScopeLine:
    stored = ScopeLine.objects.select_for_update().filter(pk=line.pk).first()
    if stored is None:
        raise Conflict(_("This line has been removed from the scope."))
    require_version(stored, version)
    return stored
