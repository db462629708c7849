from playwright.sync_api import expect

from tests.labsite.pages import steps
from tests.labsite.pages.accessibility import OF_THE_LOOK, serious_faults

FILE = "Stamp;Maker;Model;Customer;Due\n007;Acme;M1;Mill Works;03/04/2020\n008;Acme;M1;Forge;04/05/2020\n"


def faults_in_light_and_dark(page):
    page.emulate_media(color_scheme="light")
    faults = serious_faults(page)
    page.emulate_media(color_scheme="dark")
    return faults + serious_faults(page, OF_THE_LOOK)


def test_a_lab_imports_its_instruments_and_then_finds_sorts_and_attaches(live_site, page, password):
    steps.set_up_lab(page, live_site.setup_url, password)
    page.goto(f"{live_site.url}/instruments/")
    page.locator("main").get_by_role("link", name="Import", exact=True).first.click()
    page.get_by_label("File").set_input_files({"name": "old.csv", "mimeType": "text/csv", "buffer": FILE.encode()})
    steps.press(page, "Check the file", "No column was found")
    steps.fill(page, {"Serial number": "A · Stamp"})
    steps.press(page, "Check again", "more than one date")
    steps.press(page, "Month first: 2020-03-04", "What the import will do")
    assert faults_in_light_and_dark(page) == []
    steps.press(page, "Import", "The file is imported")

    page.get_by_role("link", name="See the instruments").click()
    page.get_by_role("link", name="Owner").click()
    expect(page.locator("tbody tr").first).to_contain_text("008")
    page.goto(live_site.url)
    expect(page.locator("main")).to_contain_text("Overdue since 2020-03-04")
    page.keyboard.type("/07")
    expect(page.locator("#suggestions a")).to_have_count(1)
    assert faults_in_light_and_dark(page) == []
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text("Acme M1, 007")

    page.get_by_role("link", name="Attach files").click()
    page.get_by_label("Files").set_input_files(
        {"name": "dial.jpg", "mimeType": "image/jpeg", "buffer": b"\xff\xd8\xff"}
    )
    steps.press(page, "Attach", "Staff only")
    steps.press(page, "Share", "Customer sees it")
