from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import REVIEWERS, require
from accounts.errors import Conflict
from accounts.models import User
from audit.services import record_event
from calibration.models import ScopeLine
from calibration.services.scope import save_scope_line
from comparisons.capability import check_line
from comparisons.models import Comparison
from comparisons.selectors import ADOPTED
from comparisons.services.editing import locked
from comparisons.services.reports import report_in_force


@transaction.atomic
def adopt_capability(*, actor: User, comparison: Comparison, version: int | None = None, **values: Any) -> ScopeLine:
    """Add a scope line with these `values`, if the approved comparison supports it."""
    require(actor, REVIEWERS)
    report = report_in_force(locked(comparison, Comparison.State.APPROVED, version=version))
    # Saving reads the units and the formula. A refusal below takes the line back, with its event.
    line = save_scope_line(actor=actor, reason=_("Shown by the comparison %s.") % report, **values)
    check_line(report.snapshot, line)
    if ScopeLine.objects.filter(**line.facts()).exclude(pk=line.pk).exists():
        raise Conflict(_("The scope has this very line already."))
    changes = {name: [None, value] for name, value in line.facts().items() if value}
    record_event(actor=actor, action=ADOPTED, about=comparison, summary=str(line), changes=changes)
    return line
