"""A session's page in Chromium, when a second person, a second click or a failing server comes between."""

# ruff: noqa: F811
import re

import pytest
from playwright.sync_api import expect

from tests.bench import plain_text
from tests.labsite.pages import steps
from tests.labsite.pages.bench_steps import all_saved, approve, cell, download_pdf, row, type_readings
from tests.labsite.pages.grid_lab import PASSWORD, lab, stored  # noqa: F401

PASSING = ["10.0010", "10.0012", "10.0011", "20.0020", "20.0022", "20.0021"]


@pytest.fixture
def api(lab):
    return lab[1]


def route_of(page):
    return re.search(r"sessions/\d+/", page.url)[0]


def entries(api, page):
    return [(each["value"], each["entered_by"]) for each in api.get(f"{route_of(page)}readings/")["results"]]


def change_elsewhere(api, page, index, repeat, value):
    seen = api.send("GET", route_of(page))
    reading = {"point": seen.json["sections"][0]["points"][index]["id"], "repeat": repeat, "value": value}
    api.post(f"{route_of(page)}readings/", {"readings": [reading]}, {"If-Match": seen.headers["ETag"]})


def sign_in_beside(page, url, username):
    tab = page.context.new_page()
    steps.sign_in(tab, url, username, PASSWORD)
    return tab


def type_while_signed_out(page):
    page.context.clear_cookies(name="sessionid")
    cell(page, 0, 1).click()
    page.keyboard.type("10.1\n")
    expect(page.locator("#bench")).to_contain_text("sign-in has ended")


def test_waiting_readings_are_refused_under_another_sign_in_and_go_in_when_their_owner_is_back(page, stored, lab, api):
    type_while_signed_out(page)
    tab = sign_in_beside(page, lab[0], "colleague")
    expect(page.locator("#bench")).to_contain_text("someone else is signed in now")
    expect(cell(page, 0, 2)).to_be_disabled()
    assert entries(api, page) == []
    steps.sign_in(tab, lab[0], "admin", PASSWORD)
    all_saved(page)
    expect(cell(page, 0, 2)).to_be_enabled()
    assert entries(api, page) == [("10.1", "admin")]

    # The page's forms work on too, although signing in has replaced their CSRF token.
    page.get_by_role("button", name="Repeat as left").click()
    expect(page.locator("[data-section]")).to_have_count(2)


def test_the_next_person_at_the_computer_neither_sends_nor_destroys_waiting_readings(page, stored, lab, api):
    type_while_signed_out(page)
    page.get_by_role("link", name="Sign in again here").click()
    steps.fill(page, {"Username": "colleague", "Password": PASSWORD})
    steps.press(page, "Sign in", "Submit for review")
    expect(page.locator("#bench")).to_contain_text(re.compile("never saved.*Administrator"))
    expect(cell(page, 0, 1)).to_have_value("")
    type_readings(page, cell(page, 0, 1), ["10.7", "10.8"])
    assert entries(api, page) == [("10.7", "colleague"), ("10.8", "colleague")]

    steps.sign_in(page, lab[0], "admin", PASSWORD)
    page.locator("#waiting-entries a").click()
    expect(row(page, 0)).to_contain_text("Colleague has changed this reading to “10.7”")
    page.get_by_role("button", name="Keep mine").click()
    all_saved(page)
    assert entries(api, page)[2:] == [("10.1", "admin")]


def test_a_form_is_refused_under_the_sign_in_of_someone_who_did_not_open_it(page, stored, lab, api):
    route = route_of(page)
    page.get_by_role("link", name="Conditions and details").click()
    steps.fill(page, {"Temperature in °C": "23"})
    sign_in_beside(page, lab[0], "colleague")
    steps.press(page, "Save", "Colleague is signed in now")
    assert api.get(route)["temperature"] == "20"


def test_a_tab_that_shows_pass_says_that_it_is_behind_and_does_not_submit_a_fail(page, stored, api):
    type_readings(page, cell(page, 0, 1), PASSING)
    expect(page.locator("#standing")).to_contain_text("Pass")
    change_elsewhere(api, page, 0, 1, "10.0900")
    expect(page.locator("#bench")).to_contain_text("This page is behind")
    expect(row(page, 0)).to_contain_text("Pass")
    steps.press(page, "Submit it", "The session was not submitted")
    expect(cell(page, 0, 1)).to_have_value("10.0900")
    assert api.get(route_of(page))["state"] == "draft"


