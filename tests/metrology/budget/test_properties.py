"""Random models, against GTC and mpmath and against themselves."""

import contextlib
import math
import re

import GTC
import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=100)
NAMES = "abcd"

# Each is defined and smooth for any operands: its text, and the same for a library `m`.
FORMS = [
    ("({} + {})", lambda m, x, y: x + y),
    ("({} - 0.7*{})", lambda m, x, y: x - 0.7 * y),
    ("(-{}*{})", lambda m, x, y: -x * y),
    ("({}/(1 + {}^2))", lambda m, x, y: x / (1 + y * y)),
    ("(sqrt(2 + sin({}))*{})", lambda m, x, y: m.sqrt(2 + m.sin(x)) * y),
    ("((2 + cos({}))^atan({}))", lambda m, x, y: (2 + m.cos(x)) ** m.atan(y)),
    ("(log(3 + atan({})) + exp(sin({})))", lambda m, x, y: m.log(3 + m.atan(x)) + m.exp(m.sin(y))),
    ("(log10(2 + sin({}))*tan(cos({})))", lambda m, x, y: m.log10(2 + m.sin(x)) * m.tan(m.cos(y))),
    ("(asin(sin({})/2) + acos(cos({})/2))", lambda m, x, y: m.asin(m.sin(x) / 2) + m.acos(m.cos(y) / 2)),
    ("atan2({}, 2 + sin({}))", lambda m, x, y: m.atan2(x, 2 + m.sin(y))),
    ("(abs(sin({}) - 2)^3*{})", lambda m, x, y: (2 - m.sin(x)) ** 3 * y),
]


def combine(form, left, right):
    return form[0].format(left[0], right[0]), lambda m, xs: form[1](m, left[1](m, xs), right[1](m, xs))


terms = st.recursive(
    st.sampled_from([(name, lambda m, xs, place=place: xs[place]) for place, name in enumerate(NAMES)]),
    lambda inner: st.builds(combine, st.sampled_from(FORMS), inner, inner),
    max_leaves=4,
)
models = st.builds(combine, st.sampled_from(FORMS), terms, terms)


def random_inputs(seed, dof=True):
    random = np.random.default_rng(seed)
    return {
        name: {
            "value": random.uniform(-2, 2),
            "u": random.uniform(0.001, 0.02),
            "dof": random.uniform(1, 30) if dof else None,
        }
        for name in NAMES
    }


seeds = st.integers(0, 10**6)


@seeded
@given(models, seeds, st.booleans())
def test_a_budget_agrees_with_gtc(budget, model, seed, as_text):
    inputs = random_inputs(seed)
    xs = [GTC.ureal(x["value"], x["u"], x["dof"]) for x in inputs.values()]
    y = model[1](GTC, xs)
    answer = budget(
        model[0], {name: x | {"value": str(x["value"])} for name, x in inputs.items()} if as_text else inputs
    )
    assert (answer["value"], answer["u"]) == pytest.approx((y.x, y.u), rel=1e-9, abs=1e-14)
    for x, row in zip(xs, answer["inputs"].values(), strict=True):
        assert row["sensitivity"] == pytest.approx(GTC.reporting.sensitivity(y, x), rel=1e-9, abs=1e-12)
    if y.u > 1e-9:
        assert answer["dof"] == pytest.approx(y.df, rel=1e-7)


@seeded
@given(models, seeds, st.floats(-0.7, 0.7), st.floats(-0.7, 0.7))
def test_a_correlated_budget_agrees_with_gtc(budget, model, seed, r_ab, r_bc):
    inputs = random_inputs(seed, dof=False)
    xs = [GTC.ureal(x["value"], x["u"], independent=False) for x in inputs.values()]
    GTC.set_correlation(r_ab, xs[0], xs[1])
    GTC.set_correlation(r_bc, xs[1], xs[2])
    correlations = [{"a": "a", "b": "b", "r": r_ab}, {"a": "c", "b": "b", "r": r_bc}]
    assert budget(model[0], inputs, correlations=correlations)["u"] == pytest.approx(
        model[1](GTC, xs).u, rel=1e-9, abs=1e-14
    )


