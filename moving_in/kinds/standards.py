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
from moving_in import uncertainties
from moving_in.columns import Field, key
from moving_in.kinds.instrument_types import HIGH, LOW, MAKER, MODEL, MPE, RANGE, RESOLUTION, UNIT
from moving_in.kinds.instruments import DUE, LAST_CALIBRATION, SERIAL_NUMBER
from moving_in.known import Register, leave_out, superseded, type_key
from moving_in.plan import Change, Note, Plan, Step, check, is_stored, require_cells
from moving_in.rows import Row, tidy
from moving_in.values import Choices, figure, limit, unit_of
from sheets.sameness import key_of

# Each goes through the services on its own, and on SQLite nobody else can write meanwhile.
MAX_CERTIFICATES = 300
# In the template's order. Programs fill it by position, so new columns go last.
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
    uncertainties.EXPANDED,
    Field("k", _("k"), "coverage factor, k factor, erweiterungsfaktor", form="number"),
    UNIT,
    Field("label", _("Label"), "marking, frequency", advice=_("Tells apart equal nominal values, such as 1 kHz.")),
    *(replace(each, advice=_("Only for a verification.")) for each in (MPE, LOW, HIGH, RESOLUTION, RANGE)),
    uncertainties.STANDARD,
)
_IDENTITY = ("name", "maker", "model", "serial_number")
_HEAD = ("number", "issuer", "issuer_kind", "accreditation", "calibrated_on", "valid_until", "form")
_FIGURES = ("nominal", "value", "U")
_OF_A_VALUE = (*_FIGURES, "standard_uncertainty")
_OF_A_VERIFICATION = ("mpe", "low", "high", "resolution")
_FORMS = {"set": "single values, values", "table": "interpolate", "verified": "verification"}


@dataclass
class _Certificate:
    head: Row
    rows: list[Row] = field(default_factory=list)


@dataclass
class _Standard:
    head: Row
    instrument: Instrument | None
    certificates: dict[str, _Certificate] = field(default_factory=dict)


