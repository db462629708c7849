from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal
from metrology.mpe import read_mpe
from metrology.rounding import significant, to_place
from metrology.units import convert, convertible, dial_unit, difference_unit, in_units, unit, unit_beside
from metrology.units.angles import angle_text, figure_text, is_cut, sexagesimal
from metrology.units.readings import converted_text

# The factors are those of NIST SP 811, appendix B.8, to its seven digits.
DIALS = {
    ("kgf/cm²", "98066.50", "Pa"): ["kg/cm2", "kg/cm²", "KG/CM2", "Kg/cm^2", "kgf/cm²", "kg/sq cm", "kp/cm2", "ksc"],
    ("kgf/mm²", "9806650", "Pa"): ["kg/mm2"],
    ("lbf/in²", "6894.757", "Pa"): ["lb/in²", "lbs/in2", "lb/sq in", "lbs./sq. in.", "LB/IN2"],
    ("lbf/ft²", "47.88026", "Pa"): ["psf"],
    ("kgf·m", "9.806650", "N·m"): ["kg·m", "kg m", "kg-m", "kgm", "m kg", "m-kg"],
    ("kgf·cm", "0.09806650", "N·m"): ["kg·cm", "kg cm", "kg.cm", "kg-cm", "Kgcm", "cm kg"],
    ("lbf·ft", "1.355818", "N·m"): ["ft lb", "lb ft", "ft·lb", "ft-lbs", "FT. LBS.", "ftlb", "foot-pounds", "lb.ft"],
    ("lbf·in", "0.1129848", "N·m"): ["in lb", "in-lb", "lb·in", "in. lbs", "inlb", "inch pounds"],
    ("ozf·in", "0.007061552", "N·m"): ["in oz", "oz in", "oz·in", "IN-OZ", "inch-ounces"],
    ("psig", "6894.757", "Pa"): ["psig", "PSIG", "psi(g)", "psi g", "psi gauge"],
    ("psia", "6894.757", "Pa"): ["psia", "PSIA", "psi (a)", "psi abs."],
    ("psid", "6894.757", "Pa"): ["psid"],
    ("bar(g)", "100000.0", "Pa"): ["barg", "bar(g)", "bar g", "barG", "bar (gauge)", "bar rel", "bar ü"],
    ("bar(a)", "100000.0", "Pa"): ["bara", "bar(a)", "bar abs", "bar (abs.)", "BarA", "bar absolute"],
    ("kPa(g)", "1000.000", "Pa"): ["kPa(g)", "kPag", "kPaG"],
    ("MPa(a)", "1000000", "Pa"): ["MPaA", "MPa abs"],
    ("mmHg(a)", "133.3224", "Pa"): ["mmHg abs", "mmHgA"],
    ("kgf/cm²(g)", "98066.50", "Pa"): ["kg/cm2g", "kg/cm²(g)", "kg/cm2 G"],
}


@pytest.mark.parametrize(("meant", "typed"), [(meant, typed) for meant, each in DIALS.items() for typed in each])
def test_a_unit_is_read_as_dials_print_it(meant, typed):
    symbol, factor, si = meant
    assert dial_unit(typed).symbol == unit(symbol).symbol == symbol
    assert significant(convert(Decimal(1), symbol, si), 7) == factor


@pytest.mark.parametrize("typed", ["kg/m²", "g/m²", "g·mm", "kg·m²", "kg/cm³", "mg"])
def test_no_other_mass_becomes_a_force(typed):
    assert dial_unit(typed).symbol == typed


@pytest.mark.parametrize("typed", ["Mg·m", "kgA", "m(a)", "barga", "mV/psig", "bar (mass)"])
def test_only_a_pressure_is_gauge_or_absolute(typed):
    with pytest.raises(Refusal):
        dial_unit(typed)


def test_a_program_or_a_stored_record_still_means_a_mass_per_area():
    assert convert(Decimal(1), "kg/cm²", "kg/m²") == 10_000
    assert not convertible("kg/cm²", "bar")
    assert in_units("m/A", {"m": "kg", "A": "cm²"}, "kg/cm²") == "m/A"
    assert dial_unit("kg/cm2 (mass)").symbol == dial_unit("kg/cm² (mass)").symbol == "kg/cm² (mass)"
    assert convert(Decimal(1), "kg/cm² (mass)", "kg/m²") == 10_000
    assert dial_unit("lbm·in").symbol == "lb·in (mass)"


@pytest.mark.parametrize(
    ("typed", "other", "meant"),
    [("kg/cm2", "bar", "kgf/cm²"), ("kg/cm2", "kg/m²", "kg/cm²"), ('"', "°", "″"), ('"', "mm", "in"),
     ("lbs", "N", "lbf")],
)  # fmt: skip
def test_the_figures_beside_it_settle_what_a_unit_means(typed, other, meant):
    assert unit_beside(typed, other).symbol == meant


