"""Each shipped procedure, from readings to the text of the PDF. Expected figures come from GTC or a publication."""

import math
from decimal import ROUND_HALF_UP, Decimal

import pytest
from django.core.exceptions import ValidationError
from GTC import type_a, ureal
from scipy import stats

from calibration.evaluation.trial import trial_budget
from calibration.procedures.files import read_file, shipped, write_file
from calibration.services.sections import add_section
from calibration.services.workflow import submit_session
from certificates.own_standards import use_as_standard

ALL_MET = dict.fromkeys("0123", True)


def rectangle(half_width):
    return ureal(0, half_width / math.sqrt(3))


def mean_of(text):
    return type_a.estimate([float(each) for each in text.split()])


def printed(deviation, k=None):
    """As a certificate's row has them: deviation ± U and k."""
    k = k or stats.t.ppf(1 - 0.0455 / 2, math.floor(min(deviation.df, 1e9) + 1e-9))
    U = Decimal(f"{k * deviation.u:.1e}")
    value = Decimal(f"{deviation.x:.12f}").quantize(U, ROUND_HALF_UP) + 0
    return f"{value:f} ± {U:f} {k:.2f}"


def test_direct_comparison_gives_deviations_and_hysteresis(bench):
    standard = bench.standard("bar", {"5": ("5.0012", "0.0020"), "10": ("9.9985", "0.0030")}, drift="0.001 bar")
    series = [
        ("5", "rising", "5.012 5.015 5.013"),
        ("10", "rising", "10.031 10.028 10.035"),
        ("5", "falling", "5.021 5.024 5.023"),
    ]
    points = [{"nominal": nominal, "direction": way, "readings": texts.split()} for nominal, way, texts in series]
    text = bench.issue(bench.session(bench.instrument("bar", "0", "10", "0.001", "0.25 % of span"), standard, points))

    def expected(readings, reference, U):
        return mean_of(readings) + rectangle(0.0005) - ureal(reference, U / 2) - rectangle(0.001)

    up, top = expected(series[0][2], 5.0012, 0.002), expected(series[1][2], 9.9985, 0.003)
    down = expected(series[2][2], 5.0012, 0.002)
    assert f"5.0012 5.0133 {printed(up)} ± 0.0250 Pass" in text
    assert f"{printed(top)} ± 0.0250 Fail" in text
    assert f"{printed(down)} {down.x - up.x:.4f} ± 0.0250 Pass" in text
    assert "Simple acceptance" in text


def test_a_simultaneous_comparison_takes_its_scatter_from_the_differences(bench):
    rows = {"0": ("0.010", "0.010"), "100": ("100.030", "0.020")}
    reference = bench.standard("°C", rows, form="table", resolution="0.001")
    x, r = [50.12, 50.32, 49.93, 50.21], [50.001, 50.205, 49.802, 50.098]
    points = [{"nominal": "50", "readings": {"x": list(map(str, x)), "r": list(map(str, r))}}]
    thermometer = bench.instrument("°C", "0", "100", "0.01", "0.2 K")
    section = {"conditions": {"gradient": "0.01"}}
    text = bench.issue(bench.session(thermometer, reference, points, procedure="simultaneous", section=section))

    correction = ureal(0.010 + 0.020 * (sum(r) / 4) / 100, 0.020 / 2)
    differences = type_a.estimate([a - b for a, b in zip(x, r, strict=True)])
    assert printed(differences + rectangle(0.005) - rectangle(0.0005) - correction - rectangle(0.01)) in text


