"""Expected figures are from Korolyova's eq. 5 to 7, with u_ref² = 0.001² + 0.01²/12 mm², S = 0.01 mm and n = 3."""

import math

import numpy as np
import pytest
from django.core.exceptions import ValidationError

from accounts.errors import Conflict
from calibration.services.sections import add_section
from certificates.correction import correct
from certificates.document import certificate_html
from certificates.retraction import withdraw

U_REFERENCE = math.sqrt(0.001**2 + 0.01**2 / 12)


def shown(answer):
    return [answer[name] for name in ("value", "U", "U_uncorrected")]


def test_at_a_point_it_gives_what_the_certificates_guidance_prints(bench, work):
    certificate = bench.approve(work(section={"guidance": True}))
    printed = certificate.snapshot["sections"][0]["result"]["guidance"]["points"][0]
    # v = u_ref² + S²·(1/3 + 1) = 1.4267e-4; 2√v = 0.0239; 2√(0.02² + v) = 0.0466.
    assert shown(correct(certificate, indication="10,02")) == ["10.000", "0.024", "0.047"]
    assert (printed["U_corrected"], printed["U_uncorrected"]) == ("0.024", "0.047")


def test_between_points_it_interpolates_and_repeats_and_conditions_count(certificate):
    # Half way, Δ = 0.03. With m = 4, v = u_ref² + S²·(1/3 + 1/4) = 6.767e-5; u_use = 0.02 adds 4e-4.
    # 2√v = 0.016 is less than the certificate's own U, which holds instead.
    assert shown(correct(certificate, indication="15.03", repeats=4)) == ["15.000", "0.022", "0.062"]
    assert shown(correct(certificate, indication="15.03", repeats=4, u_use="0.02")) == ["15.000", "0.043", "0.074"]
    assert [each["code"] for each in correct(certificate, indication="15", repeats=99)["warnings"]] == ["few_readings"]


def test_a_bend_in_the_deviations_widens_u_between_the_points(bench, work):
    certificate = bench.approve(work({"10": "9.99 10.00 10.01", "20": "20.39 20.40 20.41", "30": "29.99 30.00 30.01"}))
    parabola = np.polyval(np.polyfit([10, 20.4, 30], [0, 0.4, 0], 2), 15.2)
    answer = correct(certificate, indication="15.2")
    v = U_REFERENCE**2 + 0.01**2 * 4 / 3 + (parabola - 0.2) ** 2 / 3
    assert (answer["value"], float(answer["U"])) == ("15.00", round(2 * math.sqrt(v), 2))


def test_a_certified_curve_is_used(bench, work):
    certificate = bench.approve(work(section={"curve_degree": 1, "curve_method": "gls"}))
    answer = correct(certificate, indication="20.04")
    # At the middle of three points a line is their mean: their own errors average, and the standard's does not.
    u_curve = math.sqrt((0.01**2 / 3 + 0.01**2 / 12) / 3 + 0.001**2)
    assert answer["calculation"]["answer"]["U_corrected"] == pytest.approx(
        2 * math.hypot(u_curve, 0.01, 0.01 / 12**0.5)
    )
    assert (answer["method"], answer["value"], answer["U"]) == ("curve", "20.000", "0.022")


@pytest.mark.parametrize("curve", [{}, {"curve_degree": 1}], ids=["points", "curve"])
def test_both_calibrated_end_points_are_answered_as_set_and_as_read(bench, curve):
    balance = bench.standard("bar", {at: (at, "0.001") for at in ("0", "5", "10")})
    readings = {"0": "0.001 0.002 0.003", "5": "4.999 5.000 5.001", "10": "9.997 9.998 9.999"}
    gauge = bench.instrument("bar", "0", "10", "0.001")
    certificate = bench.approve(bench.session(gauge, balance, readings, section=curve))
    # The deviation is +0.002 bar at the bottom and −0.002 bar at the top.
    values = [float(correct(certificate, indication=at)["value"]) for at in ("0", "0.002", "9.998", "10")]
    assert values == [-0.002, 0, 10, 10.002]
    for beyond in ("-0.001", "10.001"):
        with pytest.raises(ValidationError, match="calibrated range, 0 to 10 bar"):
            correct(certificate, indication=beyond)


