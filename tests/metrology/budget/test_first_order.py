import math

import pytest


def codes(answer):
    return [warning["code"] for warning in answer["warnings"]]


@pytest.mark.parametrize(
    ("stated", "u", "dof", "distribution"),
    [
        ({"readings": [1, 2, 6]}, math.sqrt(7 / 3), 2, "t"),
        ({"readings": [3], "pooled_sd": 2}, 2, None, "normal"),
        ({"readings": [1, 2, 3, 6], "pooled_sd": 2, "dof": 30}, 1, 30, "normal"),
        ({"value": 3, "u": "0.5", "distribution": "t", "dof": 4.5}, 0.5, 4.5, "t"),
        ({"value": 3, "U": 5, "k": 2.5}, 2, None, "normal"),
        ({"value": 3, "half_width": 3, "distribution": "rectangular", "dof": 50}, math.sqrt(3), 50, "rectangular"),
        ({"value": 3, "half_width": 6, "distribution": "triangular"}, math.sqrt(6), None, "triangular"),
        ({"value": 3, "half_width": 2, "distribution": "arcsine"}, math.sqrt(2), None, "arcsine"),
        ({"value": 3, "half_width": 6, "distribution": "trapezoidal", "beta": 0.5}, 7.5**0.5, None, "trapezoidal"),
        ({"value": 3, "resolution": 6, "dof": None}, math.sqrt(3), None, "rectangular"),
        ({"value": 3, "mpe": 3, "verified": "new"}, math.sqrt(25 / 6), None, "trapezoidal"),
        ({"value": 3, "mpe": 3, "verified": "in_service"}, math.sqrt(7.5), None, "trapezoidal"),
    ],
)
def test_each_form_of_input_gives_its_uncertainty(budget, stated, u, dof, distribution):
    row = budget("x", {"x": stated})["inputs"]["x"]
    assert (row["value"], row["u"], row["dof"], row["distribution"]) == (
        3,
        pytest.approx(u, rel=1e-14),
        dof,
        distribution,
    )


def test_readings_report_their_own_scatter_beside_a_pooled_one(budget):
    row = budget("x", {"x": {"readings": [[1, 3], [5]], "pooled_sd": 9}})["inputs"]["x"]
    assert (row["n"], row["sd"]) == ([2, 1], [pytest.approx(math.sqrt(2)), None])


@pytest.mark.parametrize("sent", [str, float])
def test_leading_digits_cost_the_scatter_nothing(budget, sent):
    readings = [sent(f"10000000.00000{last}") for last in "123"]
    assert budget("f", {"f": {"readings": readings}})["u"] == pytest.approx(1e-6 / math.sqrt(3), rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("model", "x", "text"),
    [
        ("(x - 32)*5/9*9/5", {"value": "32.5", "u": 1}, "0.5"),
        ("3*x - 0.35", {"readings": ["0.1", "0.1", 0.2]}, "0.05"),
        ("x - 10000000", {"value": "10000000.003", "u": 1}, "0.003"),
        ("x*1e-12", {"value": "-1.5e-9", "u": 1}, "-0.0000000000000000000015"),
        ("-x", {"value": "0.0", "u": 1}, "0"),
        ("x - 9007199254740992", {"value": 2**53 + 1, "u": 1}, "1"),
    ],
)
def test_decimal_text_gives_an_exact_estimate(budget, model, x, text):
    answer = budget(model, {"x": x})
    assert (answer["value_text"], answer["value"]) == (text, float(text))


def test_inputs_have_text_only_if_some_estimate_came_as_text(budget):
    plain = budget("x", {"x": {"value": 2, "u": "0.1"}})
    assert plain["value_text"] is plain["inputs"]["x"]["value_text"] is None
    rows = budget("x + y", {"x": {"value": 0.1, "u": 1}, "y": {"readings": [["1.10", "1.30"], [0, 1]]}})["inputs"]
    assert (rows["x"]["value_text"], rows["y"]["value_text"]) == (["0.1", "0.1"], ["1.20", "0.5"])


def test_cancellation_does_not_reach_a_sensitivity(budget):
    inputs = {"f": {"value": "10000000.000000001", "u": 0}, "t": {"value": 1, "u": 1}}
    assert budget("(f - 10000000)*t", inputs)["inputs"]["t"]["sensitivity"] == 1e-9


@pytest.mark.parametrize("s", [1e-300, 1e300])
def test_squares_of_extreme_uncertainties_stay_in_range(budget, s):
    answer = budget("a + b", {"a": {"value": 0, "u": 3 * s, "dof": 9}, "b": {"readings": [-4 * s, 4 * s]}})
    assert (answer["u"] / s, answer["dof"]) == pytest.approx((5, 625 / (81 / 9 + 256)))
    assert answer["inputs"]["a"]["share"] == pytest.approx(0.36)


