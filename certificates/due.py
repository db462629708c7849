"""When instruments fall due. Intervals are calendar months, so 31 August plus six is the end of February."""

from datetime import date, timedelta
from typing import Any

from dateutil.relativedelta import relativedelta
from django.db.models import Case, DateField, Exists, F, Func, OuterRef, Q, QuerySet, Subquery, When
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Coalesce

from accounts.models import User
from accounts.selectors import the_lab
from certificates.models import Certificate
from instruments.models import DuePolicy, Instrument, StandardCertificate
from instruments.selectors import instruments


def due_on(performed_on: date, interval_months: int) -> date:
    last_day = relativedelta(day=31) if DuePolicy.current().month_end else relativedelta()
    return performed_on + relativedelta(months=interval_months) + last_day


def due_instruments(actor: User, within_days: int | None = None) -> QuerySet[Instrument]:
    """Those in service that have a `due_on`, soonest first. `within_days` keeps the overdue and those due by then."""
    return falling_due(instruments(actor), within_days)


def falling_due(records: QuerySet[Instrument], within_days: int | None = None) -> QuerySet[Instrument]:
    known = Q(due_on__isnull=False)
    if within_days is not None:
        known = Q(due_on__lte=the_lab().today() + timedelta(days=within_days))
    dated = with_due_dates(records.filter(status=Instrument.Status.IN_SERVICE))
    return dated.filter(known).order_by(F("due_on"), "id")


def with_due_dates(records: QuerySet[Instrument]) -> QuerySet[Instrument]:
    """Adds `calibrated_on` and `due_on`, which may be None.

    A standard is due when its certificate runs out, a verified instrument when its verification does, and any other
    one interval after its last calibration. A certificate that is not in force, or a rejection, does not count.
    Dates from the lab's earlier records count until there is a certificate.
    """
    last = (
        Certificate.objects.filter(instrument=OuterRef("pk"), status=Certificate.Status.ISSUED)
        .exclude(kind=Certificate.Kind.REJECTION)
        .order_by("-session__performed_on", "-id")
    )
    certified = StandardCertificate.objects.filter(
        standard__instrument=OuterRef("pk"), state=StandardCertificate.State.RELEASED, applies_from=None
    )
    # Only a verification has one, and a snapshot is too large to open for nothing.
    until = Case(When(kind=Certificate.Kind.VERIFICATION, then=Cast(KT("snapshot__valid_until"), DateField())))
    verified_until = last.annotate(until=until).values("until")
    here = Coalesce(Subquery(certified.values("calibrated_on")[:1]), Subquery(last.values("session__performed_on")[:1]))
    dated: Any = records.annotate(calibrated_on=Coalesce(here, F("earlier_calibration_on")))
    by_earlier_records = Case(When(~Exists(last), then=F("earlier_due_on")))
    after_interval = _MonthsLater(F("calibrated_on"), F("interval_months"), month_end=DuePolicy.current().month_end)
    due: QuerySet[Instrument] = dated.annotate(
        due_on=Coalesce(
            Subquery(certified.values("valid_until")[:1]),
            Subquery(verified_until[:1]),
            by_earlier_records,
            after_interval,
        )
    )
    return due


class _MonthsLater(Func):
    """`due_on` in SQL, so that lists can be sorted and filtered by it."""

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
