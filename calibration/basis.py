"""Gathers from the records, as plain JSON, all that a section's results and a session's certificate depend on."""

import hashlib
import json
from collections.abc import Collection
from importlib.metadata import version

from django.utils.translation import gettext as _

from accounts.models import Lab
from calibration.evaluation.setting import Json
from calibration.models import Reading, ScopeLine, Section, Session
from calibration.procedures.definition import AMBIENT_UNITS, Definition
from calibration.selectors.changes import with_originals
from calibration.selectors.sessions import live_sections
from instruments.models import Standard
from instruments.usable import certificate_on, facts_on, why_unusable
from metrology.units import convertible

SOFTWARE_VERSION = version("etalon")
_OF_A_POINT = ("nominal", "label", "direction", "stack", "conditions", "choices")


def section_basis(session: Session, section: Section, lab: Lab) -> Json:
    procedure, definition = section.procedure, section.procedure.parsed
    chosen = {use.role: use.standard for use in section.standards.select_related("standard__instrument__type")}
    lines = [line for line in _scope(session) if line["procedure"] in ("", procedure.code)]
    has_curve = section.curve_degree is not None and definition.kind == "indicating"
    statement = {"statement": section.statement, "x_min": section.statement_low, "x_max": section.statement_high}
    return {
        "software": SOFTWARE_VERSION,
        "procedure": {"code": procedure.code, "version": procedure.version, "definition": procedure.definition},
        "range": session.instrument.range_facts(section.range),
        "rule": _rule(session, definition),
        "round_up": lab.round_up,
        "scope": [line for line in lines if convertible(line["unit"], section.range.unit)],
        "standards": {role: _standard(chosen.get(role), session) for role in definition.roles},
        "ambient": {name: getattr(session, name) for name in AMBIENT_UNITS},
        "conditions": section.conditions,
        "checks": {check: section.checks[check] for check in definition.checks if check in section.checks},
        "pooled": section.pooled,
        "choices": section.choices,
        "chosen_for": section.chosen_for,
        "curve": {"degree": section.curve_degree, "method": section.curve_method} if has_curve else None,
        "guidance": statement if section.guidance and definition.kind == "indicating" else None,
        "points": entered_points(section),
    }


def session_header(session: Session, lab: Lab) -> Json:
    instrument, owner = session.instrument, session.instrument.owner
    of_the_lab = ("name", "address", "email", "phone", "accreditation_body", "accreditation_number", "is_demo")
    return {
        "lab": {name: getattr(lab, name) for name in of_the_lab},
        "customer": owner and {"id": owner.pk, "name": owner.name, "address": owner.address},
        "item": {
            "id": instrument.pk,
            "description": instrument.type.description,
            "maker": instrument.type.maker,
            "model": instrument.type.model,
            "serial_number": instrument.serial_number,
            "asset_tag": instrument.asset_tag,
        },
    }


def digest(basis: Json) -> str:
    return hashlib.sha256(json.dumps(basis, sort_keys=True).encode()).hexdigest()


def _scope(session: Session) -> list[Json]:
    """An amendment keeps the scope under which the work was first approved, as that work's own bases hold it."""
    if not session.amends_id:
        return [line.facts() for line in ScopeLine.objects.all()]
    *_later, first = with_originals(session)
    lines = (line for basis in live_sections(first).values_list("basis", flat=True) for line in basis["scope"])
    return list({digest(line): line for line in lines}.values())


def _standard(standard: Standard | None, session: Session) -> Json:
    if standard is None:
        return {"problem": _("Choose a standard for this role.")}
    day = session.performed_on
    problem, certificate = why_unusable(standard, day, session.instrument_id), certificate_on(standard, day)
    return facts_on(certificate, day) if certificate and not problem else {"problem": problem}


def _rule(session: Session, definition: Definition) -> dict[str, str]:
    """The session's rule comes before the customer's, and that before the procedure's, unless it is fixed."""
    decision, owner = definition.decision, session.instrument.owner
    agreed = None if decision.fixed else session.agreed_rule() or (owner.agreed_rule() if owner else None)
    if agreed:
        return agreed | ({"q": decision.q} if decision.q else {})
    if decision.fixed and session.decision_rule == "none" and definition.document == "calibration":
        return {"rule": "none"}
    return decision.model_dump(exclude_defaults=True, exclude={"fixed"})


def entered_points(section: Section, only: Collection[int] | None = None) -> list[Json]:
    """With `only`, the other points are taken as they stand in the stored basis."""
    points = section.points.filter(skip_reason="")
    entries = Reading.objects.filter(point__section=section)
    columns, repeats = section.procedure.parsed.columns, range(1, section.repeats + 1)
    known = {point["id"]: point for point in section.basis["points"]} if only is not None else {}
    if only is not None and all(len(each["readings"][columns[0].name]) == len(repeats) for each in known.values()):
        points, entries = points.filter(pk__in=only), entries.filter(point__in=only)
    rows = entries.values_list("point", "column", "repeat", "text", "excluded", "original")
    cells = {
        (point, column, n): {"text": text, "excluded": excluded} | ({"original": original} if original else {})
        for point, column, n, text, excluded, original in rows
    }
    empty = {"text": "", "excluded": False}
    for point in points.values("id", *_OF_A_POINT):
        readings = {each.name: [cells.get((point["id"], each.name, n), empty) for n in repeats] for each in columns}
        known[point["id"]] = {**point, "readings": readings}
    return [known[id] for id in sorted(known)]
