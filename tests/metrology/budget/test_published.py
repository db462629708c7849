"""Published examples, each in its own unit and in one a billion times as large."""

import math

import pytest

pytestmark = pytest.mark.parametrize("s", [1, 1e-9])


def rectangle(value, half_width):
    return {"value": value, "half_width": half_width, "distribution": "rectangular"}


def test_the_end_gauge_of_gum_h1(budget, s):
    model = "ls + d0 + d1 + d2 - ls*(δα*(θ + Δ) + α*δθ)"
    inputs = {
        "ls": {"value": 50000623 * s, "u": 25 * s, "dof": 18},
        "d0": {"value": 215 * s, "u": 5.8 * s, "dof": 24},
        "d1": {"value": 0, "u": 3.9 * s, "dof": 5},
        "d2": {"value": 0, "u": 6.7 * s, "dof": 8},
        "α": rectangle(11.5e-6, 2e-6),
        "θ": {"value": -0.1, "u": 0.2},
        "Δ": {"value": 0, "half_width": 0.5, "distribution": "arcsine"},
        "δα": rectangle(0, 1e-6) | {"dof": 50},
        "δθ": rectangle(0, 0.05) | {"dof": 2},
    }
    answer = budget(model, inputs, coverage={"p": 0.99})
    assert answer["value"] / s == pytest.approx(50000838, abs=0.5)
    assert answer["u"] / s == pytest.approx(32, abs=0.5)
    assert answer["dof"] == pytest.approx(16.7, abs=0.1)
    assert answer["k"] == pytest.approx(2.92, abs=0.005)
    assert answer["inputs"]["δθ"]["contribution"] / s == pytest.approx(16.6, abs=0.05)
    assert budget(model, inputs, second_order=True)["u"] / s == pytest.approx(34, abs=0.5)


@pytest.mark.parametrize(("model", "value", "u"), [("V/I*cos(φ)", 127.732, 0.071), ("V/I", 254.260, 0.236)])
def test_the_simultaneous_readings_of_gum_h2(budget, s, model, value, u):
    inputs = {
        "V": {"readings": [volts * s for volts in (5.007, 4.994, 5.005, 4.990, 4.999)]},
        "I": {"readings": [0.019663, 0.019639, 0.019640, 0.019685, 0.019678]},
        "φ": {"readings": [1.0456, 1.0438, 1.0468, 1.0428, 1.0433]},
    }
    answer = budget(model, inputs, paired=[["V", "I", "φ"]])
    assert (answer["value"] / s, answer["u"] / s, answer["dof"]) == pytest.approx((value, u, 4), abs=0.0005)


def test_the_gauge_block_of_ea_4_02_s4_needs_the_second_order(budget, s):
    inputs = {
        "lS": {"value": 50000020 * s, "U": 30 * s, "k": 2},
        "dlD": {"value": 0, "half_width": 30 * s, "distribution": "triangular"},
        "dl": {"value": -94 * s, "u": 5.37 * s},
        "dlC": rectangle(0, 32 * s),
        "L": {"value": 50e6 * s, "u": 0},
        "dt": rectangle(0, 0.05),
        "da": {"value": 0, "half_width": 2e-6, "distribution": "triangular"},
        "theta": rectangle(0, 0.5),
        "dlV": rectangle(0, 6.7 * s),
    }
    answer = budget("lS + dlD + dl + dlC - L*(11.5e-6*dt + da*theta) - dlV", inputs, second_order=True)
    assert (answer["value"] / s, answer["u"] / s) == pytest.approx((49999926, 34.3), abs=0.05)


def test_one_rectangle_dominates_the_multimeter_of_ea_4_02_s9(budget, s):
    inputs = {
        "Vi": {"value": 100.1 * s, "resolution": 0.1 * s},
        "VS": {"value": 100 * s, "U": 0.002 * s, "k": 2},
        "dVS": rectangle(0, 0.011 * s),
    }
    answer = budget("Vi - VS - dVS", inputs, coverage={"p": 0.95, "method": "dominant"})
    assert (answer["k"], answer["U"] / s) == pytest.approx((1.65, 0.05), abs=0.005)
    assert answer["coverage"] == {"method": "rectangular", "p": 0.95}