def test_a_tab_that_is_typed_in_catches_up_whole_and_keeps_the_focus(page, stored, api):
    type_readings(page, cell(page, 0, 1), ["10.0010"])
    change_elsewhere(api, page, 0, 1, "10.0900")
    held = []
    page.route(page.url, lambda route: held.append(route))
    with page.expect_request(page.url):
        page.keyboard.type("10.0902\n")
    expect(page.locator("#bench")).to_contain_text("This page is behind")
    expect(cell(page, 0, 1)).to_have_value("10.0010")
    expect(row(page, 0).locator(".figure").first).to_be_empty()
    held[0].continue_()
    expect(page.locator("#bench")).to_contain_text("has caught up")
    expect(cell(page, 0, 1)).to_have_value("10.0900")
    expect(row(page, 0)).to_contain_text("0.0901")
    page.unroute(page.url)
    page.keyboard.type("".join(f"{text}\n" for text in ["10.0901", *PASSING[3:]]))
    steps.press(page, "Submit for review", "is submitted")
    assert stored() == {"10": ["10.0900", "10.0902", "10.0901"], "20": PASSING[3:]}


def test_submit_waits_for_entries_on_their_way_and_is_not_made_stale_by_them(page, stored):
    held = []
    page.route("**/cells/", lambda route: held.append(route), times=1)
    page.get_by_text("Repeatability known from earlier work").click()
    page.get_by_label("Pooled standard deviation").fill("0.0004")
    cell(page, 0, 1).click()
    with page.expect_request("**/cells/"):
        page.keyboard.type("\n".join(PASSING))
    page.get_by_role("button", name="Submit for review").dblclick()
    held[0].continue_()
    expect(page.locator("main")).to_contain_text("is submitted for review")
    expect(page.locator(".notice.bad")).to_have_count(0)
    assert stored() == {"10": PASSING[:3], "20": PASSING[3:]}


def test_a_failing_server_is_told_from_one_that_is_away_and_nothing_is_lost(page, stored):
    answer = {"status": 500, "content_type": "text/html", "body": "<h1>Something went wrong</h1>"}
    page.route("**/cells/", lambda route: route.fulfill(**answer))
    cell(page, 0, 1).click()
    page.keyboard.type("10.1\n")
    expect(page.locator("#bench")).to_contain_text("The server failed")
    answer |= {"status": 507, "body": '<main class="plain"><div class="card"><p>The disk is &lt;full&gt;.</p>'}
    expect(page.locator("#bench")).to_contain_text("The disk is <full>.")
    answer |= {"status": 503, "body": "<h1>503 Service Unavailable</h1><p>nginx</p>"}
    expect(page.locator("#bench")).to_contain_text("cannot be reached")
    answer |= {"content_type": "application/problem+json", "body": '{"detail": "No room is left."}'}
    expect(page.locator("#bench")).to_contain_text("No room is left.")
    page.unroute("**/cells/")
    all_saved(page)
    expect(page.locator("#bench")).to_be_hidden()
    assert stored()["10"] == ["10.1"]


def test_a_chart_whose_request_was_lost_is_marked_until_it_is_loaded_again(page, stored):
    type_readings(page, cell(page, 0, 1), PASSING[:3])
    expect(page.locator("svg.chart")).to_be_visible()
    page.route("**/analysis/", lambda route: route.abort())
    type_readings(page, cell(page, 1, 1), PASSING[3:])
    expect(page.get_by_text("Out of date")).to_be_visible()
    expect(page.locator("[data-analysis] figure")).to_have_css("opacity", "0.4")
    page.unroute("**/analysis/")
    expect(page.get_by_text("Out of date")).to_be_hidden()
    expect(page.locator("[data-analysis] figure")).to_have_css("opacity", "1")


def test_on_a_phone_a_chart_fits_the_screen_with_text_that_can_be_read(page, stored):
    type_readings(page, cell(page, 0, 1), PASSING)
    page.set_viewport_size({"width": 360, "height": 740})
    page.wait_for_function("() => document.cookie.includes('screen=narrow')")
    page.reload()
    chart = page.locator("svg.chart").bounding_box()
    assert chart["x"] + chart["width"] <= 360
    sizes = "texts => texts.map(text => parseFloat(getComputedStyle(text).fontSize) * text.ownerSVGElement.getCTM().a)"
    assert min(page.locator("svg.chart text").evaluate_all(sizes)) >= 10


def test_at_1280_px_the_review_shows_the_mpe_beside_seven_readings(page, stored, lab):
    steps.paste(cell(page, 0, 1), [["10.0010"] * 7, ["20.0020"] * 7])
    steps.press(page, "Submit for review", "is submitted")
    page.set_viewport_size({"width": 1280, "height": 2000})
    page.get_by_role("link", name="Review", exact=True).last.click()
    expect(page.get_by_role("columnheader", name="MPE")).to_be_in_viewport(ratio=1)


def test_clearing_a_nominal_value_leads_to_removing_the_point(page, stored):
    cell(page, 1, 0, "nominal").fill("")
    page.keyboard.press("Enter")
    steps.press(page, "Remove or skip the point", "Skip the point")
    steps.press(page, "Skip or remove", "Submit for review")
    expect(page.locator("#bench")).to_be_hidden()
    assert stored() == {"10": []}


