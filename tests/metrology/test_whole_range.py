import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal, compute

X = [100, 500, 1000, 1500, 2000, 2500]
BIAS = [0.9, 1.6, 2.9, 3.6, 5.2, 5.9]
U = [0.2, 0.25, 0.3, 0.35, 0.4, 0.5]


def state(x, deviations, u, **more):
    u = u if isinstance(u, list) else [u] * len(x)
    points = [dict(zip(("x", "deviation", "u"), point, strict=True)) for point in zip(x, deviations, u, strict=True)]
    return compute("range", {"points": points, **more})


@pytest.mark.parametrize("sign", [1, -1])
def test_all_six_statements_agree_with_numpy_for_a_bias_of_either_sign(sign):
    def line_at_the_ends(y):
        line, covariance = np.polyfit(X, y, 1, cov=True)
        ends = np.array([[-200, 1], [3000, 1]])
        return line, ends @ line, np.sqrt((ends @ covariance @ ends.T).diagonal())

    t = 2.7764451051977987  # Student's 97.5 % quantile at 4 degrees of freedom
    (slope, offset), bias, error = line_at_the_ends(BIAS)
    _, envelope, envelope_error = line_at_the_ends(2 * np.hypot(U, BIAS))
    answer = state(X, [sign * bias for bias in BIAS], U, x_min=-200, x_max=3000)
    expected = {
        ("rms", "U"): 2 * math.sqrt(0.25 + np.sum(np.square(BIAS)) / 4),
        ("worst_point", "U"): 2 * math.hypot(0.5, 5.9),
        ("linear_sum", "U"): 6.9,
        ("regression", "U"): 2 * math.hypot(0.5, bias[1] + t * error[1]),
        ("slope", "constant"): 2 * math.hypot(0.5, error[1]) + offset,
        ("slope", "relative"): slope,
        ("envelope", "U_min"): envelope[0] + t * envelope_error[0],
        ("envelope", "U_max"): envelope[1] + t * envelope_error[1],
    }
    assert {(name, part): answer[name][part] for name, part in expected} == pytest.approx(expected, rel=1e-12)
    assert [answer[name]["covers"] for name in ("rms", "worst_point", "linear_sum")] == [False] * 3
    assert (answer["recommended"], answer["correction_advice"]) == ("envelope", "justified")


@pytest.mark.parametrize(
    ("deviations", "u", "more", "recommended"),
    [
        ([0.1, 0.41, 0.1], 0.3, {}, "linear_sum"),
        ([0.1, 0.4000000000000001, 0.1], 0.3, {}, "worst_point"),  # exactly 4/3
        ([0.1, -0.2, 0.1, 0.3], 0.3, {}, "worst_point"),
        ([0.1, -0.2, 0.1, 0.2, 0], 0.3, {}, "rms"),  # 2·√(0.09 + 0.10/3) = 0.702, and 0.694 is needed
        ([0.1, -0.2, 0.1, 0.3, 0], 0.3, {}, "worst_point"),  # rms is 0.748, and 0.794 is needed
        ([0.39] + [0] * 19, 0.3, {}, "worst_point"),  # rms would hide the one bad point
        ([0.1, 0.41, 0.1], 0.3, {"k": 1}, None),
        ([0.1, 0.2, 0.31, 0.4], 0.05, {"x_max": 9}, "slope"),
        ([0.1, -0.1, 0.1, 0], 0.05, {"x_min": 0}, "regression"),
        ([0.1, -0.1, 0.1, 0], [0.1, 0.1, 0.2, 0.2], {"x_min": 0}, "regression"),
        ([0, 0, 0, 0], [0.1, 0.2, 0.3, 0.4], {"x_max": 9}, "envelope"),
        ([0, 0, 0, 0], [0.1, 0.2, 0.3, 0.4], {"x_min": -1}, "regression"),  # the envelope would go negative
        ([0] * 10 + [9] + [0] * 10, 0.01, {"x_min": 0}, None),  # a peak inside the range
        ([0.5, 1], 0.01, {"x_max": 20}, None),
    ],
)
def test_the_first_statement_that_applies_and_covers_is_recommended(deviations, u, more, recommended):
    assert state(range(1, len(deviations) + 1), deviations, u, **more)["recommended"] == recommended


def test_too_few_points_have_no_line():
    answer = state([5], [-0.3], 0.4)
    assert (answer["worst_point"], answer["linear_sum"]) == ({"U": 1, "covers": True}, {"U": 1.1, "covers": True})
    assert [answer[name] for name in ("rms", "regression", "slope", "envelope")] == [None] * 4
    repeated = state([5, 5, 5], [0.1, 0.2, 0.2], 0.4)
    assert (repeated["rms"]["U"], repeated["slope"]) == (1, None)


def test_float_noise_makes_no_slope_and_no_extrapolation():
    x = [i / 10 for i in range(-6, 4)]
    answer = state(x, [0.3] * 5 + [0.1 + 0.2] * 5, 0.1, x_max=0.1 + 0.2)
    assert (answer["slope"]["significant"], answer["linear_sum"]["covers"], answer["warnings"]) == (False, True, [])


def test_repeatability_joins_every_u_but_does_not_hide_a_real_bias():
    answer, widened = state(X, BIAS, 0.3, repeatability_sd=0.4), state(X, BIAS, 0.5)
    assert (answer.pop("correction_advice"), widened.pop("correction_advice")) == ("justified", "examine")
    assert answer == widened


@pytest.mark.parametrize(
    ("deviations", "advice"),
    [
        ([-0.4, -0.31], "justified"),
        ([0.4, -0.4], "examine"),
        ([0.4, 0.3], "examine"),
        ([0.1 + 0.2, 0], "not_justified"),
    ],
)
def test_a_correction_is_advised_for_a_real_bias_of_one_sign(deviations, advice):
    assert state([1, 2], deviations, 0.15)["correction_advice"] == advice


@pytest.mark.parametrize(
    ("u", "more", "field"),
    [(0, {}, "points.0.u"), (1e308, {}, "points"), (1, {"x_min": 9, "x_max": 9}, "x_min"), (1, {"x_max": 9}, "x_max")],
)
def test_a_bad_range_is_refused_by_field(u, more, field):
    with pytest.raises(Refusal) as refusal:
        state(X, BIAS, u, **more)
    assert refusal.value.field == field


@settings(derandomize=True, deadline=None, max_examples=40, database=None)
@given(st.lists(st.integers(-50, 50), min_size=6, max_size=6), st.permutations(range(6)), st.integers(-99, 99))
def test_the_order_of_the_points_and_their_unit_change_nothing(deviations, order, power):
    here = state(X, deviations, U, x_max=3000)
    columns = [[f"{column[i]}e{power}" for i in order] for column in (X, deviations, U)]
    there = state(*columns, x_max=f"3000e{power}")
    assert there["recommended"] == here["recommended"]
    for name in ("rms", "worst_point", "linear_sum", "regression", "slope", "envelope"):
        scaled = {
            part: x * 10.0**power if part[0] == "U" or part == "constant" else x for part, x in here[name].items()
        }
        assert there[name] == pytest.approx(scaled, rel=1e-14, abs=0)
