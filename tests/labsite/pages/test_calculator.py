import html
import json
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import metrology
from labsite.pages.calculator.budget_examples import OFFERED
from labsite.pages.calculator.budget_forms import MOST_CORRELATIONS, MOST_INPUTS, Sheet
from metrology.validation import EXAMPLES

URL = "/calculator/"
X = {"name": "x", "value": "10", "size": "0.1"}


@pytest.fixture
def send(client, technician):
    client.force_login(technician)

    def post(inputs=(X,), correlations=(), action="calculate", **fields):
        data = Sheet.of({"model": "x", **fields}, list(inputs), list(correlations)).budget.data
        response = client.post(URL, {**data, "action": action})
        assert response.status_code == 200
        return response

    return post


def errors(response):
    forms = response.context["sheet"].forms
    return {form.add_prefix(name): " ".join(said) for form in forms for name, said in form.errors.items()}


def stated(response):
    assert errors(response) == {}
    result = response.context["result"]
    return f"{result['value']} ± {result['U']} {result['unit']}".strip()


def test_the_calculator_needs_a_sign_in_and_any_will_do(client, customer_user):
    assert client.get(URL).status_code == 302
    client.force_login(customer_user)
    assert client.get(URL).status_code == 200
    assert client.get(URL, {"example": "none"}).status_code == 404


# The GUM prints U = 93 nm, from a rounded u. The torque is 49.22 − 10·9.8123·0.50002, with u = 0.0490 and ν = 11.
RESULTS = {
    "gum-h1": "50000838 ± 92 nm",
    "gum-h2-r": "127.73 ± 0.14 Ω",
    "jcgm101-9-3-mass": "1.23 ± 0.11 mg",
    "ea402-s4-gauge-block-second-order": "49999926 ± 69 nm",
    "ea402-s10-calliper-dominant": "100 ± 59 µm",
    "torque": "0.16 ± 0.11 N·m",
}


@pytest.mark.parametrize("key", OFFERED)
def test_an_example_opens_with_its_result(client, qa, key):
    client.force_login(qa)
    assert stated(client.get(URL, {"example": key})) == RESULTS[key]


@pytest.mark.parametrize(
    ("row", "u"),
    [
        ({"given": "readings", "readings": "9.9, 10.0;10,1"}, "0.0577"),
        ({"given": "readings", "readings": "9.9,10.1\r\n10.0", "pooled_sd": "0.3", "dof": "20"}, "0.173"),
        ({"given": "u", "size": "0,25", "dof": "∞"}, "0.250"),
        ({"given": "t", "dof": "5"}, "0.100"),
        ({"given": "U", "k": "2.5"}, "0.0400"),
        ({"given": "rectangular"}, "0.0577"),
        ({"given": "triangular"}, "0.0408"),
        ({"given": "arcsine"}, "0.0707"),
        ({"given": "trapezoidal", "beta": "0.5"}, "0.0456"),
        ({"given": "resolution", "dof": "left from another form"}, "0.0289"),
        ({"given": "new"}, "0.0680"),
        ({"given": "in_service"}, "0.0913"),
        ({"given": "exact"}, "0"),
        ({"size": "6.6e-42"}, "6.60 × 10⁻⁴²"),
    ],
)
def test_an_input_can_be_given_in_every_form(send, row, u):
    assert send([X | row]).context["result"]["u"] == u


def test_units_are_converted_and_a_temperature_is_not_a_difference(send):
    inputs = [
        {"name": "x", "given": "exact", "value": "32.5", "unit": "degF"},
        {"name": "ref", "value": "0", "size": "0.05", "unit": "°C"},
    ]
    assert stated(send(inputs, model="x - ref", unit="°F", difference="on", method="fixed")) == "0.50 ± 0.18 °F"
    assert "is not a temperature" in errors(send(inputs, model="x - ref", unit="°F"))["model"]


def test_paired_readings_show_what_their_correlation_takes_away(send):
    inputs = [
        {"name": "a", "given": "readings", "readings": "1 2 3"},
        {"name": "b", "given": "readings", "readings": "0 2 4"},
    ]
    result = send(inputs, model="a - b", paired="a, b").context["result"]
    assert (result["u"], [row["share"] for row in result["rows"]]) == ("0.577", ["100.0", "400.0", "-400.0"])


def test_the_result_is_rounded_as_a_certificate_rounds_it(send):
    inputs = [X | {"value": "10000000.00000000125", "size": "0.0000000111"}]
    assert stated(send(inputs, method="fixed")) == "10000000.000000001 ± 0.000000022"
    assert stated(send(inputs, method="fixed", rounding="up")) == "10000000.000000001 ± 0.000000023"


