import math
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal
from metrology.expression import evaluate, parse
from metrology.units import convert, in_units


def value(model, result, differences=(), result_is_difference=True, **inputs):
    """The model's value, with each input written as "32.5 °F"."""
    numbers = {name: Decimal(text.split(" ", 1)[0]) for name, text in inputs.items()}
    units = {name: text.split(" ", 1)[1] for name, text in inputs.items()}
    converted = in_units(model, units, result, differences=differences, result_is_difference=result_is_difference)
    return evaluate(converted, numbers)


@pytest.mark.parametrize(
    ("model", "result", "inputs", "expected"),
    [
        ("x - ref + dx", "°F", {"x": "32.5 °F", "ref": "0 °C", "dx": "0 K"}, "0.5"),
        ("x - ref + dx", "°F", {"x": "212 °F", "ref": "100 °C", "dx": "0.05 K"}, "0.09"),
        ("x - ref + dx", "°C", {"x": "32.9 °F", "ref": "0 °C", "dx": "20 mK"}, "0.52"),
        ("x - (ref + dx)", "mK", {"x": "20 °C", "ref": "293.1 K", "dx": "0.018 °F"}, "40"),
        ("-ref + x", "K", {"x": "-40 °F", "ref": "-40 °C"}, "0"),
        ("(a + b)/2 - ref", "K", {"a": "68 °F", "b": "22 °C", "ref": "293.15 K"}, "1"),
        ("a/3 + 2*b/3 - ref", "K", {"a": "23 °C", "b": "68 °F", "ref": "20 °C"}, "1"),
        ("abs(t - t20)", "K", {"t": "66.2 °F", "t20": "20 °C"}, "1"),
        ("L + d - L*alpha*dt", "mm", {"L": "100 mm", "d": "30 nm", "alpha": "11.5e-6 1/K", "dt": "2 K"}, "99.99773"),
        ("d + L*alpha*dt", "nm", {"L": "100 mm", "d": "1 µm", "alpha": "11.5 10⁻⁶/K", "dt": "0.1 °C"}, "1115"),
        ("L*alpha*dt", "µm", {"L": "1 m", "alpha": "10 µm/(m·K)", "dt": "9 °F"}, "50"),
        ("L*alpha*(t - t20)", "µm", {"L": "4 in", "alpha": "10 ppm/K", "t": "77 °F", "t20": "20 °C"}, "5.08"),
        ("m*g*l", "N·m", {"m": "500 g", "g": "9.81 m/s²", "l": "200 mm"}, "0.981"),
        ("m/rho", "µL", {"m": "99.8 mg", "rho": "0.998 g/cm³"}, "100"),
        ("m/w*(1 - a/w)", "µL", {"m": "100 mg", "w": "1 g/mL", "a": "1.2 kg/m³"}, "99.88"),
        ("x*(1 + a + b)", "V", {"x": "10 V", "a": "1 %", "b": "5 ppm"}, "10.10005"),
        ("x*a", "µV", {"x": "10 V", "a": "5 ppm"}, "50"),
        ("(x - ref)/ref", "%", {"x": "1.01 kN", "ref": "1000 N"}, "1"),
        ("L*sin(a)", "mm", {"L": "100 mm", "a": "30 °"}, "50"),
        ("L*cos(a + b)", "mm", {"L": "100 mm", "a": "59 °", "b": "60 ′"}, "50"),
        ("asin(h/L)", "°", {"h": "50 mm", "L": "0.1 m"}, "30"),
        ("atan2(h, L)", "°", {"h": "1 in", "L": "25.4 mm"}, "45"),
        ("d + r*a", "µm", {"d": "1 µm", "r": "20 mm", "a": "100 µrad"}, "3"),
        ("L*(1 - a**2/2)", "mm", {"L": "100 mm", "a": "2 mrad"}, "99.9998"),
        ("sqrt(a**2 + b**2)", "mm", {"a": "3 mm", "b": "4000 µm"}, "5"),
        ("sqrt(P*R)", "V", {"P": "10 mW", "R": "400 Ω"}, "2"),
        ("V**(1/3)", "cm", {"V": "8 L"}, "20"),
        ("F*d**-2", "MPa", {"F": "1 kN", "d": "10 mm"}, "10"),
        ("2**n*x", "mm", {"n": "200 %", "x": "1 mm"}, "4"),
        ("p*T/T0", "hPa", {"p": "1 bar", "T": "300 K", "T0": "250 K"}, "1200"),
        ("0 - x + 0", "µm", {"x": "2 mm"}, "-2000"),
        ("x - ref", "psi", {"x": "1 ksi", "ref": "999 psi"}, "1"),
    ],
)
def test_each_input_is_taken_in_its_own_unit(model, result, inputs, expected):
    found = value(model, result, differences=("dx", "dt"), **inputs)
    assert found == Decimal(expected)


def test_an_angle_in_degrees_becomes_an_arc():
    assert float(value("r*a", "mm", r="1 m", a="1 °")) == pytest.approx(1000 * math.pi / 180, rel=1e-15)


@pytest.mark.parametrize(
    ("result", "ref", "drift", "expected"),
    [("°F", "100 °C", "0.5 K", "212.9"), ("K", "32 °F", "9 °F", "278.15"), ("°C", "300 K", "50 mK", "26.9")],
)
def test_a_temperature_and_a_difference_make_a_temperature(result, ref, drift, expected):
    assert value("ref + drift", result, ["drift"], False, ref=ref, drift=drift) == Decimal(expected)


