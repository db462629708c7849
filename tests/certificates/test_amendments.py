import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from accounts.errors import Conflict
from accounts.models import Message
from accounts.services import save_customer
from calibration.findings import findings
from calibration.selectors.sessions import earlier_sections, reading_history
from calibration.services.pooling import pool_from_history
from calibration.services.readings import Entry, enter_readings
from calibration.services.sessions import change_session
from calibration.services.workflow import cancel_session
from certificates.amendments import start_amendment
from certificates.retraction import withdraw
from certificates.services import approve_session
from certificates.verification import figures
from instruments.services import save_instrument
from tests.bench import plain_text


@pytest.fixture
def reachable(admin, customer):
    return save_customer(actor=admin, customer=customer, email="quality@example.org")


def changes(certificate):
    return {each["what"]: (each["old"], each["new"]) for each in certificate.snapshot["amendment"]["listed"]}


def test_an_amendment_is_reviewed_says_what_changed_and_why_and_supersedes(
    bench, reachable, certificate, rendered, pdf_text
):
    original = rendered(certificate)
    session = start_amendment(actor=bench.qa, certificate=certificate, reason="A reading was mistyped.")
    assert {reading.entered_by for reading in reading_history(session)} == {bench.technician}
    slip = {"point": session.sections.get().points.last().pk, "repeat": 3, "text": "30.37"}
    with pytest.raises(ValidationError, match="say why"):
        enter_readings(actor=bench.technician, session=session, entries=[Entry(**slip)])
    enter_readings(actor=bench.technician, session=session, entries=[Entry(**slip, reason="See the log.")])
    with pytest.raises(Conflict, match="Only a submitted session"):
        approve_session(actor=bench.qa, session=session, version=session.version)
    certificate.refresh_from_db()
    assert certificate.status == "issued"

    new = bench.approve(session)
    text = plain_text(pdf_text(rendered(new)))
    assert f"replaces {certificate.number} of {bench.day()}" in text
    assert "Reason. A reading was mistyped." in text
    assert list(changes(new)) == ["Conformity", "Main, as found: 30 mm"]
    assert changes(new)["Conformity"] == ("Pass", "Fail")
    assert (rendered(certificate), certificate.status, certificate.replaced_by) == (original, "superseded", new)
    replaced, issued = Message.objects.all()
    assert (issued.to, issued.subject) == (
        ["quality@example.org"],
        f"Calibration certificate {certificate.number} is ready",
    )
    assert replaced.subject.endswith(f"{new.number} replaces {certificate.number}")
    assert "A reading was mistyped." in replaced.body


def test_an_address_is_corrected_with_every_figure_kept_whatever_has_changed_since(
    admin, bench, work, calliper, blocks
):
    first = bench.approve(work(section={"curve_degree": 1, "guidance": True}))
    save_customer(actor=admin, customer=bench.customer, address="9 New Street", decision_rule="guarded")
    save_instrument(actor=bench.qa, instrument=calliper, serial_number="RIGHT")
    save_instrument(actor=bench.qa, instrument=blocks.instrument, status="retired")
    bench.procedure("direct", title="Another title")
    session = start_amendment(actor=bench.technician, certificate=first, reason="Moved.", keep_results=True)
    entry = Entry(point=session.sections.get().points.first().pk, repeat=1, text="10.00", reason="Why not")
    with pytest.raises(Conflict, match="keeps the results"):
        enter_readings(actor=bench.technician, session=session, entries=[entry])
    with pytest.raises(Conflict, match="keeps the results"):
        change_session(actor=bench.technician, session=session, temperature="25")
    change_session(actor=bench.technician, session=session, remarks="Sent by post.")
    new = bench.approve(session)
    assert changes(new) == {
        "Customer's address": ("2 Works Lane\nTestville", "9 New Street"),
        "Serial number": (first.snapshot["item"]["serial_number"], "RIGHT"),
        "Remarks": ("", "Sent by post."),
    }
    assert (new.snapshot["amendment"]["same_results"], figures.faults(new.snapshot)) == (True, [])
    assert new.snapshot["sections"][0]["fit"]["table"] == first.snapshot["sections"][0]["fit"]["table"]