@seeded
@given(models, seeds)
def test_paired_readings_agree_with_gtc(budget, model, seed):
    random = np.random.default_rng(seed)
    readings = (random.uniform(-2, 2, (4, 1)) + random.normal(0, 0.01, (4, 6)) + random.normal(0, 0.02, 6)).tolist()
    xs = [*GTC.type_a.multi_estimate_real(readings[:3]), GTC.type_a.estimate(readings[3])]
    y = model[1](GTC, xs)
    inputs = {name: {"readings": series} for name, series in zip(NAMES, readings, strict=True)}
    answer = budget(model[0], inputs, paired=[["c", "a", "b"]])
    assert answer["u"] == pytest.approx(y.u, rel=1e-8, abs=1e-14)
    if y.u > 1e-9:
        assert answer["dof"] == pytest.approx(y.df, rel=1e-7)


@settings(seeded, max_examples=50)
@given(models, seeds)
def test_second_order_terms_agree_with_mpmath(budget, model, seed):
    inputs = random_inputs(seed)
    values, us = ([x[field] for x in inputs.values()] for field in ("value", "u"))
    answer = budget(model[0], inputs, second_order=True)

    def slope(*by):
        return mpmath.diff(lambda *xs: model[1](mpmath, xs), values, [by.count(place) for place in range(4)])

    expected = sum(
        (slope(i, j) ** 2 / 2 + slope(i) * slope(i, j, j)) * (us[i] * us[j]) ** 2 for i in range(4) for j in range(4)
    )
    row = answer["second_order"]
    assert math.copysign(row["contribution"] ** 2, row["share"] or 1) == pytest.approx(
        float(expected), rel=1e-7, abs=1e-22
    )


@settings(seeded, max_examples=50)
@given(models, seeds)
def test_a_simulation_of_one_input_ends_where_the_model_does(budget, model, seed):
    """The same seed gives the same draws, and over a short stretch the model keeps their order."""
    inputs = {name: {"value": x["value"], "u": 1e-3 * (name == "a")} for name, x in random_inputs(seed).items()}
    options = {"coverage": {"p": 0.5}, "monte_carlo": {"trials": 5}}
    drawn = budget("a", inputs, **options)["monte_carlo"]
    simulated = budget(model[0], inputs, **options)["monte_carlo"]
    others = [inputs[name]["value"] for name in NAMES[1:]]
    mirrored = budget("-a", inputs, **options)["monte_carlo"]
    rising = [model[1](math, [drawn[end], *others]) for end in ("low", "high")]
    falling = [model[1](math, [-mirrored[end], *others]) for end in ("low", "high")]
    assert [simulated["low"], simulated["high"]] in (
        pytest.approx(rising, abs=1e-12),
        pytest.approx(falling, abs=1e-12),
    )


@settings(seeded, max_examples=50)
@given(models, seeds, st.permutations(NAMES), st.integers(-30, 30))
def test_neither_the_unit_nor_the_order_of_inputs_changes_anything(budget, model, seed, order, power):
    inputs, s = random_inputs(seed), 10.0**power
    options = {"second_order": True, "monte_carlo": {"trials": 500}}
    plain = budget(model[0], inputs, **options)
    scaled = {
        name + "_": inputs[name] | {"value": inputs[name]["value"] * s, "u": inputs[name]["u"] * s} for name in order
    }
    text = "".join(f"({word}_/{s})" if word in inputs else word for word in re.split(r"(\w+)", model[0]))
    other = budget(f"{s}*{text}", scaled, **options)
    for field in ("value", "u", "U"):
        assert other[field] / s == pytest.approx(plain[field], rel=1e-9, abs=1e-13)
    for field in ("value", "u", "low", "high"):
        assert other["monte_carlo"][field] / s == pytest.approx(plain["monte_carlo"][field], rel=1e-9, abs=1e-13)


def entry(answer, point):
    if isinstance(answer, dict):
        return {field: entry(figure, point) for field, figure in answer.items() if field != "warnings"}
    figure = answer[point] if isinstance(answer, list) else answer
    return pytest.approx(figure, rel=1e-9, abs=1e-15) if isinstance(figure, float) else figure


