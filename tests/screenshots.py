"""The manual's pictures, from the demo."""

import re
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.labsite.pages.bench_steps import all_saved, cell, row
from tests.labsite.pages.steps import paste, sign_in
from tests.live import Site

IMAGES = Path(__file__).parent.parent / "docs" / "images"
BATH = {
    2: ("50.07 50.04 50.06 50.08 50.05", "50.031 49.995 50.022 50.037 50.004"),
    3: ("99.93 99.97 99.95 99.91 99.96", "100.012 100.046 100.035 99.988 100.041"),
}
READINGS = "Calliper 00512;;\nNominal (mm);Reading;Remark\n20;20,00;\n50;50,00;\n100;100,05;again\n120;120,05;\n"


def take(page, site):
    def become(username):
        sign_in(page, site.url, username, re.search(rf"^  {username} +(\S+)", site.output, re.MULTILINE)[1])

    def visit(address, text):
        page.goto(f"{site.url}{address}")
        page.get_by_role("row").filter(has_text=text).get_by_role("link").first.click()

    def save(name, shown, height=900):
        page.set_viewport_size({"width": 1440, "height": height})
        page.locator(shown).first.wait_for()
        page.wait_for_load_state("networkidle")
        page.mouse.move(0, 0)
        page.evaluate("scrollTo(0, 0)")
        page.screenshot(path=IMAGES / f"{name}.png")

    page.set_default_timeout(120_000)
    become("technician")
    visit("/sessions/?state=draft", "T7790")
    page.locator("table.budget").wait_for()
    for index, series in BATH.items():
        paste(cell(page, index, 1), [texts.split() for texts in series])
        row(page, index).locator(".verdict").wait_for()
    all_saved(page)
    page.reload()
    save("session", "table.budget", 1300)
    visit("/sessions/?state=draft", "00512")
    page.get_by_role("link", name="From a file").click()
    page.locator("main [type=file]").set_input_files(
        {"name": "calliper.csv", "mimeType": "text/csv", "buffer": READINGS.encode()}
    )
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("link", name="Replace them").click()
    save("readings-file", "text=What will be entered")

    become("qa")
    page.goto(site.url)
    save("home", "text=Instruments that fall due")
    visit("/review/", "A0093")
    save("review", "#findings button:enabled", 1080)
    visit("/incidents/", "N-1")
    save("incident", "tr.bad")
    visit("/procedures/", "Callipers")
    page.get_by_role("link", name="Copy").click()
    save("procedure-editor", "#trial table", 1080)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        site = Site(Path(folder)).start("demo")
        try:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            take(browser.new_page(viewport={"width": 1440, "height": 900}), site)
        finally:
            site.stop()
