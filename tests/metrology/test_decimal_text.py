from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal
from metrology.decimal_text import decimal_text


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("10.010", "10.010"),
        (" +10,0100 ", "10.0100"),
        ("−0,50", "-0.50"),
        (".5", "0.5"),
        ("5.", "5"),
        ("0,500", "0.500"),
        ("1234,567", "1234.567"),
        ("1 000,500", "1000.500"),
        ("10\u202f000\u202f000.003", "10000000.003"),
        ("0.123 456 7", "0.1234567"),
        ("1000.000 12", "1000.00012"),
        ("+9.99987000E+00", "9.99987000"),
        ("1.20e-7", "0.000000120"),
        ("1.2345678901234567890123456789012345", "1.2345678901234567890123456789012345"),
    ],
)
def test_a_number_keeps_the_digits_that_were_typed(typed, stored):
    assert decimal_text(typed) == stored


@pytest.mark.parametrize(
    "typed",
    [
        *("", "abc", "NaN", "inf", "1_000", "١٢", "1.2.3", "1,000.5", "10 mm", "--1", "1e", "0x10", "1\x00"),
        *("10 20", "0 123", "10.010 10020", "10.01 10.02", "1e99", "1e999", "9" * 41),
    ],
)
def test_what_is_not_one_number_is_refused_at_its_field(typed):
    with pytest.raises(Refusal) as refused:
        decimal_text(typed, "reading")
    assert refused.value.field == "reading"


@pytest.mark.parametrize(
    ("typed", "near", "stored"), [("1,002", "1", "1.002"), ("1,002", "1000", "1002"), ("-20,015", "-20", "-20.015")]
)
def test_a_comma_before_three_digits_is_settled_by_the_expected_value(typed, near, stored):
    assert decimal_text(typed, near=Decimal(near)) == stored


@pytest.mark.parametrize("near", [None, Decimal(0), Decimal(30), Decimal(-1)])
def test_a_comma_before_three_digits_is_never_guessed(near):
    with pytest.raises(Refusal, match=r"Write 1\.002 or 1002"):
        decimal_text("1,002", near=near)


@settings(derandomize=True, max_examples=500, deadline=None)
@given(st.text("0123456789.,+-eE −\u00a0", max_size=12))
def test_stored_text_reads_back_unchanged(typed):
    try:
        stored = decimal_text(typed)
    except Refusal:
        return
    assert decimal_text(stored) == stored
    assert Decimal(stored).is_finite()
