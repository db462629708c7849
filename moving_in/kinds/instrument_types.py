"""A row is one range of a type. A row that names no type continues the one above."""

from collections import defaultdict
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from calibration.models import Procedure
from instruments import bare_numbers
from instruments.models import InstrumentType, Range
from instruments.services.register import MAX_RANGES
from moving_in.columns import Field, key
from moving_in.plan import Plan, Repeats, check, require_cells
from moving_in.rows import Row
from moving_in.values import figure, limit, unit_of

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
FIELDS = (
    MAKER,
    MODEL,
    DESCRIPTION,
    Field(
        "range", _("Range"), "range name, function, messbereich, bereich", advice=_("Its name. One row for each range.")
    ),
    LOW,
    HIGH,
    UNIT,
    RESOLUTION,
    MPE,
    Field("procedure", _("Default procedure"), "procedure code, verfahren", advice=_("Its code, such as calliper.")),
)
_OF_A_RANGE = ("range", "low", "high", "unit", "resolution", "mpe")


def known_types() -> dict[tuple[str, str], InstrumentType]:
    return {(key(type.maker), key(type.model)): type for type in InstrumentType.objects.all()}


def new_type(row: Row) -> InstrumentType:
    return InstrumentType(maker=row["maker"], model=row["model"], description=row["description"] or row["model"])


def plan_rows(plan: Plan, rows: list[Row]) -> None:
    types, repeats = known_types(), Repeats()
    codes = {key(code): code for code in Procedure.objects.values_list("code", flat=True)}
    identities = {type.pk: identity for identity, type in types.items()}
    ranges: dict[tuple[str, str], list[Range]] = defaultdict(list)
    for stored in Range.objects.filter(type_id__lte=max(identities, default=0)):
        ranges[identities.get(stored.type_id, ("", ""))].append(stored)
    described: set[tuple[str, str]] = set()
    above: dict[str, str] = {}
    for row in plan.each(rows):
        if not row.stated("maker", "model", "description") and not row.faults:
            row.values |= above
        above = row.stated("maker", "model")
        with plan.checking(row, {"name": "range"}):
            require_cells(row, "maker", "model")
            identity = key(row["maker"]), key(row["model"])
            if identity not in types:
                types[identity] = plan.add(row, new_type(row))
            elif identity not in described:
                plan.change(row, types[identity], row.stated("description"))
            described.add(identity)
            if row.stated(*_OF_A_RANGE):
                wanted = _range(row, types[identity], codes)
                if not repeats.seen(plan, row, (identity, _place(wanted)), wanted.facts(), "range"):
                    _plan_range(plan, row, wanted, ranges[identity])


def _range(row: Row, type: InstrumentType, codes: dict[str, str]) -> Range:
    require_cells(row, "low", "high")
    unit = unit_of(row, "high", "low")
    low, high = figure(row, "low", unit), figure(row, "high", unit)
    if row["procedure"] and key(row["procedure"]) not in codes:
        message = _("There is no procedure with this code. Leave it empty, or use one of: %s.")
        raise ValidationError({"procedure": message % ", ".join(sorted(codes.values())[:20])})
    wanted = Range(
        type=type,
        name=row["range"] or f"{low} … {high} {unit}",
        unit=unit,
        low=low,
        high=high,
        resolution=figure(row, "resolution", unit, difference=True),
        mpe=limit(row, "mpe"),
        procedure=codes.get(key(row["procedure"]), ""),
    )
    check(wanted)
    return wanted


def _place(range: Range) -> tuple[object, ...]:
    """A meter's ranges may share a name, such as "DC voltage", and differ in their span."""
    return key(range.name), range.unit, Decimal(range.low), Decimal(range.high)


def _plan_range(plan: Plan, row: Row, wanted: Range, others: list[Range]) -> None:
    stored = next((other for other in others if _place(other) == _place(wanted)), None)
    if stored is None:
        if any(other.pk and key(other.name) == key(wanted.name) for other in others):
            message = _(
                "The type has a range of this name with another span. Edit it on the type's page, or rename this."
            )
            raise ValidationError({"range": message})
        if len(others) >= MAX_RANGES:
            raise ValidationError({"range": _("A type can have at most %d ranges.") % MAX_RANGES})
        if question := bare_numbers.of_range(wanted.facts()):
            raise ValidationError({"mpe": question})
        others.append(plan.add(row, wanted, part_of=wanted.type))
        return
    differs = {
        "resolution": wanted.resolution and Decimal(wanted.resolution) != Decimal(stored.resolution or 0),
        "mpe": wanted.mpe and wanted.mpe.split() != stored.mpe.split(),
        "procedure": wanted.procedure and wanted.procedure != stored.procedure,
    }
    message = _("The type has this range with “%s”. Results rest on it, so change it on the type's page.")
    if faults := {name: message % (getattr(stored, name) or "—") for name, differing in differs.items() if differing}:
        raise ValidationError(faults)
    plan.known_rows.add(row.number)
