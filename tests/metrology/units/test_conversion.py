from decimal import Decimal, localcontext

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal
from metrology.units import UNITS, convert, convertible


@pytest.mark.parametrize(
    ("given_", "source", "expected", "target"),
    [
        ("1", "in", "25.4", "mm"),
        ("1", "mi", "1609.344", "m"),
        ("1", "lb", "0.45359237", "kg"),
        ("1", "lbf", "4.4482216152605", "N"),
        ("1", "kgf", "9.80665", "N"),
        ("1", "lbf·ft", "1.3558179483314004", "N·m"),
        ("760", "Torr", "1013.25", "hPa"),
        ("1", "mmHg", "133.322387415", "Pa"),
        ("1", "US gal", "3.785411784", "L"),
        ("1", "°", "3600", "″"),
        ("100", "gon", "90", "°"),
        ("60", "rpm", "360", "°/s"),
        ("1", "g/mL", "1000", "kg/m³"),
        ("1", "kWh", "3.6", "MJ"),
        ("1", "MΩ", "1000000000", "mΩ"),
        ("2", "mV/V", "0.2", "%"),
        ("11.5", "µm/(m·K)", "0.0000115", "1/°C"),
        ("5", "µV/°F", "9", "µV/K"),
        ("0", "°C", "32", "°F"),
        ("-40", "°F", "-40", "°C"),
        ("0.01", "°C", "273.16", "K"),
        ("1.500", "mm", "0.001500", "m"),
        ("1.5", "mm", "1500", "µm"),
        ("10000000.003", "Hz", "10.000000003", "MHz"),
    ],
)
def test_a_conversion_by_definition_is_exact(given_, source, expected, target):
    with localcontext(prec=3):
        assert str(convert(Decimal(given_), source, target)) == expected


# NIST SP 811, appendix B.8, to the seven digits printed there.
SP_811 = {
    "m": {"µin": "2.54e-8", "thou": "2.54e-5", "ft": "0.3048", "yd": "0.9144"},
    "m³": {"UK gal": "4.54609e-3", "in³": "1.638706e-5", "ft³": "2.831685e-2"},
    "rad": {"°": "1.745329e-2", "′": "2.908882e-4", "″": "4.848137e-6", "gon": "1.570796e-2", "rev": "6.283185"},
    "kg": {"oz": "2.834952e-2", "ct": "2e-4", "t": "1e3"},
    "N": {"ozf": "2.780139e-1", "kip": "4.448222e3"},
    "N·m": {"ozf·in": "7.061552e-3", "lbf·in": "1.129848e-1", "kgf·m": "9.80665"},
    "Pa": {"psi": "6.894757e3", "ksi": "6.894757e6", "inHg": "3.386389e3", "Torr": "1.333224e2", "bar": "1e5"},
    "hPa": {"inH2O": "2.490889", "cmH2O": "0.980665", "mmH2O": "0.0980665", "kgf/cm²": "980.665", "atm": "1013.25"},
    "m³/s": {"US gal/min": "6.309020e-5", "ft³/min": "4.719474e-4"},
    "m/s": {"km/h": "2.777778e-1", "mph": "0.44704", "ft/min": "5.08e-3"},
    "rad/s": {"rpm": "1.047198e-1"},
    "s": {"d": "8.64e4", "h": "3.6e3"},
}


@pytest.mark.parametrize(("source", "target"), [(source, target) for target in SP_811 for source in SP_811[target]])
def test_factors_agree_with_nist(source, target):
    assert Decimal(f"{convert(Decimal(1), source, target):.6e}") == Decimal(SP_811[target][source])


def test_a_result_without_a_finite_decimal_has_forty_digits():
    with mpmath.workdps(60):
        assert str(convert(Decimal(1), "rad", "°")) == mpmath.nstr(180 / mpmath.pi, 40, strip_zeros=False)
    assert str(convert(Decimal("32.5"), "°F", "°C")) == "0.2" + "7" * 38 + "8"


def test_a_temperature_difference_takes_no_offset():
    assert convert(Decimal("0.05"), "°C", "K", difference=True) == Decimal("0.05")
    assert convert(Decimal("0.05"), "°C", "°F", difference=True) == Decimal("0.09")


def test_the_same_unit_returns_the_very_number():
    reading = Decimal("20.10")
    assert convert(reading, "degC", "℃") is reading


@pytest.mark.parametrize(
    ("a", "b"),
    [
        *(("N·m", "J"), ("%RH", "%"), ("dB", "1"), ("Hz", "rad/s"), ("Hz", "rpm"), ("rad", "1"), ("kg", "kgf")),
        *(("pH", "1"), ("pH", "nH"), ("HRC", "HV"), ("Shore A", "shore d")),
    ],
)
def test_different_kinds_of_quantity_do_not_convert(a, b):
    assert not convertible(a, b)
    with pytest.raises(Refusal, match="cannot be converted"):
        convert(Decimal(1), a, b)


@pytest.mark.parametrize("number", ["1e999999999", "1e-999999999", "NaN", "Infinity"])
def test_an_absurd_number_is_refused(number):
    with pytest.raises(Refusal):
        convert(Decimal(number), "in", "mm")


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.data(), st.sampled_from(UNITS), st.decimals(-(10**9), 10**9, places=6), st.booleans())
def test_there_and_back_gives_the_same_number(data, source, value, difference):
    target = data.draw(st.sampled_from([other for other in UNITS if convertible(other.symbol, source.symbol)]))
    there = convert(value, source.symbol, target.symbol, difference=difference)
    back = convert(there, target.symbol, source.symbol, difference=difference)
    assert abs(back - value) <= Decimal("1e-28")
