"""What technicians and reviewers do in the browser, as steps for tests."""

from playwright.sync_api import expect

from tests.labsite.pages.steps import fill, press


def row(page, index):
    return page.locator("table.grid tbody").nth(index)


def cell(page, index, repeat, column="x"):
    return row(page, index).locator(f"[data-column='{column}'][data-repeat='{repeat}']")


def all_saved(page):
    expect(page.locator("#saving")).to_have_text("All saved")


def type_readings(page, start, texts):
    start.click()
    page.keyboard.type("".join(f"{text}\n" for text in texts))
    all_saved(page)


def open_session(page, url, serial_number, typed=()):
    page.goto(f"{url}/")
    page.get_by_label("Start a calibration").fill(serial_number)
    page.keyboard.press("Enter")
    page.wait_for_url("**/plan/**")
    fill(page, {"Temperature in °C": "20,1", **dict(typed)})
    press(page, "Open the session", "Submit for review")


def approve(page, url, password, session=""):
    """The session with this id, else the first in the queue, with all its findings. Ends on the certificate's page."""
    page.goto(f"{url}/review/")
    page.locator(f"tbody a[href*='/review/{session}']").first.click()
    expect(page.get_by_role("button", name="Approve and issue")).to_be_enabled()
    for finding in page.locator("[name=acknowledge]").all():
        finding.check()
    for field in page.locator("#findings [type=password]").all():
        field.fill(password)
    press(page, "Approve and issue", "is issued")


def download_pdf(page):
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click(timeout=90_000)
    return download.value.path().read_bytes()
