"""The calculators that are one form each. Expected figures are published, or worked out beside the assertion."""

import html
import re

import pytest

from labsite.pages.calculator.conformity import ConformitySheet
from labsite.pages.calculator.curve import CurveSheet
from labsite.pages.calculator.usage import UsageSheet
from labsite.pages.calculator.whole_range import RangeSheet

SHEETS = (CurveSheet, ConformitySheet, UsageSheet, RangeSheet)
LINE = "1 3.2\n2 4.3\n3 7.6\n4 8.6\n5 11.7\n6 12.8"


def filled(sheet, typed):
    return {name: field.initial or "" for name, field in sheet.base_fields.items()} | typed


def text_of(response):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", response.text)).replace("−", "-").split())


@pytest.fixture
def shown(client, customer_user):
    client.force_login(customer_user)

    def post(sheet, **typed):
        response = client.post(f"/calculator/{sheet.kind}/", filled(sheet, typed))
        assert response.context["form"].errors == {}
        return text_of(response)

    return post


@pytest.mark.parametrize("sheet", SHEETS)
def test_a_calculator_opens_empty_and_its_example_has_a_result(client, technician, sheet):
    client.force_login(technician)
    assert client.get(f"/calculator/{sheet.kind}/").context["calculated"] is None
    assert client.get(f"/calculator/{sheet.kind}/?example").context["calculated"]


def test_the_thermometer_of_gum_h3_is_pasted_with_headings_and_decimal_commas(shown):
    points = "t\tb\r\n" + CurveSheet.example["points"].replace(".", ",").replace(" ", "\t")
    text = shown(CurveSheet, points=points, at="10")
    assert "10 -0.1494 0.0041" in text
    assert "Outside the range" in text


def test_the_line_of_iso_28037_clause_7_has_uncertainty_in_x_and_y(shown):
    rows = "1.2 3.4 0.2 0.2;1.9 4.4 0.2 0.2;2.9 7.2 0.2 0.2;4.0 8.5 0.4 0.2;4.7 10.8 0.4 0.2;5.9 13.5 0.4 0.2"
    text = shown(CurveSheet, points=rows.replace(";", "\n"), method="wtls")
    assert re.search(r"a0 0\.578[78]\d* 0\.476 .* a1 2\.159[67]\d* 0\.136 ", text)
    assert "χ² 2.74" in text


def test_one_variance_is_an_error_that_all_points_share(shown):
    text = shown(CurveSheet, points="0 0\n1 2\n2 4", covariance="0.09", at="1", inverse_at="3")
    assert "1 2.00 0.30" in text
    assert "3 1.50 0.15" in text


def test_the_resistors_of_jcgm_106_have_their_global_risks(shown):
    limits = {"limits": "own", "lower": "1499.8", "upper": "1500.2", "accept_from": "1499.82", "accept_to": "1500.18"}
    process = {"population": "normal", "mean": "1500", "sd": "0.12"}
    text = shown(ConformitySheet, value="1500.19", U="0.08", rule="own", **limits, **process)
    assert "Fail" in text
    assert "Values that pass 1499.8200 … 1500.1800" in text
    assert re.search(r"false accept 0\.98\d % Global false reject 6\.9\d %", text)


def test_a_field_that_the_chosen_rule_hides_is_not_read(shown):
    text = shown(ConformitySheet, value="0.3", U="0.1", mpe="0.3", rule="verification", r="?", lower="?", sd="?")
    assert "Result Pass" in text
    assert "Conformance probability 50.0 %" in text


def test_korolyovas_forms_of_uncertainty_in_use_stand_side_by_side(shown):
    # Δ = 3, S_r² = 2 and v = 1 + 2·(1/2 + 1) = 4; about the reference, (2² + 4²)/2 = 10.
    text = shown(UsageSheet, given="readings", readings="12 14", reference="10", u_reference="1")
    assert re.search(r"Corrected 4\.0 .*\) 7\.2 .* added 7\.0 .* reference value 6\.6 ", text)


def test_a_makers_limit_of_repeatability_joins_the_statements_of_a_range(shown):
    # u = √(0.03² + 0.04²) = 0.05, so eq. 11 gives 0.1 + 0.12, and eq. 10 gives 2·0.13.
    text = shown(RangeSheet, points="10;0.05;0.03\n20;-0.12;0.03", repeatability_sd="0.04")
    assert "U = 0.26 Covers" in text
    assert "U = 0.22 Recommended" in text


@pytest.mark.parametrize(
    ("sheet", "typed", "field", "message"),
    [
        (CurveSheet, {"points": LINE, "method": "wls"}, "points", "x, y, u(y)"),
        (CurveSheet, {"points": "1 2\n2 3 4\n3 4"}, "points", "Row 2"),
        (CurveSheet, {"points": "1\t\t2\n2\t1\t3"}, "points", "Row 1"),
        (CurveSheet, {"points": "1,000 2\n2,000 3\n3,000 4"}, "points", "two ways"),
        (CurveSheet, {"points": "1 2 1\n2 3 0\n3 4 1", "method": "wls"}, "points", "Row 2"),
        (CurveSheet, {"points": LINE, "degree": "5"}, "degree", "7 points"),
        (CurveSheet, {"points": LINE, "covariance": "1 0\n0 1"}, "covariance", "each point"),
        (RangeSheet, {"points": "1 0.1 0.1\n2 0.1 0"}, "points", "Row 2"),
        (ConformitySheet, {"value": "0", "U": "1", "mpe": "3", "rule": "own", "accept_to": "2"}, "accept_from", "side"),
        (UsageSheet, {"u_reference": "1", "deviation": "1", "repeatability_sd": "1", "n": "0"}, "n", "at least 1"),
    ],
)
def test_a_fault_is_shown_at_its_field(sheet, typed, field, message):
    form = sheet(filled(sheet, typed))
    assert form.calculated() is None
    assert message in form.errors[field][0]


@pytest.mark.parametrize("sheet", SHEETS)
def test_no_text_in_any_field_crashes_a_calculator(sheet, monkeypatch):
    monkeypatch.setattr(f"{sheet.__module__}.as_svg", lambda *_: "", raising=False)
    for name in sheet.base_fields.keys() - {"through_origin"}:
        for junk in ("x", ";", "\x1c", "²", "1e999", "9" * 500, "1\x002"):
            form = sheet(filled(sheet, {**sheet.example, name: junk}))
            assert bool(form.calculated()) != bool(form.errors), (name, junk)
