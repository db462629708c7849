from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import BENCH, require
from accounts.errors import Conflict, Stale
from accounts.models import Lab, User
from accounts.selectors import the_lab
from audit.services import record_event
from calibration.evaluation.setting import Json
from calibration.services.entries import needed_reason
from comparisons.cells import cells, changed_cells
from comparisons.entries import Faults, clean_points, clean_transfer_standards
from comparisons.evaluation import evaluate
from comparisons.models import DESCRIPTION, MACHINE, Comparison

_FIELDS = ("kind", *DESCRIPTION, *MACHINE)


@transaction.atomic
def save_comparison(
    *,
    actor: User,
    comparison: Comparison | None = None,
    version: int | None = None,
    transfer_standards: Sequence[Json] | None = None,
    points: Sequence[Json] | None = None,
    reason: str = "",
    **values: Any,
) -> Comparison:
    """Start or change a draft, which may be incomplete. A table that is given replaces the stored one."""
    require(actor, BENCH)
    lab, is_new = the_lab(), comparison is None
    comparison = locked(comparison, Comparison.State.DRAFT, version=version) if comparison else Comparison()
    before, tables_before = _fields(comparison), (comparison.transfer_standards, comparison.points)
    if not is_new and values.get("kind", comparison.kind) != comparison.kind:
        raise ValidationError({"kind": _("A comparison keeps its kind. Start another one.")})
    _enter(comparison, lab, values, transfer_standards, points)

    tables = (comparison.transfer_standards, comparison.points)
    changes = {name: [before[name], value] for name, value in _fields(comparison).items() if value != before[name]}
    changes |= changed_cells(list(cells(*tables_before)), list(cells(*tables)))
    if not changes and tables != tables_before:
        changes = {"rows": [None, _("rearranged")]}
    if not changes:
        return comparison
    of_data = [old for name, (old, _new) in changes.items() if name not in ("kind", *DESCRIPTION)]
    if reason or (comparison.submitted_by_id and any(of_data)):
        reason = needed_reason(reason)
    comparison.result = evaluate(comparison, round_up=lab.round_up)
    comparison.version += 1
    comparison.save()
    if of_data:
        comparison.entered_by.add(actor)
    action = "created" if is_new else "changed"
    record_event(actor=actor, action=action, about=comparison, changes=changes, reason=reason)
    return comparison


def locked(comparison: Comparison, *states: Comparison.State, version: int | None = None) -> Comparison:
    """The comparison as it is now, held until the transaction ends. It must be in one of `states`, at `version`."""
    comparison = Comparison.objects.select_for_update().get(pk=comparison.pk)
    if comparison.state not in states:
        words = {
            "state": comparison.get_state_display().lower(),
            "needed": _(" or ").join(str(state.label).lower() for state in states),
        }
        raise Conflict(_("The state of this comparison is “%(state)s”. This step needs “%(needed)s”.") % words)
    if version is not None and version != comparison.version:
        raise Stale(_("This comparison has changed since you saw it. Look at it again."))
    return comparison


def _enter(
    comparison: Comparison, lab: Lab, values: Json, standards: Sequence[Json] | None, points: Sequence[Json] | None
) -> None:
    """Refuses with every fault at once, so that a pasted table is mended in one go."""
    faults: Faults = {name: [_("There is no such field.")] for name in values if name not in _FIELDS}
    for name in values.keys() - faults.keys():
        setattr(comparison, name, values[name])
    try:
        comparison.full_clean()
    except ValidationError as error:
        faults |= error.message_dict
    if "performed_on" not in faults and comparison.performed_on and comparison.performed_on > lab.today():
        faults["performed_on"] = [_("This day is still to come. Give the day of the measurement.")]
    if standards is not None:
        comparison.transfer_standards = clean_transfer_standards(standards, faults)
    if points is not None:
        comparison.points = clean_points(points, faults)
    if comparison.is_link_up and points:
        faults["points"] = [_("A link-up has transfer standards, not points.")]
    if comparison.kind == Comparison.Kind.INTERLABORATORY and standards:
        faults["transfer_standards"] = [_("An interlaboratory comparison has points, not transfer standards.")]
    if faults:
        raise ValidationError(faults)


def _fields(comparison: Comparison) -> dict[str, str | None]:
    return {name: str(getattr(comparison, name) or "") or None for name in _FIELDS}
