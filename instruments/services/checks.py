from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import BENCH, MANAGERS, require
from accounts.fields import refusals_at
from accounts.models import User
from accounts.selectors import the_lab
from accounts.versions import require_version
from audit.services import save_recorded
from instruments.models import Check, CheckPlan
from instruments.services.following import following
from metrology.units.angles import figure_text


def save_check_plan(
    *, actor: User, plan: CheckPlan | None = None, version: int | None = None, **values: Any
) -> CheckPlan:
    """Results keep the target and the limit that they were judged by."""
    require(actor, MANAGERS)
    if plan and values.get("standard", plan.standard).pk != plan.standard_id:
        raise ValidationError({"standard": _("A check stays with its standard.")})
    if not plan:
        with transaction.atomic():
            return save_recorded(actor=actor, record=CheckPlan(), values=values)
    # Whether its passes vouch for the standard decides how far back a doubt reaches.
    with following(actor, plan.standard):
        require_version(CheckPlan.objects.select_for_update().get(pk=plan.pk), version)
        saved = save_recorded(actor=actor, record=plan, values=values)
        if saved.unit != plan.unit and saved.checks.exists():
            message = _("Results have been recorded in %s. Add a new check instead.")
            raise ValidationError({"unit": message % plan.unit})
    return saved


def record_check(
    *,
    actor: User,
    plan: CheckPlan,
    value: str,
    performed_on: date | None = None,
    note: str = "",
    version: int | None = None,
) -> Check:
    """A result beyond the limit quarantines the standard. `version` is the plan's, whose limits the actor saw."""
    require(actor, BENCH)
    with following(actor, plan.standard):
        return _record(actor, plan, value, performed_on, note, version)


def _record(
    actor: User, plan: CheckPlan, value: str, performed_on: date | None, note: str, version: int | None
) -> Check:
    plan, today = CheckPlan.objects.select_for_update().get(pk=plan.pk), the_lab().today()
    require_version(plan, version)
    day = performed_on or today
    if day > today:
        raise ValidationError({"performed_on": _("This day is in the future.")})
    with refusals_at("value"):
        value = figure_text(value, plan.unit, near=Decimal(plan.target))
    return save_recorded(
        actor=actor,
        record=Check(plan=plan, performed_by=actor, target=plan.target, limit=plan.limit),
        values={"performed_on": day, "value": value, "note": note},
        part_of=plan,
    )