def test_two_rectangles_dominate_the_calliper_of_ea_4_02_s10(budget, s):
    inputs = {name: rectangle(0, a * s) for name, a in {"lS": 0.8, "dt": 3.45, "dli": 25, "dlM": 50}.items()}
    answer = budget("dt + dli + dlM - lS", inputs, coverage={"p": 0.95, "method": "dominant"})
    assert answer["k"] == pytest.approx(1.83, abs=0.005)
    assert answer["u"] / s == pytest.approx(32, abs=0.5)
    assert answer["coverage"]["method"] == "trapezoidal"


def test_three_runs_of_the_water_meter_of_ea_4_02_s12(budget, s):
    inputs = {"e": {"readings": [3 * s, 5 * s, 22 * s]}, "de": {"value": 0, "u": 6.8 * s}}
    answer = budget("e + de", inputs)
    assert (answer["value"] / s, answer["u"] / s) == pytest.approx((10, 9.1), abs=0.05)
    assert (math.floor(answer["dof"]), answer["k"]) == pytest.approx((10, 2.28), abs=0.005)


@pytest.mark.parametrize(("verified", "u"), [("new", 0.7), ("in_service", 0.9)])
def test_a_verified_instrument_after_sommer_chappell_and_kochsiek(budget, s, verified, u):
    assert budget("x", {"x": {"value": 0, "mpe": s, "verified": verified}})["u"] / s == pytest.approx(u, abs=0.05)


@pytest.mark.parametrize(
    ("stated", "last", "end", "validated"),
    [({"u": 1}, {"u": 1}, 3.92, True), ({"half_width": 3**0.5}, {"half_width": 10 * 3**0.5}, 17.0, False)],
)
def test_the_sums_of_jcgm_101_9_2(budget, s, stated, last, end, validated):
    def scaled(form):
        return {"value": 0, "u": form["u"] * s} if "u" in form else rectangle(0, form["half_width"] * s)

    inputs = {"a": scaled(stated), "b": scaled(stated), "c": scaled(stated), "d": scaled(last)}
    simulated = budget("a + b + c + d", inputs, coverage={"p": 0.95}, monte_carlo={})["monte_carlo"]
    assert (simulated["low"] / s, simulated["high"] / s) == pytest.approx((-end, end), rel=0.006)
    assert simulated["gum_validated"] is validated


def test_the_mass_calibration_of_jcgm_101_9_3(budget, s):
    model = "(mR + dmR)*(1 + (ra - 1.2)*(1/rW - 1/rR)) - nominal"
    inputs = {
        "mR": {"value": 1e5 * s, "u": 0.05 * s},
        "dmR": {"value": 1.234 * s, "u": 0.02 * s},
        "nominal": {"value": 1e5 * s, "u": 0},
        "ra": rectangle(1.2, 0.1),
        "rW": rectangle(8000, 1000),
        "rR": rectangle(8000, 50),
    }
    answer = budget(model, inputs, coverage={"p": 0.95}, monte_carlo={"interval": "shortest"})
    simulated = answer["monte_carlo"]
    assert (answer["value"] / s, answer["u"] / s) == pytest.approx((1.2340, 0.0539), abs=5e-5)
    assert budget(model, inputs, second_order=True)["u"] / s == pytest.approx(0.0750, abs=5e-5)
    assert (simulated["value"] / s, simulated["u"] / s) == pytest.approx((1.2341, 0.0754), abs=5e-4)
    assert (simulated["low"] / s, simulated["high"] / s) == pytest.approx((1.0834, 1.3825), abs=0.005)
    assert simulated["gum_validated"] is False


def test_the_correlated_comparison_loss_of_jcgm_101_9_4(budget, s):
    simulated = budget(
        "x1^2 + x2^2",
        {"x1": {"value": 0.01 * s, "u": 0.005 * s}, "x2": {"value": 0, "u": 0.005 * s}},
        correlations=[{"a": "x1", "b": "x2", "r": 0.9}],
        coverage={"p": 0.95},
        monte_carlo={"interval": "shortest"},
    )["monte_carlo"]
    figures = {field: simulated[field] / s**2 * 1e6 for field in ("value", "u", "low", "high")}
    assert (figures["value"], figures["u"]) == pytest.approx((150, 121), abs=1)
    assert (figures["low"], figures["high"]) == pytest.approx((13, 398), abs=4)
