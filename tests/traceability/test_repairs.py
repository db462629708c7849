"""Work before a repair never takes the values after it, and an amendment gives what its incident foresaw."""

import pytest

from calibration.services.results import bring_up_to_date
from instruments.models import StandardCertificate
from instruments.services import withdraw_standard_certificate
from instruments.services.incidents import change_incident, decide_incident
from instruments.usable import certificate_on
from traceability.services import start_amendments


@pytest.fixture
def block(bench):
    return bench.standard("mm", {"10": ("10.000", "0.001")})


def calliper(bench, block, days_ago):
    instrument = bench.instrument("mm", "0", "150", "0.01", "0.05")
    return bench.session(instrument, block, {"10": "10.02 10.02"}, performed_on=bench.day(-days_ago))


def certify(bench, block, days_ago, value, **more):
    return bench.certify(block, "mm", {"10": (value, "0.001")}, calibrated_on=bench.day(-days_ago), **more)


def repair(bench, block):
    """Gives the certificate as received, which is entered last."""
    certify(bench, block, 10, "10.000")
    return certify(bench, block, 15, "9.950", out_of_tolerance=True)


def amend(bench, incident):
    bench.run_jobs()
    decide_incident(actor=bench.qa, incident=incident, decision="amend", grounds="Reviewed", lift_quarantine=True)
    bench.run_jobs()


def foreseen(block, work):
    points = [each.effects.get(certificate=work).points[0]["recomputed"] for each in block.incidents.all()]
    return {(float(point["deviation"]), point["verdict"]) for point in points}


def amended(bench, incident):
    [session] = start_amendments(actor=bench.qa, incident=incident)
    [point] = bench.results(bench.approve(bring_up_to_date(session)).session)
    return float(point["deviation"]), point["verdict"]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("started_by", [0, 1])
def test_work_between_the_fault_and_the_repair_is_amended_to_fail(bench, block, order, started_by):
    work = bench.approve(calliper(bench, block, 13))
    repair(bench, block)
    incidents = list(block.incidents.order_by("pk"))
    for incident in incidents[::order]:
        amend(bench, incident)
    assert foreseen(block, work) == {(0.07, "fail")}
    assert amended(bench, incidents[started_by]) == (0.07, "fail")
    assert block.incidents.count() == 2


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("days_ago", "deviation"), [(100, 0.07), (13, 0.09)])
def test_incidents_that_share_work_foresee_the_values_found_soonest_after_it(bench, block, order, days_ago, deviation):
    work = bench.approve(calliper(bench, block, days_ago))
    certify(bench, block, 15, "9.950")
    certify(bench, block, 10, "9.930")
    incidents = list(block.incidents.order_by("pk"))
    change_incident(actor=bench.qa, incident=incidents[1], since=bench.day(-500), reason="It has long been wearing")
    for incident in incidents[::order]:
        amend(bench, incident)
    assert foreseen(block, work) == {(deviation, "fail")}
    assert amended(bench, incidents[0]) == (deviation, "fail")


def test_declared_values_stop_serving_once_a_repair_before_them_is_known(bench, block):
    certify(bench, block, 10, "10.010")
    amend(bench, block.incidents.get())
    assert certificate_on(block, bench.day(-100)).values[0]["value"] == "10.010"
    certify(bench, block, 15, "9.950", out_of_tolerance=True)
    assert [certificate_on(block, bench.day(-ago)).values[0]["value"] for ago in (100, 13)] == ["10.000", "9.950"]


@pytest.mark.parametrize("days_ago", [100, 13])
@pytest.mark.parametrize("is_decided", [False, True])
def test_without_the_certificate_as_received_the_work_cannot_be_recomputed(bench, block, days_ago, is_decided):
    work = bench.approve(calliper(bench, block, days_ago))
    as_received = repair(bench, block)
    for incident in block.incidents.all() if is_decided else []:
        amend(bench, incident)
    withdraw_standard_certificate(actor=bench.qa, certificate=as_received, reason="The institute recalled it")
    bench.run_jobs()
    assert {(each.outcome, "before the repair" in each.problem) for each in work.effects.all()} == {("unknown", True)}
    assert not StandardCertificate.objects.filter(state="released", applies_from__isnull=False).exists()
    certify(bench, block, 15, "9.940", out_of_tolerance=True)
    bench.run_jobs()
    assert {float(each.points[0]["recomputed"]["deviation"]) for each in work.effects.all()} == {0.08}
