"""No certificate that rests on wrong figures is missed, in whatever order things happen."""

import pytest
from django.core.exceptions import ValidationError

from calibration.services.readings import Entry, enter_readings
from calibration.services.results import bring_up_to_date
from certificates.amendments import start_amendment
from instruments.services import save_standard_certificate, withdraw_standard_certificate
from instruments.services.checks import record_check, save_check_plan
from instruments.services.incidents import change_incident, report_incident
from instruments.usable import why_unusable
from tests.traceability.weights import decide, newest, own_weight, recalibrate, rows, shifts, weighing
from traceability.services import start_amendments


def amended(bench, weight):
    """A certificate that was amended because the weight came back 2 mg heavier, and the weight's new certificate."""
    bench.approve(weighing(bench, weight, 100))
    new = recalibrate(bench, weight, 10, "100.0020")
    [session] = start_amendments(actor=bench.qa, incident=decide(bench, weight, "amend"))
    return bench.approve(session), new


def test_work_after_an_adjustment_is_recomputed_with_the_values_as_left(bench, weight):
    before, after = (bench.approve(weighing(bench, weight, days_ago)) for days_ago in (100, 5))
    recalibrate(bench, weight, 10, "100.0001", found="100.0030")
    assert shifts(bench, weight) == {before: "-0.00300", after: "-0.00010"}


def test_work_between_an_adjustment_and_the_entry_of_its_certificate_is_found(bench, weight):
    _before, after = (bench.approve(weighing(bench, weight, days_ago)) for days_ago in (100, 5))
    recalibrate(bench, weight, 10, "100.0030", found="100.0000")
    assert shifts(bench, weight) == {after: "-0.00300"}
    assert why_unusable(weight, bench.day()) == ""


def test_a_mended_certificate_is_not_recomputed_with_its_values_before_adjustment(bench):
    weight = bench.standard("g", {"100": ("100.0000", "0.0002")}, as_found=rows("100.0090"))
    work = bench.approve(weighing(bench, weight, 100))
    certificate = weight.certificates.get()
    save_standard_certificate(actor=bench.qa, certificate=certificate, values=rows("100.0001"), reason="Mistyped")
    assert shifts(bench, weight) == {work: "-0.00010"}


def test_a_U_that_was_typed_too_small_calls_for_amendments(bench, weight):
    bench.approve(weighing(bench, weight, 100))
    certificate = weight.certificates.get()
    save_standard_certificate(actor=bench.qa, certificate=certificate, values=rows("100", "0.002"), reason="Mistyped")
    assert newest(bench, weight).effects.get().outcome == "widens"
    assert len(start_amendments(actor=bench.qa, incident=decide(bench, weight, "amend"))) == 1


def test_mending_the_certificate_from_before_a_fall_does_not_clear_the_work(bench, weight):
    work = bench.approve(weighing(bench, weight, 100))
    incident = report_incident(actor=bench.technician, standard=weight, reason="It was dropped")
    certificate = weight.certificates.get()
    save_standard_certificate(actor=bench.qa, certificate=certificate, values=rows("100.00001"), reason="Mistyped")
    bench.run_jobs()
    assert incident.effects.get(certificate=work).outcome == "unknown"


def test_an_old_incident_does_not_stand_in_for_a_new_one(bench, weight):
    old = weight.certificates.get()
    recalibrate(bench, weight, 200, "100.0000")
    withdraw_standard_certificate(actor=bench.qa, certificate=old, reason="Recalled")
    decide(bench, weight, "recall")
    work = bench.approve(weighing(bench, weight, 100))
    recalibrate(bench, weight, 10, "100.0020")
    assert shifts(bench, weight) == {work: "-0.00200"}
    assert "quarantine" in why_unusable(weight, bench.day())


def test_a_standard_that_is_out_of_tolerance_is_quarantined_without_an_earlier_certificate_in_force(bench, weight):
    work = bench.approve(weighing(bench, weight, 100))
    withdraw_standard_certificate(actor=bench.qa, certificate=weight.certificates.get(), reason="A formality")
    decide(bench, weight, "accepted")
    recalibrate(bench, weight, 10, "100.0020", out_of_tolerance=True)
    assert shifts(bench, weight) == {work: "-0.00200"}


