from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import DatabaseError, transaction

from accounts.errors import Conflict, Stale
from accounts.services import save_customer, save_lab
from audit.selectors import history
from calibration.findings import findings, obstacles
from calibration.models import Procedure, Session
from calibration.services.procedures import approve_procedure, save_draft
from calibration.services.readings import Entry, enter_readings
from calibration.services.results import bring_up_to_date
from calibration.services.scope import save_scope_line
from calibration.services.sessions import change_session
from calibration.services.workflow import cancel_session, submit_session
from certificates.models import Certificate
from certificates.services import approve_session
from instruments.services import save_instrument, save_standard_certificate
from tests.bench import GOOD


def codes(session):
    return [finding.code for finding in findings(Session.objects.get(pk=session.pk))]


def approve(actor, session, **more):
    return approve_session(actor=actor, session=session, version=session.version, **more)


def correct_the_standard(bench, standard):
    values = [{"nominal": "10", "value": "10.001", "U": "0.002", "k": "2", "unit": "mm"}]
    save_standard_certificate(actor=bench.qa, certificate=standard.certificates.get(), values=values, reason="Mistyped")


def test_certificates_are_numbered_in_order_and_a_refused_approval_spends_no_number(bench, gauge, standard, session):
    first = bench.approve(session)
    failing = bench.submit(bench.session(gauge, standard, {"10": "10.080 10.082 10.081"}))
    with pytest.raises(ValidationError, match="failed_point"):
        approve(bench.qa, failing)
    second = approve(bench.qa, failing, acknowledge=[finding.id for finding in findings(failing)])
    assert [first.number, second.number] == [f"C-{bench.day().year}-000{count}" for count in (1, 2)]
    with pytest.raises(Conflict):
        approve(bench.qa, failing)


def test_whoever_entered_readings_cannot_approve_unless_the_lab_allows_it(bench, admin, session):
    entry = Entry(point=session.sections.get().points.get().pk, repeat=4, text="10.011")
    session = bench.submit(enter_readings(actor=bench.qa, session=session, entries=[entry]))
    for actor in (bench.qa, bench.technician, admin):
        with pytest.raises(PermissionDenied):
            approve(actor, session)
    save_lab(actor=admin, self_approval=True)
    approve(bench.qa, session)
    assert "policy allows" in history(session).first().reason


def test_approval_waits_for_the_monte_carlo_check(bench, session):
    with pytest.raises(Conflict, match="Monte Carlo"):
        approve(bench.qa, submit_session(actor=bench.technician, session=session))


def test_approval_applies_only_to_the_figures_that_the_reviewer_saw(bench, standard, session):
    seen = bench.submit(session)
    correct_the_standard(bench, standard)
    with pytest.raises(Stale):
        approve(bench.qa, seen)
    fresh = bring_up_to_date(seen)
    bench.run_jobs()
    assert approve(bench.qa, fresh).snapshot["sections"][0]["result"]["points"][0]["deviation"] == "0.0100"


def test_a_standard_corrected_in_mid_entry_reaches_every_point_before_submission(bench, gauge, standard):
    points = [{"nominal": "10", "label": label, "readings": GOOD["10"].split()} for label in ("left", "right")]
    session = bench.session(gauge, standard, points)
    correct_the_standard(bench, standard)
    entry = Entry(point=bench.results(session)[1]["id"], repeat=3, text="10.014")
    bench.submit(enter_readings(actor=bench.technician, session=session, entries=[entry]))
    # 10.011 − 10.001, and 10.012 − 10.001
    assert [Decimal(point["deviation"]) for point in bench.results(session)] == [Decimal("0.01"), Decimal("0.011")]
    assert history(session).filter(action="recomputed").count() == 1


@pytest.mark.parametrize("cause", ["standard", "MPE", "scope", "procedure", "rule"])
def test_an_edit_recomputes_drafts_visibly_and_leaves_approved_work_alone(bench, gauge, standard, session, cause):
    certificate = bench.approve(session)
    frozen, draft = bench.results(session), bench.session(gauge, standard, GOOD)
    before = bench.results(draft)
    span = {"name": "Length", "unit": "mm", "low": "0", "high": "100"}
    {
        "standard": lambda: correct_the_standard(bench, standard),
        "MPE": lambda: save_instrument(
            actor=bench.qa, instrument=gauge, mpe_overrides={gauge.type.ranges.get().pk: "0.01"}
        ),
        "scope": lambda: save_scope_line(actor=bench.qa, capability="0.005", **span),
        "procedure": lambda: bench.procedure("direct", coverage={"k": "3"}),
        "rule": lambda: save_customer(actor=bench.qa, customer=bench.customer, decision_rule="guarded"),
    }[cause]()

    assert cause in " ".join(bring_up_to_date(draft).recomputed["causes"])
    assert bench.results(draft) != before
    assert history(draft).first().action == "recomputed"
    bring_up_to_date(Session.objects.get(pk=session.pk))
    assert bench.results(session) == frozen
    assert Certificate.objects.get().snapshot == certificate.snapshot


