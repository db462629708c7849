import math
from decimal import Decimal

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal, compute
from metrology.conformity import RULES, VERDICTS, worst


def assess(**request):
    return compute("conformity", request)


@pytest.mark.parametrize(
    ("rule", "verdicts"),
    [
        ("simple", ["pass", "pass", "pass", "fail", "fail", "fail"]),
        ("guarded", ["pass", "fail", "fail", "fail", "fail", "fail"]),
        ("four_zone", ["pass", "conditional_pass", "conditional_pass", "conditional_fail", "conditional_fail", "fail"]),
        ("iso_14253", ["pass", "undecided", "undecided", "undecided", "undecided", "fail"]),
    ],
)
@pytest.mark.parametrize(
    ("limits", "sign"),
    [
        ({"mpe": 0.3}, 1),
        ({"mpe": 0.3}, -1),
        ({"upper": 0.3}, 1),
        ({"lower": -0.3}, -1),
        ({"lower": -0.3, "upper": 7}, -1),
    ],
)
def test_a_value_on_a_boundary_gets_the_better_verdict(rule, verdicts, limits, sign):
    values = [10.2 - 10, 0.2000001, 10.3 - 10, 0.3000001, 10.4 - 10, 0.4000001]
    assert [assess(value=sign * value, U=0.1, rule=rule, **limits)["verdict"] for value in values] == verdicts


def test_large_values_are_decided_on_their_last_digit_but_not_on_their_last_bit():
    limits = {"lower": "9999999.997", "upper": "10000000.003", "U": "0.0005"}
    assert assess(value="10000000.003", **limits)["verdict"] == "pass"
    assert assess(value="10000000.00300000001", **limits)["verdict"] == "fail"
    assert assess(value=math.nextafter(10000000.003, math.inf), **limits)["verdict"] == "pass"
    assert assess(value=10000000.0030001, **limits)["verdict"] == "fail"


@pytest.mark.parametrize(
    ("value", "U", "verdict", "zone"),
    [(0.3, 0.1, "pass", {"lower": -0.3, "upper": 0.3}), (0, 0.11, "undecided", None), (0.31, 0.11, "fail", None)],
)
def test_verification_needs_U_within_a_third_of_the_mpe(value, U, verdict, zone):
    answer = assess(value=value, U=U, mpe=0.3, rule="verification")
    assert (answer["verdict"], answer["acceptance"]) == (verdict, zone)


def test_verification_may_ask_for_a_fifth():
    assert assess(value=0, U=0.1, mpe=0.3, rule="verification", q=5)["verdict"] == "undecided"


@pytest.mark.parametrize(
    ("more", "limit"),
    [
        ({"rule": "guarded", "r": 0.5, "U": 0.4}, 0.8),
        ({"rule": "guarded", "r": -1, "U": 0.4}, 1.4),
        ({"rule": "rss", "U": 0.6}, 0.8),
        ({"rule": "z540_method6", "U": 0.5}, 1 - 0.5 * (1.04 - math.exp(0.38 * math.log(2) - 0.54))),
        ({"rule": "z540_method6", "U": 0.2}, 1),
    ],
)
def test_unequal_limits_are_guarded_about_their_middle(more, limit):
    zone = assess(value=5, lower=4, upper=6, **more)["acceptance"]
    assert zone == pytest.approx({"lower": 5 - limit, "upper": 5 + limit}, rel=1e-15)


@pytest.mark.parametrize("rule", ["guarded", "rss"])
def test_a_pass_zone_shrinks_to_a_point_and_then_is_null(rule):
    point = assess(value=0, U=0.1 + 0.2, mpe=0.3, rule=rule)
    assert (point["verdict"], point["acceptance"]) == ("pass", {"lower": 0, "upper": 0})
    empty = assess(value=0, U=0.3001, mpe=0.3, rule=rule)
    assert (empty["verdict"], empty["acceptance"]) == ("fail", None)


