"""A calibration interval as it was given. 90 days is 90 days, and three months is three calendar months."""

from dataclasses import dataclass
from datetime import date

from dateutil.relativedelta import relativedelta
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy


class IntervalUnit(models.TextChoices):
    DAYS = "days", _("days")
    WEEKS = "weeks", _("weeks")
    MONTHS = "months", _("months")
    YEARS = "years", _("years")


DAYS_IN = {"days": 1, "weeks": 7}
MONTHS_IN = {"months": 1, "years": 12}
LONGEST_MONTHS = 600
_MEAN_MONTH_IN_DAYS = 365.25 / 12
_WORDING = {
    "days": ngettext_lazy("%d day", "%d days"),
    "weeks": ngettext_lazy("%d week", "%d weeks"),
    "months": ngettext_lazy("%d month", "%d months"),
    "years": ngettext_lazy("%d year", "%d years"),
}


@dataclass(frozen=True)
class Interval:
    count: int
    unit: str = "months"

    def __str__(self) -> str:
        return _WORDING[self.unit] % self.count

    @property
    def months(self) -> float:
        if self.unit in MONTHS_IN:
            return self.count * MONTHS_IN[self.unit]
        return self.count * DAYS_IN[self.unit] / _MEAN_MONTH_IN_DAYS

    @property
    def whole_months(self) -> int:
        """The nearest, and at least one."""
        return max(round(self.months), 1)

    def after(self, day: date, *, month_end: bool = False) -> date:
        """31 August plus six months is the end of February. Days and weeks are never put off to a month's end."""
        if self.unit in DAYS_IN:
            return day + relativedelta(days=self.count * DAYS_IN[self.unit])
        return day + relativedelta(months=self.whole_months, day=31 if month_end else None)
