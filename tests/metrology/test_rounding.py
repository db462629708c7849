from decimal import Decimal, localcontext
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal, compute
from metrology.rounding import plain, significant, to_place

seeded = settings(derandomize=True, deadline=None, max_examples=100, database=None)
values = st.floats(-1e12, 1e12) | st.decimals(-(10**20), 10**20, places=12).map(str)
uncertainties = st.floats(1e-12, 1e12)
modes = st.sampled_from(["nearest", "up"])


def rounded(value, U, **more):
    answer = compute("rounding", {"value": value, "U": U, **more})
    return answer["value"], answer["U"]


@pytest.mark.parametrize(
    ("value", "U", "printed"),
    [
        (10.05762, 0.0271, ("10.058", "0.027")),  # GUM 7.2.6
        (1.23456, 0.0995, ("1.23", "0.10")),
        (2.675, 0.145, ("2.68", "0.15")),
        (-2.665, 0.125, ("-2.67", "0.13")),
        (-0.0004, 0.05, ("0.000", "0.050")),
        (1234.5, 156, ("1230", "160")),
        (-3, 996, ("0", "1000")),
        (1.5e-9, 2e-10, ("0.00000000150", "0.00000000020")),
        (10.35 - 10, 1.2, ("0.4", "1.2")),
        (1, 0.14499999999999, ("1.00", "0.15")),
        ("2.67499999999999999999", 0.12, ("2.67", "0.12")),
        ("429228004229873.00445", "0.0012", ("429228004229873.0045", "0.0012")),
    ],
)
def test_U_gets_two_digits_and_the_value_ends_at_the_same_place(value, U, printed):
    assert rounded(value, U) == printed


@pytest.mark.parametrize(("U", "printed"), [(0.0271, "0.028"), (0.1 + 0.2, "0.30"), (0.0991, "0.10"), (0.027, "0.027")])
def test_rounding_up_raises_U_for_digits_but_not_for_noise(U, printed):
    assert rounded(5, U, mode="up")[1] == printed


@pytest.mark.parametrize(
    ("U", "floor", "printed", "raised"),
    [
        (0.0271, 0.0312, "0.032", True),
        (0.0314, 0.0312, "0.032", True),  # U is above the floor, but 0.031 would not be
        (0.0296, 0.03, "0.030", False),
        (0.3, 0.1 + 0.2, "0.30", False),
        (0.004, 0.0991, "0.10", True),
        (0.004, 0, "0.0040", False),
    ],
)
def test_the_reported_U_is_never_below_the_floor(U, floor, printed, raised):
    answer = compute("rounding", {"value": 1, "U": U, "floor": floor})
    assert (answer["U"], answer["raised_to_floor"]) == (printed, raised)
    assert answer["exponent"] == Decimal(answer["value"]).as_tuple().exponent == Decimal(printed).as_tuple().exponent


@pytest.mark.parametrize(("field", "bad"), [("U", 0), ("U", -1), ("U", "1e-999"), ("floor", -1), ("mode", "down")])
def test_a_bad_field_is_named(field, bad):
    with pytest.raises(Refusal) as refusal:
        compute("rounding", {"value": 1, "U": 1, field: bad})
    assert refusal.value.field == field


def test_a_float_too_short_for_its_uncertainty_is_flagged():
    def codes(value, U):
        return [warning["code"] for warning in compute("rounding", {"value": value, "U": U})["warnings"]]

    assert codes(10000000.00000012, 2e-7) == ["float_digits"]
    assert codes(10000000.0000012, 2e-6) == codes("10000000.00000012", 2e-7) == []


def test_other_figures_are_printed_by_the_same_rule():
    assert [significant(x, 3) for x in (2.675, 0.0, 99960.0, 2.0, -1.005)] == ["2.68", "0", "100000", "2.00", "-1.01"]
    assert significant(Decimal("1.00000000000051"), 13) == "1.000000000001"
    assert significant(2.01, 2, up=True) == "2.1"
    assert [to_place(1.005, -2), to_place(-0.004, -2), to_place(Decimal(1250), 2)] == ["1.01", "0.00", "1300"]
    assert [plain(Decimal(text)) for text in ("1E+3", "-0.00", "1.2300", "1e-7")] == ["1000", "0", "1.23", "0.0000001"]


def test_the_callers_decimal_context_changes_nothing():
    long = "1234567890123456789012345678901234.5"
    with localcontext(prec=3):
        assert plain(Decimal(long + "00")) == rounded(long, 1)[0] == long


@seeded
@given(values, uncertainties, modes)
def test_rounding_is_idempotent(value, U, mode):
    once = rounded(value, U, mode=mode)
    assert rounded(*once, mode=mode) == once
    assert once[1] == significant(U, 2, up=mode == "up")


@seeded
@given(st.integers(-(10**15), 10**15), st.integers(1, 10**9), st.integers(-200, 200))
def test_a_decimal_change_of_unit_moves_only_the_point(value, U, power):
    answer = compute("rounding", {"value": value, "U": U})
    moved = rounded(f"{value}e{power}", f"{U}e{power}")
    assert [Fraction(text) / Fraction(10) ** power for text in moved] == [Fraction(answer[n]) for n in ("value", "U")]
    assert abs(Fraction(answer["value"]) - value) <= Fraction(10) ** answer["exponent"] / 2
