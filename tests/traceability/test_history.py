import math
from datetime import timedelta

import pytest

from instruments.services import save_instrument
from traceability.history import history_of


@pytest.fixture
def calibrate(bench):
    standard = bench.standard("V", {"10": ("10", "0.002")}, calibrated_on=bench.day(-5000))
    meter = bench.instrument("V", "0", "20", "0.001", "0.05")
    save_instrument(actor=bench.qa, instrument=meter, interval_months=12)

    def calibrate(*readings):
        for years_ago, reading in enumerate(reversed(readings)):
            day = bench.day(-round(365.25 * years_ago))
            bench.approve(bench.session(meter, standard, {"10": f"{reading} {reading}"}, performed_on=day))
        meter.refresh_from_db()
        return history_of(bench.qa, meter)

    return calibrate


def test_a_steady_drift_gives_its_rate_the_day_it_leaves_tolerance_and_a_shorter_interval(bench, calibrate):
    history = calibrate("10.015", "10.025", "10.035", "10.045")
    series = history.critical
    # u = 0.00105 at four times a year apart, so u(rate) = u/√5. The last 0.005 V to the limit take half a year.
    assert series.rate == {"value": "0.01000", "U": f"{2 * 0.00105 / math.sqrt(5):.5f}", "significant": True}
    assert abs(series.leaves_on - bench.day(183)) <= timedelta(days=1)
    # 0.005 − 0.01·t = 2u·√(1/4 + (1.5 + t)²/5) at t = 0.30 years.
    assert history.interval == {"present": 12, "staircase": 12, "control_chart": 3, "suggested": 3, "reason": ""}


@pytest.mark.parametrize(
    ("readings", "staircase"), [(["10.010"], None), (["10.010", "10.040"], 15), (["10.010", "10.051"], 6)]
)
def test_too_little_history_is_said_and_not_guessed(calibrate, readings, staircase):
    history = calibrate(*readings)
    assert (history.critical.rate, history.leaves_on, history.interval["control_chart"]) == (None, None, None)
    assert history.interval["staircase"] == staircase
    assert "Too little history" in history.interval["reason"]


def test_scatter_is_no_drift_and_only_the_owner_sees_it(client, api, calibrate, customer_user, customer2_user):
    history = calibrate("10.010", "10.020", "10.011")
    assert (history.critical.rate["significant"], history.leaves_on) == (False, None)
    path = f"/instruments/{history.instrument.pk}/history/"
    client.force_login(customer_user)
    assert "No significant drift" in client.get(path).text
    entries = api(customer_user).get(f"/api/v1{path}").json()["series"][0]["entries"]
    assert [entry["deviation"] for entry in entries] == ["0.0100", "0.0200", "0.0110"]
    client.force_login(customer2_user)
    assert client.get(path).status_code == api(customer2_user).get(f"/api/v1{path}").status_code == 404


def test_a_standards_history_comes_from_its_certificates(bench):
    standard = bench.standard("g", {"100": ("100.0001", "0.0001")}, mpe="0.001", calibrated_on=bench.day(-1461))
    for days_ago, value in ((731, "100.0002"), (0, "100.0003")):
        bench.certify(standard, "g", {"100": (value, "0.0001")}, calibrated_on=bench.day(-days_ago))
    series = history_of(bench.qa, standard.instrument).critical
    assert (series.drift.rate, series.lower, series.upper) == (pytest.approx(0.00005, rel=1e-3), -0.001, 0.001)