def test_a_check_on_the_day_of_an_adjustment_does_not_vouch_for_the_time_before(bench, weight):
    work = bench.approve(weighing(bench, weight, 100))
    plan = save_check_plan(actor=bench.qa, standard=weight, name="Sum", unit="mg", target="0", limit="1", vouches=True)
    record_check(actor=bench.technician, plan=plan, value="0", performed_on=bench.day(-10))
    recalibrate(bench, weight, 10, "100.0000", found="100.0030")
    assert shifts(bench, weight) == {work: "-0.00300"}


def test_amendments_are_found_when_the_values_that_they_took_are_withdrawn(bench, weight):
    amendment, new = amended(bench, weight)
    withdraw_standard_certificate(actor=bench.qa, certificate=new, reason="The institute recalled it")
    assert shifts(bench, weight) == {amendment: None}
    recalibrate(bench, weight, 10, "100.0000")
    assert shifts(bench, weight) == {amendment: "0.00200"}


def test_amendments_are_found_when_the_values_that_they_took_are_mended(bench, weight):
    amendment, new = amended(bench, weight)
    save_standard_certificate(actor=bench.qa, certificate=new, values=rows("99.9980"), reason="The sign was wrong")
    assert shifts(bench, weight)[amendment] == "0.00400"


def test_a_draft_from_the_time_in_doubt_cannot_be_issued_after_a_recall(bench, weight):
    draft = weighing(bench, weight, 100)
    recalibrate(bench, weight, 10, "100.0020")
    decide(bench, weight, "recall")
    with pytest.raises(ValidationError, match="is in doubt"):
        bench.submit(draft)
    assert why_unusable(weight, bench.day()) == ""


def test_work_that_was_issued_before_the_period_was_widened_is_found(bench, chain):
    incident = report_incident(actor=bench.technician, standard=chain.transfer, reason="Scratched", since=bench.day(-9))
    meanwhile = chain.balance(chain.working, 0, {"100": "100.0000 100.0000"})
    change_incident(actor=bench.qa, incident=incident, since=bench.day(-250), reason="The scratch is old")
    assert meanwhile in shifts(bench, chain.transfer)


def test_work_that_was_issued_while_the_doubt_was_accepted_is_found_when_that_is_revoked(bench, weight):
    report_incident(actor=bench.technician, standard=weight, reason="Scratched")
    decide(bench, weight, "accepted")
    meanwhile = bench.approve(weighing(bench, weight, 3))
    decide(bench, weight, "recall")
    assert shifts(bench, weight) == {meanwhile: None}


def test_work_that_a_mended_date_leaves_without_a_certificate_is_listed(bench, weight):
    covered, uncovered = (bench.approve(weighing(bench, weight, days_ago)) for days_ago in (100, 5))
    certificate = weight.certificates.get()
    save_standard_certificate(actor=bench.qa, certificate=certificate, valid_until=bench.day(-50), reason="Mistyped")
    assert shifts(bench, weight) == {covered: "0.00000", uncovered: None}


def with_other_readings(bench, certificate):
    session = start_amendment(actor=bench.qa, certificate=certificate, reason="Misread")
    point = session.sections.get().points.get()
    cells = [Entry(point=point.pk, repeat=repeat, text="5", reason="Misread") for repeat in (1, 2, 3)]
    enter_readings(actor=bench.technician, session=session, entries=cells)
    return bench.approve(bring_up_to_date(session))


def test_amending_a_standards_newer_certificate_first_is_no_shift(bench, weight):
    own, _older = own_weight(bench, weight)
    own_weight(bench, weight, own, days_ago=100)
    recalibrate(bench, weight, 10, "100.0020")
    for session in start_amendments(actor=bench.qa, incident=decide(bench, weight, "amend"))[::-1]:
        bench.approve(bring_up_to_date(session))
    assert (list(own.incidents.all()), why_unusable(own, bench.day())) == ([], "")


def test_work_is_found_through_an_amendment_of_the_wording(bench, weight):
    own, certificate = own_weight(bench, weight)
    work = bench.approve(weighing(bench, own, 100))
    reworded = start_amendment(actor=bench.qa, certificate=certificate, reason="A typo", keep_results=True)
    with_other_readings(bench, bench.approve(reworded))
    assert shifts(bench, own) == {work: "-0.00500"}


def test_an_amendment_that_changes_more_than_an_incident_foresaw_has_its_own(bench, weight):
    own, certificate = own_weight(bench, weight)
    work = bench.approve(weighing(bench, own, 100))
    recalibrate(bench, weight, 10, "100.0003")
    decide(bench, weight, "amend")
    with_other_readings(bench, certificate)
    assert shifts(bench, own) == {work: "-0.00530"}
