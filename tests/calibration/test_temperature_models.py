"""A thermocouple's model: a reference junction, plus a voltage over a sensitivity, minus the reference's reading."""

from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from calibration.evaluation.sign import sign_fault
from calibration.procedures.consistency import equations
from calibration.procedures.files import read_definition
from metrology.expression import evaluate

ICE = {"name": "T0", "source": "constant", "value": "0", "u": "0.01"}
CORRECTION = {"name": "cs", "source": "standard", "role": "reference", "gives": "correction", "at": "r"}
# 4.1 mV at 41 µV/K is 100 K.
FIGURES = {"E": "4.1", "S": "41", "T0": "0", "r": "99.7", "cs": "0.1", "d": "0", "nominal": "100"}


def thermocouple(*inputs, model="T0 + E/S - (r + cs)", r="°C", **more):
    return {
        "code": "thermocouple",
        "title": "Thermocouples",
        "unit": "°C",
        "model": model,
        "indication": "T0 + E/S" if "T0" in model else "nominal",
        "inputs": [
            {"name": "E", "source": "readings", "unit": "mV"},
            {"name": "S", "source": "constant", "value": "41", "unit": "µV/K"},
            {"name": "r", "source": "readings", "unit": r},
            *inputs,
        ],
        "decision": {"rule": "simple"},
        **more,
    }


def figures(definition, unit="°C", **values):
    rewritten = equations(read_definition(definition), unit)
    estimates = {name: Decimal(text) for name, text in (FIGURES | values).items()}
    return [float(evaluate(text, estimates)) for text in (rewritten.model, rewritten.indication)]


@pytest.mark.parametrize("junction", [ICE, ICE | {"value": ""}, ICE | {"value": "0.0"}])
def test_the_ice_point_is_a_temperature(junction):
    assert figures(thermocouple(junction, CORRECTION)) == pytest.approx([0.2, 100])


def test_it_holds_in_other_units():
    assert figures(thermocouple(ICE, CORRECTION, result_unit="mK")) == pytest.approx([200, 100])
    # 211.46 °F is 99.7 °C, and the correction of 0.1 K is 0.18 °F.
    in_fahrenheit = figures(thermocouple(ICE, CORRECTION, r="°F"), "°F", r="211.46", cs="0.18")
    assert in_fahrenheit == pytest.approx([0.36, 212])


UNMARKED = (ICE | {"value": "20"}, CORRECTION, {"name": "d", "source": "condition", "unit": "°C"})


def test_a_correction_needs_no_mark_where_the_mark_makes_no_difference():
    definition = thermocouple(*UNMARKED, model="T0 + E/S - (r + cs + d)")
    assert figures(definition, T0="20", r="119.7", d="0.05") == pytest.approx([0.15, 120])


def test_where_it_does_the_refusal_says_how_each_input_was_taken():
    with pytest.raises(ValidationError, match=r"Taken as temperatures: T0, d, r\. Taken as differences: cs\."):
        figures(thermocouple(*UNMARKED, model="T0 + E/S - (r + cs + d)", r="°F"))


def test_an_ice_point_that_would_pass_for_0_K_cannot_be_approved():
    def fault(junction, in_unit):
        inputs = (junction | {"unit": "°C"}, CORRECTION)
        return sign_fault(read_definition(thermocouple(*inputs, r=in_unit, unit=in_unit)).as_json())

    assert "Write its value as 0.0" in fault(ICE, "K")
    assert [fault(ICE | {"value": "0.0"}, "K"), fault(ICE, "°C"), fault(ICE, "°F")] == [""] * 3


def test_a_forgotten_reference_junction_is_not_made_up():
    with pytest.raises(ValidationError, match="add the temperature that it counts from"):
        figures(thermocouple(CORRECTION, model="E/S - (r + cs)"))
