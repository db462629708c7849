"""What a session takes from a standard, and what keeps it from using one."""

import math
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from calibration.services.points import change_point
from calibration.services.results import bring_up_to_date
from instruments.control import signals
from instruments.models import Check
from instruments.services import release_standard_certificate, save_standard, save_standard_certificate
from instruments.usable import why_unusable

WEIGHTS = {"100": ("100.0010", "0.0002"), "50": ("49.9997", "0.0004"), "20": ("20.0002", "0.0004")}


def inputs_at(bench, standard, nominal, unit="g", **point):
    instrument = bench.instrument(unit, "0", "1000", "0.001")
    result = bench.results(
        bench.session(instrument, standard, [{"nominal": nominal, "readings": [nominal] * 2, **point}])
    )
    return result[0]["calculations"][0]["answer"]["inputs"] if "U" in result[0] else result[0]["problems"][0]["detail"]


@pytest.mark.parametrize(("correlated", "u"), [(True, 0.0005), (False, 0.0003)])
def test_stacked_pieces_add_with_their_uncertainties_and_drift(bench, correlated, u):
    inputs = inputs_at(bench, bench.standard("g", WEIGHTS, drift="0.1 mg", correlated=correlated), "170")
    assert Decimal(inputs["ref"]["value_text"]) == Decimal("170.0009")
    assert [inputs["ref"]["u"], inputs["drift"]["u"]] == pytest.approx([u, 0.0003 / math.sqrt(3)])


def test_a_stack_that_could_be_made_in_two_ways_must_be_named(bench):
    standard = bench.standard("g", WEIGHTS | {"30": ("30.0005", "0.0002")})
    assert "several ways, such as 100 + 50" in inputs_at(bench, standard, "150")
    assert inputs_at(bench, standard, "150", stack="100 + 0.03 kg + 20")["ref"]["value"] == pytest.approx(
        150.0017, abs=1e-9
    )
    assert "twice" in inputs_at(bench, standard, "40", stack="20 + 20")
    assert "does not cover 10 g" in inputs_at(bench, standard, "110", stack="100 + 10")
    with pytest.raises(ValidationError, match="add up to 120 g, but the point is at 150 g"):
        inputs_at(bench, standard, "150", stack="100 + 20")


def test_a_stack_no_longer_holds_once_its_point_has_moved(bench):
    points = [{"nominal": "150", "readings": ["150", "150"], "stack": "100 + 50"}]
    session = bench.session(bench.instrument("g", "0", "1000", "0.001"), bench.standard("g", WEIGHTS), points)
    assert "(100 + 50)" in bench.results(session)[0]["budget"]["rows"][2]["title"]
    change_point(actor=bench.technician, point=session.sections.get().points.get(), nominal="120")
    assert "add up to 150 g" in bench.results(session)[0]["problems"][0]["detail"]


def test_only_weights_and_lengths_are_stacked_unasked(bench):
    assert "does not cover 170 Ω" in inputs_at(bench, bench.standard("Ω", WEIGHTS), "170", "Ω")


def test_a_known_drift_is_corrected_for_and_a_yearly_limit_grows(bench):
    standard = bench.standard("g", WEIGHTS, calibrated_on=bench.day(-1461))
    save_standard(actor=bench.qa, standard=standard, drift="2 ppm", drift_is_yearly=True, drift_rate="−0.1 mg")
    inputs = inputs_at(bench, standard, "100")
    assert Decimal(inputs["ref"]["value_text"]) == Decimal("100.0006")
    assert inputs["drift"]["u"] == pytest.approx(0.0008 / math.sqrt(3))


def test_a_fitted_drift_is_corrected_for_with_its_uncertainty(bench):
    standard = bench.standard("g", {"100": ("100.0010", "0.0008")}, calibrated_on=bench.day(-3 * 1461))
    for cycles, value in ((2, "100.0014"), (1, "100.0018")):
        bench.certify(standard, "g", {"100": (value, "0.0008")}, calibrated_on=bench.day(-cycles * 1461))
    save_standard(actor=bench.qa, standard=standard, follows_history=True)
    reference = inputs_at(bench, standard, "100")["ref"]
    # Three points four years apart: u(rate) = u/√32, for four more years.
    assert [reference["value"] - 100, reference["u"]] == pytest.approx([0.0022, 0.0004 * math.sqrt(1.5)], rel=1e-5)


