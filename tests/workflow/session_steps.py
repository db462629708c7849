"""The steps of a session and its certificate. Each asks the model, tries the service, and updates the model."""

import json

from calibration.findings import findings
from calibration.models import Point, Section
from calibration.services.points import add_points, change_point, remove_point
from calibration.services.readings import Entry, enter_readings
from calibration.services.sections import change_section
from calibration.services.sessions import change_session, open_session
from calibration.services.workflow import cancel_session, return_session, submit_session
from certificates.amendments import start_amendment
from certificates.retraction import withdraw
from certificates.services import approve_session
from instruments.services import save_instrument
from tests.workflow.checks import check_session
from tests.workflow.lab import with_a
from tests.workflow.model import PROCEDURES

CHECK, CONDITION = "It is undamaged", "d_mech"


def open_work(lab, who, instrument, entries):
    section = {
        "range": lab.records["range"],
        "procedure": lab.records[entries.procedure],
        "standards": {PROCEDURES[entries.procedure]: lab[entries.standard]},
        "checks": {CHECK: entries.check},
        "points": [{"nominal": nominal, "readings": [text]} for nominal, text in entries.readings.items()],
    }
    values = {"performed_on": lab.date(entries.day), "temperature": entries.temperature, "sections": [section]}
    story = f"opens a session for {instrument} on day {entries.day}, {entries.procedure}, with {entries.standard}"
    against = lab.model.against_opening(who, entries)
    if lab.attempt("open", who, story, against, open_session, instrument=lab[instrument], **values):
        return _new(lab, lab.model.open(who, instrument, entries))
    return None


def change_work(lab, who, work, change, reason, age):
    version, stale = lab.version(work, age)
    against = lab.model.against_changing(who, work, change, reason) | stale
    story = f"changes in {work.name} the {change}, {with_a(reason)}"
    service, arguments = _call_for(lab, work, change, reason)
    if lab.attempt(f"change {change.kind}", who, story, against, service, version=version, **arguments):
        if work.needs_reasons and change.alters:
            _check_old_value_is_kept(lab, change, reason)
        lab.model.change(who, work, change, reason)
        check_session(lab, work)


def submit(lab, who, work, age):
    version, stale = lab.version(work, age)
    against, story = lab.model.against_submitting(who, work) | stale, f"submits {work.name}"
    if lab.decide("submit", who, story, against, submit_session, session=lab[work], version=version):
        work.state, work.submitted_by = "submitted", who
        check_session(lab, work)


def send_back(lab, who, work, reason, age):
    version, stale = lab.version(work, age)
    against = lab.model.against_returning(who, work, reason) | stale
    story = f"returns {work.name} {with_a(reason)}"
    if lab.decide("return", who, story, against, return_session, session=lab[work], comment=reason, version=version):
        work.state = "draft"
        check_session(lab, work)


def cancel(lab, who, work, reason, age):
    version, stale = lab.version(work, age)
    against = lab.model.against_cancelling(who, work, reason) | stale
    story = f"cancels {work.name} {with_a(reason)}"
    if lab.decide("cancel", who, story, against, cancel_session, session=lab[work], reason=reason, version=version):
        work.state = "cancelled"
        check_session(lab, work)


def approve(lab, who, work, age):
    """An approval always carries a version."""
    age = "fresh" if age == "none" else age
    version, stale = lab.version(work, age)
    lab.run_jobs()
    session = lab[work]
    values = {"session": session, "version": version, "acknowledge": [each.id for each in findings(session)]}
    against, story = lab.model.against_approving(who, work) | stale, f"approves {work.name}"
    kind = "approve " + ("wording" if work.wording_only else "amendment" if work.amends else "first")
    if lab.decide(kind, who, story, against, approve_session, **values):
        lab.records[lab.model.approve(work)] = lab.answer
        check_session(lab, work)


def amend(lab, who, certificate, reason, wording_only):
    kind = "amend wording" if wording_only else "amend results"
    story = f"amends {certificate.number} ({'only the wording' if wording_only else 'computed again'}) {with_a(reason)}"
    values = {"certificate": lab[certificate], "reason": reason, "keep_results": wording_only}
    if lab.decide(kind, who, story, lab.model.against_amending(who, certificate, reason), start_amendment, **values):
        return _new(lab, lab.model.amend(certificate, wording_only))
    return None


def withdraw_certificate(lab, who, certificate, reason):
    against = lab.model.against_withdrawing(who, certificate, reason)
    story = f"withdraws {certificate.number} {with_a(reason)}"
    if lab.decide("withdraw", who, story, against, withdraw, certificate=lab[certificate], reason=reason):
        certificate.status = "withdrawn"


def hand_over(lab, who, instrument, customer):
    values = {"instrument": lab[instrument], "owner": lab.records[customer].customer}
    against = lab.model.against_registering(who)
    if lab.attempt("hand over", who, f"gives {instrument} to {customer}", against, save_instrument, **values):
        lab.model.owners[instrument] = customer


def _new(lab, work):
    lab.records[work] = lab.answer
    check_session(lab, work)
    return work


def _call_for(lab, work, change, reason):
    """The service that makes a change, and its arguments."""
    session, new = lab[work], change.new
    section = Section.objects.get(session=session)

    def point(nominal):
        return Point.objects.get(section=section, nominal=nominal, skip_reason="")

    of_session, of_section = {"session": session, "reason": reason}, {"section": section, "reason": reason}
    match change.kind:
        case "reading":
            entry = Entry(point=point(change.nominal).pk, repeat=1, text=new, reason=reason)
            return enter_readings, {"session": session, "entries": [entry]}
        case "day":
            return change_session, of_session | {"performed_on": lab.date(new)}
        case "temperature" | "remarks":
            return change_session, of_session | {change.kind: new}
        case "check":
            return change_section, of_section | {"checks": {CHECK: new}}
        case "condition":
            return change_section, of_section | {"conditions": {CONDITION: new}}
        case "standard":
            return change_section, of_section | {"standards": {PROCEDURES[work.entries.procedure]: lab[new]}}
        case "procedure":
            standards = {PROCEDURES[new]: lab[change.standard]}
            return change_section, of_section | {"procedure": lab.records[new], "standards": standards}
        case "new point":
            return add_points, of_section | {"points": [{"nominal": new}]}
        case "nominal":
            return change_point, {"point": point(change.old), "nominal": new, "reason": reason}
        case "removed point":
            return remove_point, {"point": point(change.old), "reason": reason}
    raise ValueError(change.kind)


def _check_old_value_is_kept(lab, change, reason):
    """In an event of the person who changed it, with the reason."""
    kept = [(event.summary, event.changes) for event in lab.events if event.reason == reason]
    assert kept, f"the reason for changing the {change} is not in the trail"
    match change.kind, change.old:
        case _, None | "":
            return
        case "day", day:
            old = lab.date(day).isoformat()
        case "check", answer:
            old = json.dumps(answer)
        case _, old:
            pass
    assert old in json.dumps(kept), f"the old value of the {change} is not in the trail: {kept}"