@settings(seeded, max_examples=50)
@given(
    models,
    seeds,
    st.sampled_from([str, float]),
    st.sampled_from(["student", "dominant", "monte_carlo"]),
    st.sampled_from(
        [{"second_order": True}, {"paired": [["a", "b"]], "correlations": [{"a": "c", "b": "d", "r": 0.4}]}]
    ),
)
def test_each_of_many_points_gets_the_answer_it_would_get_alone(budget, model, seed, sent, method, options):
    random = np.random.default_rng(seed)
    readings = [[[sent(x) for x in random.normal(1, 0.01, n).tolist()] for n in (2, 5, 3)] for _name in "ab"]
    inputs = {
        "a": {"readings": readings[0]},
        "b": {"readings": readings[1]},
        "c": {"value": [0.5, -1, 2], "half_width": [0.05, 0, 0.001], "distribution": "rectangular"},
        "d": {"value": 0.3, "U": 0.01, "k": [2, 2.1, 3], "dof": [None, 4, 9]},
    }
    options = options | {"coverage": {"method": method}, "monte_carlo": {"trials": 200}}
    together = budget(model[0], inputs, **options)
    for point in range(3):
        own = {
            name: {f: x[point] if isinstance(x, list) else x for f, x in row.items()} for name, row in inputs.items()
        }
        alone = budget(model[0], own, **options)
        del alone["warnings"]
        assert alone == entry(together, point)


extremes = st.sampled_from([0, 1, 0.5, 3, 5e-324, 1e-300, 1e-160, 1e160, 1.7e308, "1e-400", "0", "2.5", "1e300"])
signed = st.one_of(extremes, st.sampled_from([-1, -0.0, -1.7e308, "-1e308"]))
extreme_inputs = st.one_of(
    st.fixed_dictionaries({"value": signed, "u": extremes}, optional={"dof": extremes}),
    st.fixed_dictionaries(
        {"value": signed, "U": extremes, "k": extremes, "distribution": st.just("t"), "dof": extremes}
    ),
    st.fixed_dictionaries({"value": st.lists(signed, min_size=2, max_size=2), "resolution": extremes}),
    st.fixed_dictionaries({"readings": st.lists(signed, min_size=3, max_size=3)}),
)
extreme_options = st.fixed_dictionaries(
    {},
    optional={
        "second_order": st.booleans(),
        "monte_carlo": st.just({"trials": 100, "bins": 4, "interval": "shortest"}),
        "coverage": st.sampled_from([{"k": 1e300}, {"method": "dominant"}, {"p": 1 - 1e-16}, {"p": 1e-300}]),
    },
)


@settings(seeded, max_examples=400)
@given(
    st.sampled_from(["a + b", "a*b", "a/b", "a^b", "sqrt(a)*abs(b)", "exp(a) - log(b)", "atan2(a, b)", "tan(a)", "2"]),
    extreme_inputs,
    extreme_inputs,
    extreme_options,
    st.sampled_from([{}, {}, {"paired": [["a", "b"]]}, {"correlations": [{"a": "a", "b": "b", "r": -1}]}]),
)
def test_extreme_numbers_give_a_whole_answer_or_a_refusal(budget, model, a, b, options, links):
    with contextlib.suppress(Refusal):
        assert np.min(budget(model, {"a": a, "b": b}, **options, **links)["U"]) >= 0


def test_95_percent_intervals_cover_the_true_value_95_times_in_100(budget):
    """10,000 calibrations of a true value of 20·3: the count's own deviation is 0.2 %."""
    random, n = np.random.default_rng(1), 10_000
    inputs = {
        "x": {"readings": random.normal(20, 0.1, (n, 6)).tolist()},
        "gain": {"value": random.normal(3, 0.004, n).tolist(), "U": 0.008, "k": 2},
        "d": {"value": random.uniform(-0.05, 0.05, n).tolist(), "resolution": 0.1},
    }
    answer = budget("x*gain + d", inputs, coverage={"p": 0.95})
    assert np.mean(np.abs(np.array(answer["value"]) - 60) <= answer["U"]) == pytest.approx(0.95, abs=0.008)
