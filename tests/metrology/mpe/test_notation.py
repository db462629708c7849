from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal
from metrology.mpe import read_mpe


def limits(text, unit="V", nominal="10", **changes):
    point = {"reference": "10.002", "indication": "10.01", "low": "-5", "high": "20", "resolution": "0.001"} | changes
    numbers = {name: number and Decimal(number) for name, number in point.items()}
    return read_mpe(text, unit).limits(nominal=Decimal(nominal), **numbers)


SYMMETRIC = [
    ("0.02", "mm", "0.02", "±0.02 mm"),
    ("± 0,020 mm", "mm", "0.02", "±0.020 mm"),
    ("+/-2um", "mm", "0.002", "±2 µm"),
    ("≤ ±0.000 5", "g", "0.0005", "±0.0005 g"),
    ("5e-6", "V", "0.000005", "±0.000005 V"),
    ("5 × 10⁻⁶ V", "V", "0.000005", "±0.000005 V"),
    ("0.5 K", "°F", "0.9", "±0.5 K"),
    ("0.9 °F", "°C", "0.5", "±0.9 °F"),
    ("3′", "°", "0.05", "±3′"),
    ("0.1%", "V", "0.010002", "±0.1 % of reading (reference value)"),
    ("0.1%rdg", "V", "0.010002", "±0.1 % of reading (reference value)"),
    ("0.1 % of the indication", "V", "0.01001", "±0.1 % of reading (indication)"),
    ("0.1 % of setting", "V", "0.01", "±0.1 % of nominal value"),
    ("0.1 % of span", "V", "0.025", "±0.1 % of span"),
    ("0.1 %FS", "V", "0.02", "±0.1 % of full scale"),
    ("0.1% F.S.", "V", "0.02", "±0.1 % of full scale"),
    ("1 per mille of range", "V", "0.02", "±1 ‰ of full scale"),
    ("5 PPM of range", "V", "0.0001", "±5 × 10⁻⁶ of full scale"),
    ("5e-6 of range", "V", "0.0001", "±0.000005 of full scale"),
    ("8 µV/V + 4 µV", "V", "0.000084016", "±(8 µV/V of reading (reference value) + 4 µV)"),
    ("±(0.05 % + 2 digits)", "V", "0.007001", "±(0.05 % of reading (reference value) + 2 digits)"),
    ("±0.5% FS ±1 LSD", "V", "0.101", "±(0.5 % of full scale + 1 digit)"),
    ("[3 counts + 1.5d]", "g", "0.0045", "±(3 digits + 1.5 digits)"),
    ("(2 + 10 µm/m) µm", "mm", "0.00210002", "±(2 µm + 10 µm/m of reading (reference value))"),
    ("0.2 m/s", "km/h", "0.72", "±0.2 m/s"),
    ("1 mrad", "µrad", "1000", "±1 mrad"),
    ("2 %RH + 1 % of span", "%RH", "2.25", "±(2 %RH + 1 % of span)"),
    ("2", "%", "2", "±2 % absolute"),
    ("2 percentage points", "%", "2", "±2 % absolute"),
    ("2 % of reading", "%", "0.20004", "±2 % of reading (reference value)"),
    ("5 ppm", "ppm", "5", "±5 × 10⁻⁶ absolute"),
    ("5 µV/V", "mV/V", "0.005", "±5 µV/V"),
    ("1 % FS or 0.3 V, whichever is greater", "V", "0.3", "±(1 % of full scale or 0.3 V, whichever is greater)"),
    ("±2 % FS or ±0.3 (whichever is larger)", "V", "0.4", "±(2 % of full scale or 0.3 V, whichever is greater)"),
    ("0", "V", "0", "0 V"),
    ("0..50: 0.02; 50..150: 0.03", "mm", "0.02", "0 mm to 50 mm: ±0.02 mm; 50 mm to 150 mm: ±0.03 mm"),
    ("up to 500 mV: 1 mV\n> 500 mV: 2 mV", "V", "0.002", "0 mV to 500 mV: ±1 mV; > 500 mV: ±2 mV"),
    ("0–10 %: 3; over 10 to 90 %: 2", "%RH", "3", "0 %RH to 10 %RH: ±3 %RH; > 10 %RH to 90 %RH: ±2 %RH"),
    ("-40 … -10 °C: 1 K; -10…0 °C: 2 K", "°F", "1.8", "−40 °C to −10 °C: ±1 K; −10 °C to 0 °C: ±2 K"),
    ("0..50: 2", "ppm", "2", "0 × 10⁻⁶ to 50 × 10⁻⁶: ±2 × 10⁻⁶ absolute"),
]
UNEQUAL = [
    ("-0.1 / +0.3", "-0.1", "0.3", "−0.1 V / +0.3 V"),
    ("+0.3/−0.1 V", "-0.1", "0.3", "−0.1 V / +0.3 V"),
    ("+5 mV / 0", "0", "0.005", "0 V / +5 mV"),
    ("+0.1 / +0.3", "0.1", "0.3", "+0.1 V / +0.3 V"),
    ("-1 % FS / +(0.1 + 2 d)", "-0.2", "0.102", "−1 % of full scale / +(0.1 V + 2 digits)"),
    ("<= +0.3", None, "0.3", "≤ +0.3 V"),
    ("at least -2 mV", "-0.002", None, "≥ −2 mV"),
    ("≥ 0", "0", None, "≥ 0 V"),
]


