"""What must hold after every step: the records against the model. `Lab.attempt` checks the step itself."""

from decimal import Decimal

from django.db import DatabaseError, transaction

from accounts.models import Message
from accounts.selectors import customers, events
from calibration.models import Reading, Section
from calibration.selectors.sessions import sessions
from certificates.models import Certificate
from certificates.selectors import certificates
from instruments.models import Incident
from instruments.selectors import incidents, instruments, standard_certificates
from tests.workflow.model import CUSTOMERS
from traceability.models import Effect
from traceability.selectors import effects


def same(found, expected, what):
    assert found == expected, f"{what}: found {found!r}, expected {expected!r}"


def check_everything(lab):
    check_readings(lab)
    check_certificates(lab)
    check_incidents(lab)
    check_customers(lab)


def check_readings(lab):
    """Every reading ever entered is there, with its digits, its author and its reason."""
    found = {}
    rows = Reading.objects.values_list("point__section__session", "text", "entered_by__username", "reason")
    for session, *reading in rows:
        found.setdefault(session, []).append(tuple(reading))
    same(found, {lab.records[work].pk: work.log for work in lab.model.works}, "the readings")


def check_session(lab, work):
    """It shows what was entered, and a result only where a valid certificate of its standard covers the point."""
    session, entries = lab.look_at(work), work.entries
    found = (session.state, session.performed_on, session.temperature, session.remarks)
    same(found, (work.state, lab.date(entries.day), entries.temperature, work.remarks), work.name)
    if work.is_open:
        section = Section.objects.get(session=session)
        _check_results(lab, work.name, entries, lab.model.calibration_for(work), section.basis, section.result)


def _check_results(lab, name, entries, calibration, basis, result):
    same(basis["procedure"]["code"], entries.procedure, f"the procedure of {name}")
    same(list(basis["checks"].values()), [entries.check] * (entries.check is not None), f"the check of {name}")
    same(list(basis["conditions"].values()), [entries.condition] * bool(entries.condition), f"the condition of {name}")
    used = [facts.get("number") for facts in basis["standards"].values()]
    same(used, [calibration and calibration.number], f"the standard's certificate in {name}")
    expected = {
        nominal: Decimal(text) - Decimal(nominal) - calibration.offset
        if text and calibration and nominal in calibration.nominals
        else None
        for nominal, text in entries.readings.items()
    }
    # Readings and offsets have no digit that rounding would drop.
    found = {point["nominal"]: point.get("deviation") and Decimal(point["deviation"]) for point in result["points"]}
    same(found, expected, f"the deviations of {name}")


def check_certificates(lab):
    """Numbers have no gaps and no doubles, and nothing but a certificate's status changes."""
    issued = list(Certificate.objects.order_by("id").values_list("number", "status", "snapshot"))
    expected = [(certificate.number, certificate.status) for certificate in lab.model.certificates]
    same([row[:2] for row in issued], expected, "the certificates")
    for certificate, (number, _status, snapshot) in zip(lab.model.certificates, issued, strict=True):
        if number not in lab.snapshots:
            _check_new_certificate(lab, certificate, snapshot)
        assert snapshot == lab.snapshots.setdefault(number, snapshot), f"{number} has changed since it was issued"


def _check_new_certificate(lab, certificate, snapshot):
    work, [section] = certificate.work, snapshot["sections"]
    same(snapshot["performed_on"], lab.date(work.entries.day).isoformat(), f"the day on {certificate.number}")
    same(snapshot["customer"]["name"], certificate.customer, f"the customer on {certificate.number}")
    _check_results(lab, certificate.number, work.entries, certificate.stated, section["basis"], section["result"])
    row = Certificate.objects.filter(number=certificate.number)
    readings = Reading.objects.filter(point__section__session=lab.records[work].pk)
    _check_database_refuses(lambda: row.update(snapshot={}), "a certificate's snapshot")
    _check_database_refuses(lambda: row.update(number="C-0"), "a certificate's number")
    _check_database_refuses(lambda: readings.update(text="0"), "a reading")


def _check_database_refuses(change, what):
    try:
        with transaction.atomic():
            change()
    except DatabaseError:
        return
    raise AssertionError(f"the database let {what} be changed")


def check_incidents(lab):
    """They list exactly the certificates in force that rest on a standard in a time that is in doubt.

    One incident may answer two doubts, if one lies within the other. A decided one cannot answer a new doubt.
    """
    listed = {}
    rows = Effect.objects.filter(certificate__status="issued")
    for *incident, number in rows.values_list(
        "incident__standard__name", "incident__decision", "incident", "certificate__number"
    ):
        listed.setdefault(tuple(incident), set()).add(number)
    quarantined = set(Incident.objects.filter(quarantines=True).values_list("standard__name", flat=True))
    for name, standard in lab.model.standards.items():
        found = [(bool(decision), numbers) for (of, decision, _id), numbers in listed.items() if of == name]
        expected = [
            (incident.is_decided, {each.number for each in lab.model.in_force if incident.holds(each)})
            for incident in standard.incidents
        ]
        both = f"found {found}, expected {expected}; True means decided"
        for is_decided, numbers in expected:
            has_them = any(numbers <= some and (is_decided or not decided) for decided, some in found)
            assert has_them or not numbers, f"the incidents of {name} miss work: {both}"
        assert all(each in expected for each in found), f"the incidents of {name} list too much: {both}"
        same(name in quarantined, standard.is_quarantined, f"whether {name} is in quarantine")


def check_customers(lab):
    """Each sees their own certificates and instruments, nothing of the lab's, and no mail about the other's."""
    model = lab.model
    mail = list(Message.objects.values_list("to", "subject", "body"))
    for name, other in (CUSTOMERS, CUSTOMERS[::-1]):
        user = lab.records[name]
        own = {certificate.number for certificate in model.certificates if certificate.customer == name}
        same(set(certificates(user).values_list("number", flat=True)), own, f"the certificates that {name} sees")
        owned = {instrument for instrument, owner in model.owners.items() if owner == name}
        same(set(instruments(user).values_list("serial_number", flat=True)), owned, f"the instruments that {name} sees")
        same(list(customers(user).values_list("name", flat=True)), [name], f"the customers that {name} sees")
        for internal in (sessions, standard_certificates, incidents, effects, events):
            assert not internal(user).exists(), f"{name} sees {internal.__name__}"
        secrets = {other} | {certificate.number for certificate in model.certificates} - own
        for to, subject, body in mail:
            told = [secret for secret in secrets if user.email in to and secret in subject + body]
            assert not told, f"{name} was told of {told}: {body}"