def test_gauge_blocks_reproduce_laaneots_table_1_with_second_order_terms(bench):
    table = {
        "1": ("1.00000", "0.00003", "0.00", "1.000000 0.000"),
        "10": ("9.99994", "0.00004", "0.00", "9.999940 -0.060"),
        "10.3": ("10.29997", "0.00005", "0.06", "10.299910 -0.090"),
        "50": ("50.00001", "0.00005", "-0.02", "50.000030 0.030"),
        "100": ("100.00017", "0.00006", "0.39", "99.99978 -0.22"),
    }
    standard = bench.standard("mm", {nominal: row[:2] for nominal, row in table.items()})
    readings = {nominal: " ".join([row[2]] * 5) for nominal, row in table.items()}
    section = {"pooled": {"e_c": {"sd": "0.012"}}}
    blocks = bench.instrument("mm", "1", "100")
    text = bench.issue(bench.session(blocks, standard, readings, procedure="gauge-block", section=section))

    for length, U, _reading, result in table.values():
        in_um = float(length) * 1000
        u_alpha, u_difference = 1e-6 / math.sqrt(3), 0.05 / math.sqrt(3)
        first = [float(U) * 500, 0.012 / math.sqrt(5), 0.01, in_um * 11.5e-6 * u_difference]
        second = [in_um * 2e-6 / math.sqrt(6) * 0.5 / math.sqrt(3), in_um * u_alpha * u_difference]
        assert f"{result} ± {Decimal(f'{2 * math.hypot(*first, *second):.1e}'):f} 2.00" in text
    assert "Deviation = measured value - nominal value" in text


def test_a_gauge_block_cannot_be_submitted_without_a_pooled_deviation(bench):
    standard = bench.standard("mm", {"10": ("10", "0.00004")})
    session = bench.session(bench.instrument("mm", "1", "100"), standard, {"10": "0.01 0.02"}, procedure="gauge-block")
    with pytest.raises(ValidationError, match="needs a pooled standard deviation"):
        submit_session(actor=bench.technician, session=session)


def test_a_pipette_by_weighing_follows_the_transducer_note(bench):
    balance = bench.standard("g", {"0": ("0", "0.00003"), "0.2": ("0.2", "0.00003")}, form="table")
    portions = "99.62 99.71 99.55 99.68 99.60"
    pipette = bench.instrument("µL", "10", "100", "0.1", "0.8")
    section = {"conditions": {"rho": "0.9982"}}
    text = bench.issue(
        bench.session(pipette, balance, {"100": portions}, procedure="gravimetric-volume", section=section)
    )

    volume = (mean_of(portions) + ureal(0, 0.015)) / (ureal(0.9982, 2e-5) - 0.00021 * rectangle(0.25))
    assert printed(100 + rectangle(0.05) - volume, k=2) == "0.188 ± 0.087 2.00"
    assert "99.812 100.000 0.188 ± 0.087 2.00 ± 0.800 Pass" in text
    assert ("Air buoyancy factor" in text, "ordinary air" in text) == (True, False)


def test_a_dispenser_of_another_liquid_takes_its_scatter_from_the_differences(bench):
    balance = bench.standard("g", {"0": ("0", "0.0002"), "50": ("50", "0.0002")}, form="table")
    shown, weighed = [20.02, 19.87, 20.11, 19.95], [15.791, 15.676, 15.858, 15.739]
    points = [{"nominal": "20", "readings": {"V": list(map(str, shown)), "m": list(map(str, weighed))}}]
    section = {"conditions": {"rho": "0.7893", "d_rho": "0.0001", "c_t": "-0.00085"}}
    dispenser = bench.instrument("mL", "0", "50", "0.01", "0.05")
    (result,) = bench.results(
        bench.session(dispenser, balance, points, procedure="gravimetric-dispenser", section=section)
    )

    rho, m = 0.7893, sum(weighed) / 4
    differences = type_a.estimate([V - mass / rho for V, mass in zip(shown, weighed, strict=True)])
    terms = [0.0001 / rho, m / rho**2 * 0.0001, 0.01 / math.sqrt(12), m / rho**2 * 0.00085 * 0.5 / math.sqrt(12)]
    assert float(result["exact"]["deviation"]) == pytest.approx(differences.x)
    assert float(result["exact"]["U"]) == pytest.approx(2 * math.hypot(differences.u, *terms))  # the note's eq. 8