@pytest.mark.parametrize(("text", "unit", "limit", "printed"), SYMMETRIC)
def test_an_mpe_is_read_as_data_sheets_write_it_and_as_it_is_printed(text, unit, limit, printed):
    assert limits(text, unit) == limits(printed, unit) == (-Decimal(limit), Decimal(limit))
    assert read_mpe(text, unit).text == read_mpe(printed, unit).text == printed


@pytest.mark.parametrize(("text", "lower", "upper", "printed"), UNEQUAL)
def test_limits_may_be_unequal_or_one_sided(text, lower, upper, printed):
    assert limits(text) == limits(printed) == (lower and Decimal(lower), upper and Decimal(upper))
    assert read_mpe(text, "V").text == printed


@pytest.mark.parametrize(("nominal", "limit"), [("0", 2), ("50", 2), ("50.001", 3), ("150", 3), ("-50", 2), ("-51", 3)])
def test_a_boundary_belongs_to_the_first_interval_and_negative_points_mirror_positive_ones(nominal, limit):
    assert limits("0..50: 2; 50..150: 3", nominal=nominal) == (-limit, limit)


@pytest.mark.parametrize(("text", "nominal"), [("0..50: 2", "50.1"), ("-10..50: 2", "-20"), ("> 5: 1", "5")])
def test_a_point_in_no_interval_is_refused(text, nominal):
    with pytest.raises(Refusal, match=f"no interval for the point {nominal}"):
        limits(text, nominal=nominal)


def test_a_share_of_a_negative_reading_or_range_is_positive():
    assert limits("1 % + 1 % FS", reference="-10", low="-100", high="0") == (Decimal("-1.1"), Decimal("1.1"))


def test_long_numbers_lose_no_digit():
    found = limits("1 ppm + 1e-30", reference="10000000.000000000000000000000003")
    assert found[1] == Decimal("10.000000000000000000000000000004")
    assert found[0] == found[1].copy_negate()


def test_digits_need_a_resolution():
    assert read_mpe("0..1: 1; 1..20: 2 digits", "V").uses_digits
    assert not read_mpe("2 %", "V").uses_digits
    assert limits("2", resolution=None) == (-2, 2)
    with pytest.raises(Refusal, match="needs a resolution"):
        limits("2 digits", resolution=None)


@pytest.mark.parametrize(
    ("text", "unit", "said"),
    [
        ("", "V", "empty"),
        ("0.1 % + 2 bananas", "V", "“2 bananas” is not understood; write an MPE like"),
        ("0.1 % of moon", "V", "“0.1 % of moon”"),
        ("0.1 +", "V", "“0.1 +”"),
        ("(0.1 + 2", "V", "“(0.1”"),
        ("0.1 - 2 digits", "V", "not understood"),
        ("0.1 1", "V", "not understood"),
        ("2 mV of span", "V", "not understood"),
        ("(1 % + 2 d) V", "V", "not understood"),
        ("2 kg", "mm", "“2 kg” (Mass) does not fit a range in mm"),
        ("1,000", "g", "1.000 or 1000"),
        ("2 %", "%RH", "2 % of reading, or 2 %RH"),
        ("2 %", "%", "2 % of reading, or 2 % absolute"),
        ("2 %", "mV/V", "two ways"),
        ("5 × 10⁻⁶", "V", "two ways"),
        ("+0.3", "V", "±0.3 for both sides"),
        ("≤ 0.3", "V", "≤ +0.3"),
        ("0.1 / 0.3", "V", "two ways"),
        ("-0.1 / +0.3 %", "V", "both limits"),
        ("-1 / +3 mV", "V", "both limits"),
        ("-1 + 2 d / +3", "V", "brackets"),
        ("+1 / +1", "V", "the same"),
        ("1 % or 2 digits", "V", "whichever is greater"),
        ("0.02; 0.03", "mm", "needs an interval"),
        ("50..0: 1", "mm", "lower end first"),
        ("0..10 %: 1", "mV/V", "not an interval of a range in mV/V"),
        ("0..150: 3; 0..50: 2", "mm", "never apply"),
        ("1" * 3000, "mm", "at most"),
    ],
    ids=lambda item: item[:20],
)
def test_bad_text_is_quoted_with_a_way_to_mend_it(text, unit, said):
    with pytest.raises(Refusal) as refused:
        read_mpe(text, unit)
    assert refused.value.field == "mpe"
    assert said in refused.value.detail


WORDS = "1|0|0.5|2,5|1e99|..|:|;|+|-|±|/|(|)|%|ppm|mV|°F| |d|of span| or |≤|>|× 10⁻⁶|, whichever is greater"


@settings(derandomize=True, max_examples=600, deadline=None)
@given(st.lists(st.sampled_from(WORDS.split("|")), max_size=7).map("".join), st.sampled_from(["V", "%", "°C", "1"]))
def test_any_text_is_refused_or_printed_as_it_reads(text, unit):
    try:
        printed = read_mpe(text, unit).text
    except Refusal as refusal:
        printed = refusal.field
    assert printed == "mpe" or read_mpe(printed, unit).text == printed
    assert "ppm" not in printed
