"""When instruments fall due.

The dates are stored, so that a long list can be sorted by them. Whatever changes their grounds calls `work_out_dates`.
"""

from datetime import date, timedelta
from functools import cache
from typing import Any, NamedTuple

from django.db.models import Case, DateField, Exists, F, Func, OuterRef, Q, QuerySet, Subquery, When
from django.db.models.functions import Coalesce

from accounts.models import User
from accounts.selectors import the_lab
from instruments.intervals import DAYS_IN, Interval
from instruments.models import DuePolicy, Instrument, StandardCertificate
from instruments.selectors import instruments

# The lab's earlier records count while no certificate of this lab is as recent as they are.
_BY_EARLIER_RECORDS = Q(certified_on=None) | Q(earlier_calibration_on__gt=F("certified_on"))
_IN_FORCE = Q(state=StandardCertificate.State.RELEASED, applies_from=None)


class Dates(NamedTuple):
    calibrated_on: date | None
    due_on: date | None
    due_is_fixed: bool = False


def due_on(performed_on: date, interval: Interval | int) -> date:
    """A bare number is of months."""
    interval = Interval(interval) if isinstance(interval, int) else interval
    return interval.after(performed_on, month_end=DuePolicy.current().month_end)


def due_instruments(actor: User, within_days: int | None = None) -> QuerySet[Instrument]:
    """Those in service that have a `due_on`, soonest first. `within_days` keeps the overdue and those due by then."""
    return falling_due(instruments(actor), within_days)


def falling_due(records: QuerySet[Instrument], within_days: int | None = None) -> QuerySet[Instrument]:
    dated = records.filter(status=Instrument.Status.IN_SERVICE, due_on__isnull=False).order_by("due_on", "id")
    return dated if within_days is None else dated.filter(due_on__lte=the_lab().today() + timedelta(days=within_days))


def work_out_dates(records: QuerySet[Instrument]) -> None:
    """Store the `Dates`, in the transaction that changed what they follow from.

    A standard is due when its certificate runs out, a verified instrument when its verification does, and any other
    on its fixed due date, or else one interval after its last calibration.
    """
    lock(records)
    released = StandardCertificate.objects.filter(_IN_FORCE, standard__instrument=OuterRef("pk"))
    last = Case(When(_BY_EARLIER_RECORDS, then="earlier_calibration_on"), default="certified_on")
    due = Coalesce(
        Subquery(released.values("valid_until")[:1]),
        "verified_until",
        Case(When(_BY_EARLIER_RECORDS, then="earlier_due_on")),
        Case(
            *(When(interval_unit=unit, then=_DaysLater(last, F("interval_count") * n)) for unit, n in DAYS_IN.items()),
            default=_MonthsLater(last, F("interval_months"), month_end=DuePolicy.current().month_end),
        ),
    )
    fixed = _BY_EARLIER_RECORDS & Q(earlier_due_on__isnull=False, verified_until=None) & ~Exists(released)
    records.update(
        calibrated_on=Coalesce(Subquery(released.values("calibrated_on")[:1]), last),
        due_on=due,
        due_is_fixed=Case(When(fixed, then=True), default=False),
    )


class Forecast:
    """The dates that `work_out_dates` would store, for instruments that are not saved yet."""

    def __init__(self) -> None:
        self.month_end = DuePolicy.current().month_end
        # The rows of a long register share their days and intervals.
        self._after = cache(Interval.after)
        released = StandardCertificate.objects.filter(_IN_FORCE).reverse()
        dated = released.values_list("standard__instrument", "calibrated_on", "valid_until")
        self.of_standards = {pk: Dates(calibrated_on, valid_until) for pk, calibrated_on, valid_until in dated}

    def dates(self, instrument: Instrument) -> Dates:
        if instrument.pk in self.of_standards:
            return self.of_standards[instrument.pk]
        earlier, certified = instrument.earlier_calibration_on, instrument.certified_on
        by_earlier_records = certified is None or (earlier is not None and earlier > certified)
        last = earlier if by_earlier_records else certified
        if instrument.verified_until:
            return Dates(last, instrument.verified_until)
        if by_earlier_records and instrument.earlier_due_on:
            return Dates(last, instrument.earlier_due_on, due_is_fixed=True)
        return Dates(last, self.by_interval(last, instrument.interval))

    def by_interval(self, last: date | None, interval: Interval | None) -> date | None:
        try:
            return self._after(interval, last, month_end=self.month_end) if last and interval else None
        except (ValueError, OverflowError):  # beyond the year 9999
            return None


def lock(records: QuerySet[Instrument]) -> None:
    """Before reading the grounds, so that of two changes at once the second sees the first."""
    list(records.order_by("pk").select_for_update(of=["self"], no_key=True).values_list("pk"))


class _DaysLater(Func):
    output_field: Any = DateField()

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **kwargs: Any) -> Any:
        (day, of_day), (days, of_days) = (compiler.compile(each) for each in self.get_source_expressions())
        sql = f"({day} + {days})" if connection.vendor == "postgresql" else f"date({day}, '+' || {days} || ' days')"
        return sql, (*of_day, *of_days)


class _MonthsLater(Func):
    """`Interval.after` in SQL, so that one statement serves a whole import or a change of policy."""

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