def test_a_draft_stays_on_its_version_when_the_new_one_would_reinterpret_its_readings(bench, session):
    definition = bench.procedure("direct").definition
    inputs = [definition["inputs"][0] | {"unit": "µm"}, *definition["inputs"][1:]]
    approve_procedure(
        actor=bench.qa, procedure=save_draft(actor=bench.qa, definition=definition | {"unit": "mm", "inputs": inputs})
    )
    assert bring_up_to_date(session).sections.get().procedure.version == 1
    assert "retired_procedure" in codes(session)


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: Certificate.objects.update(snapshot={}),
        lambda: Certificate.objects.update(number="X"),
        lambda: Certificate.objects.update(pdf=None),
        lambda: Session.objects.update(temperature="21"),
        lambda: Procedure.objects.update(definition={}),
    ],
)
def test_the_database_refuses_to_alter_what_was_approved(bench, session, attempt):
    bench.issue(session)
    with pytest.raises(DatabaseError), transaction.atomic():
        attempt()


def test_an_expired_standard_is_refused_at_its_field_and_a_later_change_of_day_blocks(bench, gauge):
    expired = bench.standard("mm", {"10": ("10", "0.002")}, valid_until=bench.day(-5))
    with pytest.raises(ValidationError) as refusal:
        bench.session(gauge, expired, GOOD)
    assert f"expired on {bench.day(-5)}" in refusal.value.message_dict["sections.0.standards.standard"][0]

    session = bench.session(gauge, expired, GOOD, performed_on=bench.day(-5))
    assert obstacles(session) == []
    session = change_session(actor=bench.technician, session=session, performed_on=bench.day(-4))
    assert "expired" in obstacles(session)[0].text
    assert "U" not in bench.results(session)[0]


def test_the_certificate_that_was_valid_on_the_day_of_the_work_is_used(bench, gauge, standard):
    bench.certify(standard, "mm", {"10": ("10.002", "0.002")}, calibrated_on=bench.day(-2))
    earlier, later = (bench.session(gauge, standard, GOOD, performed_on=bench.day(offset)) for offset in (-3, -2))
    assert [bench.results(each)[0]["deviation"] for each in (earlier, later)] == ["0.0110", "0.0090"]


@pytest.mark.parametrize(
    ("form", "nominal", "message"), [("set", "15", "10 mm, 20 mm"), ("table", "21", "10 mm to 20 mm")]
)
def test_a_point_that_the_standard_does_not_cover_blocks_and_says_what_it_has(bench, gauge, form, nominal, message):
    standard = bench.standard("mm", {"10": ("10", "0.002"), "20": ("20", "0.002")}, form=form)
    (obstacle,) = obstacles(bench.session(gauge, standard, {nominal: f"{nominal}.001 {nominal}.002"}))
    assert obstacle.field.endswith(".nominal")
    assert message in obstacle.text


def test_a_missing_reading_blocks_and_is_named(bench, gauge, standard):
    session = bench.session(gauge, standard, {"10": "10.010 10.012 10.011", "20": "20.010 20.012"})
    with pytest.raises(ValidationError) as refusal:
        submit_session(actor=bench.technician, session=session)
    section = session.sections.get()
    assert list(refusal.value.message_dict) == [f"sections.{section.pk}.points.{section.points.last().pk}.readings.x.3"]


def test_a_cancelled_session_needs_a_reason_and_takes_nothing_more(bench, session):
    with pytest.raises(ValidationError):
        cancel_session(actor=bench.technician, session=session, reason=" ")
    cancel_session(actor=bench.technician, session=session, reason="Broken")
    with pytest.raises(Conflict):
        submit_session(actor=bench.technician, session=session)


def test_a_plain_session_has_no_findings(bench, session):
    assert findings(bench.submit(session)) == []


def test_findings_come_worst_first(bench, gauge, standard, session):
    bench.approve(session)
    save_scope_line(actor=bench.qa, name="Length", unit="mm", low="0", high="15", capability="0.02")
    readings = {"10": "10.080 10.082 10.081", "20": "20.049 20.049 20.048"}
    doubtful = bench.submit(bench.session(gauge, standard, readings, temperature="35"))
    expected = ["failed_point", "borderline_point", "raised_to_floor", "low_tur", "conditions", "jump", "outside_scope"]
    assert codes(doubtful) == expected


def test_the_monte_carlo_check_finds_a_model_that_is_far_from_linear(bench, gauge, standard):
    definition = bench.procedure("direct").definition
    tilt = {"name": "tilt", "source": "constant", "unit": "rad", "u": "0.02"}
    changes = {"model": definition["model"] + " + nominal*(1 - cos(tilt))", "inputs": [*definition["inputs"], tilt]}
    session = bench.submit(bench.session(gauge, standard, GOOD, procedure=bench.procedure("direct", **changes)))
    assert {"simulation", "nonlinear"} <= set(codes(session))


def test_printed_figures_that_suggest_another_verdict_are_a_finding(bench, standard):
    session = bench.session(bench.instrument("mm", "0", "25", "0.01", "0.05"), standard, {"10": "10.05001 10.05001"})
    result = bench.results(session)[0]
    assert (result["deviation"], result["upper"], result["verdict"]) == ("0.0500", "0.0500", "fail")
    assert "printed_verdict" in codes(session)
