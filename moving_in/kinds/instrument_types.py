"""A row is one range of a type. A row that names no type continues the one above."""

from collections import defaultdict
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from calibration.models import Procedure
from instruments import bare_numbers
from instruments.models import InstrumentType, Range
from instruments.services.register import MAX_RANGES
from metrology.units import dial_unit
from moving_in.columns import Field, key
from moving_in.known import Register, leave_out, superseded, type_key
from moving_in.plan import Plan, Repeats, check, is_stored, require_cells
from moving_in.rows import Row, tidy
from moving_in.values import figure, limit, unit_of
from sheets.sameness import key_of

MAKER = Field(
    "maker", _("Maker"), "manufacturer, make, mfr, mfg, brand, hersteller, fabricant, marque, fabricante", required=True
)
MODEL = Field(
    "model",
    _("Model"),
    "model number, model name, type number, part number, modell, modèle, modelo, typ, type",
    required=True,
)
DESCRIPTION = Field(
    "description",
    _("Description"),
    "instrument description, instrument type, equipment type, designation, instrument name, instrument, equipment,"
    " item, name, type, bezeichnung, beschreibung, descripción",
)
UNIT = Field("unit", _("Unit"), "units, uom, unit of measure, einheit, unité, unidad")
LOW = Field("low", _("From"), "min, minimum, range min, range from, lower limit, range low, start, von", form="number")
HIGH = Field(
    "high",
    _("To"),
    "max, maximum, range max, range to, upper limit, range high, full scale, capacity, bis",
    form="number",
)
RESOLUTION = Field("resolution", _("Resolution"), "readability, division, graduation, auflösung", form="number")
MPE = Field(
    "mpe",
    _("MPE"),
    "maximum permissible error, tolerance, accuracy, specification, spec, fehlergrenze, toleranz, emt",
    advice=_("As on the data sheet, such as 0.05 % of reading + 2 digits."),
)
RANGE = Field(
    "range",
    _("Range"),
    "range name, function, measuring range, measurement range, span, messbereich, bereich",
    form="span",
    advice=_("Its name, or its span, such as 0-150 mm. One row for each range."),
)
FIELDS = (
    MAKER,
    MODEL,
    DESCRIPTION,
    RANGE,
    LOW,
    HIGH,
    UNIT,
    RESOLUTION,
    MPE,
    Field("procedure", _("Default procedure"), "procedure code, verfahren", advice=_("Its code, such as calliper.")),
)
_OF_A_RANGE = ("range", "low", "high", "unit", "resolution", "mpe")


def new_type(row: Row) -> InstrumentType:
    return InstrumentType(maker=row["maker"], model=row["model"], description=row["description"] or row["model"])


def plan_rows(plan: Plan, rows: list[Row]) -> None:
    register, repeats = Register(), Repeats()
    codes = {key(code): code for code in Procedure.objects.values_list("code", flat=True)}
    # By a type's id, or by its key while it has none.
    ranges: dict[int | str, list[Range]] = defaultdict(list)
    for stored in Range.objects.all():
        ranges[stored.type_id].append(stored)
    described: dict[int | str, Row] = {}
    above = Row(0)
    for row in rows:
        if not row.stated("maker", "model", "description") and not row.faults:
            row.continue_from(above, "maker", "model")
        above = row
    merged = superseded(rows, register.match_type)
    for row in plan.each(rows):
        with plan.checking(row, {"name": "range"}):
            require_cells(row, "maker", "model")
            type = register.type(row) or register.add_type(plan.add(row, new_type(row)))
            identity = type.pk or type_key(row)
            if row.number not in merged:
                _describe(plan, row, type, described.setdefault(identity, row))
            elif not row.stated(*_OF_A_RANGE):
                leave_out(plan, row, "model", merged[row.number])
            if row.stated(*_OF_A_RANGE):
                others = ranges[identity]
                wanted = _range(row, type, others, codes)
                same = [other for other in others if other.pk and _place(other) == _place(wanted)]
                if same and row.number in merged:
                    leave_out(plan, row, "model", merged[row.number])
                elif same:
                    _require_same(wanted, same)
                    plan.known_rows.add(row.number)
                elif not repeats.seen(plan, row, (identity, _place(wanted)), wanted.facts(), "range"):
                    _add_range(plan, row, wanted, others)
            elif row["procedure"]:
                plan.warn(row, "procedure", _("This is left out: it belongs to a range, and the row has none."))


def _describe(plan: Plan, row: Row, type: InstrumentType, first: Row) -> None:
    """An export repeats the description for each range. The first row's counts."""
    if row is first and type.pk:
        plan.change(row, type, row.stated("description"))
    elif row["description"] and not is_stored(row["description"], type.description):
        plan.warn(row, "description", _("This is left out: row %d describes the type.") % first.number)


def _range(row: Row, type: InstrumentType, others: list[Range], codes: dict[str, str]) -> Range:
    codes = {key(other.procedure): other.procedure for other in others if other.procedure} | codes
    if row["range"] and not row.stated("low", "high"):
        raise ValidationError({"range": _("Fill in From and To, or write the span here, such as 0-150 mm.")})
    require_cells(row, "low", "high")
    unit = unit_of(row, "high", "low")
    low, high = figure(row, "low", unit), figure(row, "high", unit)
    if row["procedure"] and key(row["procedure"]) not in codes:
        message = _("There is no procedure with this code. Leave it empty, or use one of: %s.")
        raise ValidationError({"procedure": message % ", ".join(sorted(codes.values())[:20])})
    wanted = Range(
        type=type,
        name=row["range"] or _unnamed(row, others) or f"{low} … {high} {unit}",
        unit=unit,
        low=low,
        high=high,
        resolution=figure(row, "resolution", unit, difference=True),
        mpe=limit(row, "mpe"),
        procedure=codes.get(key(row["procedure"]), ""),
    )
    check(wanted)
    return wanted


def _unnamed(row: Row, others: list[Range]) -> str:
    """A dash or "n/a" stands for an empty cell, unless a range has that very name."""
    typed = tidy(row.typed.get("range", ""))
    return typed if any(other.name == typed for other in others) else ""


def _place(range: Range) -> tuple[object, ...]:
    """A meter's ranges may share a name, such as "DC voltage", and differ in their span."""
    return key_of(range.name), dial_unit(range.unit).symbol, Decimal(range.low), Decimal(range.high)


def _add_range(plan: Plan, row: Row, wanted: Range, others: list[Range]) -> None:
    if any(other.pk and key_of(other.name) == key_of(wanted.name) for other in others):
        message = _("The type has a range of this name with another span. Edit it on the type's page, or rename this.")
        raise ValidationError({"range": message})
    if len(others) >= MAX_RANGES:
        raise ValidationError({"range": _("A type can have at most %d ranges.") % MAX_RANGES})
    if question := bare_numbers.of_range(wanted.facts()):
        raise ValidationError({"mpe": question})
    others.append(plan.add(row, wanted, part_of=wanted.type))


def _require_same(wanted: Range, same_place: list[Range]) -> None:
    message = _("The type has this range with “%s”. Results rest on it, so change it on the type's page.")
    faults = {}
    for stored in same_place:
        differs = {
            "resolution": wanted.resolution and Decimal(wanted.resolution) != Decimal(stored.resolution or 0),
            "mpe": wanted.mpe and not is_stored(wanted.mpe, stored.mpe),
            "procedure": wanted.procedure and wanted.procedure != stored.procedure,
        }
        faults = {name: message % (getattr(stored, name) or "—") for name, differing in differs.items() if differing}
        if not faults:
            return
    raise ValidationError(faults)
