import contextlib
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal
from metrology.expression import MAX_DEPTH, MAX_LENGTH, Name, Number, Product, evaluate, is_name, names, parse, unparse

PIECES = [
    *"xyδ0129.e+-*/^(), −×·'[\\\0²",
    "**",
    "pi",
    "sqrt(",
    "exp(",
    "tan(",
    "log(",
    "asin(",
    "atan2(",
    "1e308",
    "999",
]
formulas = st.recursive(
    st.sampled_from(["x", "δθ", "0", "1.50", "9", "999", "1e-300", "1e300", "pi"]),
    lambda inner: st.one_of(
        st.builds("{}{}{}".format, inner, st.sampled_from("+-*/^"), inner),
        st.builds("{}({})".format, st.sampled_from(["", "-", "sqrt", "exp", "log", "tan", "acos", "atan"]), inner),
    ),
    max_leaves=12,
)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2*3^2", "18"),
        ("2^-1", "0.5"),
        ("1 + 2^2", "5"),
        ("8/4/2", "1"),
        ("8 - 4 - 2", "2"),
        ("2--3", "5"),
        ("7 − 2×3·1e−1", "6.4"),
    ],
)
def test_operators_bind_as_in_mathematics(text, value):
    assert evaluate(text, {}) == Decimal(value)


@pytest.mark.parametrize("name", ["δθ", "lambda", "e", "in", "None", "_", "x₁", "x̄", "µ", "Δt_2", "температура"])
def test_any_word_may_be_a_name(name):
    assert is_name(name)
    assert parse(f"2·{name}·{name}") == Product(Number("2"), (("*", Name(name)), ("*", Name(name))))


@pytest.mark.parametrize("text", ["", "2x", "a b", "a·b", "a.b", "x²", "pi", "π", "sqrt", "x" * 65, "x\n"])
def test_other_text_is_no_name(text):
    assert not is_name(text)


def test_names_are_the_inputs_only():
    assert names(parse("a*pi + atan2(b, -c)**a")) == {"a", "b", "c"}


def test_a_node_can_be_quoted_as_typed():
    text = "a + (b − 1.50) × c"
    product = parse(text).rest[0][1]
    assert text[slice(*product.span)] == "(b − 1.50) × c"
    assert product.first.rest[0][1].text == "1.50"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (" ", "empty"),
        ("x.real", "character 2"),
        ("len(x)", "not a function"),
        ("x[0]", "not arithmetic"),
        ("x if y else z", "operator"),
        ("2x", "operator"),
        ("1,5*x", "with a point"),
        ("(x", "closing bracket"),
        ("x +", "ends"),
        ("sqrt x", "opening bracket"),
        ("atan2(x)", "2 argument"),
        ("1e999", "too large"),
        ("1e-99999", "too many digits"),
        ("(" * 3000 + "x" + ")" * 3000, "deep"),
        ("-" * 3000 + "x", "deep"),
        ("2^" * 3000 + "x", "deep"),
        ("x+" * MAX_LENGTH + "x", "characters"),
    ],
    ids=lambda text: text[:16],
)
def test_what_is_not_arithmetic_is_refused_with_the_reason(text, said):
    with pytest.raises(Refusal, match=said) as refusal:
        parse(text, "formula")
    assert refusal.value.field == "formula"


def test_the_longest_and_the_deepest_formula_work():
    deep = "0+1*abs(" * MAX_DEPTH + "x" + ")^1" * MAX_DEPTH
    assert parse(unparse(parse(deep))) == parse(deep)
    assert evaluate(deep, {"x": Decimal(3)}) == 3
    assert evaluate("x+" * 4999 + "x", {"x": Decimal("0.1")}) == 500


@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(formulas)
def test_unparsed_text_gives_the_same_tree(text):
    assert parse(unparse(parse(text))) == parse(text)


@settings(derandomize=True, database=None, deadline=None, max_examples=500)
@given(st.one_of(formulas, st.lists(st.sampled_from(PIECES), max_size=12).map("".join), st.text(max_size=12)))
def test_any_text_gives_a_finite_number_or_a_refusal(text):
    with contextlib.suppress(Refusal):
        assert abs(evaluate(text, {"x": Decimal(-2), "δθ": Decimal("0.3")})) < Decimal("1.8e308")
