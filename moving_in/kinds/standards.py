"""A row is one value on a standard's certificate. A row that names no standard continues the one above."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from instruments import bare_numbers
from instruments.models import Instrument, InstrumentType, Standard, StandardCertificate
from instruments.services import save_standard, save_standard_certificate
from instruments.values import clean_values
from moving_in.columns import Field, key
from moving_in.kinds.instrument_types import HIGH, LOW, MAKER, MODEL, MPE, RESOLUTION, UNIT, known_types
from moving_in.kinds.instruments import DUE, LAST_CALIBRATION, SERIAL_NUMBER
from moving_in.plan import Note, Plan, Step, check, require_cells
from moving_in.rows import Row
from moving_in.values import Choices, figure, limit, unit_of

# Each goes through the services on its own, and on SQLite nobody else can write meanwhile.
MAX_CERTIFICATES = 300
FIELDS = (
    Field("name", _("Name"), "standard, standard name, reference standard, description, bezeichnung", required=True),
    MAKER,
    MODEL,
    SERIAL_NUMBER,
    Field("drift", _("Drift"), "stability", advice=_("With its unit, such as 30 nm or 0.002 %.")),
    Field("number", _("Certificate number"), "certificate, cert no, cert, report number, kalibrierschein", form="code"),
    Field("issuer", _("Issuer"), "issued by, calibrated by, laboratory, calibration lab, lab, aussteller"),
    Field(
        "issuer_kind",
        _("Kind of issuer"),
        advice=_("National institute, accredited lab, reference material or other. Empty follows the accreditation."),
    ),
    Field("accreditation", _("Issuer's accreditation"), "accreditation number"),
    Field("calibrated_on", _("Calibrated on"), LAST_CALIBRATION, form="date"),
    Field("valid_until", _("Valid until"), f"valid to, {DUE}", form="date"),
    Field("form", _("What it states"), advice=_("Set (single values; the default), table, or verification.")),
    Field("nominal", _("Nominal value"), "setting, indication, nennwert, nennmaß, valeur nominale", form="number"),
    Field(
        "value",
        _("True value"),
        "actual value, actual, certified value, measured value, conventional value, conventional mass, istwert, istmaß",
        form="number",
    ),
    Field("U", _("U"), "expanded uncertainty, uncertainty, messunsicherheit, incertitude", form="number"),
    Field("k", _("k"), "coverage factor, k factor, erweiterungsfaktor", form="number"),
    UNIT,
    Field("label", _("Label"), "marking, frequency", advice=_("Tells apart equal nominal values, such as 1 kHz.")),
    *(replace(each, advice=_("Only for a verification.")) for each in (MPE, LOW, HIGH, RESOLUTION)),
)
_IDENTITY = ("name", "maker", "model", "serial_number")
_HEAD = ("number", "issuer", "issuer_kind", "accreditation", "calibrated_on", "valid_until", "form")
_FIGURES = ("nominal", "value", "U")
_FORMS = {"set": "single values, values", "table": "interpolate", "verified": "verification"}


@dataclass
class _Certificate:
    head: Row
    rows: list[Row] = field(default_factory=list)


@dataclass
class _Standard:
    head: Row
    certificates: dict[str, _Certificate] = field(default_factory=dict)


def plan_rows(plan: Plan, rows: list[Row]) -> None:
    standards = _grouped(plan, rows)
    if sum(len(standard.certificates) or 1 for standard in standards) > MAX_CERTIFICATES:
        message = _("One import takes at most %d standards or certificates. Split the file.")
        plan.errors.append(Note(None, "", message % MAX_CERTIFICATES))
        return
    types = known_types()
    for index, standard in enumerate(standards):
        plan.progress(100 * index // len(standards))
        head = standard.head
        identity = key(head["maker"]), key(head["model"])
        values = {**head.stated(*_IDENTITY), "drift": limit(head, "drift")}
        # The first spelling of a type stands for all, so that "ACME" and "Acme" do not become two.
        type = types.setdefault(identity, InstrumentType(maker=head["maker"], model=head["model"]))
        values |= {"maker": type.maker, "model": type.model}
        registered = Instrument.objects.filter(type_id=type.pk or 0).order_by()
        instrument = next((each for each in registered if key(each.serial_number) == key(head["serial_number"])), None)
        stored = Standard.objects.filter(instrument=instrument).first() if instrument else None
        _plan_standard(plan, standard, values | ({"instrument": instrument} if instrument else {}), stored)


def _grouped(plan: Plan, rows: list[Row]) -> list[_Standard]:
    standards: dict[tuple[str, ...], _Standard] = {}
    above = Row(0)
    for row in rows:
        if not row.stated(*_IDENTITY):
            row.values |= above.stated(*_IDENTITY, *(() if row["number"] else ("number",)))
        above = row
        with plan.checking(row):
            require_cells(row, *_IDENTITY)
            standard = standards.setdefault(tuple(key(row[name]) for name in _IDENTITY[1:]), _Standard(row))
            _agree(standard.head, row, "name", "drift")
            if row.stated(*_HEAD, *_FIGURES, "mpe"):
                require_cells(row, "number")
                certificate = standard.certificates.setdefault(key(row["number"]), _Certificate(row))
                _agree(certificate.head, row, *_HEAD)
                certificate.rows.append(row)
    return list(standards.values())


def _agree(head: Row, row: Row, *names: str) -> None:
    """What belongs to the whole is stated in its first row. A later row may repeat it."""
    for name in row.stated(*names):
        if name not in row.faults | head.faults and (row.dates.get(name) or key(row[name])) != (
            head.dates.get(name) or key(head[name])
        ):
            message = _("Row %(row)d has “%(text)s” here. Make them agree.")
            raise ValidationError({name: message % {"row": head.number, "text": head[name][:40]}})


def _plan_standard(plan: Plan, standard: _Standard, values: dict[str, Any], stored: Standard | None) -> None:
    known = {key(each.number): each for each in stored.certificates.exclude(state="withdrawn")} if stored else {}
    errors, new = len(plan.errors), []
    for number, certificate in standard.certificates.items():
        if any(row.faults for row in certificate.rows) or not (stated := _stated(plan, certificate)):
            continue
        with plan.checking(certificate.head):
            if number in known:
                _require_same(known[number], stated, certificate.head)
                plan.known_rows.update(row.number for row in certificate.rows)
            elif stated.get("mpe") and (question := bare_numbers.of_range(stated)):
                raise ValidationError({"mpe": question})
            else:
                new.append(stated)
    if len(plan.errors) > errors or standard.head.faults:
        return
    with plan.checking(standard.head, {"instrument": "serial_number", "description": "name"}):
        if stored and values["drift"] and values["drift"].split() != stored.drift.split():
            message = _("The standard has the drift “%s”. Results rest on it, so change it on the standard's page.")
            raise ValidationError({"drift": message % (stored.drift or "—")})
        if not stored and (question := bare_numbers.of_drift(values["drift"])):
            raise ValidationError({"drift": question})
        if stored and not new:
            plan.known_rows.add(standard.head.number)
            return
        step = partial(_save, plan.actor, stored, values, new)
        with transaction.atomic():
            step()
            transaction.set_rollback(True)
        plan.steps.append(Step(step, [stored, values, new]))
        plan.added.update(standard=int(stored is None), standardcertificate=len(new))


def _stated(plan: Plan, certificate: _Certificate) -> dict[str, Any] | None:
    head, errors = certificate.head, len(plan.errors)
    stated: dict[str, Any] = {**head.stated("number", "issuer", "accreditation"), **head.dates}
    with plan.checking(head):
        require_cells(head, "issuer", "calibrated_on", "valid_until")
        forms = [choice for choice in StandardCertificate.Form.choices if choice[0] in _FORMS]
        stated["form"] = Choices(forms, _FORMS).read(head, "form") if head["form"] else "set"
        issuers = Choices(StandardCertificate.IssuerKind.choices, {"national_institute": "nmi"})
        unstated = "accredited_lab" if head["accreditation"] else "other"
        stated["issuer_kind"] = issuers.read(head, "issuer_kind") if head["issuer_kind"] else unstated
        if stated["form"] == StandardCertificate.Form.VERIFIED:
            if len(certificate.rows) > 1 or head.stated(*_FIGURES):
                raise ValidationError({"form": _("A verification is one row, with an MPE and no values.")})
            unit = unit_of(head, "high", "low")
            stated |= {"unit": unit, "mpe": limit(head, "mpe"), **{n: figure(head, n, unit) for n in ("low", "high")}}
            stated["resolution"] = figure(head, "resolution", unit, difference=True)
    if stated.get("form") != StandardCertificate.Form.VERIFIED:
        stated["values"] = _values(plan, certificate.rows)
    if len(plan.errors) == errors:
        with plan.checking(head, {"values": "nominal"}):
            check(StandardCertificate(**stated))
    return stated if len(plan.errors) == errors else None


def _values(plan: Plan, rows: list[Row]) -> list[dict[str, str]]:
    values: list[dict[str, str]] = []
    places: dict[object, int] = {}
    above: dict[str, str] = {}
    for row in rows:
        row.values = above | row.values
        above = row.stated("k", "unit")
        with plan.checking(row):
            require_cells(row, *_FIGURES, "k")
            unit = unit_of(row, "nominal", "value")
            entry = {name: figure(row, name, unit, difference=name == "U") for name in _FIGURES}
            try:
                (entry,) = clean_values([{**entry, "k": row["k"], "unit": unit, "label": row["label"]}])
            except ValidationError as error:
                cell: Any = error.error_dict["values"][0].params
                raise ValidationError({cell["column"]: cell["detail"]}) from None
            first = places.setdefault((unit, key(entry["label"]), Decimal(entry["nominal"])), row.number)
            if first != row.number:
                raise ValidationError({"nominal": _("Row %d has this nominal value too. Give each a label.") % first})
            values.append(entry)
    return values


def _require_same(stored: StandardCertificate, stated: dict[str, Any], head: Row) -> None:
    def comparable(name: str, value: Any) -> object:
        if name == "values":
            return {(row["label"], row["unit"], *(Decimal(row[each]) for each in (*_FIGURES, "k"))) for row in value}
        return Decimal(value) if value and name in ("low", "high", "resolution") else key(str(value))

    for name, value in stated.items():
        by_default = name in ("form", "issuer_kind") and not head[name]
        if not by_default and comparable(name, value) != comparable(name, getattr(stored, name)):
            message = _("The standard has this certificate already, and it differs. Mend it on the certificate's page.")
            raise ValidationError({"value" if name == "values" else name: message})


def _save(actor: User, stored: Standard | None, values: dict[str, Any], certificates: list[dict[str, Any]]) -> None:
    standard = stored or save_standard(actor=actor, **values)
    for stated in certificates:
        save_standard_certificate(actor=actor, standard=standard, **stated)
    if values["drift"]:
        # A drift can be checked only against the units of the certificates.
        save_standard(actor=actor, standard=standard, drift=values["drift"])
