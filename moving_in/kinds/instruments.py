"""A row is one instrument. A type or an owner that is not known yet is added with it."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from accounts.models import Customer
from accounts.selectors import the_lab
from instruments.models import Instrument, Standard
from moving_in.columns import Field, key
from moving_in.kinds.instrument_types import DESCRIPTION, MAKER, MODEL, known_types, new_type
from moving_in.plan import Known, Note, Plan, Repeats, require_cells
from moving_in.rows import Row
from moving_in.values import Choices, months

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
        "interval_months",
        _("Interval in months"),
        "interval, calibration interval, cal interval, frequency, cal frequency, cycle, intervall, kalibrierintervall",
        form="number",
    ),
    Field("earlier_calibration_on", _("Last calibrated"), LAST_CALIBRATION, form="date"),
    Field("earlier_due_on", _("Due"), DUE, form="date", advice=_("Counts until its first certificate here.")),
)
_STATUSES = {
    "in_service": "active, in use, ok, available, calibrated, aktiv, in betrieb, en service",
    "out_of_service": "inactive, out of use, not in use, in repair, repair, broken, defective, gesperrt, hors service",
    "retired": "scrapped, disposed, archived, obsolete, lost, sold, ausgemustert, verschrottet",
}


def plan_rows(plan: Plan, rows: list[Row]) -> None:
    register = _Register(plan)
    for row in plan.each(rows):
        with plan.checking(row, {"name": "owner"}):
            register.take(row)


class _Register:
    def __init__(self, plan: Plan) -> None:
        lab = the_lab()
        self.plan, self.today, self.repeats = plan, lab.today(), Repeats()
        self.statuses = Choices(Instrument.Status.choices, _STATUSES)
        self.types = known_types()
        self.owners: dict[str, Customer | None] = dict.fromkeys([key(lab.name), key(str(_("The lab")))])
        self.customers = Known(Customer.objects.all(), "name")
        self.standards = set(Standard.objects.values_list("instrument_id", flat=True))
        self.stored: dict[int | None, Known[Instrument]] = {}
        self.by_digits: dict[tuple[int, str], str] = {}

    def take(self, row: Row) -> None:
        require_cells(row, "serial_number", "maker", "model")
        identity, serial_number = (key(row["maker"]), key(row["model"])), key(row["serial_number"])
        values = self._values(row)
        if self.repeats.seen(self.plan, row, (identity, serial_number), (values, key(row["owner"])), "serial_number"):
            return
        if identity not in self.types:
            self.types[identity] = self.plan.add(row, new_type(row))
        if row["owner"]:
            values["owner"] = self.customers.find(row, "owner") or self._other_owner(row)
        type = self.types[identity]
        stored = self._stored(type.pk).find(row, "serial_number")
        if stored is None:
            self.plan.add(row, Instrument(type=type, serial_number=row["serial_number"], **values))
            if alike := self.by_digits.get((type.pk, serial_number.lstrip("0"))):
                message = _("“%s” of this type is registered. If this is the same one, restore its leading zeros.")
                self.plan.warnings.append(Note(row.number, "serial_number", message % alike))
        elif values.get("owner") and stored.pk in self.standards:
            raise ValidationError({"owner": _("This is one of the lab's standards, so it has no other owner.")})
        else:
            stored.type = type
            self.plan.change(row, stored, values)

    def _values(self, row: Row) -> dict[str, Any]:
        values: dict[str, Any] = {**row.stated("asset_tag"), **row.dates}
        if row["status"]:
            values["status"] = self.statuses.read(row, "status")
        # Other systems write 0 for an instrument that is not recalled.
        if row["interval_months"] and (interval := months(row, "interval_months")):
            values["interval_months"] = interval
        if row.dates.get("earlier_calibration_on", date.min) > self.today:
            message = _("%s is in the future. Is this the due date, or are day and month swapped?")
            raise ValidationError({"earlier_calibration_on": message % row.dates["earlier_calibration_on"]})
        return values

    def _other_owner(self, row: Row) -> Customer | None:
        """The lab itself, or a new customer."""
        if key(row["owner"]) not in self.owners:
            self.owners[key(row["owner"])] = self.plan.add(row, Customer(name=row["owner"]))
        return self.owners[key(row["owner"])]

    def _stored(self, type_id: int | None) -> Known[Instrument]:
        if type_id not in self.stored:
            found = list(
                Instrument.objects.filter(type_id=type_id).select_related("owner").order_by() if type_id else ()
            )
            self.stored[type_id] = Known(found, "serial_number")
            for each in found:
                self.by_digits[each.type_id, key(each.serial_number).lstrip("0")] = each.serial_number
        return self.stored[type_id]
