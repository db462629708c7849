"""The steps of a standard's certificates and incidents, made like those in `session_steps`."""

from dataclasses import replace
from decimal import Decimal

from audit.selectors import version_of
from instruments.selectors import incidents
from instruments.services.certificates import (
    release_standard_certificate,
    save_standard_certificate,
    withdraw_standard_certificate,
)
from instruments.services.incidents import decide_incident
from tests.workflow.lab import with_a
from tests.workflow.model import QA_MANAGERS, STAFF, Ground, grounds


def enter(lab, who, calibration, release):
    against = grounds(role=who not in (QA_MANAGERS if release else STAFF), future=release and calibration.day > 0)
    story = f"{'enters and releases' if release else 'enters'} {calibration}"
    values = {"standard": lab[calibration.standard], "issuer": "Institute", "issuer_kind": "national_institute"}
    values |= _stated(lab, calibration) | {"number": calibration.number, "release": release}
    if not lab.attempt("enter certificate", who, story, against, save_standard_certificate, **values):
        return False
    lab.records[calibration] = lab.answer
    _standard(lab, calibration).calibrations.append(calibration)
    if release:
        _standard(lab, calibration).release(calibration, lab.model.certificates)
    return True


def release(lab, who, calibration, age):
    values, against = _as_seen(lab, calibration, age)
    against |= grounds(role=who not in QA_MANAGERS, state=calibration.state != "draft", future=calibration.day > 0)
    story = f"releases {calibration.number}"
    if lab.decide("release certificate", who, story, against, release_standard_certificate, **values):
        _standard(lab, calibration).release(calibration, lab.model.certificates)


def correct(lab, who, calibration, name, value, reason, age):
    values, against = _as_seen(lab, calibration, age)
    against |= grounds(
        role=who not in (STAFF if calibration.state == "draft" else QA_MANAGERS),
        state=calibration.state not in ("draft", "released"),
        no_reason=calibration.state == "released" and not reason,
    )
    story = f"corrects in {calibration.number} the {name} to {value}, {with_a(reason)}"
    values |= _stated(lab, replace(calibration, **{name: value})) | {"reason": reason}
    if lab.attempt("correct certificate", who, story, against, save_standard_certificate, **values):
        _standard(lab, calibration).correct(calibration, name, value, lab.model.certificates)


def withdraw(lab, who, calibration, reason, age):
    values, against = _as_seen(lab, calibration, age)
    against |= grounds(
        role=who not in (STAFF if calibration.state == "draft" else QA_MANAGERS),
        state=calibration.state not in ("draft", "released"),
        no_reason=not reason,
    )
    story = f"withdraws {calibration.number} {with_a(reason)}"
    if lab.decide("withdraw certificate", who, story, against, withdraw_standard_certificate, reason=reason, **values):
        _standard(lab, calibration).withdraw(calibration, lab.model.certificates)


def let_the_work_stand(lab, who, standard):
    """In each of its open incidents, so that the standard can be used again."""
    # The model takes them as one step, which must not stop half way.
    lab.trail_is_down = False
    undecided = incidents(lab.records[QA_MANAGERS[0]]).filter(standard__name=standard.name, decision="")
    for incident in [each for each in undecided.order_by("id") if not each.is_unfounded]:
        values = {"incident": incident, "decision": "accepted", "grounds": "Too small to matter"}
        values |= {"lift_quarantine": True, "version": version_of(incident)}
        story, against = f"lets the work with {standard.name} stand", grounds(role=who not in QA_MANAGERS)
        if not lab.decide("decide incident", who, story, against, decide_incident, **values):
            return
    standard.let_the_work_stand()


def _standard(lab, calibration):
    return lab.model.standards[calibration.standard]


def _as_seen(lab, calibration, age):
    """The certificate and the version to send, and the grounds that this gives for a refusal."""
    row = lab[calibration]
    picture = (calibration.figures, calibration.out_of_tolerance, calibration.state)
    lab.seen.setdefault(calibration, []).append((version_of(row), picture))
    older = [version for version, then in lab.seen[calibration] if then != picture]
    if age == "stale" and older:
        return {"certificate": row, "version": older[-1]}, {Ground.STALE}
    return {"certificate": row, "version": None if age == "none" else version_of(row)}, set()


def _stated(lab, calibration):
    rows = [
        {"nominal": nominal, "value": str(Decimal(nominal) + calibration.offset), "U": "0.002", "k": "2", "unit": "mm"}
        for nominal in calibration.nominals
    ]
    dates = {"calibrated_on": lab.date(calibration.day), "valid_until": lab.date(calibration.until)}
    return {"values": rows, "out_of_tolerance": calibration.out_of_tolerance, **dates}
