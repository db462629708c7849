"""The manual's pictures, from the demo."""

import re
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.labsite.pages.steps import sign_in
from tests.live import Site

IMAGES = Path(__file__).parent.parent / "docs" / "images"


def take(page, site):
    def visit(username, address, row):
        sign_in(page, site.url, username, re.search(rf"^  {username} +(\S+)", site.output, re.MULTILINE)[1])
        page.goto(f"{site.url}{address}")
        page.get_by_role("row").filter(has_text=row).get_by_role("link").first.click()
        page.locator("table.budget").first.wait_for(timeout=120_000)

    visit("technician", "/sessions/?state=draft", "T7790")
    page.screenshot(path=IMAGES / "session.png")
    visit("qa", "/review/", "A0093")
    page.locator("#findings button:enabled").wait_for(timeout=120_000)
    page.screenshot(path=IMAGES / "review.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        site = Site(Path(folder)).start("demo")
        try:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            take(browser.new_page(viewport={"width": 1440, "height": 1080}), site)
        finally:
            site.stop()