def test_an_exact_input_needs_no_derivative(budget):
    inputs = {"x": {"value": -3, "u": 0.01}, "n": {"value": 2, "u": 0}, "z": {"value": 0, "u": 0}}
    answer = budget("x^n + sqrt(z)", inputs)
    assert (answer["u"], codes(answer)) == (pytest.approx(0.06), [])
    assert [answer["inputs"][name]["sensitivity"] for name in "xnz"] == [-6, None, None]


def test_an_input_may_be_exact_at_one_point_only(budget):
    answer = budget("sqrt(x)", {"x": {"value": [0, 4], "u": [0, 0.4]}}, second_order=True)
    assert answer["u"] == pytest.approx([0, math.sqrt(0.1**2 + (1 / 2048 + 3 / 1024) * 0.4**4)])


def test_a_relative_term_in_abs_works_at_the_zero_point(budget):
    answer = budget("x + d*abs(x)", {"x": {"value": 0, "u": 0.1}, "d": {"value": 0, "u": 0.001}})
    assert (answer["u"], codes(answer)) == (0.1, [])


def test_an_unused_input_is_kept_and_pointed_out(budget):
    answer = budget("x", {"x": {"value": 1, "u": 1}, "y": {"value": 1, "u": 5, "dof": 1}})
    assert (answer["u"], answer["dof"], answer["inputs"]["y"]["share"]) == (1, None, 0)
    assert codes(answer) == ["unused_input"]


def test_without_uncertainty_there_are_no_shares(budget):
    answer = budget("x", {"x": {"readings": [20.01] * 3}})
    assert (answer["U"], answer["dof"], answer["inputs"]["x"]["share"]) == (0, None, None)
    assert codes(answer) == ["zero_uncertainty"]


@pytest.mark.parametrize(("r", "u"), [(1, 0), (-1, 0.6), (0.5, 0.3)])
def test_correlation_may_be_complete(budget, r, u):
    inputs = {"a": {"value": 1, "u": 0.1}, "b": {"value": 1, "u": 0.3}}
    assert budget("3*a - b", inputs, correlations=[{"a": "a", "b": "b", "r": r}])["u"] == pytest.approx(
        u, abs=0, rel=1e-14
    )


def test_correlated_inputs_are_one_sample_only_where_their_dof_agree(budget):
    inputs = {"a": {"value": 0, "u": 1, "dof": 4}, "b": {"value": 0, "u": 2, "dof": [4, 9, None]}}
    answer = budget("a + b", inputs, correlations=[{"a": "a", "b": "b", "r": 0.5}])
    assert answer["dof"] == pytest.approx([4, 49 / (4 / 4 + 25 / 9), 49 / (4 / 4)])  # the terms are 2 and 5


def test_separate_correlated_pairs_are_separate_samples(budget):
    inputs = {name: {"value": 0, "u": 1, "dof": 4} for name in "abcd"}
    correlations = [{"a": "a", "b": "b", "r": 0.5}, {"a": "c", "b": "d", "r": 0.5}]
    assert budget("a + b + c + d", inputs, correlations=correlations)["dof"] == 8


def test_paired_readings_are_one_sample_even_if_they_show_no_correlation(budget):
    inputs = {"a": {"readings": [1, -1, 1, -1]}, "b": {"readings": [1, 1, -1, -1]}}
    assert budget("a - b", inputs, paired=[["a", "b"]])["dof"] == 3


@pytest.mark.parametrize(
    ("b", "u"), [(["0", "1000", "3000"], 0), (["0.000001", "1000.000002", "3000.000003"], 1e-6 / math.sqrt(3))]
)
def test_a_common_scatter_drops_out_of_paired_readings(budget, b, u):
    inputs = {"a": {"readings": ["0.7", "1000.7", "3000.7"]}, "b": {"readings": b}}
    answer = budget("a - b", inputs, paired=[["a", "b"]], monte_carlo={"trials": 50_000})
    assert answer["u"] == pytest.approx(u, rel=1e-5, abs=0)
    assert answer["monte_carlo"]["high"] - answer["value"] == pytest.approx(4.527 * u, rel=0.05, abs=1e-10)


def test_paired_readings_may_lack_scatter(budget):
    inputs = {"a": {"readings": [1, 1, 1]}, "b": {"readings": [1, 2, 3]}}
    assert budget("a - b", inputs, paired=[["a", "b"]])["u"] == pytest.approx(1 / math.sqrt(3))


