"""Pasting into the grid, and typing past its end, in Chromium."""

# ruff: noqa: F811
from playwright.sync_api import expect

from tests.labsite.pages.bench_steps import all_saved, cell, row, type_readings
from tests.labsite.pages.grid_lab import lab, stored  # noqa: F401
from tests.labsite.pages.steps import paste


def test_a_row_whose_nominal_value_is_refused_waits_whole_through_typing_a_reload_and_escape(page, stored):
    paste(cell(page, 0, 0, "nominal"), [["50 g", "50,1", "50,2"], ["1OO", "100,1", "100,2"]])
    expect(row(page, 1)).to_contain_text("waits for its nominal value")
    cell(page, 1, 3).click()
    page.keyboard.type("100.3\n")
    page.reload()
    expect(row(page, 1)).to_contain_text("waits for its nominal value")
    cell(page, 1, 0, "nominal").press("Escape")
    expect(row(page, 1)).to_contain_text("entered for another nominal value")
    page.reload()
    expect(row(page, 1)).to_contain_text("not confirmed")
    assert stored() == {"50": ["50.1", "50.2"], "20": []}


def test_a_mended_nominal_value_brings_its_row_and_the_replaced_points_readings_go(page, stored):
    type_readings(page, cell(page, 0, 1), ["10.1", "10.2", "10.3", "20.1", "20.2"])
    paste(cell(page, 0, 0, "nominal"), [["5O", "50,1"], ["20", "20,5"]])
    expect(row(page, 0)).to_contain_text("waits for its nominal value")
    assert stored()["10"] == ["10.1", "10.2", "10.3"]
    cell(page, 0, 0, "nominal").fill("50")
    page.keyboard.press("Enter")
    all_saved(page)
    assert stored() == {"50": ["50.1"], "20": ["20.5", "20.2"]}


def test_plain_headings_are_left_out_and_any_others_are_read_as_a_files_are(page, stored):
    paste(cell(page, 0, 0, "nominal"), [["Nominal (g)", "Reading 1", "Reading 2"], ["10", "10,1", "10,2"]])
    expect(page.locator("#bench")).to_contain_text("headings were left out: Nominal (g), Reading 1, Reading 2")
    all_saved(page)
    assert stored() == {"10": ["10.1", "10.2"], "20": []}

    paste(cell(page, 1, 1), [["Reading 1 (mg)", "Reading 2 (mg)", "Mean (mg)"], ["20001.2", "20001.4", "20001.3"]])
    expect(page.get_by_role("heading", name="Pasted table.tsv")).to_be_visible()
    assert stored()["20"] == []


def test_a_reading_typed_after_the_last_waits_and_does_not_become_a_point(page, stored):
    cell(page, 1, 3).click()
    page.keyboard.type("20.3\n50.1\n")
    expect(row(page, 2)).to_contain_text("Enter the row's nominal value")
    assert stored() == {"10": [], "20": ["20.3"]}
    type_readings(page, cell(page, 2, 0, "nominal"), ["50", "50.2", "50.3", "100", "100.1"])
    assert stored() == {"10": [], "20": ["20.3"], "50": ["50.1", "50.2", "50.3"], "100": ["100.1"]}


def test_a_pasted_row_that_lacks_its_nominal_value_does_not_land_on_the_point_that_is_there(page, stored):
    paste(cell(page, 0, 0, "nominal"), [["10", "10,1"], ["", "10,2"]])
    expect(row(page, 1)).to_contain_text("waits for its nominal value")
    assert stored() == {"10": ["10.1"], "20": []}
