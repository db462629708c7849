"""The readings grid in Chromium, against a real server."""

# ruff: noqa: F811
import pytest
from playwright.sync_api import expect

from tests.labsite.pages import steps
from tests.labsite.pages.bench_steps import all_saved, cell, row, type_readings
from tests.labsite.pages.grid_lab import PASSWORD, lab, stored  # noqa: F401


def test_fast_typing_along_the_rows_loses_nothing_and_keeps_the_focus(page, stored):
    type_readings(page, cell(page, 0, 1), ["10,0012", "S S   10.0014 g", "10.0010 g", "20.0020", "20.0022"])
    expect(cell(page, 1, 3)).to_be_focused()
    assert stored() == {"10": ["10.0012", "10.0014", "10.0010"], "20": ["20.0020", "20.0022"]}
    expect(row(page, 0).locator(".figure")).to_contain_text(["0.00120", "±", "Pass"])
    expect(page.locator("svg.chart")).to_be_visible()
    expect(cell(page, 1, 3)).to_be_focused()


def test_a_new_session_is_typed_into_at_once_but_not_while_nothing_would_save_it(page, stored):
    expect(cell(page, 0, 1)).to_be_focused()
    page.route("**/grid/outbox*.js", lambda route: route.abort())
    page.reload()
    expect(cell(page, 0, 1)).to_be_disabled()
    expect(page.locator("#saving")).not_to_contain_text("saved")


def test_enter_can_go_down_the_run_and_arrows_and_tab_move_too(page, stored):
    page.get_by_label("Enter moves").select_option("run")
    type_readings(page, cell(page, 0, 1), ["10.1", "20.1", "10.2"])
    assert stored() == {"10": ["10.1", "10.2"], "20": ["20.1"]}
    for key, (index, repeat) in [
        ("ArrowUp", (0, 2)),
        ("ArrowLeft", (0, 1)),
        ("Tab", (0, 2)),
        ("ArrowRight", (0, 3)),
        ("Tab", (1, 1)),
    ]:
        page.keyboard.press(key)
        expect(cell(page, index, repeat)).to_be_focused()


def test_a_pasted_block_grows_the_grid_in_both_directions(page, stored):
    block = [["20", "20,1", "20,2", "20,3", "20,4"], ["50", "50,1", "50,2", "50,3", "50,4"]]
    steps.paste(cell(page, 1, 0, "nominal"), block)
    all_saved(page)
    expected = {"10": [], "20": ["20.1", "20.2", "20.3", "20.4"], "50": ["50.1", "50.2", "50.3", "50.4"]}
    assert stored() == expected

    steps.paste(cell(page, 2, 1), [["50.1"], ["100.1"]])
    expect(row(page, 3)).to_contain_text("Enter the row's nominal value")
    type_readings(page, cell(page, 3, 0, "nominal"), ["100"])
    assert stored() == expected | {"100": ["100.1"]}


def test_a_non_number_is_explained_at_its_cell_stays_there_and_holds_back_submission(page, stored):
    cell(page, 0, 1).click()
    page.keyboard.type("1O.1\n10.2\n")
    expect(row(page, 0)).to_contain_text("“1O.1” is not a number")
    page.reload()
    expect(cell(page, 0, 1)).to_have_value("1O.1")
    expect(cell(page, 0, 1)).to_have_attribute("aria-invalid", "true")
    steps.press(page, "Submit for review", "Some cells are not saved")
    page.keyboard.press("Escape")
    all_saved(page)
    assert stored() == {"10": ["10.2"], "20": []}


def test_readings_typed_while_the_network_is_down_survive_a_reload_and_are_sent_later(page, stored):
    page.route("**/cells/", lambda route: route.abort())
    cell(page, 0, 1).click()
    page.keyboard.type("10.1\n10.2\n10.3")
    expect(page.locator("#bench")).to_contain_text("cannot be reached")
    page.reload()
    expect(cell(page, 0, 3)).to_have_value("10.3")
    expect(page.locator("[data-state=unsaved]")).to_have_count(2)
    assert stored() == {"10": [], "20": []}
    page.unroute("**/cells/")
    expect(page.locator("[data-state=unsaved]")).to_have_count(0)
    expect(row(page, 0)).to_contain_text("was not confirmed")
    assert stored() == {"10": ["10.1", "10.2"], "20": []}
    cell(page, 0, 3).press("Enter")
    all_saved(page)
    assert stored() == {"10": ["10.1", "10.2", "10.3"], "20": []}


def test_readings_typed_after_the_sign_in_has_ended_are_sent_after_the_next(page, stored, lab):
    page.context.clear_cookies(name="sessionid")
    cell(page, 0, 1).click()
    page.keyboard.type("10.1\n")
    expect(page.locator("#bench")).to_contain_text("sign-in has ended")
    steps.sign_in(page.context.new_page(), lab[0], "admin", PASSWORD)
    all_saved(page)
    assert stored()["10"] == ["10.1"]