def test_negative_second_order_terms_keep_their_sign_in_the_share(budget):
    answer = budget("sin(x)", {"x": {"value": 0, "u": 0.5}}, second_order=True)  # u² − u⁴
    assert answer["u"] == pytest.approx(math.sqrt(0.1875))
    assert answer["second_order"] == pytest.approx({"contribution": 0.25, "share": -1 / 3})


def test_second_order_terms_have_infinite_degrees_of_freedom(budget):
    answer = budget("x^2", {"x": {"value": 1, "u": 1, "dof": 4}}, second_order=True)
    assert (answer["u"] ** 2, answer["dof"], codes(answer)) == (pytest.approx(6), 9, [])


@pytest.mark.parametrize(
    ("model", "value", "u", "warned"),
    [
        ("x^2", 1, 0.45, False),  # u grows by √(1 + u²/2), which is 1.05 at 0.4528
        ("x^2", 1, 0.46, True),
        ("x^2", 0, 0.1, True),
        ("sin(x)", 0, 0.31, False),  # √(1 − u²) is 0.95 at 0.3122
        ("sin(x)", 0, 0.32, True),
        ("sin(x)", 0, 2, True),
        ("x + x^1.5", 0, 0.1, True),
    ],
)
def test_nonlinear_is_warned_beyond_five_percent(budget, model, value, u, warned):
    assert ("nonlinear" in codes(budget(model, {"x": {"value": value, "u": u}}))) is warned


@pytest.mark.parametrize(("model", "warned"), [("a/b + c", False), ("(a - 1)*(b - 1) + c", True)])
def test_the_nonlinear_warning_allows_for_correlation(budget, model, warned):
    inputs = {"a": {"value": 1, "u": 0.1}, "b": {"value": 1, "u": 0.1}, "c": {"value": 0, "u": 0.001}}
    assert ("nonlinear" in codes(budget(model, inputs, correlations=[{"a": "a", "b": "b", "r": 1}]))) is warned


def test_low_dof_names_the_points_where_a_fixed_k_is_too_small(budget):
    answer = budget("x", {"x": {"value": 0, "u": 1, "dof": [11, 10.9, None]}}, coverage={"k": 2})  # t: 2.201, 2.228
    assert codes(answer) == ["low_dof"]
    assert answer["warnings"][0]["detail"].endswith("(at 1 of 3 points: 2)")
    assert answer["coverage"] == {"method": ["fixed"] * 3, "p": None}


def test_degrees_of_freedom_are_cut_but_not_by_float_noise(budget):
    inputs = {name: {"value": 0, "u": 0.7, "dof": [2, 0.2, 2.4, None]} for name in "ab"}
    answer = budget("a + b", inputs, coverage={"p": 0.95})
    assert answer["k"] == pytest.approx([2.78, 12.71, 2.78, 1.96], abs=0.005)  # GUM table G.2
    assert answer["dof"] == [4, pytest.approx(0.4), pytest.approx(4.8), None]


@pytest.mark.parametrize(
    ("other", "p", "method", "k"),
    [
        ({"u": 0.3}, 0.95, "rectangular", 0.95 * math.sqrt(3)),
        ({"u": 0.301}, 0.95, "student", 1.959964),
        ({"u": 0.2, "dof": 2}, 0.95, "student", 1.961720),  # 0.2·4.303/1.96 > 0.3; t at 1352
        ({"resolution": math.sqrt(12)}, 0.95, "trapezoidal", math.sqrt(6) * (1 - math.sqrt(0.05))),
        ({"resolution": math.sqrt(3)}, 0.4, "trapezoidal", 0.4 * math.sqrt(3 / 1.25)),  # within the flat top
    ],
)
def test_the_dominant_method_says_which_factor_it_took(budget, other, p, method, k):
    inputs = {"x": {"value": 0, "resolution": math.sqrt(12)}, "y": {"value": 0, **other}}
    answer = budget("x + y", inputs, coverage={"p": p, "method": "dominant"})
    assert (answer["coverage"]["method"], answer["k"]) == (method, pytest.approx(k, abs=1e-6))


def test_no_rectangle_dominates_with_correlations_or_beside_large_second_order_terms(budget):
    inputs = {"x": {"value": 0, "resolution": 1}, "y": {"value": 0, "u": 0.5}}
    for options, method in [
        ({}, "rectangular"),
        ({"second_order": True}, "student"),
        ({"correlations": [{"a": "x", "b": "y", "r": 0.1}]}, "student"),
    ]:
        assert budget("x + y^2", inputs, coverage={"method": "dominant"}, **options)["coverage"]["method"] == method
