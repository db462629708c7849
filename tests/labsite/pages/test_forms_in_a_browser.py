"""What forms do in the browser itself, and what a real server does with sendings that overlap."""

import csv
import zipfile
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode
from urllib.request import Request, urlopen

import pytest
from playwright.sync_api import expect

from tests.labsite.pages import steps
from tests.labsite.pages.accessibility import serious_faults
from tests.live import Site


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("demo"))
    try:
        yield site.start("demo")
    finally:
        site.stop()


@pytest.fixture
def admin(page, demo):
    steps.sign_in(page, demo.url, "admin", demo.demo_passwords["admin"])
    return page


def test_six_sendings_at_once_make_one_token(admin, demo):
    admin.goto(f"{demo.url}/account/")
    fields = admin.get_by_role("button", name="Make a token").evaluate("it => [...new FormData(it.form, it)]")
    cookies = "; ".join(f"{cookie['name']}={cookie['value']}" for cookie in admin.context.cookies())
    body = urlencode(dict(fields) | {"name": "raced"}).encode()

    def send(_number):
        with urlopen(Request(admin.url, body, {"Cookie": cookies, "Referer": admin.url}), timeout=90) as answer:
            return "Copy this token now" in answer.read().decode()

    assert admin.url.startswith(demo.url)
    with ThreadPoolExecutor(6) as senders:
        assert sum(senders.map(send, range(6))) == 1
    assert demo.sql("SELECT count(*) FROM accounts_token WHERE name = 'raced'") == [(1,)]


def test_a_double_click_shows_its_one_token_and_a_reload_makes_no_other(admin, demo):
    admin.goto(f"{demo.url}/account/")
    steps.fill(admin, {"What it is for": "clicked"})
    admin.get_by_role("button", name="Make a token").dblclick()
    expect(admin.locator("#token")).to_be_visible()
    admin.reload()
    expect(admin.locator("main")).to_contain_text("This was done already")
    assert demo.sql("SELECT count(*) FROM accounts_token WHERE name = 'clicked'") == [(1,)]


def test_ticks_outlast_searches(admin, demo):
    numbers = [number for (number,) in demo.sql("SELECT number FROM certificates_certificate ORDER BY id LIMIT 2")]
    admin.goto(f"{demo.url}/certificates/")
    for words in [*numbers, "no such thing"]:
        admin.get_by_label("Search", exact=True).fill(words)
        expect(admin.locator("#results [name=q]")).to_have_value(words)
        if words in numbers:
            admin.get_by_label(words, exact=True).check()
    expect(admin.locator("#ticked")).to_contain_text("Ticked: 2")
    with admin.expect_download() as download:
        admin.get_by_role("button", name="ZIP").click()
    contents = zipfile.ZipFile(download.value.path()).read("contents.csv").decode().splitlines()[1:]
    assert sorted(row[0] for row in csv.reader(contents)) == numbers
    admin.get_by_role("button", name="Untick all").click()
    steps.press(admin, "ZIP", "Choose from 1 to")


def test_a_logo_beside_another_forms_button_is_not_lost_without_a_question(admin, demo):
    admin.goto(f"{demo.url}/certificate-settings/")
    admin.get_by_label("Logo").set_input_files({"name": "logo.png", "mimeType": "image/png", "buffer": b"picture"})
    asked = []
    admin.once("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    admin.get_by_role("button", name="Save", exact=True).click()
    assert "is not saved by this one" in asked[0]
    assert admin.get_by_label("Logo").input_value().endswith("logo.png")


def test_a_long_list_is_searched_and_a_failing_server_is_not_called_unreachable(admin, demo):
    client = demo.client("admin")
    for number in range(11):
        range_ = {"name": f"Span {number}", "low": "0", "high": "1", "unit": "mm"}
        made = {"maker": "Müller", "model": f"M{number:02}", "description": "Gauge", "ranges": [range_]}
        assert client.send("POST", "instrument-types/", made).status == 201
    admin.goto(f"{demo.url}/instruments/new/")
    search = admin.get_by_label("Search this list")
    search.fill("müller m07")
    expect(admin.get_by_label("Span 7")).to_be_visible()
    expect(admin.locator("#id_type_found")).to_contain_text("One matches")
    assert not serious_faults(admin)
    admin.route("**/choices/**", lambda route: route.fulfill(status=500))
    search.fill("other")
    search.press("Enter")
    expect(admin.locator("#request-failed")).to_contain_text("The server failed")
    steps.fill(admin, {"Serial number": "1"})
    steps.press(admin, "Save", "Müller M07")