@pytest.mark.parametrize("unit", ["mm", "°C", "°F", "dB", "%RH", "%", "°", "lbf·ft"])
def test_a_model_that_needs_no_conversion_stays_as_typed(unit):
    model = "x-(ref +  dx) + 0"
    assert in_units(model, dict.fromkeys(("x", "ref", "dx"), unit), unit, differences=["dx"]) == model
    assert in_units(model, dict.fromkeys(("x", "ref", "dx"), unit), unit) == model


@pytest.mark.parametrize(
    ("model", "units", "result", "said"),
    [
        ("x - m*g", {"x": "N·m", "m": "kg", "g": "m/s²"}, "N·m", ["“m*g” is force", "“x” beside it is torque"]),
        ("m*g", {"m": "kg", "g": "m/s²"}, "mm", ["“m*g” is force", "length"]),
        ("t - 20", {"t": "°C"}, "K", ["“20” is a plain number", "temperature", "an input with a unit"]),
        ("L*a*t", {"L": "mm", "a": "1/K", "t": "°C"}, "mm", ["“t” is a temperature in °C or °F"]),
        ("x - ref + dx", {"x": "°F", "ref": "°C", "dx": "K"}, "°F", ["not a difference", "mark"]),
        ("x + a", {"x": "dB", "a": "%"}, "dB", ["“a” is a plain number", "level"]),
        ("x - a", {"x": "%RH", "a": "%"}, "%RH", ["relative humidity"]),
        ("x + a", {"x": "°", "a": "%"}, "°", ["angle"]),
        ("x - f", {"x": "rpm", "f": "Hz"}, "rpm", ["rotational speed", "frequency"]),
        ("d*n", {"d": "mm", "n": "rpm"}, "m/s", ["speed"]),
        ("log(x)", {"x": "V"}, "1", ["“x” is voltage", "“log(x)” needs a plain number"]),
        ("sin(x)", {"x": "mm"}, "1", ["needs angle"]),
        ("x**n", {"x": "mm", "n": "1"}, "mm", ["“x” is length"]),
        ("sin(a*pi/180)", {"a": "°"}, "1", ["angles are converted for you"]),
        ("asin(a)*(180/pi)", {"a": "1"}, "°", ["angles are converted for you"]),
        ("x*(1 + g/100)", {"x": "V", "g": "%"}, "V", ["% is converted for you", "“g/100”"]),
        ("100*(x - r)/r", {"x": "V", "r": "V"}, "%", ["% is converted for you"]),
        ("x - y", {"x": "mm"}, "mm", ["y is in the model"]),
        ("x", {"x": "mmm"}, "mm", ["the unit of x", "mm"]),
        ("x/0", {"x": "mm"}, "mm", ["divides by zero"]),
        ("(x**90)**90", {"x": "mm"}, "mm", ["too large"]),
        ("*".join(["x"] * 4000), {"x": "in"}, "mm", ["too large"]),
    ],
    ids=lambda item: str(item)[:20],
)
def test_a_refusal_quotes_the_term_and_names_the_dimensions(model, units, result, said):
    with pytest.raises(Refusal) as refused:
        in_units(model, units, result, field="sections.0.model")
    assert refused.value.field == "sections.0.model"
    assert [words for words in said if words not in refused.value.detail] == []


@pytest.mark.parametrize("model", ["a + b", "a - b", "d"])
def test_only_one_temperature_makes_a_temperature(model):
    with pytest.raises(Refusal, match="is not a temperature"):
        in_units(model, {"a": "°C", "b": "°F", "d": "K"}, "°C", differences=["d"], result_is_difference=False)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.sampled_from(["°C", "°F", "K", "mK"]), min_size=3, max_size=3), st.sampled_from(["mm", "µm", "nm"]))
def test_the_inputs_units_do_not_change_the_result(scales, length):
    inputs = {
        "t": f"{convert(Decimal('23.5'), '°C', scales[0])} {scales[0]}",
        "t20": f"{convert(Decimal(20), '°C', scales[1])} {scales[1]}",
        "dt": f"{convert(Decimal('0.5'), 'K', scales[2], difference=True)} {scales[2]}",
        "L": f"{convert(Decimal(1), 'in', length)} {length}",
    }
    assert value("L*(1 + a*(t + dt - t20))", "in", ["dt"], a="10 ppm/K", **inputs) == Decimal("1.00004")


MODELS = st.recursive(
    st.sampled_from(["a", "b", "c", "0", "2", "0.5", "pi", "1e300", "1e-999"]),
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from(["+", "-", "*", "/", "**"]), inner)
        | st.builds("{}({})".format, st.sampled_from(["sqrt", "abs", "sin", "atan", "exp", "-"]), inner)
    ),
    max_leaves=8,
)
SOME_UNITS = st.sampled_from(["in", "mm", "°F", "K", "°", "%", "psi", "1"])


@settings(derandomize=True, max_examples=300, deadline=None)
@given(MODELS, SOME_UNITS, SOME_UNITS, SOME_UNITS)
def test_any_model_is_converted_or_refused(model, first, second, result):
    try:
        converted = in_units(model, {"a": first, "b": second, "c": result}, result)
    except Refusal as refusal:
        converted = refusal.field
    assert converted == "model" or parse(converted)
