"""When instruments fall due. Intervals are calendar months, so 31 August plus six is the end of February.

The dates are stored, so that a long list can be sorted by them. Whatever changes their grounds calls `work_out_dates`.
"""

from datetime import date, timedelta
from typing import Any

from dateutil.relativedelta import relativedelta
from django.db.models import Case, DateField, F, Func, OuterRef, QuerySet, Subquery, When
from django.db.models.functions import Coalesce

from accounts.models import User
from accounts.selectors import the_lab
from instruments.models import DuePolicy, Instrument, StandardCertificate
from instruments.selectors import instruments


def due_on(performed_on: date, interval_months: int) -> date:
    last_day = relativedelta(day=31) if DuePolicy.current().month_end else relativedelta()
    return performed_on + relativedelta(months=interval_months) + last_day


def due_instruments(actor: User, within_days: int | None = None) -> QuerySet[Instrument]:
    """Those in service that have a `due_on`, soonest first. `within_days` keeps the overdue and those due by then."""
    return falling_due(instruments(actor), within_days)


def falling_due(records: QuerySet[Instrument], within_days: int | None = None) -> QuerySet[Instrument]:
    dated = records.filter(status=Instrument.Status.IN_SERVICE, due_on__isnull=False).order_by("due_on", "id")
    return dated if within_days is None else dated.filter(due_on__lte=the_lab().today() + timedelta(days=within_days))


def work_out_dates(records: QuerySet[Instrument]) -> None:
    """Store `calibrated_on` and `due_on`, in the transaction that changed what they follow from.

    A standard is due when its certificate runs out, a verified instrument when its verification does, and any other
    one interval after its last calibration. Dates from the lab's earlier records count until there is a certificate.
    """
    lock(records)
    released = StandardCertificate.objects.filter(
        standard__instrument=OuterRef("pk"), state=StandardCertificate.State.RELEASED, applies_from=None
    )
    calibrated = Coalesce(Subquery(released.values("calibrated_on")[:1]), "certified_on", "earlier_calibration_on")
    due = Coalesce(
        Subquery(released.values("valid_until")[:1]),
        "verified_until",
        Case(When(certified_on=None, then="earlier_due_on")),
        _MonthsLater(calibrated, F("interval_months"), month_end=DuePolicy.current().month_end),
    )
    records.update(calibrated_on=calibrated, due_on=due)


def lock(records: QuerySet[Instrument]) -> None:
    """Before reading the grounds, so that of two changes at once the second sees the first."""
    list(records.order_by("pk").select_for_update(of=["self"], no_key=True).values_list("pk"))


class _MonthsLater(Func):
    """`due_on` in SQL, so that one statement serves a whole import or a change of policy."""

    output_field: Any = DateField()

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **kwargs: Any) -> Any:
        (day, of_day), (months, of_months) = (compiler.compile(each) for each in self.get_source_expressions())
        if connection.vendor == "postgresql":
            same_day = f"({day} + make_interval(months => {months}))::date"
            month_end = f"(date_trunc('month', {day}::timestamp) + make_interval(months => {months} + 1))::date - 1"
            return (f"({month_end})" if self.extra["month_end"] else same_day), (*of_day, *of_months)
        month_end = f"date({day}, 'start of month', '+' || ({months} + 1) || ' months', '-1 day')"
        if self.extra["month_end"]:
            return month_end, (*of_day, *of_months)
        # SQLite lets 31 February run on into March.
        return f"min(date({day}, '+' || {months} || ' months'), {month_end})", (*of_day, *of_months) * 2
