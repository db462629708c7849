import math
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from GTC import type_a
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal, compute


def fit(x, y, degree=1, method="ols", **more):
    return compute("curve", {"x": x, "y": y, "degree": degree, "method": method, **more})


def codes(answer):
    return [warning["code"] for warning in answer["warnings"]]


def test_the_thermometer_of_gum_h3_is_reproduced():
    x = [1.521, 2.012, 2.512, 3.003, 3.507, 3.999, 4.513, 5.002, 5.503, 6.010, 6.511]
    y = [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]
    answer = fit(x, y, at=[10])
    assert answer["coefficients"] == [pytest.approx(-0.1712, abs=5e-5), pytest.approx(0.00218, abs=5e-6)]
    assert answer["u_coefficients"] == [pytest.approx(0.0029, abs=5e-5), pytest.approx(0.00067, abs=5e-6)]
    assert answer["at"][0] == pytest.approx({"value": -0.1494, "u": 0.0041}, abs=5e-5)
    assert (answer["dof"], answer["chi_squared"], codes(answer)) == (9, None, ["extrapolated"])


def test_laaneots_coating_gauge_has_negative_covariances_and_a_narrow_band():
    x = [0, 33, 87, 125, 140, 152, 165, 205, 262, 306, 321, 389, 515, 945, 1080, 1800, 2100, 2780]
    y = [0, 1.5, 2, 1, 2, 0, 5, 2, 1, 1, -1, -2, -2, -2, -5, -10, -5, -20]
    answer = fit(x, y, 2, at=[2780])
    assert [f"{a:.3g}" for a in answer["coefficients"]] == ["1.45", "-0.00252", "-1.58e-06"]  # eq. 25
    coefficients, covariance = np.polyfit(x, y, 2, cov=True)
    assert np.allclose(answer["covariance"], covariance[::-1, ::-1], rtol=1e-11, atol=0)
    assert answer["residuals"] == pytest.approx(y - np.polyval(coefficients, x), abs=1e-11)
    assert round(answer["at"][0]["u"], 2) == 2.08


def test_the_weighted_line_of_iso_28037_clause_6_is_reproduced():
    answer = fit([1, 2, 3, 4, 5, 6], [3.3, 5.6, 7.1, 9.3, 10.7, 12.1], 1, "wls", u_y=[0.5] * 6, inverse_at=[10.5])
    figures = [*answer["coefficients"], *answer["u_coefficients"], answer["chi_squared"]]
    assert figures == pytest.approx([1.867, 1.757, 0.465, 0.120, 1.665], abs=5e-4)
    assert answer["inverse_at"][0]["value"] == pytest.approx(4.913, abs=5e-4)


def test_the_correlated_line_of_iso_28037_clause_9_is_reproduced():
    cov_y = (np.kron(np.diag([1, 4]), np.ones((5, 5))) + np.identity(10)).tolist()
    y = [1.3, 4.1, 6.9, 7.5, 10.2, 12.0, 14.5, 17.1, 19.5, 21.0]
    answer = fit(list(range(1, 11)), y, 1, "gls", cov_y=cov_y)
    assert answer["coefficients"] + answer["u_coefficients"] == pytest.approx(
        [-0.6456, 2.2014, 1.2726, 0.2015], abs=5e-5
    )


def test_unequal_weights_agree_with_gtc():
    x, y, u_y = [1, 2, 3, 4, 5, 6], [3.2, 4.3, 7.6, 8.6, 11.7, 12.8], [0.5, 0.5, 0.5, 1, 1, 1]
    line, answer = type_a.line_fit_wls(x, y, u_y), fit(x, y, 1, "wls", u_y=u_y, at=[2.5])
    assert answer["coefficients"] + answer["u_coefficients"] == pytest.approx(
        [a.x for a in line.a_b] + [a.u for a in line.a_b], rel=1e-12
    )
    assert answer["at"][0]["u"] == pytest.approx((line.intercept + 2.5 * line.slope).u, rel=1e-12)


