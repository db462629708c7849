"""A row is one instrument. A type or an owner that is not known yet is added with it."""

import re
from copy import copy
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from accounts.models import Customer
from accounts.selectors import the_lab
from instruments.due import Dates
from instruments.models import Instrument, Standard
from moving_in import due_dates, intervals
from moving_in.columns import Field
from moving_in.kinds.instrument_types import DESCRIPTION, MAKER, MODEL, new_type
from moving_in.known import Customers, Register, leave_out, superseded, type_key
from moving_in.plan import Pairs, Plan, Repeats, is_stored, require_cells
from moving_in.rows import Row
from moving_in.values import Choices
from sheets.sameness import key_of

SERIAL_NUMBER = Field(
    "serial_number",
    _("Serial number"),
    "serial, s/n, ser. no., seriennummer, fabriknummer, numéro de série, n° de série, número de serie",
    required=True,
    form="code",
)
LAST_CALIBRATION = (
    "last calibration, last calibration date, last cal date, last cal, last calibrated, calibration date, cal date,"
    " date of calibration, calibrated on, calibrated, letzte kalibrierung, kalibrierdatum, dernier étalonnage"
)
DUE = (
    "due date, due, next calibration, next calibration date, calibration due, calibration due date, cal due,"
    " cal due date, next due, next due date, next cal, next cal date, valid until, expiry date, expires,"
    " next cal due, next cal due date, next calibration due, due on, recalibration date, recall date,"
    " nächste kalibrierung, fällig, fällig am, gültig bis, prochain étalonnage"
)
FIELDS = (
    SERIAL_NUMBER,
    MAKER,
    MODEL,
    DESCRIPTION,
    Field(
        "owner",
        _("Owner"),
        "customer, customer name, client, client name, company, kunde, eigentümer, firma, cliente",
        advice=_("A customer's name. Empty for the lab's own."),
    ),
    Field(
        "asset_tag",
        _("Asset tag"),
        "asset number, asset id, asset, tag, tag number, inventory number, equipment id, equipment number, gage id,"
        " gauge id, instrument id, control number, inventarnummer, prüfmittelnummer, id number, id",
        form="code",
    ),
    Field("status", _("Status"), "state, zustand, statut, estado"),
    Field(
        intervals.COLUMN,
        _("Interval"),
        "calibration interval, cal interval, calibration frequency, frequency, cal frequency, cycle, intervall,"
        " kalibrierintervall",
        form="number",
        advice=_("Such as 12 months or 90 days. The unit may stand in the heading, or in a column of its own."),
        like=re.compile(intervals.HEADING + r"(in )?\(?(days?|weeks?|months?|years?|tage|wochen|monate|jahre)?\)?$"),
        unlike=re.compile(r"(?i)(units?|uom|type|einheit)\W*$"),
    ),
    Field(due_dates.LAST, _("Last calibrated"), LAST_CALIBRATION, form="date"),
    Field(due_dates.DUE, _("Due"), DUE, form="date", advice=_("Needed only where the interval does not give it.")),
    # Programs fill the template by position, so new columns go last.
    Field(
        "interval_unit",
        _("Interval unit"),
        advice=_("Days, weeks, months or years."),
        like=intervals.UNIT_HEADING,
        holds=intervals.likeness_to_units,
    ),
    Field(due_dates.IS_FIXED, _("Due is fixed"), advice=_("No clears a fixed due date, so that the interval counts.")),
    Field(due_dates.EXPORTED, _("Due when exported"), form="date", advice=_("An export fills this in. Leave it.")),
)
_STATUSES = {
    "in_service": "active, in use, ok, available, calibrated, aktiv, in betrieb, en service",
    "out_of_service": "inactive, out of use, not in use, in repair, repair, broken, defective, gesperrt, hors service",
    "retired": "scrapped, disposed, archived, obsolete, lost, sold, ausgemustert, verschrottet",
}


_IMPORTED = (
    *("asset_tag", "owner", "status", "interval_months", "interval_count", "interval_unit"),
    *(due_dates.LAST, due_dates.DUE),
)


def plan_rows(plan: Plan, rows: list[Row]) -> None:
    planner = _Planner(plan, rows)
    for row in plan.each(rows):
        with plan.checking(row, {"name": "owner", "interval": intervals.COLUMN}):
            planner.take(row)


