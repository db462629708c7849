"""The roles above a file's columns, in Chromium."""

# ruff: noqa: F811
from playwright.sync_api import expect

from tests.labsite.pages.accessibility import serious_faults
from tests.labsite.pages.grid_lab import lab, stored  # noqa: F401


def upload(page, load, *pans):
    lines = [f"2026-03-14 09:0{minute},{load},{a},{b},45.{minute}" for minute, (a, b) in enumerate(pans)]
    log = "\n".join(["Time,Set point (g),Channel 1 (g),Channel 2 (g),RH (%)", *lines])
    page.get_by_role("link", name="From a file").click()
    page.locator("main [type=file]").set_input_files(
        {"name": "log.csv", "mimeType": "text/csv", "buffer": log.encode()}
    )
    page.get_by_role("button", name="Preview").click()


def test_a_loggers_file_takes_one_click_and_with_its_profile_the_next_takes_none(page, stored):
    enter = page.get_by_role("button", name="Enter these readings")
    upload(page, 10, ("10.11", "10.21"), ("10.12", "10.22"), ("10.13", "10.23"))
    expect(page.locator("#step")).to_contain_text("may be different channels")
    expect(enter).to_have_count(0)
    role = page.get_by_label("Role of D Channel 2")
    role.focus()
    page.keyboard.press("r")
    expect(page.locator("#outcome")).to_contain_text("10.21")
    expect(page.locator("#outcome")).to_contain_text("3 numbers are left out")
    expect(role).to_be_focused()
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        assert serious_faults(page) == []
    page.reload()
    page.get_by_label("Save these roles as a profile").fill("Load logger")
    page.get_by_role("button", name="Save the profile").click()
    expect(page.locator("main")).to_contain_text("The profile “Load logger” is saved")
    enter.click()

    upload(page, 20, ("20.11", "20.21"), ("20.12", "20.22"), ("20.13", "20.23"))
    expect(page.locator("#step")).to_contain_text("Read with the profile “Load logger”")
    enter.click()
    expect(page.locator("main")).to_contain_text("are entered")
    assert stored() == {"10": ["10.21", "10.22", "10.23"], "20": ["20.21", "20.22", "20.23"]}