def test_gauge_and_absolute_values_never_convert_but_their_differences_do():
    with pytest.raises(Refusal, match="gauge and absolute"):
        convert(Decimal(1), "bar(g)", "kPa(a)")
    assert not convertible("psia", "psig")
    assert convert(Decimal(1), "bar(g)", "kPa(a)", difference=True) == 100
    assert convert(Decimal(1), "bar", "kPa(a)") == convert(Decimal(1), "bar(g)", "kPa") == 100


def test_a_model_mixes_gauge_and_absolute_pressure_only_with_that_of_the_air():
    units = {"x": "bar(g)", "ref": "bar(a)", "air": "bar(a)", "dx": "bar"}
    with pytest.raises(Refusal, match="pressure of the air"):
        in_units("x + dx - ref", units, "bar", differences=["dx"])
    with pytest.raises(Refusal, match="pressure of the air"):
        in_units("x", units, "bar(a)", result_is_difference=False)
    assert in_units("x - (ref - air)", units, "bar") == "x - (ref - air)"


def test_dbm_is_a_level_whose_differences_are_in_db():
    assert difference_unit("dBm").symbol == "dB"
    assert in_units("x + loss - ref", {"x": "dBm", "loss": "dB", "ref": "dBm"}, "dB") == "x + loss - ref"
    assert read_mpe("0.5", "dBm").text == read_mpe("±0.5 dB", "dBm").text == "±0.5 dB"
    for refused in (
        lambda: convert(Decimal(10), "dBm", "mW"),
        lambda: convert(Decimal(10), "dBm", "mW", difference=True),
        lambda: convert(Decimal(10), "dBm", "dB"),
        lambda: in_units("x - ref", {"x": "dBm", "ref": "mW"}, "dB"),
        lambda: read_mpe("2 % of reading", "dBm"),
        lambda: unit("dBm/Hz"),
    ):
        with pytest.raises(Refusal):
            refused()


@pytest.mark.parametrize(
    "typed", ["12°30′15″", "12°30'15\"", "12° 30' 15''", "12º30’15”", "12°30′15", "12 30 15", "12°30,25′", "750′15″"]
)
def test_an_angle_is_read_in_degrees_minutes_and_seconds(typed):
    assert figure_text(typed, "°") == "12.504166666666667"
    assert figure_text("−" + typed, "°") == "-12.504166666666667"


def test_an_angle_is_given_in_the_unit_that_is_asked_for():
    assert [angle_text("1°30′", each) for each in ("°", "′", "″")] == ["1.5", "90", "5400"]
    assert figure_text("-0°0′36″", "°") == "-0.01"
    assert figure_text("180°0′", "rad") == "3.141592653589793"


@pytest.mark.parametrize(
    ("typed", "in_unit"),
    [("12°60′", "°"), ("12°30′75″", "°"), ("12.5°30′", "°"), ("12 30", "°"), ("12°30", "°"), ("12 30 15", "mm"),
     ("12 30 15", "″"), ("5'10\"", "in"), ("15″30′", "°")],
)  # fmt: skip
def test_what_could_be_mistaken_is_no_angle(typed, in_unit):
    with pytest.raises(Refusal):
        figure_text(typed, in_unit)


@settings(derandomize=True, deadline=None)
@given(st.integers(1, 359), st.integers(0, 59), st.integers(1, 59), st.sampled_from(["°", "′", "gon", "rad"]))
def test_an_angle_comes_back_from_what_is_stored(degrees, minutes, seconds, in_unit):
    typed = f"{degrees}°{minutes}′{seconds}″"
    stored = figure_text(typed, in_unit)
    assert sexagesimal(stored, in_unit) == typed
    if in_unit == "°":
        assert is_cut(stored, "°") == bool((minutes * 60 + seconds) % 9)
        assert abs(Fraction(stored) - degrees - Fraction(minutes * 60 + seconds, 3600)) < 1e-15


def test_an_mpe_takes_minutes_and_seconds():
    assert [read_mpe(text, "°").text for text in ("±1′30″", "5'", '10" + 1 digit', "0°2'")] == [
        "±90″", "±5′", "±(10″ + 1 digit)", "±2′"
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "source", "target", "recorded"),
    [("100.0", "psi", "bar", "6.89476"), ("72.3", "°F", "°C", "22.3889"), ("1.0005", "in", "mm", "25.4127"),
     ("0.1000", "g", "mg", "100.0"), ("293.15", "K", "°C", "20.00"), ("12.504166666666667", "°", "″", "45015")],
)  # fmt: skip
def test_a_converted_reading_has_two_digits_more_than_were_read(text, source, target, recorded):
    assert converted_text(text, source, target) == recorded


def test_a_reading_whose_zeros_a_spreadsheet_dropped_still_reaches_the_resolution():
    assert converted_text("100", "psi", "bar", resolution=Decimal("0.0001")) == "6.894757"


@settings(derandomize=True, deadline=None)
@given(st.decimals(-1000, 1000, places=3), st.sampled_from([("psi", "bar"), ("°F", "°C"), ("N·m", "lbf·ft")]))
def test_the_original_can_be_recovered_from_a_converted_reading(value, units):
    back = convert(Decimal(converted_text(format(value, "f"), *units)), *reversed(units))
    assert Decimal(to_place(back, -3)) == value
