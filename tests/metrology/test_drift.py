import GTC
import pytest

from metrology.drift import Observation, band_leaves, fit_drift, line_leaves, share_of_tolerance, staircase

TIMES = [2020.0, 2021.1, 2022.0, 2023.4]
US = [0.2, 0.1, 0.1, 0.3]


def series(values, us=US):
    return [Observation(time, value, value, u) for time, value, u in zip(TIMES, values, us, strict=True)]


def test_a_line_within_its_uncertainties_is_the_weighted_fit():
    values = [0.1, 0.62, 1.13, 1.7]
    intercept, slope = GTC.type_a.line_fit_wls(TIMES, values, US).a_b
    drift, predicted = fit_drift(series(values)), intercept + slope * 2025
    assert [drift.rate, drift.u_rate] == pytest.approx([slope.x, slope.u])
    assert [drift.at(2025), drift.u_at(2025)] == pytest.approx([predicted.x, predicted.u], rel=1e-6)


def test_scatter_beyond_the_uncertainties_widens_them():
    values = [0.1, 2.0, -0.5, 1.7]
    _intercept, slope = GTC.type_a.line_fit(TIMES, values).a_b
    assert fit_drift(series(values, [0.01] * 4)).u_rate == pytest.approx(slope.u)


def test_an_adjustment_is_taken_out_and_the_line_starts_from_where_it_was_left():
    drift = fit_drift([Observation(0, 0, 0, 0.01), Observation(1, 1, 0, 0.01), Observation(2, 1, -1, 0.01)])
    assert [drift.rate, drift.at(2), line_leaves(drift, -2, 2)] == pytest.approx([1, -1, 5])
    assert 4.9 < band_leaves(drift, -2, 2, 2, 50) < 5
    assert line_leaves(drift, -2, None) is None


def test_three_calibrations_on_two_days_are_too_few():
    assert fit_drift([Observation(time, 0, 0, 1) for time in (0, 1, 1)]) is None


@pytest.mark.parametrize(
    ("deviation", "elapsed", "expected"), [(2.6, 12, 15), (2.7, 12, 12), (3, 12, 12), (-1.1, 12, 6), (1, 2, 12)]
)
def test_the_staircase_steps_on_the_share_of_the_tolerance(deviation, elapsed, expected):
    assert staircase(12, elapsed, share_of_tolerance(deviation, -1, 3)) == expected