def test_one_reading_on_a_scale_and_correlated_influences_follow_laaneots_8_and_14(bench):
    inputs = [
        {"name": "x", "source": "readings", "type_a": "if_repeated"},
        {"name": "dx", "source": "resolution", "whole_interval": True},
        {"name": "ref", "source": "standard", "role": "standard"},
        {"name": "subject", "source": "constant", "u": "0.004"},
        {"name": "room", "source": "constant", "u": "0.003"},
    ]
    bench.procedure(
        "direct",
        model="x + dx - ref + subject - 2*room",
        inputs=inputs,
        correlations=[{"a": "subject", "b": "room", "r": "0.5"}],
    )
    standard = bench.standard("mm", {"10": ("10", "0.002")})
    (result,) = bench.results(bench.session(bench.instrument("mm", "0", "25", "0.01"), standard, {"10": "10.02"}))
    variance = 0.01**2 / 3 + 0.001**2 + 0.004**2 + 0.006**2 - 2 * 0.5 * 0.004 * 0.006
    assert result["exact"]["u"] == pytest.approx(math.sqrt(variance))


def test_the_calliper_of_ea_4_02_s10_has_the_k_of_a_trapezoid(bench):
    blocks = bench.standard("mm", {"150": ("150", "0")}, drift="0.8 µm")
    calliper = bench.instrument("mm", "0", "150", "0.05", "0.2")
    text = bench.issue(bench.session(calliper, blocks, {"150": "150.10"}, procedure="calliper"))
    # The guide prints (0.10 ± 0.06) mm with k = 1.83; its u is 32.3 µm.
    assert "150.10 0.100 ± 0.059 1.83" in text
    assert "trapezoidal distribution" in text


def test_the_multimeter_of_ea_4_02_s9_has_the_k_of_a_rectangle_as_found_and_as_left(bench):
    calibrator = bench.standard("V", {"100": ("100", "0.002")}, mpe="0.01 % + 1 mV")
    meter = bench.instrument("V", "0", "200", "0.1", "0.1 % + 1 digit")
    session = bench.session(meter, calibrator, {"100": "100.4"}, procedure="multimeter")
    again = {"procedure": bench.procedure("multimeter"), "points": [{"nominal": "100", "readings": ["100.1"]}]}
    add_section(
        actor=bench.technician,
        session=session,
        range=meter.type.ranges.get(),
        phase="as_left",
        standard=calibrator,
        **again,
    )
    text = bench.issue(session)
    # The guide prints (0.10 ± 0.05) V with k = 1.65; its u is 0.0296 V.
    assert "100.4 0.400 ± 0.049 1.65 ± 0.200 Fail" in text
    assert "100.1 0.100 ± 0.049 1.65 ± 0.200 Pass" in text
    assert "Conformity as left Pass" in text


@pytest.mark.parametrize(
    ("readings", "mpe", "verdict"),
    [("20 21 19", "500 mg", "Pass"), ("450 451 449", "500 mg", "Fail"), ("20 21 19", "150 mg", "Undecided")],
)
def test_a_working_standard_needs_its_deviation_within_mpe_less_u_and_u_within_a_third(bench, readings, mpe, verdict):
    reference = bench.standard("g", {"10000": ("10000.005", "0.045")}, drift="15 mg")
    points = [{"nominal": "10", "readings": readings.split(), "conditions": {"d_comp": "10"}}]
    weight = bench.instrument("kg", "10", "10", mpe=mpe)
    text = bench.issue(bench.session(weight, reference, points, procedure="working-standard"))

    deviation = ureal(5, 22.5) + rectangle(15) + mean_of(readings) + rectangle(10) + rectangle(10)
    assert f"{10 + deviation.x / 1e6:.6f} {printed(deviation)} ± {mpe.split()[0]} {verdict}" in text


def verification(bench, reading, *, U="0.002", checks=ALL_MET, own=False, **values):
    standard = bench.standard("bar", {"10": ("10", U)})
    gauge = bench.instrument("bar", "0", "16", "0.001", "0.03", own=own)
    return bench.session(
        gauge, standard, {"10": reading}, procedure="verification", section={"checks": checks}, **values
    )


