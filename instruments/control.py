"""Reading a series of intermediate checks as a control chart."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import Max, QuerySet
from django.utils.translation import gettext as _

from instruments.models import Check, CheckPlan, Instrument

RUN_LENGTH = 7


def signals(checks: Sequence[Check]) -> list[tuple[str, str]]:
    """For each check, oldest first: "pass", "warning" or "fail", and why. Only a failure quarantines."""
    return [_signal(checks[max(index + 1 - RUN_LENGTH, 0) : index + 1]) for index in range(len(checks))]


def next_due(plan: CheckPlan, last: date | None, today: date) -> date | None:
    if not plan.every_days:
        return None
    return last + timedelta(days=plan.every_days) if last else today


def due_checks(plans: QuerySet[CheckPlan], today: date) -> list[tuple[CheckPlan, date]]:
    """Those of standards in service that are due today or overdue."""
    serving = plans.filter(standard__instrument__status=Instrument.Status.IN_SERVICE).select_related("standard")
    dated = [(plan, next_due(plan, plan.last, today)) for plan in serving.annotate(last=Max("checks__performed_on"))]
    return sorted(((plan, day) for plan, day in dated if day and day <= today), key=lambda pair: pair[1])


def _signal(recent: Sequence[Check]) -> tuple[str, str]:
    check, departures = recent[-1], [each.departure for each in recent]
    if not check.passed:
        return "fail", _("Beyond the action limit")
    if 3 * abs(check.departure) > 2 * Decimal(check.limit):
        return "warning", _("Beyond the warning limit")
    if len(recent) == RUN_LENGTH and (min(departures) > 0 or max(departures) < 0):
        return "warning", _("Seven in a row on one side")
    if len(set(departures)) == RUN_LENGTH and sorted(departures) in (departures, departures[::-1]):
        return "warning", _("Seven in a row rising or falling")
    return "pass", _("In control")