def test_a_technician_amends_a_reading_with_a_reason_and_a_qa_manager_issues_the_new_certificate(
    page, stored, lab, api, pdf_text
):
    url, route = lab[0], route_of(page)
    type_readings(page, cell(page, 0, 1), PASSING)
    steps.press(page, "Submit for review", "is submitted")
    steps.sign_in(page, url, "qa", PASSWORD)
    approve(page, url, PASSWORD, route.split("/")[1])
    first = page.url

    steps.sign_in(page, url, "technician", PASSWORD)
    page.goto(first)
    page.get_by_role("link", name="Amend").click()
    page.get_by_label("A reading, a condition").check()
    steps.fill(page, {"Why": "A reading was mistyped"})
    steps.press(page, "Start the amendment", "Make the change")
    amendment = route_of(page)
    cell(page, 0, 1).fill("10.0040")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Give the reason").click()
    expect(cell(page, 0, 1)).to_have_value("10.0040")
    assert ("10.0040", "technician") not in entries(api, page)
    page.keyboard.type("The notebook has a 4\n")
    all_saved(page)
    page.get_by_label("Reason for the changes").fill("")
    page.get_by_text("Repeatability known from earlier work").click()
    page.get_by_label("Pooled standard deviation").fill("0.0006")
    page.keyboard.press("Enter")
    page.locator("form[data-entries]").get_by_role("button", name="Give the reason").click()
    page.keyboard.type("Known from the balance's log\n")
    steps.press(page, "Submit for review", "is submitted")

    steps.sign_in(page, url, "qa", PASSWORD)
    page.goto(f"{url}/{amendment.replace('sessions', 'review')}")
    changes = page.locator("#changes tbody tr")
    expect(changes.nth(0).locator("td")).to_contain_text(["10.0010", "10.0040", "technician", "The notebook has a 4"])
    expect(changes.nth(1).locator("td")).to_contain_text(["—", "0.0006", "technician", "Known from the balance's log"])
    approve(page, url, PASSWORD, amendment.split("/")[1])
    text = plain_text(pdf_text(download_pdf(page)))
    assert "A reading was mistyped" in text
    # The mean of 10.0040, 10.0012 and 10.0011 is 10.00210, and U = 2·√(0.0006²/3 + 0.0001² + 0.0001²/12) = 0.00072.
    assert re.search(r"10\.00210 \+?0\.00210 (\S+ )?± 0\.00072", text), text


@pytest.mark.parametrize(
    ("link", "typed", "button", "points"),
    [
        (None, {}, "Repeat as left", [["10", "20"], ["10", "20"]]),
        ("Add points", {"Nominal values": "50 100"}, "Add", [["10", "20", "50", "100"]]),
    ],
)
def test_a_step_that_is_sent_twice_adds_once(page, stored, api, link, typed, button, points):
    route = route_of(page)
    if link:
        page.get_by_role("link", name=link).click()
    steps.fill(page, typed)
    press_twice(page, button)
    assert [[point["nominal"] for point in each["points"]] for each in api.get(route)["sections"]] == points


def test_a_plan_that_is_sent_twice_opens_one_session(page, stored, lab, api):
    last = int(route_of(page).split("/")[1])
    page.goto(f"{lab[0]}/sessions/new/plan/?instrument={lab[2]['instrument']}")
    page.locator("[data-reshapes]").select_option(label=page.locator("option", has_text="(direct v1)").inner_text())
    expect(page.get_by_label("Standard", exact=True)).to_contain_text("Weights")
    press_twice(page, "Open the session")
    assert [api.send("GET", f"sessions/{last + more}/").status for more in (1, 2)] == [200, 404]


def test_a_file_that_is_sent_twice_appends_its_readings_once(page, stored):
    type_readings(page, cell(page, 0, 1), PASSING[:3])
    page.get_by_role("link", name="From a file").click()
    file = {"name": "more.csv", "mimeType": "text/csv", "buffer": b"Nominal,Reading\n10,10.0013\n"}
    page.get_by_label("File", exact=True).set_input_files(file)
    steps.press(page, "Preview", "Nothing is entered until")
    page.goto(f"{page.url}?existing=append")
    press_twice(page, "Enter these readings")
    assert stored()["10"] == [*PASSING[:3], "10.0013"]


def press_twice(page, button):
    """The form reaches the server twice, as after a reload or a slow double click."""

    def twice(route):
        if route.request.method == "POST" and route.request.is_navigation_request():
            assert route.fetch(max_redirects=0).status == 302
        route.continue_()

    page.route("**/sessions/**", twice)
    steps.press(page, button, "counted once")