@pytest.mark.parametrize(
    ("degree", "start", "intercept"), [(10, 0, True), (10, 10**4, True), (5, 10**9, True), (6, 50, False)]
)
def test_an_ill_conditioned_fit_is_right_to_the_last_bit(degree, start, intercept):
    # Alternating binomial coefficients are orthogonal to all lower powers on an even grid, so however large they are
    # they leave the coefficients alone.
    n, true = degree + 3, [int(intercept), *range(2, degree + 2)]
    x = [start + i for i in range(n)]
    scatter = [(-1) ** i * math.comb(n - 1, i) * 10**9 * (start + 1) ** (degree - 1) for i in range(n)]
    y = [sum(a * place**j for j, a in enumerate(true)) + r for place, r in zip(x, scatter, strict=True)]
    answer = fit(x, y, degree, intercept=intercept)
    assert answer["coefficients"] == true
    assert answer["residuals"] == [float(r) for r in scatter]
    with mpmath.workdps(250):
        design = mpmath.matrix([[place**j for j in range(not intercept, degree + 1)] for place in x])
        covariance = (design.T * design) ** -1 * sum(r * r for r in scatter) / (n - design.cols)
        u = [float(mpmath.sqrt(covariance[j, j])) for j in range(design.cols)]
    assert answer["u_coefficients"] == [0] * (not intercept) + u


@pytest.mark.parametrize("method", ["ols", "wls", "gls"])
def test_a_cubic_with_shared_errors_agrees_with_matrix_algebra_in_mpmath(method):
    draw = random.Random(method)
    x, y = [draw.uniform(20, 30) for _ in range(8)], [draw.gauss(0, 1) for _ in range(8)]
    u_y = [draw.uniform(0.5, 2) if method != "ols" else 1 for _ in x]
    shared = 0.3 + np.outer(x, x) / 400
    whole = shared + np.diag(np.square(u_y))
    more = {"cov_y": whole.tolist()} if method == "gls" else {"cov_shared": shared.tolist()}
    answer = fit(x, y, 3, method, u_y=u_y if method == "wls" else None, at=[27], **more)
    with mpmath.workdps(60):
        A, g = (
            mpmath.matrix([[mpmath.mpf(place) ** j for j in range(4)] for place in x]),
            mpmath.matrix([1, 27, 729, 19683]),
        )
        W = mpmath.matrix(whole if method == "gls" else np.diag(np.square(u_y))) ** -1
        C = (A.T * W * A) ** -1
        G = C * A.T * W
        r = mpmath.matrix(y) - A * G * mpmath.matrix(y)
        C = C * (r.T * r)[0] / 4 if method == "ols" else C
        C = C if method == "gls" else C + G * mpmath.matrix(shared) * G.T
        assert answer["coefficients"] == pytest.approx([float(a) for a in G * mpmath.matrix(y)], rel=1e-11)
        assert np.allclose(answer["covariance"], np.array(C.tolist(), dtype=float), rtol=1e-11, atol=0)
        assert answer["at"][0]["u"] == pytest.approx(math.sqrt((g.T * C * g)[0]), rel=1e-11)
        assert answer["chi_squared"] == (None if method == "ols" else pytest.approx(float((r.T * W * r)[0]), rel=1e-11))


def test_a_perfect_fit_has_only_the_uncertainty_that_its_points_share():
    x, y = [0.1, 0.2, 0.3, 0.7], [0.3, 0.6, 0.9, 2.1]
    answer = fit(x, y, 2)
    assert (answer["coefficients"], answer["u_coefficients"], answer["residuals"]) == ([0, 3, 0], [0] * 3, [0] * 4)
    assert fit(x, y, 2, cov_shared=[[0.25] * 4] * 4)["u_coefficients"] == [0.5, 0, 0]


def test_degree_zero_is_the_mean_even_at_one_x():
    answer = fit([5, 5, 5], [1, 2, 6], 0)
    assert (answer["coefficients"], answer["covariance"]) == ([3], [[7 / 3]])


def test_known_uncertainties_need_no_degree_of_freedom():
    answer = fit([1, 3], [2, 8], 1, "wls", u_y=[0.1, 0.2], at=[3])
    assert answer["at"] == [{"value": 8, "u": 0.2}]
    assert (answer["dof"], answer["residual_sd"], answer["chi_squared"], answer["warnings"]) == (0, None, 0, [])


@pytest.mark.parametrize(("y", "expected"), [(2.77, []), (2.78, ["poor_fit"])])
def test_a_fit_is_poor_beyond_the_95_percent_quantile(y, expected):
    assert codes(fit([0, 1], [0, y], 0, "wls", u_y=[1, 1])) == expected  # χ² = y²/2, against 3.841


