"""What a row's dates say about an instrument.

An export shows dates that were worked out, so a cell that was left alone must state nothing. Only a due date that
someone typed, and that does not follow from the interval anyway, becomes a fixed one.
"""

from datetime import date
from functools import cached_property

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.selectors import the_lab
from audit.models import Event
from instruments.due import Dates, Forecast
from instruments.models import Instrument
from moving_in.plan import Plan
from moving_in.rows import Row
from moving_in.values import yes_or_no

LAST, DUE, IS_FIXED, EXPORTED = "earlier_calibration_on", "earlier_due_on", "due_is_fixed", "exported_due_on"


def stored_dates(instrument: Instrument) -> Dates:
    return Dates(instrument.calibrated_on, instrument.due_on, instrument.due_is_fixed)


class DueDates:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.today, self.forecast = plan, the_lab().today(), Forecast()

    def take(self, row: Row, draft: Instrument) -> Dates:
        """Sets those of the row's dates that will count on `draft`, which has its new interval already."""
        if (last := row.dates.get(LAST)) and last not in (draft.calibrated_on, draft.earlier_calibration_on):
            self._take_last(row, draft, last)
        due, fixed = row.dates.get(DUE), yes_or_no(row, IS_FIXED)
        if due and self._is_typed(row, draft, due, fixed):
            self._take_due(row, draft, due, fixed=bool(fixed))
        elif (fixed is False or (EXPORTED in row.dates and not due)) and self.forecast.dates(draft).due_is_fixed:
            self._clear_due(row, draft)
        dates = self.forecast.dates(draft)
        if due and not draft.pk and dates.due_on != due:
            self.plan.warn(row, DUE, _("The file says that this date is not fixed, so the interval counts."))
        return dates

    def _take_last(self, row: Row, draft: Instrument, last: date) -> None:
        if last > self.today:
            message = _("%s is in the future. Is this the due date, or are day and month swapped?")
            raise ValidationError({LAST: message % last})
        earlier, draft.earlier_calibration_on = draft.earlier_calibration_on, last
        before = draft.calibrated_on
        if self.forecast.dates(draft).calibrated_on != last:
            draft.earlier_calibration_on = earlier
            self.plan.warn(row, LAST, _("This is left out: the date follows from its certificate, and is %s.") % before)
        elif before and last < before:
            self.plan.warn(row, LAST, _("This goes back from %s. Is the file out of date?") % before)
        elif (due := draft.earlier_due_on) and (due < last or not draft.due_is_fixed or (before and draft.interval)):
            # A fixed date belongs to the calibration before. It stays only where nothing could take its place.
            draft.earlier_due_on = None

    def _is_typed(self, row: Row, draft: Instrument, due: date, fixed: bool | None) -> bool:
        exported = row.dates.get(EXPORTED)
        if exported and exported != due:
            return True
        if not draft.pk:
            return fixed is not False or not self.forecast.dates(draft).due_on
        if exported:
            return bool(fixed) and due == draft.due_on and not draft.due_is_fixed
        if fixed is not None:
            return fixed
        return due != draft.due_on and (draft.pk, str(due), str(draft.due_on)) not in self._moved_by_imports

    def _take_due(self, row: Row, draft: Instrument, due: date, *, fixed: bool) -> None:
        stored, without = draft.earlier_due_on, self.forecast.dates(draft)
        follows = due == self.forecast.by_interval(without.calibrated_on, draft.interval)
        draft.earlier_due_on = None if follows and not fixed else due
        dates = self.forecast.dates(draft)
        if dates == without:
            draft.earlier_due_on = stored
        if dates.due_on != due or (fixed and not dates.due_is_fixed):
            message = _("This is left out: the instrument has a certificate here, and its due date follows from that.")
            self.plan.warn(row, DUE, message)

    def _clear_due(self, row: Row, draft: Instrument) -> None:
        if DUE in row.dates and not self.forecast.by_interval(draft.earlier_calibration_on, draft.interval):
            self.plan.warn(row, IS_FIXED, _("It stays fixed, since no other date follows. To clear it, empty “Due”."))
        else:
            draft.earlier_due_on = None

    @cached_property
    def _moved_by_imports(self) -> set[tuple[int, str, str]]:
        """Each instrument's old and new due date, where a new interval or calibration in a file moved it.

        That file still shows the old date. Imported once more, it must not bring the date back as a fixed one.
        """
        events = Event.objects.filter(record_type="instrument", action="changed", changes__has_key="due_on")
        return {
            (pk, changes["due_on"][0], str(changes["due_on"][1]))
            for pk, changes in events.values_list("record_id", "changes").iterator()
            if not changes.get(DUE, [None, None])[1]
        }
