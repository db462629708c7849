"""Whatever numbers a request holds, the outcome is a refusal that names a field, or an answer that fits its schema."""

import copy
import json
import os
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from metrology import Refusal, compute
from metrology.conformity import RULES
from metrology.kinds import calculation

EXTREMES = [0, -0.0, 1, -1, 0.5, 1 - 2**-53, 5e-324, 1e-300, 1e-150, 1e-20, 1e20, 1e150, 1.7e308, -1.7e308, 10**300]
EXTREMES += ["1e-999", "-1e-999", "0e999", "1." + "0" * 70 + "1", "0." + "9" * 70, None]
POINTS = {"x": [1, 2, 3, 5], "y": [1, 4, 8, 30], "degree": 2, "at": [2], "inverse_at": [5]}
MATRIX = [[1 + (i == j) for j in range(4)] for i in range(4)]
HALF_WIDTHS = dict.fromkeys(("mass", "gravity", "air_density", "weight_density", "ratio", "transfer_drift"), 1e-5)
ORDINARY = {
    "rounding": [{"value": 1.5, "U": 0.1, "floor": 0.01}],
    "conformity": [
        *({"value": 0, "u": 0.1, "k": 2, "mpe": 1, "rule": rule, "process": {"mean": 0, "sd": 1}} for rule in RULES),
        {"value": 0, "U": 1, "k": 2, "lower": -3, "upper": 3, "rule": "probability", "minimum": 0.9},
        {"value": 0, "U": 1, "upper": 3, "rule": "guarded", "r": 2, "process": {"mean": 0, "sd": 1}},
        {
            "value": 0,
            "U": 1,
            "mpe": 3,
            "acceptance": {"lower": -2, "upper": 2},
            "process": {"in_tolerance_probability": 0.9},
        },
    ],
    "curve": [
        POINTS | {"method": "ols", "cov_shared": MATRIX},
        POINTS | {"method": "ols", "degree": 1, "intercept": False},
        POINTS | {"method": "wls", "u_y": [1] * 4, "degree": 3},
        POINTS | {"method": "gls", "cov_y": MATRIX},
        POINTS | {"method": "wtls", "u_y": [1] * 4, "u_x": [0.1] * 4},
        POINTS | {"method": "wtls", "u_y": [1] * 4, "u_x": [0.1] * 4, "degree": 1},
    ],
    "usage": [
        {"u_reference": 1, "deviation": 1, "repeatability_sd": 1, "n": 2, "m": 2, "u_use": 1},
        {"u_reference": 1, "readings": [1, 2], "reference": 1},
    ],
    "range": [
        {
            "points": [{"x": x, "deviation": x % 2, "u": 1} for x in range(3)],
            "x_min": 0,
            "x_max": 4,
            "k": 2,
            "repeatability_sd": 1,
        }
    ],
    "force_machine": [
        {
            "type": "amplified",
            "relative_half_widths": HALF_WIDTHS,
            "air_density": 1.2,
            "weight_density": 8000,
            "w_realization": 1e-5,
            "compensation": 0,
            "capability": 1e-4,
            "steps": [{"force": 1, "standard": [5, 6], "machine": [5, 7], "standard_return": 6, "machine_return": 6}],
        }
    ],
}


def slots(part):
    """Every place in a request that holds a number, as its container and key."""
    for key, entry in part.items() if isinstance(part, dict) else enumerate(part):
        if isinstance(entry, dict | list):
            yield from slots(entry)
        elif not isinstance(entry, str | bool):
            yield part, key


@pytest.mark.parametrize("kind", ORDINARY)
def test_extreme_numbers_are_answered_or_refused(kind):
    answers = TypeAdapter(calculation(kind).Answer)

    @settings(derandomize=True, deadline=None, max_examples=int(os.environ.get("N", 100)), database=None)
    @given(
        st.sampled_from(ORDINARY[kind]), st.lists(st.tuples(st.integers(0, 99), st.sampled_from(EXTREMES)), max_size=4)
    )
    def check(ordinary, changes):
        request = copy.deepcopy(ordinary)
        places = list(slots(request))
        for index, number in changes:
            container, key = places[index % len(places)]
            container[key] = number
        with warnings.catch_warnings(action="error"):
            try:
                answer, field = compute(kind, request), None
            except Refusal as refusal:
                field = refusal.field
        if field is None:
            assert answers.validate_json(json.dumps(answer, allow_nan=False), strict=True) == answer
        else:
            assert changes
            assert field.split(".")[0] in calculation(kind).Request.model_fields

    check()


@pytest.mark.parametrize("kind", ORDINARY)
def test_every_field_of_a_request_is_described(kind):
    schema = calculation(kind).Request.model_json_schema()
    for model in (schema, *schema.get("$defs", {}).values()):
        assert [name for name, field in model["properties"].items() if not field.get("description")] == []
    assert "warnings" in TypeAdapter(calculation(kind).Answer).json_schema()["required"]