def test_hysteresis_counts_unless_the_direction_is_known(bench, work):
    ways = {"rising": ["9.99", "10.00", "10.01"], "falling": ["10.19", "10.20", "10.21"]}
    certificate = bench.approve(work([{"nominal": "10", "direction": way, "readings": ways[way]} for way in ways]))
    assert shown(correct(certificate, indication="10.20", direction="falling"))[:2] == ["10.000", "0.024"]
    # v grows by 0.1²/3.
    assert shown(correct(certificate, indication="10.10"))[:2] == ["10.00", "0.12"]


def test_points_with_different_labels_are_never_mixed(bench, work):
    read = {"outside": ["10.01", "10.02", "10.03"], "inside": ["9.94", "9.95", "9.96"]}
    certificate = bench.approve(work([{"nominal": "10", "label": label, "readings": read[label]} for label in read]))
    assert [correct(certificate, indication="10", label=label)["correction"] for label in read] == ["-0.020", "0.050"]
    with pytest.raises(ValidationError, match="Say which applies"):
        correct(certificate, indication="10")


def test_it_declines_outside_the_range_for_bad_input_and_once_withdrawn(bench, certificate):
    for asked, field in (
        ({"indication": "9.99"}, "indication"),
        ({"indication": "30.07"}, "indication"),
        ({"indication": "ten"}, "indication"),
        ({"indication": "20", "repeats": 0}, "repeats"),
        ({"indication": "20", "section": 1}, "section"),
        ({"indication": "20", "u_use": "-1"}, "u_use"),
    ):
        with pytest.raises(ValidationError) as refusal:
            correct(certificate, **asked)
        assert list(refusal.value.message_dict) == [field]
    with pytest.raises(Conflict, match="must not be used"):
        correct(withdraw(actor=bench.qa, certificate=certificate, reason="Wrong"), indication="20")


def test_it_never_claims_less_than_the_certificate_and_its_guidance_do(bench, work):
    certificate = bench.approve(work({"10": "9.9 10.0 10.1", "20": "20.0 20.1 20.2"}, section={"guidance": True}))
    printed = certificate.snapshot["sections"][0]["result"]["guidance"]["points"][0]
    # 2√v is 0.23, but with two degrees of freedom the point's own U is 4.53·0.0578 = 0.26.
    assert shown(correct(certificate, indication="10.0")) == ["10.00", "0.26", "0.26"]
    assert (printed["U_corrected"], printed["U_uncorrected"]) == ("0.26", "0.26")


def test_the_turning_point_counts_for_both_directions(bench, work):
    read = [("10", "rising", 0), ("20", "rising", 2), ("30", "rising", 7), ("20", "falling", 2), ("10", "falling", 0)]
    points = [
        {"nominal": at, "direction": way, "readings": [f"{at}.{tenths}{last}" for last in "123"]}
        for at, way, tenths in read
    ]
    certificate = bench.approve(work(points))
    for direction in ("", "falling"):
        assert shown(correct(certificate, indication="30.72", direction=direction))[:2] == ["30.000", "0.024"]


def test_u_covers_a_point_that_the_curve_misses(bench, work):
    readings = {"10": "9.99 10.00 10.01", "20": "20.29 20.30 20.31", "30": "29.99 30.00 30.01"}
    certificate = bench.approve(work(readings, section={"curve_degree": 1, "curve_method": "gls"}))
    # The line passes 0.1 mm where the point has 0.3 mm, so u is 0.2 mm but for the third digit.
    assert shown(correct(certificate, indication="20.30"))[:2] == ["20.20", "0.40"]
    assert "depart from the curve by more" in certificate_html(certificate.snapshot, with_charts=False)


def test_deviations_from_before_an_adjustment_are_not_offered(bench, work):
    session = work({"10": "10.31 10.32 10.33", "20": "20.31 20.32 20.33"})
    found = session.sections.get()
    again = [{"nominal": "10", "readings": ["10.01", "10.02", "10.03"]}]
    alike = {"range": found.range, "procedure": found.procedure, "standard": found.standards.get().standard}
    add_section(actor=bench.technician, session=session, phase="as_left", points=again, **alike)
    certificate = bench.approve(session)
    assert [section["is_final"] for section in certificate.snapshot["sections"]] == [True, True]
    assert correct(certificate, indication="10.02")["value"] == "10.000"
    with pytest.raises(ValidationError, match="Choose the range"):
        correct(certificate, indication="20", section=0)