@pytest.mark.parametrize(
    ("row", "fields", "where", "said"),
    [
        ({"size": "-1"}, {}, "i1-size", "negative"),
        ({"value": "1,000"}, {}, "i1-value", "two ways"),
        ({"value": ""}, {}, "i1-value", "Fill this in"),
        ({"value": "1\0"}, {}, "i1-value", "Null"),
        ({"given": "readings", "readings": "1 two"}, {}, "i1-readings", "“two”"),
        ({"given": "readings", "readings": "1"}, {}, "i1-readings", "pooled"),
        ({"given": "t"}, {}, "i1-dof", "degrees of freedom"),
        ({"given": "other"}, {}, "i1-given", "valid choice"),
        ({"unit": "mmm"}, {}, "i1-unit", "did you mean"),
        ({"unit": "kg"}, {"unit": "mm"}, "model", "mass"),
        ({}, {"model": "x +<b>"}, "model", "not arithmetic"),
        ({}, {"p": "0.95"}, "p", "percentage"),
        ({}, {"method": "fixed", "k": "0"}, "k", "above zero"),
        ({}, {"paired": "x, y"}, "paired", "readings"),
        ({}, {"trials": "100000", "seed": "x"}, "seed", "whole number"),
    ],
)
def test_a_refusal_stands_at_its_field_and_everything_typed_stays(send, row, fields, where, said):
    response = send([{}, X | row], **fields)
    assert list(errors(response)) == [where]
    assert said in errors(response)[where]
    page = response.content.decode()
    assert html.escape(errors(response)[where]) in page
    assert all(html.escape(text) in page for text in (*fields.values(), *row.values()) if text != "other")
    assert not response.context["result"]


def test_a_wrong_correlation_is_marked_in_its_row(send):
    rows = [{"r": ""}, {"a": "x", "b": "y", "r": "1.5"}]
    assert list(errors(send([X, X | {"name": "y"}], rows))) == ["c1-r"]


@pytest.mark.parametrize("size", ["0", "1e-300", "1e-20", "1e300"])
@pytest.mark.parametrize("model", ["x", "x**2", "1"])
def test_extreme_budgets_give_a_result_or_a_refusal(send, size, model):
    response = send([X | {"value": "0", "size": size}], model=model, trials="100000", unit="$<b>\x01")
    assert bool(response.context["result"]) != bool(errors(response))
    assert b"<b>" not in response.content


def test_a_full_page_is_accepted_and_takes_no_more_rows(send):
    full = {"readings": "", "pooled_sd": "", "beta": "", "dof": "", "unit": "", "difference": "on"}
    inputs = [X | full | {"name": f"x{place}"} for place in range(MOST_INPUTS)]
    response = send(inputs, [{"a": "", "b": "", "r": ""}] * MOST_CORRELATIONS, action="add-input")
    assert len(response.context["sheet"].inputs) == MOST_INPUTS


@pytest.mark.parametrize("example", [each for each in EXAMPLES if each.kind == "budget"], ids=lambda each: each.key)
def test_a_saved_request_opens_and_the_json_shown_gives_the_same_answer(send, example):
    response = send(action="open", document=json.dumps(example.request))
    if example.expected[0].path == "refusal":
        assert errors(response)
        return
    shown = json.loads(html.unescape(re.search(r'<pre id="request">(.*?)</pre>', response.text, re.S)[1]))
    again, original = metrology.compute("budget", shown), metrology.compute("budget", example.request)
    assert again["U"] == pytest.approx(original["U"], rel=1e-6)


@pytest.mark.parametrize("document", ["", "[", "[]", '{"model": "x", "inputs": [{"name": "x", "value": [1], "u": 1}]}'])
def test_what_cannot_be_opened_leaves_the_page_as_it_was(send, document):
    response = send(action="open", document=document)
    assert list(errors(response)) == ["document"]
    assert response.context["sheet"].inputs[0].typed()["value"] == "10"


def test_a_budget_is_typed_mended_and_simulated_in_the_browser(live_site, page, password):
    page.goto(live_site.setup_url)
    typed = {"lab-name": "Lab", "lab-address": "Here", "name": "Admin", "username": "admin"}
    for name, text in {**typed, "password": password, "again": password}.items():
        page.fill(f"[name={name}]", text)
    page.get_by_role("button", name="Set up the lab").click()
    page.get_by_role("link", name="Calculator").click()
    page.get_by_label("Model").fill("x - ref")
    page.get_by_role("button", name="Take the names from the model").click()
    first, second = (page.get_by_role("group", name=f"Input {number}") for number in (1, 2))
    expect(second.get_by_label("Name")).to_have_value("ref")
    first.get_by_label("Given as").select_option("readings")
    expect(first.get_by_label("Estimate")).to_be_hidden()
    first.get_by_role("textbox", name="Readings").fill("10.1 10.2 10.3")
    second.get_by_label("Given as").select_option("rectangular")
    second.get_by_label("Estimate").fill("10")
    second.get_by_label("Half-width").fill("-0.1")
    page.get_by_role("button", name="Add an input").click()
    page.get_by_role("group", name="Input 3").get_by_role("button", name="Remove").click()
    expect(page.get_by_role("group", name="Input 3")).to_have_count(0)
    page.get_by_label("Monte Carlo (JCGM 101)").select_option("100000")
    second.get_by_label("Half-width").press("Enter")

    expect(second).to_contain_text("negative")
    expect(second.get_by_label("Half-width")).to_be_focused()
    second.get_by_label("Half-width").fill("0.1")
    page.get_by_role("button", name="Calculate").click()
    # u² = 0.01/3 + 0.01/3 and ν = 8, so U = 2.366 × 0.0816.
    expect(page.locator(".headline")).to_have_text("0.20 ± 0.19")
    expect(page.locator(".headline")).to_be_in_viewport()
    expect(page.locator("#result svg.chart")).to_have_count(2)
    assert Axe().run(page).generate_snapshot() == ""

    second.get_by_label("Estimate").fill("11")
    expect(page.get_by_text("The inputs have changed")).to_be_visible()