class _Planner:
    def __init__(self, plan: Plan, rows: list[Row]) -> None:
        self.plan, self.repeats = plan, Repeats()
        self.intervals = intervals.Intervals(rows, plan.options.get("interval_unit", ""))
        self.due_dates = due_dates.DueDates(plan)
        self.statuses = Choices(Instrument.Status.choices, _STATUSES)
        self.register, self.customers = Register(), Customers()
        self.owners: dict[str, Customer | None] = dict.fromkeys([key_of(the_lab().name), key_of(str(_("The lab")))])
        self.standards = set(Standard.objects.values_list("instrument_id", flat=True))
        self.other_descriptions: set[str] = set()
        self.merged = superseded(rows, self.register.match_instrument)
        self.from_before_a_merge = {row.number for row in self.merged.values()}

    def take(self, row: Row) -> None:
        require_cells(row, "serial_number", "maker", "model")
        if row.number in self.merged:
            leave_out(self.plan, row, "serial_number", self.merged[row.number])
            return
        stored, interval = self.register.instrument(row), self.intervals.read(row)
        status = row["status"] and self.statuses.read(row, "status")
        stated = (row["asset_tag"], key_of(row["owner"]), status, interval, row.dates, row[due_dates.IS_FIXED])
        identity = stored or (type_key(row), key_of(row["serial_number"]))
        if self.repeats.seen(self.plan, row, identity, stated, "serial_number"):
            return
        draft = copy(stored) if stored else self._new(row)
        draft.asset_tag, draft.status = row["asset_tag"] or draft.asset_tag, status or draft.status
        if row["owner"]:
            draft.owner = self.customers.find(row, "owner") or self._other_owner(row)
        if interval:
            if interval != draft.interval and (doubt := intervals.doubt_about(row, interval)):
                self.plan.warn(row, intervals.COLUMN, doubt)
            draft.interval = interval
        if draft.pk in self.standards and draft.owner:
            raise ValidationError({"owner": _("This is one of the lab's standards, so it has no other owner.")})
        self._check_description(row, draft)
        dates = self._dates(row, draft)
        results = _results(stored, draft, dates)
        if stored is None:
            self.plan.add(row, draft, results=results)
            return
        if dates.due_on and results.keys() & {"interval", "calibrated_on"} and not results.keys() & {"due_on"}:
            self._warn_that_it_stays(row, draft, dates)
        self.plan.change(row, stored, {name: getattr(draft, name) for name in _IMPORTED}, results)

    def _dates(self, row: Row, draft: Instrument) -> Dates:
        """A merge keeps the later calibration of the two, and a file from before it must not take that away."""
        is_behind = row.dates.get(due_dates.LAST, date.min) < (draft.calibrated_on or date.min)
        if row.number not in self.from_before_a_merge or (row.dates and not is_behind):
            return self.due_dates.take(row, draft)
        if row.dates:
            message = _("This row's dates are left out: since its merge, the instrument was last calibrated on %s.")
            self.plan.warn(row, due_dates.LAST, message % draft.calibrated_on)
        return self.due_dates.forecast.dates(draft)

    def _new(self, row: Row) -> Instrument:
        type = self.register.type(row) or self.register.add_type(self.plan.add(row, new_type(row)))
        self.register.warn_of_zeros(self.plan, row)
        return Instrument(type=type, serial_number=row["serial_number"])

    def _other_owner(self, row: Row) -> Customer | None:
        """The lab itself, or a new customer."""
        if (key := key_of(row["owner"])) not in self.owners:
            self.owners[key] = self.plan.add(row, Customer(name=row["owner"]))
        return self.owners[key]

    def _check_description(self, row: Row, draft: Instrument) -> None:
        differs = row["description"] and not is_stored(row["description"], draft.type.description)
        if differs and type_key(row) not in self.other_descriptions:
            self.other_descriptions.add(type_key(row))
            message = _("This is left out: the type stays “%s”. Change that on its page, or by importing types.")
            self.plan.warn(row, "description", message % draft.type.description)

    def _warn_that_it_stays(self, row: Row, draft: Instrument, dates: Dates) -> None:
        if dates.due_is_fixed:
            message = _("The due date stays %s, since it is fixed. Write no under “Due is fixed” to let it move.")
        elif dates.due_on != self.due_dates.forecast.by_interval(dates.calibrated_on, draft.interval):
            message = _("The due date stays %s, as its certificate states.")
        else:
            return
        self.plan.warn(row, due_dates.DUE, message % dates.due_on)


def _results(stored: Instrument | None, draft: Instrument, dates: Dates) -> Pairs:
    before = {"interval": stored.interval, **due_dates.stored_dates(stored)._asdict()} if stored else {}
    after = {"interval": draft.interval, **dates._asdict()}
    return {name: [before.get(name), new] for name, new in after.items() if (new or None) != (before.get(name) or None)}