@pytest.mark.parametrize(("choice", "kept"), [("Keep mine", "10.2"), ("Take theirs", "10.1"), ("Escape", "10.1")])
def test_two_tabs_on_one_reading_get_a_conflict_to_settle(page, stored, choice, kept):
    other = page.context.new_page()
    other.goto(page.url)
    type_readings(other, cell(other, 0, 1), ["10.1"])
    cell(page, 0, 1).click()
    page.keyboard.type("10.2\n")
    expect(row(page, 0)).to_contain_text("has changed this reading to “10.1”")
    assert stored()["10"] == ["10.1"]
    if choice == "Escape":
        cell(page, 0, 1).press(choice)
    else:
        page.get_by_role("button", name=choice).click()
    all_saved(page)
    expect(cell(page, 0, 1)).to_have_value(kept)
    assert stored()["10"] == [kept]


def test_a_blunder_is_flagged_and_is_excluded_only_with_a_reason(page, stored):
    type_readings(page, cell(page, 0, 1), ["10.0012", "100.014", "10.0010"])
    expect(row(page, 0)).to_contain_text("decimal mark seems to have slipped")
    cell(page, 0, 2).click()
    expect(page.locator("[data-budget]")).to_contain_text("Budget at 10 g")
    page.get_by_role("link", name="History, exclude, skip").click()
    page.get_by_label("Indication 2: 100.014").check()
    steps.press(page, "Save exclusions", "Say why")
    page.locator("[name=exclude-reason]").fill("Slipped mark")
    steps.press(page, "Save exclusions", "0.00110")
    assert stored()["10"] == ["10.0012", "100.014", "10.0010"]


def test_a_pooled_deviation_saves_itself_and_the_row_follows(page, stored):
    type_readings(page, cell(page, 0, 1), ["10.0012"])
    page.get_by_text("Repeatability known from earlier work").click()
    page.get_by_label("Pooled standard deviation").fill("-1")
    page.keyboard.press("Enter")
    expect(page.locator("form[data-entries]")).to_contain_text("must be above zero")
    page.get_by_label("Pooled standard deviation").fill("0.0004")
    page.keyboard.press("Enter")
    # 2·√(0.0004² + 0.0001² + 0.0001²/12)
    expect(row(page, 0)).to_contain_text("± 0.00083")
    all_saved(page)


@pytest.mark.parametrize(("choice", "kept"), [("Keep mine", "0.0005"), ("Take theirs", "0.0004")])
def test_two_tabs_on_one_pooled_deviation_get_a_conflict_to_settle(page, stored, choice, kept):
    other = page.context.new_page()
    other.goto(page.url)
    for tab, texts in ((other, ["0,0003", "0.0004"]), (page, ["0.0005"])):
        tab.get_by_text("Repeatability known from earlier work").click()
        for text in texts:
            tab.get_by_label("Pooled standard deviation").fill(text)
            tab.keyboard.press("Enter")
        all_saved(other)
    expect(page.locator("form[data-entries]")).to_contain_text("to “0.0004” meanwhile")
    page.get_by_role("button", name=choice).click()
    all_saved(page)
    other.reload()
    for tab in (page, other):
        expect(tab.get_by_label("Pooled standard deviation")).to_have_value(kept)


def test_a_reading_is_not_stored_under_a_nominal_value_that_another_tab_has_changed(page, stored):
    other = page.context.new_page()
    other.goto(page.url)
    cell(other, 0, 0, "nominal").fill("50")
    other.keyboard.press("Enter")
    expect(cell(other, 0, 0, "nominal")).not_to_have_attribute("data-state", "unsaved")
    cell(page, 0, 1).click()
    page.keyboard.type("10.1\n")
    expect(row(page, 0)).to_contain_text("nominal value to 50")
    page.reload()
    expect(row(page, 0)).to_contain_text("was not confirmed")
    assert stored() == {"50": [], "20": []}


def test_two_tabs_that_were_offline_on_one_cell_both_leave_their_text(page, stored):
    other = page.context.new_page()
    other.goto(page.url)
    page.context.route("**/cells/", lambda route: route.abort())
    for tab, text in ((other, "10.1"), (page, "10.2")):
        cell(tab, 0, 1).click()
        tab.keyboard.type(f"{text}\n")
    other.close()
    page.reload()
    page.context.unroute("**/cells/")
    all_saved(page)
    expect(page.locator("#bench")).to_contain_text("10.1")
    assert stored()["10"] == ["10.2"]


def test_empty_cells_in_a_pasted_block_clear_what_they_land_on(page, stored):
    type_readings(page, cell(page, 0, 1), ["10.1", "10.2", "10.3"])
    steps.paste(cell(page, 0, 1), [["10.5", "", "", ""]])
    all_saved(page)
    assert [text for text in stored()["10"] if text] == ["10.5"]