def test_a_curve_gives_its_value_and_uncertainty_and_is_never_extrapolated(bench):
    curve = {"unit": "V", "low": "0", "high": "10", "gives": "deviation", "coefficients": ["0.01", "2e-3"]}
    curve["covariance"] = [["4e-6", "-5e-7"], ["-5e-7", "1e-7"]]
    standard = bench.standard("V", {}, form="curve", curves=[curve])
    reference = inputs_at(bench, standard, "5", "V")["ref"]
    assert [reference["value"], reference["u"]] == pytest.approx([4.98, math.sqrt(4e-6 - 5e-6 + 2.5e-6)])
    assert "runs from 0 V to 10 V" in inputs_at(bench, standard, "10.1", "V")
    with pytest.raises(ValidationError, match="covariance"):
        bench.certify(standard, "V", {}, form="curve", curves=[curve | {"covariance": [["1", "2"], ["2", "1"]]}])


def test_a_draft_serves_once_the_qa_manager_has_released_it(bench):
    standard = bench.standard("g", WEIGHTS, release=False)
    assert "has not been released" in why_unusable(standard, bench.day())
    with pytest.raises(PermissionDenied):
        release_standard_certificate(actor=bench.technician, certificate=standard.certificates.get())
    release_standard_certificate(actor=bench.qa, certificate=standard.certificates.get())
    assert why_unusable(standard, bench.day()) == ""


def test_the_certificate_of_the_day_of_the_work_is_pinned(bench):
    standard = bench.standard("g", WEIGHTS)
    old, instrument = standard.certificates.get(), bench.instrument("g", "0", "200", "0.001")
    session = bench.session(instrument, standard, {"100": "100 100"}, performed_on=bench.day(-20))
    bench.certify(standard, "g", WEIGHTS, calibrated_on=bench.day(-10))
    assert bring_up_to_date(session).sections.get().standards.get().certificate == old


def test_a_gap_or_a_cycle_blocks_submission_and_names_the_link(bench):
    top = bench.standard("g", WEIGHTS, number="TOP").certificates.get()
    standard = bench.standard("g", WEIGHTS, number="LOW", issuer_kind="other", rests_on=[top])
    session = bench.session(bench.instrument("g", "0", "200", "0.001"), standard, {"100": "100 100"})

    def change(**values):
        save_standard_certificate(actor=bench.qa, certificate=top, reason="Mistyped", **values)

    for values, fault in (
        ({"issuer_kind": "other"}, "Certificate TOP of .* leaves a gap"),
        ({"calibrated_on": bench.day(-499)}, "Certificate LOW of .* rests on .*TOP, which was not valid"),
    ):
        change(**values)
        with pytest.raises(ValidationError, match=fault):
            bench.submit(session)
    with pytest.raises(ValidationError, match="circle"):
        change(rests_on=[standard.certificates.get()])
    top.rests_on.add(standard.certificates.get())
    with pytest.raises(ValidationError, match="rests on itself"):
        bench.submit(session)


@pytest.mark.parametrize(
    ("value", "more", "cause"),
    [
        # Allowed are √(0.3² + 0.4²) + 0.1 = 0.6 mg.
        ("100.0016", {}, None),
        ("100.00161", {}, "shift"),
        ("100.0010", {"out_of_tolerance": True}, "out_of_tolerance"),
        ("100.0021", {}, "out_of_tolerance"),
    ],
)
def test_a_recalibration_quarantines_a_standard_that_has_moved_too_far(bench, value, more, cause):
    standard = bench.standard("g", {"100": ("100.0010", "0.0003")}, drift="0.1 mg", mpe="2 mg")
    bench.certify(standard, "g", {"100": (value, "0.0004")}, calibrated_on=bench.day(-1), **more)
    assert [incident.cause for incident in standard.incidents.all()] == ([cause] if cause else [])
    assert ("quarantine" in why_unusable(standard, bench.day())) == bool(cause)


@pytest.mark.parametrize(
    ("values", "signal"),
    [
        ("10.3", "Beyond the warning limit"),
        ("9.69", "Beyond the action limit"),
        ("10.2", "In control"),
        ("10.1 " * 7, "Seven in a row on one side"),
        ("9.97 9.98 9.99 10 10.01 10.02 10.03", "Seven in a row rising or falling"),
    ],
)
def test_a_control_chart_signals(values, signal):
    assert signals([Check(value=value, target="10", limit="0.3") for value in values.split()])[-1][1] == signal
