import math

import pytest

from metrology import Refusal
from metrology.budget import monte_carlo, review_check

OPTIONS = {"coverage": {"p": 0.95}, "monte_carlo": {"trials": 200_000}}

# Each with the end of its central 95 %, from its distribution function.
SHAPES = [
    ({"u": 1, "dof": 3}, 1.960),
    ({"u": 1, "dof": 5, "distribution": "t"}, 2.571),
    ({"half_width": 1, "distribution": "rectangular"}, 0.95),
    ({"half_width": 1, "distribution": "triangular"}, 1 - math.sqrt(0.05)),
    ({"half_width": 1, "distribution": "arcsine"}, math.sin(0.95 * math.pi / 2)),
    ({"half_width": 1, "distribution": "trapezoidal", "beta": 0.5}, 1 - math.sqrt(0.05 * 0.75)),
    ({"half_width": 1, "distribution": "trapezoidal", "beta": 0.95}, 0.95 * 1.95 / 2),
]


@pytest.mark.parametrize(("stated", "end"), SHAPES)
@pytest.mark.parametrize("r", [0, 0.8])
def test_an_input_keeps_its_shape_with_or_without_correlation(budget, stated, end, r):
    inputs = {"x": {"value": 0, **stated}, "y": {"value": 0, "u": 1}}
    simulated = budget("x + 0*y", inputs, correlations=[{"a": "x", "b": "y", "r": r}], **OPTIONS)["monte_carlo"]
    assert (simulated["low"], simulated["high"]) == pytest.approx((-end, end), rel=0.015)


def test_rectangles_are_joined_by_a_gaussian_copula(budget):
    inputs = {name: {"value": 0, "resolution": math.sqrt(12)} for name in "ab"}
    simulated = budget("a - b", inputs, correlations=[{"a": "a", "b": "b", "r": 0.7}], **OPTIONS)["monte_carlo"]
    assert simulated["u"] == pytest.approx(math.sqrt(2 - 2 * 6 / math.pi * math.asin(0.7 / 2)), rel=0.007)


def test_paired_readings_are_jointly_t(budget):
    inputs = {"a": {"readings": [1, 2, 4, 3, 5]}, "b": {"readings": [2, 2, 1, 5, 3]}}
    answer = budget("a + b", inputs, paired=[["a", "b"]], **OPTIONS)
    assert answer["monte_carlo"]["high"] - 5.6 == pytest.approx(
        2.776 * math.sqrt(5.3 / 5), rel=0.015
    )  # sums 3, 4, 5, 8, 8


@pytest.mark.parametrize(("readings", "exists"), [([1, 2, 3], False), ([1, 2, 3, 4], True), ([2, 2], True)])
def test_at_two_degrees_of_freedom_only_the_interval_exists(budget, readings, exists):
    simulated = budget("x", {"x": {"readings": readings}}, monte_carlo={"trials": 1000})["monte_carlo"]
    assert [simulated["value"] is not None, simulated["u"] is not None] == [exists, exists]


def test_a_seed_gives_the_same_answer_on_any_number_of_threads(budget, monkeypatch):
    inputs = {"a": {"readings": [1, 2, 4, 5]}, "b": {"value": 2, "resolution": 1}, "c": {"value": 0, "u": 1}}

    def run(threads, seed):
        monkeypatch.setattr("metrology.budget.trials.cores", lambda: threads)
        options = {"trials": 250_001, "seed": seed, "bins": 9}
        return budget("a/b + c", inputs, correlations=[{"a": "b", "b": "c", "r": 0.5}], monte_carlo=options)

    assert run(1, 7) == run(2, 7) == run(5, 7) != run(5, 8)


@pytest.mark.parametrize("model", ["f/1e7 - 1", "sqrt(f*f)/1e7 - 1", "log(f/1e7)", "(f/1e7)^3/3", "exp(f/1e7 - 1)"])
def test_an_uncertainty_below_the_last_digit_of_a_float_is_simulated(budget, model):
    simulated = budget(model, {"f": {"value": "10000000", "u": 1e-11}}, **OPTIONS)["monte_carlo"]
    assert (simulated["u"] / 1e-18, simulated["gum_validated"]) == (pytest.approx(1, rel=0.01), True)