def test_one_that_recomputes_stays_with_the_procedure_of_the_day(bench, certificate):
    bench.procedure("direct", title="Another title")
    new = bench.approve(start_amendment(actor=bench.qa, certificate=certificate, reason="Again."))
    assert (new.snapshot["sections"][0]["basis"]["procedure"]["version"], changes(new)) == (1, {})


def test_a_new_customer_does_not_learn_of_the_old_one_who_is_told(
    bench, reachable, certificate, calliper, customer2, rendered
):
    save_instrument(actor=bench.qa, instrument=calliper, owner=customer2)
    new = bench.approve(start_amendment(actor=bench.qa, certificate=certificate, reason="Mixed up.", keep_results=True))
    rendered(new)
    assert "First Customer" not in str(new.snapshot)
    assert "Works Lane" not in str(new.snapshot)
    assert (Message.objects.first().to, "withdrawn" in Message.objects.first().subject) == ([reachable.email], True)


def test_there_is_one_amendment_at_a_time_and_it_needs_a_reason(bench, certificate, customer_user):
    with pytest.raises(ValidationError, match="Say why"):
        start_amendment(actor=bench.qa, certificate=certificate, reason=" ")
    with pytest.raises(PermissionDenied):
        start_amendment(actor=customer_user, certificate=certificate, reason="Mine")
    session = start_amendment(actor=bench.qa, certificate=certificate, reason="One")
    with pytest.raises(Conflict, match=f"already being amended in session {session.number}"):
        start_amendment(actor=bench.qa, certificate=certificate, reason="Two")
    cancel_session(actor=bench.qa, session=session, reason="Not needed")
    assert start_amendment(actor=bench.qa, certificate=certificate, reason="Two") != session


def test_withdrawal_needs_a_qa_manager_and_a_reason_is_final_and_tells_the_customer(bench, reachable, certificate):
    with pytest.raises(PermissionDenied):
        withdraw(actor=bench.technician, certificate=certificate, reason="Wrong")
    with pytest.raises(ValidationError, match="Say why"):
        withdraw(actor=bench.qa, certificate=certificate, reason="")
    begun = start_amendment(actor=bench.qa, certificate=certificate, reason="To follow.")
    withdraw(actor=bench.qa, certificate=certificate, reason="The jaws were dirty.")
    assert "The jaws were dirty." in Message.objects.get().body
    for step in (withdraw, start_amendment):
        with pytest.raises(Conflict, match="is withdrawn"):
            step(actor=bench.qa, certificate=certificate, reason="Again")
    new = bench.approve(begun)
    certificate.refresh_from_db()
    assert (certificate.status, certificate.replaced_by, new.status) == ("withdrawn", new, "issued")


def test_work_that_was_replaced_or_withdrawn_is_no_part_of_the_history(bench, work):
    wild = bench.approve(work({"10": "10.51 10.52 10.53"}, performed_on=bench.day(-2)))
    session = start_amendment(actor=bench.qa, certificate=wild, reason="Misread.")
    point = session.sections.get().points.get()
    entries = [Entry(point=point.pk, repeat=repeat, text=f"10.0{repeat}", reason="Misread") for repeat in (1, 2, 3)]
    enter_readings(actor=bench.technician, session=session, entries=entries)
    assert "jump" not in [finding.code for finding in findings(session)]
    amended = bench.approve(session)
    withdraw(
        actor=bench.qa, certificate=bench.approve(work({"10": "9.1 9.3 9.5"}, performed_on=bench.day(-1))), reason="No"
    )

    now = work()
    assert [section.session for section in earlier_sections(now.sections.get())] == [amended.session]
    assert "jump" not in [finding.code for finding in findings(now)]
    pooled = pool_from_history(actor=bench.technician, section=now.sections.get()).pooled["x"]
    assert (float(pooled["sd"]), pooled["dof"], pooled["sessions"]) == (0.01, "2", [amended.session_id])