@pytest.mark.parametrize(
    ("method", "taken"), [("ols", ["cov_shared"]), ("wls", ["u_y", "cov_shared"]), ("gls", ["cov_y"])]
)
def test_an_uncertainty_that_the_method_does_not_take_changes_nothing_and_is_pointed_out(method, taken):
    request = {"x": [0, 1, 2], "y": [0, 1.1, 1.9], "degree": 1, "method": method}
    sent = {"u_x": [1, 2, 1], "u_y": [1, 2, 3], "cov_y": np.diag([3.0, 1, 2]).tolist(), "cov_shared": [[1] * 3] * 3}
    answer, plain = compute("curve", request | sent), compute("curve", request | {name: sent[name] for name in taken})
    assert codes(answer) == ["unused_field"] * (4 - len(taken))
    assert answer | {"warnings": []} == plain


def test_float_noise_at_an_end_is_not_extrapolation():
    assert codes(fit([0, 0.1, 0.3], [0, 1, 2], at=[0.1 + 0.2])) == []
    assert codes(fit([0, 0.1, 0.3], [0, 1, 2], at=[0.30001])) == ["extrapolated"]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"y": [1, 2]}, "y"),
        ({"degree": 2}, "degree"),
        ({"degree": 11}, "degree"),
        ({"degree": True}, "degree"),
        ({"degree": 0, "intercept": False}, "degree"),
        ({"x": [0.3, 0.1 + 0.2, 0.3]}, "x"),
        ({"x": [0, 0, 0], "intercept": False}, "x"),
        ({"x": [0] * 10_001}, "x"),
        ({"x": [1e-200, 2e-200, 3e-200]}, "x"),
        ({"x": [1e200, 2e200, 3e200]}, "x"),
        ({"y": [1e200, 2e200, 4e200]}, "y"),
        ({"y": [10, 20, 40], "at": [1, 1e308]}, "at.1"),
        ({"method": "wls"}, "u_y"),
        ({"method": "wls", "u_y": [1, 0, 1]}, "u_y.1"),
        ({"method": "wls", "u_y": [1e-60, 1, 1]}, "u_y"),
        ({"method": "gls", "cov_y": [[1] * 3] * 3}, "cov_y"),
        ({"cov_shared": [[1, 0, 0], [0, 1], [0, 0, 1]]}, "cov_shared.1"),
        ({"cov_shared": [[1, 0, 0], [0, -1, 0], [0, 0, 1]]}, "cov_shared.1.1"),
        ({"cov_shared": [[1, 0.5, 0], [0, 1, 0], [0, 0, 1]]}, "cov_shared.0.1"),
        ({"cov_shared": [[1, 0, 0.1], [0, 1, 0], [0.1, 0, 0]]}, "cov_shared.0.2"),
        ({"cov_shared": [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]]}, "cov_shared"),
    ],
)
def test_a_fit_that_cannot_be_made_names_the_field_at_fault(change, field):
    with pytest.raises(Refusal) as refusal:
        fit(**{"x": [1, 2, 3], "y": [1, 2, 4], **change})
    assert refusal.value.field == field


@settings(derandomize=True, deadline=None, max_examples=40, database=None)
@given(
    st.permutations(range(7)),
    st.sampled_from(["ols", "wls", "gls", "wtls"]),
    st.integers(0, 3),
    st.sampled_from([Fraction(1, 10**9), Fraction(254, 10), Fraction(-(10**7))]),
    st.sampled_from([Fraction(1, 10**12), Fraction(18, 10)]),
)
def test_the_order_of_the_points_and_their_units_change_nothing(order, method, degree, x_unit, y_unit):
    def figures(order, x_unit, y_unit):
        def column(numbers, unit):
            return [float(numbers[i] * unit) for i in order]

        more = {"u_y": column([1, 2, 1, 3, 1, 2, 2], y_unit)} if method in ("wls", "wtls") else {}
        if method == "wtls":
            more["u_x"] = column([0, 1, 1, 2, 1, 1, 2], abs(x_unit))
        if method == "gls":
            more["cov_y"] = [[float((1 + (i == j) + i * j) * y_unit**2) for j in order] for i in order]
        x, y = column([0, 10, 25, 40, 50, 70, 90], x_unit), column([3, 9, 22, 30, 45, 61, 88], y_unit)
        at = fit(x, y, degree, method, at=[float(33 * x_unit)], **more)["at"][0]
        return [at["value"] / y_unit, at["u"] / y_unit]

    assert figures(order, x_unit, y_unit) == pytest.approx(figures(range(7), 1, 1), rel=1e-12)