@pytest.mark.parametrize(("u", "minimum"), [(0.01, 0.95), (0.5, 0.95), (0.3, 0.999), (0.1, 0.2), (2, 0.3)])
def test_the_probability_rule_passes_up_to_where_the_probability_is_the_minimum(u, minimum):
    request = {"u": u, "mpe": 1, "rule": "probability", "minimum": minimum}
    edge = assess(value=0, **request)["acceptance"]["upper"]
    assert float(mpmath.ncdf(1, edge, u) - mpmath.ncdf(-1, edge, u)) == pytest.approx(minimum, abs=1e-13)
    assert [assess(value=value, **request)["verdict"] for value in (-edge, edge + 1e-7)] == ["pass", "fail"]


def test_the_probability_rule_takes_one_limit_and_may_pass_nothing():
    zone = assess(value=0, u=1, upper=10, rule="probability")["acceptance"]
    assert zone == {"lower": None, "upper": pytest.approx(10 - 1.6448536269514722, abs=1e-14)}
    assert assess(value=0, u=0.52, mpe=1, rule="probability")["acceptance"] is None


def test_own_acceptance_limits_replace_the_rule():
    request = {"U": 0.5, "mpe": 1, "rule": "four_zone", "acceptance": {"lower": -0.2, "upper": 1.1}}
    assert [assess(value=value, **request)["verdict"] for value in (1.1, -0.3)] == ["pass", "fail"]


def test_a_tur_below_three_is_flagged_and_one_limit_has_none():
    assert assess(value=0, U=0.1, mpe=0.7 - 0.4)["warnings"] == []
    low = assess(value=0, u=0.05, k=2.5, lower=-0.1, upper=0.4)
    assert (low["tur"], low["warnings"][0]["code"]) == (2, "low_tur")
    one_sided = assess(value=0, U=5, upper=1)
    assert (one_sided["tur"], one_sided["warnings"]) == (None, [])


def test_a_parameter_of_another_rule_than_the_named_one_is_pointed_out():
    answer = assess(value=0.95, U=0.1, mpe=1, rule="simple", r=2, q=3)
    assert (answer["verdict"], [each["code"] for each in answer["warnings"]]) == ("pass", ["unused_field"])


def test_an_instrument_is_as_good_as_its_worst_point():
    assert worst(["pass", "conditional_pass", "pass"]) == "conditional_pass"
    assert worst(iter(["undecided", "conditional_pass"])) == "undecided"
    assert worst(VERDICTS) == "fail"


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"u": 1}, "U"),
        ({"U": None}, "U"),
        ({"U": 0}, "U"),
        ({"k": 0}, "k"),
        ({"mpe": None}, "mpe"),
        ({"mpe": -1}, "mpe"),
        ({"upper": 1}, "mpe"),
        ({"mpe": None, "lower": 2, "upper": 1}, "lower"),
        ({"mpe": None, "upper": 1, "rule": "rss"}, "rule"),
        ({"r": 1}, "r"),
        ({"rule": "four_zone", "r": -1}, "r"),
        ({"rule": "probability", "minimum": 95}, "minimum"),
        ({"acceptance": {"upper": 1}}, "acceptance.lower"),
        ({"acceptance": {"lower": 1, "upper": 0}}, "acceptance.lower"),
        ({"process": {"mean": 0}}, "process.sd"),
        ({"mpe": None, "upper": 1, "process": {"in_tolerance_probability": 0.9}}, "process.in_tolerance_probability"),
        ({"mpe": 1e300, "U": 1e-300}, "U"),
    ],
)
def test_a_request_without_a_clear_meaning_is_refused_by_field(change, field):
    with pytest.raises(Refusal) as refusal:
        assess(**{"value": 0, "U": 0.1, "mpe": 1, **change})
    assert refusal.value.field == field


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(st.sampled_from(RULES), st.integers(-15, 15), st.integers(1, 12), st.integers(-90, 90), st.integers(0, 10**20))
def test_a_change_of_unit_or_origin_changes_nothing(rule, value, U, power, origin):
    def moved(number):
        return Decimal(f"{number + origin}e{power}")

    here = assess(value=value, U=U, mpe=9, rule=rule)
    there = assess(value=moved(value), U=f"{U}e{power}", lower=moved(-9), upper=moved(9), rule=rule)
    for name in ("verdict", "tur", "conformance_probability", "warnings"):
        assert there[name] == here[name]
