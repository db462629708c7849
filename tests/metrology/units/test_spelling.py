import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal
from metrology.units import UNITS, quantity_name, unit

SPELLINGS = {
    "µm": ["um", "\u00b5m", "\u03bcm", " µm ", "UM"],
    "kΩ": ["kOhm", "kohm", "KOhm", "k\u2126", "k\u03a9", "KOHM"],
    "mΩ": ["mOhm", "mohm", "m\u2126"],
    "MΩ": ["MOhm", "Mohm", "M\u2126"],
    "°C": ["degC", "℃", "ºC", "deg C", "° C", "°c"],
    "°F": ["degF", "℉"],
    "N·m": ["Nm", "N m", "N.m", "N*m", "N-m", "N⋅m", "N · m"],
    "nm": ["nm"],
    "%RH": ["% RH", "%rh", "% r.h."],
    "ppm": ["10⁻⁶", "1e-6", "10^-6", "PPM"],
    "kg/m³": ["kg/m3", "kg/m^3", "kg m-3", "kg·m⁻³", "kg / m**3"],
    "m/s²": ["m/s2", "m s-2"],
    "1/K": ["K⁻¹", "K^-1", "/K", "K-1"],
    "ppm/K": ["10⁻⁶/K", "1e-6/K", "10⁻⁶ K⁻¹"],
    "g/(mL·K)": ["g/(ml*K)", "g/(mL K)", "g·mL⁻¹·K⁻¹"],
    "mmH₂O": ["mmH2O", "mm H2O"],
    "″": ["arcsec"],
    "mi/h": ["mph"],
    "mV/(N·m)": ["mV/Nm"],
}


@pytest.mark.parametrize(("symbol", "typed"), [(symbol, typed) for symbol, all_ in SPELLINGS.items() for typed in all_])
def test_a_unit_is_read_as_people_type_it(symbol, typed):
    assert unit(typed).symbol == symbol


def test_every_listed_unit_reads_back_from_its_symbol_and_from_print():
    assert len({listed.symbol for listed in UNITS}) == len(UNITS)
    for listed in UNITS:
        assert unit(listed.symbol) == unit(listed.printed) == listed
        assert "Quantity in" not in quantity_name(listed.quantity)


def test_a_certificate_prints_a_power_of_ten_for_ppm():
    assert [unit(text).printed for text in ("ppm", "ppm/K", "um")] == ["10⁻⁶", "10⁻⁶/K", "µm"]


@pytest.mark.parametrize(
    ("typed", "quantity"),
    [("ft·lbf", "torque"), ("W·s", "energy"), ("lbf/in2", "pressure"), ("V/A", "resistance"), ("mg/kg", "ratio")],
)
def test_a_compound_unit_knows_its_quantity(typed, quantity):
    assert unit(typed).quantity == quantity


def test_a_sensitivity_coefficient_is_named_by_its_base_units():
    assert quantity_name(unit("µm/°C").quantity) == "Quantity in m/K"


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("MOHM", "mΩ or MΩ"),
        ("mhz", "mHz or MHz"),
        ("mpa", "mPa or MPa"),
        ("MV", "mV"),
        ("NM", "nm or N·m"),
        ("m V", "mV"),
        ("C", "°C"),
        ("gal", "US gal or UK gal"),
        ('"', "in or ″"),
        ("mbars", "mbar"),
        ("V/degK", "°C"),
        ("furlong", "such as mm"),
        ("g/mL/K", "two ways"),
        ("g/mL·K", "two ways"),
        ("Nm³/h", "not a known unit"),
        ("1,5 mm", "not a known unit"),
        ("%·°C", "temperature or a difference"),
        ("", "write 1"),
        ("m" * 61, "at most 60"),
    ],
)
def test_what_is_unknown_or_ambiguous_is_refused_with_a_way_out(typed, offered):
    with pytest.raises(Refusal) as refused:
        unit(typed, "inputs.2.unit")
    assert refused.value.field == "inputs.2.unit"
    assert offered in refused.value.detail


PIECES = st.sampled_from([*(listed.symbol for listed in UNITS), *"//··()^ .-²⁻¹23", "Nm", "mph", "cc"])


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text(max_size=20) | st.lists(PIECES, max_size=6).map("".join))
def test_any_text_is_refused_or_gives_a_unit_that_reads_back(text):
    try:
        read = unit(text)
    except Refusal:
        return
    assert unit(read.symbol) == unit(read.printed) == read
