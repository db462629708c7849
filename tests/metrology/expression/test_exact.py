from decimal import Decimal, localcontext

import mpmath
import pytest

from metrology import Refusal
from metrology.expression import evaluate


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("(32.5 - 32)*5/9*9/5", "0.5"),
        ("0.1 + 0.2 - 0.3", "0"),
        ("(1/3 + 1/7)*21 - 10", "0"),
        ("(2/3)^-2", "2.25"),
        ("(-2)^(6/2)", "-8"),
        ("abs(1/-3)*3", "1"),
        ("1e40 + 1e-40", "1" + "0" * 40 + "." + "0" * 39 + "1"),
        ("-0*5", "0"),
        ("1e3", "1000"),
        ("sin(pi/6)", "0.5"),
        ("sin(pi)", "0"),
        ("sqrt(2)^2", "2"),
        ("8^(1/3)", "2"),
        ("log10(1000)", "3"),
    ],
)
def test_a_value_that_terminates_is_exact(text, value):
    assert str(evaluate(text, {})) == value


@pytest.mark.parametrize("function", ["sin", "cos", "tan", "atan", "asin", "acos", "exp", "sqrt", "log", "log10"])
def test_functions_agree_with_mpmath_to_45_digits(function):
    arguments = ["1e-30", "0.3", "0.99999999999999999999", "1"]
    if function not in ("asin", "acos"):
        arguments += ["2", "3.14159", "4.5", "6", "321.5"]
    if function not in ("sqrt", "log", "log10"):
        arguments += [f"-{x}" for x in arguments]
    with mpmath.workdps(90):
        for x in arguments:
            expected = getattr(mpmath, function)(mpmath.mpf(x))
            assert abs(mpmath.mpf(str(evaluate(f"{function}({x})", {}))) - expected) <= abs(expected) * 1e-45, x


@pytest.mark.parametrize(("y", "x"), [(1, 2), (1, -2), (-1, -2), (-1, 2), (0, -1), (0, 1), (1, 0), (-1, 0)])
def test_atan2_knows_its_quadrant(y, x):
    with mpmath.workdps(60):
        assert abs(mpmath.mpf(str(evaluate(f"atan2({y}, {x})", {}))) - mpmath.atan2(y, x)) < 1e-45


def test_the_callers_decimal_context_has_no_effect():
    with localcontext(prec=3):
        assert evaluate("sqrt(x*x) + 0.00001", {"x": Decimal("123456.789")}) == Decimal("123456.78901")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("9**9**9", "too large"),
        ("((9^999)^999)^999", "too large"),
        ("exp(1000)", "too large"),
        ("1/(0.1 + 0.2 - 0.3)", "divides by zero"),
        ("1 + sqrt(x)", r"sqrt\(x\) takes the root"),
        ("log(0)", "logarithm"),
        ("x^0.5", "negative number"),
        ("0^-1", "zero to a negative"),
        ("asin(x)", "from -1 to 1"),
        ("tan(pi/2)", "no value"),
        ("atan2(0, 0)", "no value"),
        ("sin(1e300)", "no value"),
        ("y", "y has no value; the names here are x"),
    ],
)
def test_a_term_without_a_value_is_quoted(text, said):
    with pytest.raises(Refusal, match=said) as refusal:
        evaluate(text, {"x": Decimal(-2)}, "value")
    assert refusal.value.field == "value"