def test_a_rare_trial_outside_the_models_domain_is_left_out_with_a_warning(budget):
    inputs = {"x": {"value": 1, "u": 0.25}}  # 32 in a million are negative
    answer = budget("sqrt(x)", inputs, coverage={"p": 0.95}, monte_carlo={})
    ends = math.sqrt(1 - 0.49), math.sqrt(1 + 0.49)
    assert (answer["monte_carlo"]["low"], answer["monte_carlo"]["high"]) == pytest.approx(ends, abs=0.002)
    (warning,) = (warning for warning in answer["warnings"] if warning["code"] == "trials_left_out")
    assert 15 < int(warning["detail"].split()[2]) < 50
    with pytest.raises(Refusal, match="distribution of x reaches too far"):
        budget("sqrt(x)", {"x": {"value": 1, "u": 0.3}}, monte_carlo={})  # 429 in a million


def test_abs_folds_the_trials(budget):
    simulated = budget("abs(x)", {"x": {"value": -1, "resolution": 6}}, **OPTIONS)["monte_carlo"]
    assert simulated["value"] == pytest.approx((16 + 4) / 12, rel=0.005)


def test_coverage_by_simulation_takes_the_symmetric_interval_whichever_is_reported(budget):
    coverage = {"p": 0.9, "method": "monte_carlo"}
    answer = budget(
        "x^2", {"x": {"value": 0, "resolution": 2}}, coverage=coverage, monte_carlo={"interval": "shortest"}
    )
    assert (answer["U"], answer["k"]) == (pytest.approx((0.95**2 - 0.05**2) / 2, abs=0.001), None)
    assert (answer["monte_carlo"]["low"], answer["monte_carlo"]["high"]) == pytest.approx((0, 0.81), abs=0.002)


@pytest.mark.parametrize(("u", "validated"), [(0.994, False), (0.995, True)])
def test_the_validation_tolerance_follows_u_rounded_to_two_digits(u, validated):
    simulation = monte_carlo.Simulation(0, u, (-2.01, 2), (-2.01, 2), None)
    assert simulation.validates(u, 2) is validated


def test_the_histogram_is_a_density(budget):
    inputs = {"x": {"value": 5, "resolution": [4, 0]}}
    spread, none = budget("x", inputs, monte_carlo={"trials": 200_000, "bins": 4})["monte_carlo"]["histogram"]
    assert spread == {
        "edges": pytest.approx([3, 4, 5, 6, 7], abs=0.001),
        "density": pytest.approx([0.25] * 4, abs=0.004),
    }
    assert none is None


def reviewed(model, inputs, **options):
    return review_check({"model": model, "inputs": [{"name": name, **x} for name, x in inputs.items()], **options})


@pytest.mark.parametrize("coverage", [{"k": 2}, {"k": 3}, {"p": 0.68}, {"p": 0.99}, {"method": "dominant"}])
@pytest.mark.parametrize("resolution", [0, 0.3, 10])
def test_review_passes_an_ordinary_budget(coverage, resolution):
    inputs = {
        "x": {"readings": ["1.0", "1.2"]},
        "s": {"readings": [1, 1.1]},
        "d": {"value": 0, "resolution": resolution},
    }
    review = reviewed("x - s + d", inputs, coverage=coverage, paired=[["x", "s"]])
    assert review["passed"] is True
    assert review["excess"] < 0.015


def test_review_finds_a_skewed_result():
    review = reviewed("exp(x)", {"x": {"value": 0, "u": 0.2}})
    assert review.pop("passed") is False
    expected = {"low": math.exp(-0.4), "high": math.exp(0.4), "gum_low": 0.6, "gum_high": 1.4, "excess": 0.23}
    assert review == pytest.approx(expected, abs=0.01)


def test_review_credits_second_order_terms_that_the_budget_includes():
    inputs = {"x": {"value": 0, "u": 1}, "a": {"value": 0, "resolution": 3}, "b": {"value": 0, "resolution": 3}}
    assert [reviewed("x + a*b", inputs, second_order=asked)["passed"] for asked in (False, True)] == [False, True]


def test_review_fails_where_first_order_sees_no_uncertainty():
    review = reviewed("x^2", {"x": {"value": 0, "u": 1}})
    assert (review["passed"], review["excess"]) == (False, None)


def test_review_fails_with_the_reason_where_trials_leave_the_models_domain():
    review = reviewed("sqrt(x)", {"x": {"value": 1, "u": 1}})
    assert (review["passed"], review["low"]) == (False, None)
    assert "sqrt(x)" in review["detail"]


def test_review_takes_one_point():
    with pytest.raises(Refusal, match="one point"):
        reviewed("x", {"x": {"value": [1, 2], "u": 1}})
