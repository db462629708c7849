"""The figures are from A. Sawla (PTB), "Uncertainty scope of the force calibration machines", tables 1 to 4."""

import math

import pytest
from GTC import type_a, ureal

from metrology import Refusal, compute

STEPS = [
    {
        "force": 600,
        "standard": [1222663, 1222670, 1222655, 1222663],
        "machine": [1222415, 1222423, 1222405, 1222393],
        "standard_return": 1223093,
        "machine_return": 1222825,
    },
    {
        "force": 800,
        "standard": [1630128, 1630130, 1630130, 1630125],
        "machine": [1629783, 1629775, 1629770, 1629768],
        "standard_return": 1630365,
        "machine_return": 1630015,
    },
    {"force": 1000, "standard": [2037463, 2037488, 2037480, 2037467], "machine": [2037013, 2037020, 2037007, 2037003]},
]
WEIGHTS = {"mass": 1e-5, "gravity": 5e-7, "air_density": 0.03, "weight_density": 0.01, "transfer_drift": 3e-5}
DEADWEIGHT = {
    "type": "deadweight",
    "relative_half_widths": WEIGHTS,
    "air_density": 1.15,
    "weight_density": 7850,
    "w_realization": 1e-5,
    "steps": STEPS,
}
AMPLIFIED = DEADWEIGHT | {
    "type": "amplified",
    "relative_half_widths": WEIGHTS | {"ratio": 4e-5},
    "compensation": -1.5e-4,
    "capability": 1e-4,
}


def evaluate(request, **change):
    return compute("force_machine", request | change)


def column(rows, name, form=None):
    return [row[name] if form is None or row[name] is None else format(row[name], form) for row in rows]


def test_table_1_is_reproduced():
    steps = evaluate(AMPLIFIED)["steps"]
    assert column(steps, "standard_mean", ".0f") == ["1222663", "1630128", "2037474"]  # 2037474.5, printed as …475
    assert column(steps, "machine_mean", ".0f") == ["1222409", "1629774", "2037011"]
    assert (column(steps, "standard_spread"), column(steps, "machine_spread")) == ([15, 5, 25], [30, 15, 17])
    assert column(steps, "standard_hysteresis") == [430, 237, None]
    assert column(steps, "machine_hysteresis") == [410, 232, None]
    assert column(steps, "hysteresis", ".1e") == ["-1.6e-05", "-3.1e-06", None]
    assert column(steps, "relative_deviation", ".1e") == ["-2.1e-04", "-2.2e-04", "-2.3e-04"]


def test_table_2_is_reproduced():
    step = evaluate(AMPLIFIED)["steps"][0]
    half_widths = [1e-5, 5e-7, 3e-2, 1e-2, 4e-5, None, None, None, 8.2e-6, 3e-5, 2.9e-5]
    assert [text and float(text) for text in column(step["rows"], "half_width", ".1e")] == half_widths
    assert "".join(name[0] for name in column(step["rows"], "distribution")) == "rrrrrnnnrrt"
    # The table has 2.6e-6 and 8.7e-7 for the two densities, from a sensitivity that it rounds to 1.5e-4.
    contributions = [5.8e-6, 2.9e-7, 2.5e-6, 8.5e-7, 2.3e-5, 1e-5, 2.5e-6, 5.3e-6, 4.7e-6, 1.7e-5, 1.2e-5]
    assert [float(f"{figure:.1e}") for figure in step["budget"].values()] == contributions


def test_table_3_is_reproduced():
    widths = {"reference_drift": 2e-4, "temperature": 5e-5, "transfer_drift": 3e-5}
    request = {"type": "reference_transducer", "relative_half_widths": widths, "w_reference": 5e-5, "capability": 5e-4}
    answer = evaluate(request, w_realization=1e-5, steps=STEPS)
    step = answer["steps"][0]
    assert (step["force"], f"{step['W']:.1e}", round(step["En_capability"], 2)) == (600, "2.8e-04", 0.42)
    assert answer["least_capability"] == answer["steps"][2]["W"]


def test_table_4_is_reproduced():
    answer = evaluate(AMPLIFIED)
    assert column(answer["steps"], "force") == [599.91, 799.88, 999.85]
    assert column(answer["steps"], "W", ".1e") == ["6.8e-05", "6.9e-05", "7.1e-05"]
    assert column(answer["steps"], "En") == pytest.approx([0.85, 0.98, 1.10], abs=0.01)  # printed from rounded figures
    assert (f"{answer['least_capability']:.1e}", answer["warnings"]) == ("7.8e-05", [])


def test_a_deadweight_machine_agrees_with_gtc_on_the_model_equation():
    def rectangular(value, half_width):
        return ureal(value, value * half_width / math.sqrt(3))

    standard, machine = type_a.estimate(STEPS[2]["standard"]), type_a.estimate(STEPS[2]["machine"])
    force = rectangular(1, 1e-5) * rectangular(1, 5e-7) * (1 - rectangular(1.15, 0.03) / rectangular(7850, 0.01))
    force *= machine / standard * rectangular(1, 3e-5) * rectangular(1, 10 / 1222662.75) * ureal(1, 1e-5)
    force *= ureal(1, (1 - machine.x / standard.x) / math.sqrt(24))
    assert evaluate(DEADWEIGHT)["steps"][2]["W"] == pytest.approx(2 * force.u / force.x, rel=1e-11)


def test_the_sign_and_unit_of_the_readings_change_nothing():
    def converted(readings):
        return [converted(reading) for reading in readings] if isinstance(readings, list) else f"-{readings}e-6"

    steps = [{name: x if name == "force" else converted(x) for name, x in step.items()} for step in STEPS]
    here, there = evaluate(AMPLIFIED)["steps"], evaluate(AMPLIFIED, steps=steps)["steps"]
    for name in ("W", "En", "hysteresis", "remaining_deviation"):
        assert column(there, name) == column(here, name)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"compensation": -1e-4}, "compensation_not_advised"),
        ({"capability": 2e-4}, "capability_not_supported"),
        ({"steps": STEPS[2:]}, "no_hysteresis"),
    ],
)
def test_a_doubtful_evaluation_is_flagged(change, code):
    assert column(evaluate(DEADWEIGHT, **change)["warnings"], "code") == [code]


@pytest.mark.parametrize("change", [{"relative_half_widths": WEIGHTS | {"ratio": 4e-5}}, {"w_reference": 1e-5}])
def test_a_term_of_another_type_of_machine_changes_nothing_and_is_pointed_out(change):
    answer = evaluate(DEADWEIGHT, **change)
    assert column(answer["warnings"], "code") == ["unused_field"]
    assert answer["steps"] == evaluate(DEADWEIGHT)["steps"]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"type": "amplified"}, "relative_half_widths.ratio"),
        ({"weight_density": None}, "weight_density"),
        ({"air_density": 7850}, "air_density"),
        ({"compensation": -1}, "compensation"),
        ({"steps": [STEPS[2] | {"machine_return": 1}]}, "steps.0.standard_return"),
        ({"steps": [STEPS[2] | {"machine": [2037013]}]}, "steps.0.machine"),
        ({"steps": [STEPS[2] | {"standard": [1, -1]}]}, "steps.0.standard.1"),
    ],
)
def test_a_request_that_does_not_suit_the_machine_is_refused_by_field(change, field):
    with pytest.raises(Refusal) as refusal:
        evaluate(DEADWEIGHT, **change)
    assert refusal.value.field == field