def test_a_verification_certificate_has_both_mpes_the_mark_and_the_period(bench):
    day = bench.day(-400).replace(day=15)
    text = bench.issue(verification(bench, "10.012", mark_number="V-77", performed_on=day))
    assert f"{printed(0.012 + rectangle(0.0005) + ureal(0, 0.001))} ± 0.0300 ± 0.0600 Pass" in text
    assert "Verification certificate" in text
    assert "Verification mark V-77" in text
    assert f"Valid until {day.replace(year=day.year + 2, day=14)}" in text


@pytest.mark.parametrize(("reading", "checks"), [("10.031", ALL_MET), ("10.000", ALL_MET | {"1": False})])
def test_too_large_an_error_or_a_failed_check_ends_in_a_notice_of_rejection(bench, reading, checks):
    text = bench.issue(verification(bench, reading, checks=checks, mark_number="V-77"))
    assert "Notice of rejection" in text
    assert "V-77" not in text
    assert ("Not met" in text) == (checks != ALL_MET)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"U": "0.011", "mark_number": "V"}, "better standard"),
        ({}, "verification mark"),
        ({"checks": {}}, "Answer the check"),
    ],
)
def test_a_verification_that_is_undecided_or_incomplete_cannot_be_submitted(bench, changes, message):
    with pytest.raises(ValidationError, match=message):
        submit_session(actor=bench.technician, session=verification(bench, "10.000", **changes))


def test_a_verified_instrument_serves_as_a_standard_with_sommers_trapezoid(bench):
    certificate = bench.approve(verification(bench, "10.012", mark_number="V-77", own=True))
    verified = use_as_standard(actor=bench.qa, certificate=certificate).standard
    points = [{"nominal": "8", "readings": {"x": ["8.1", "8.1", "8.2"], "r": ["8.001", "8.010", "8.095"]}}]
    dial = bench.instrument("bar", "0", "10", "0.1", "0.5")
    section = {"conditions": {"gradient": "0"}}
    text = bench.issue(bench.session(dial, verified, points, procedure="simultaneous", section=section))

    in_service = ureal(0, 2 * 0.03 * math.sqrt((1 + 0.5**2) / 6))
    assert printed(mean_of("0.099 0.090 0.105") + rectangle(0.05) + rectangle(0.0005) + in_service) in text


def test_a_deviation_on_the_limit_passes_at_ten_significant_digits(bench):
    standard = bench.standard("Hz", {"10000000": ("10000000", "0.0002")})
    counter = bench.instrument("Hz", "0", "20000000", "0.001", "0.003")
    readings = {"10000000": "10000000.003 10000000.003 10000000.003"}
    assert "0.00300 ± 0.00061 2.00 ± 0.00300 Pass" in bench.issue(bench.session(counter, standard, readings))


def test_a_fahrenheit_thermometer_is_judged_against_a_celsius_standard(bench):
    ice_point = bench.standard("°C", {"0": ("0", "0.05")})
    thermometer = bench.instrument("°F", "0", "212", "0.1", "0.5 °F")
    text = bench.issue(bench.session(thermometer, ice_point, {"32": "32.5 32.5 32.5"}))
    assert f"32.00 32.50 {printed(0.5 + rectangle(0.05) + ureal(0, 0.045))} ± 0.50 Pass" in text


@pytest.mark.parametrize("definition", shipped(), ids=lambda definition: definition.code)
def test_a_shipped_procedure_survives_export_and_has_a_trial_budget(definition):
    assert read_file(write_file(definition).encode()) == definition
    trial = trial_budget(definition, {})
    assert not trial["problems"]
    assert Decimal(trial["U"]) > 0


@pytest.mark.parametrize(
    ("start", "message"), [("", "Add the line"), ("format: 2\nnew_field: 1", "newer Etalon"), ("format: 0", "not “0”")]
)
def test_a_file_without_a_known_format_is_refused_before_any_other_fault(start, message):
    with pytest.raises(ValidationError) as refusal:
        read_file(write_file(shipped()[0]).replace("format: 1", start).encode())
    assert message in refusal.value.message_dict["format"][0]
