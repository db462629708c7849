import math
import statistics

import numpy as np
import pytest
from django.core.exceptions import ValidationError

from accounts.errors import Conflict
from calibration.findings import findings, obstacles
from calibration.services import background
from calibration.services.pooling import pool_from_history
from calibration.services.readings import Entry, enter_readings
from calibration.services.sections import change_section
from calibration.services.workflow import submit_session
from certificates.services import approve_session

# Laaneots 1999, table 2, with 517 in row 13.
VALUES = [0, 33, 87, 125, 140, 152, 165, 205, 262, 306, 321, 389, 515, 945, 1080, 1800, 2100, 2780]
U_VALUES = np.array([0, 0.5, 0.6, 0.5, 0.5, 0.5, 0.7, 0.7, 0.8, 0.7, 0.7, 0.8, 1, 3, 3, 4, 5, 7])
SHOWN = np.array([0, 31.5, 85, 124, 138, 152, 160, 203, 261, 305, 322, 391, 517, 947, 1085, 1810, 2105, 2800])
OWN_VARIANCE = 1.0**2 + 0.5**2 / 12
POWERS = np.vander(SHOWN / 1000, 3, increasing=True)
IN_MICROMETRES = np.diag([1, 1e-3, 1e-6])


def coating_gauge(bench, correlated=True, **section):
    rows = {str(value): (str(value), f"{2 * u:g}") for value, u in zip(VALUES, U_VALUES, strict=True)}
    standard = bench.standard("µm", rows, correlated=correlated)
    readings = {str(value): f"{shown:g}" for value, shown in zip(VALUES, SHOWN, strict=True)}
    section = {"pooled": {"x": {"sd": "1"}}, "curve_degree": 2} | section
    return bench.session(bench.instrument("µm", "0", "3000", "0.5", "2 % + 5"), standard, readings, section=section)


def fitted(bench, session):
    bench.run_jobs()
    return session.sections.get().fit


@pytest.mark.parametrize("correlated", [True, False])
def test_the_band_of_an_ordinary_fit_includes_what_the_standard_shares(bench, correlated):
    calculation = fitted(bench, coating_gauge(bench, correlated))["calculation"]
    shared = np.outer(U_VALUES, U_VALUES) * correlated
    G, corrections = np.linalg.pinv(POWERS), VALUES - SHOWN
    s2 = np.sum((corrections - POWERS @ G @ corrections) ** 2) / 15
    covariance = IN_MICROMETRES @ (s2 * G @ G.T + G @ shared @ G.T) @ IN_MICROMETRES
    assert calculation["answer"]["coefficients"] == pytest.approx([1.4528, -2.5412e-3, -1.5505e-6], rel=5e-5)
    np.testing.assert_allclose(calculation["request"]["cov_shared"], shared, atol=1e-12)
    np.testing.assert_allclose(calculation["answer"]["covariance"], covariance, rtol=1e-8)


def test_a_generalised_fit_takes_the_whole_covariance(bench):
    answer = fitted(bench, coating_gauge(bench, curve_method="gls"))["calculation"]["answer"]
    weights = np.linalg.inv(np.outer(U_VALUES, U_VALUES) + OWN_VARIANCE * np.eye(18))
    covariance = np.linalg.inv(POWERS.T @ weights @ POWERS)
    np.testing.assert_allclose(
        answer["coefficients"], IN_MICROMETRES @ covariance @ POWERS.T @ weights @ (VALUES - SHOWN)
    )
    np.testing.assert_allclose(answer["covariance"], IN_MICROMETRES @ covariance @ IN_MICROMETRES)


def test_a_changed_reading_makes_the_fit_stale_and_a_stale_fit_is_never_approved(bench):
    session = coating_gauge(bench)
    before = fitted(bench, session)
    entry = Entry(point=session.sections.get().points.last().pk, repeat=1, text="2790")
    enter_readings(actor=bench.technician, session=session, entries=[entry])
    session = submit_session(actor=bench.technician, session=session)
    background.simulate_session(session.pk, lambda _percent: None)
    seen = [finding.id for finding in findings(session)]
    with pytest.raises(Conflict, match="still being fitted"):
        approve_session(actor=bench.qa, session=session, version=session.version, acknowledge=seen)
    assert fitted(bench, session)["formula"] != before["formula"]
    assert approve_session(actor=bench.qa, session=session, version=session.version, acknowledge=seen)


def test_too_high_a_degree_blocks_with_the_reason(bench):
    standard = bench.standard("mm", {"10": ("10", "0.002"), "20": ("20", "0.002")})
    readings = {"10": "10.01 10.02", "20": "20.01 20.03"}
    session = bench.session(bench.instrument("mm", "0", "25", "0.01"), standard, readings, section={"curve_degree": 3})
    bench.run_jobs()
    assert "needs at least 5 points" in obstacles(session)[0].text


def test_the_certificate_has_the_curve_and_the_guidance_for_the_user(bench):
    text = bench.issue(coating_gauge(bench, guidance=True))
    assert "K(x) = 1.5 - 2.5·10" in text
    # At 2800 µm, by Korolyova's eq. 7: v = u_ref² + S_r²·(1/n + 1/m).
    v = 7**2 + 0.5**2 / 12 + 1.0**2 * 2
    assert f"2800 -20 1.0 {2 * math.sqrt(v):.0f} {2 * math.sqrt(20**2 + v):.0f}" in text
    assert f"{2 * math.sqrt(20**2 + v):.0f} {20 + 2 * math.sqrt(v):.0f} s is" in text  # and by eq. 8
    # The recommended statement is the linear sum, rounded up.
    assert f"U = {math.ceil(2 * math.sqrt(v) + 20)} µm" in text


def test_a_statement_that_does_not_cover_cannot_be_certified(bench):
    session = coating_gauge(bench, guidance=True, statement="rms")
    assert "does not cover" in obstacles(session)[0].text
    change_section(actor=bench.technician, section=session.sections.get(), statement="")
    assert obstacles(session) == []


def test_a_pooled_deviation_comes_from_approved_sessions_of_the_same_range(bench):
    standard = bench.standard("mm", {"10": ("10", "0.002"), "20": ("20", "0.002")})
    gauge = bench.instrument("mm", "0", "25", "0.001")
    series = [{"10": "10.010 10.014 10.011", "20": "20.020 20.021 20.026"}, {"10": "10.01 10.02"}]
    draft = bench.session(gauge, standard, {"10": "10.012"})
    with pytest.raises(ValidationError, match="No approved session"):
        pool_from_history(actor=bench.technician, section=draft.sections.get())
    approved = [bench.approve(bench.session(gauge, standard, readings)).session_id for readings in series]
    bench.session(gauge, standard, {"10": "10.0 10.9"})
    bench.approve(bench.session(bench.instrument("mm", "0", "25", "0.001"), standard, {"10": "10.0 10.9"}))

    section = pool_from_history(actor=bench.technician, section=draft.sections.get())
    samples = [list(map(float, texts.split())) for readings in series for texts in readings.values()]
    sd = math.sqrt(sum((len(sample) - 1) * statistics.variance(sample) for sample in samples) / 5)
    assert float(section.pooled["x"]["sd"]) == pytest.approx(sd, rel=1e-7)
    assert (section.pooled["x"]["dof"], section.pooled["x"]["sessions"]) == ("5", approved)
    row = section.result["points"][0]["calculations"][0]["answer"]["inputs"]["x"]
    assert (row["u"], row["dof"]) == (pytest.approx(sd, rel=1e-7), 5)