def plan_rows(plan: Plan, rows: list[Row]) -> None:
    register = Register()
    uncertainties.settle(plan, rows)
    standards = _grouped(plan, rows, register)
    if sum(len(standard.certificates) or 1 for standard in standards) > MAX_CERTIFICATES:
        message = _("One import takes at most %d standards or certificates. Split the file.")
        plan.errors.append(Note(None, "", message % MAX_CERTIFICATES))
        return
    for index, standard in enumerate(standards):
        plan.progress(100 * index // len(standards))
        head, instrument = standard.head, standard.instrument
        values: dict[str, Any] = {**head.stated(*_IDENTITY), "drift": limit(head, "drift")}
        stored = Standard.objects.filter(instrument=instrument).first() if instrument else None
        if stored and not is_stored(head["name"], stored.name):
            plan.warn(head, "name", _("This is left out: the standard stays “%s”. Rename it on its page.") % stored)
        if instrument:
            values["instrument"] = instrument
        elif type := register.type(head):
            values |= {"maker": type.maker, "model": type.model}
        _plan_standard(plan, standard, values, stored)


def _grouped(plan: Plan, rows: list[Row], register: Register) -> list[_Standard]:
    standards: dict[object, _Standard] = {}
    above = Row(0)
    for row in rows:
        if not row.stated(*_IDENTITY):
            row.continue_from(above, *_IDENTITY, *(() if row["number"] else ("number",)))
        above = row
    merged = superseded(rows, register.match_instrument)
    for row in sorted(rows, key=lambda row: row.number in merged):
        with plan.checking(row):
            require_cells(row, *_IDENTITY)
            instrument = register.instrument(row)
            identity = instrument or (type_key(row), key_of(row["serial_number"]))
            if not instrument and identity not in standards:
                # The first spelling of a type stands for all, so that "ACME" and "Acme" do not become two.
                if not register.type(row):
                    register.add_type(InstrumentType(maker=row["maker"], model=row["model"]))
                register.warn_of_zeros(plan, row)
            standard = standards.setdefault(identity, _Standard(row, instrument))
            if row.number not in merged:
                _agree(standard.head, row, "name", "drift")
            elif not _has_new_certificate(row, instrument):
                leave_out(plan, row, "serial_number", merged[row.number])
                continue
            if row.stated(*_HEAD, *_OF_A_VALUE, "mpe"):
                _keep_stored_number(row, instrument)
                require_cells(row, "number")
                certificate = standard.certificates.setdefault(key_of(row["number"]), _Certificate(row))
                _agree(certificate.head, row, *_HEAD)
                certificate.rows.append(row)
    return list(standards.values())


def _has_new_certificate(row: Row, instrument: Instrument | None) -> bool:
    numbers = StandardCertificate.objects.filter(standard__instrument=instrument).values_list("number", flat=True)
    return bool(row["number"]) and key_of(row["number"]) not in map(key_of, numbers)


def _keep_stored_number(row: Row, instrument: Instrument | None) -> None:
    """A dash or "n/a" stands for an empty cell, unless the standard has a certificate with that very number."""
    if instrument and not row["number"] and (typed := tidy(row.typed.get("number", ""))):
        stored = StandardCertificate.objects.filter(standard__instrument=instrument, number=typed)
        row.values |= {"number": typed} if stored.exists() else {}


def _agree(head: Row, row: Row, *names: str) -> None:
    """What belongs to the whole is stated in its first row. A later row may repeat it."""
    for name in row.stated(*names):
        if name not in row.faults | head.faults and (row.dates.get(name) or key_of(row[name])) != (
            head.dates.get(name) or key_of(head[name])
        ):
            message = _("Row %(row)d has “%(text)s” here. Make them agree.")
            raise ValidationError({name: message % {"row": head.number, "text": head[name][:40]}})


def _plan_standard(plan: Plan, standard: _Standard, values: dict[str, Any], stored: Standard | None) -> None:
    known: dict[str, list[StandardCertificate]] = {}
    for each in stored.certificates.exclude(state="withdrawn") if stored else ():
        known.setdefault(key_of(each.number), []).append(each)
    errors, new = len(plan.errors), []
    for number, certificate in standard.certificates.items():
        if any(row.faults for row in certificate.rows):
            continue
        # The export of standards names a certificate, and leaves out its figures.
        only_named = number in known and not any(row.stated(*_OF_A_VALUE, "mpe", "form") for row in certificate.rows)
        head = certificate.head
        stated = head.stated("issuer", "accreditation") | head.dates if only_named else _stated(plan, certificate)
        if stated is None:
            continue
        with plan.checking(head):
            if number in known:
                _require_same(known[number], stated, head)
                plan.known_rows.update(row.number for row in certificate.rows)
            elif stated.get("mpe") and (question := bare_numbers.of_range(stated)):
                raise ValidationError({"mpe": question})
            else:
                new.append(stated)
    if len(plan.errors) > errors or standard.head.faults:
        return
    with plan.checking(standard.head, {"instrument": "serial_number", "description": "name"}):
        if stored and values["drift"] and not is_stored(values["drift"], stored.drift):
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
        plan.steps.append(Step(step, [stored, values, new], _listed(standard, stored, values, new)))
        plan.added.update(standard=int(stored is None), standardcertificate=len(new))


def _listed(
    standard: _Standard, stored: Standard | None, values: dict[str, Any], certificates: list[dict[str, Any]]
) -> list[Change]:
    record = stored or Standard(name=values["name"], drift=values["drift"])
    identity = {name: [None, values[name]] for name in _IDENTITY}
    listed = [] if stored else [Change(standard.head.number, record, {}, is_new=True, results=identity)]
    for stated in certificates:
        row = standard.certificates[key_of(stated["number"])].head.number
        listed.append(Change(row, StandardCertificate(standard=record, **stated), {}, is_new=True))
    return listed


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
            if len(certificate.rows) > 1 or head.stated(*_OF_A_VALUE):
                raise ValidationError({"form": _("A verification is one row, with an MPE and no values.")})
            unit = unit_of(head, "high", "low")
            stated |= {"unit": unit, "mpe": limit(head, "mpe"), **{n: figure(head, n, unit) for n in ("low", "high")}}
            stated["resolution"] = figure(head, "resolution", unit, difference=True)
    if stated.get("form") != StandardCertificate.Form.VERIFIED:
        stated["values"] = _values(plan, certificate.rows)
        for row in certificate.rows:
            for name in row.stated(*_OF_A_VERIFICATION):
                plan.warn(row, name, _("This is left out: only a verification has it."))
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
            uncertainties.expand(plan, row)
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


def _require_same(stored: list[StandardCertificate], stated: dict[str, Any], head: Row) -> None:
    """As one of the versions that have this number."""

    def comparable(name: str, value: Any) -> object:
        if name == "values":
            return {(row["label"], row["unit"], *(Decimal(row[each]) for each in (*_FIGURES, "k"))) for row in value}
        return Decimal(value) if value and name in ("low", "high", "resolution") else key_of(str(value))

    names = [name for name in stated if head[name] or name not in ("form", "issuer_kind")]
    differences = [
        [name for name in names if comparable(name, stated[name]) != comparable(name, getattr(version, name))]
        for version in stored
    ]
    if all(differences):
        message = _("The standard has this certificate already, and it differs. Mend it on the certificate's page.")
        raise ValidationError({"value" if differences[0][0] == "values" else differences[0][0]: message})


def _save(actor: User, stored: Standard | None, values: dict[str, Any], certificates: list[dict[str, Any]]) -> None:
    standard = stored or save_standard(actor=actor, **values)
    for stated in certificates:
        save_standard_certificate(actor=actor, standard=standard, **stated)
    if values["drift"]:
        # A drift can be checked only against the units of the certificates.
        save_standard(actor=actor, standard=standard, drift=values["drift"])
