"""A real `etalon demo`, and one page of each of its routes for each role, in Chromium."""

import re
from html.parser import HTMLParser
from urllib.parse import urlsplit

import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.urls import Resolver404, resolve
from playwright.sync_api import expect

from tests.labsite.pages import steps
from tests.labsite.pages.accessibility import OF_THE_LOOK, serious_faults
from tests.live import Site, wait_for
from tests.sampling import sample

LISTEN = """document.addEventListener("securitypolicyviolation", (event) =>
    refused(`${location.pathname}: ${event.violatedDirective} ${event.blockedURI} ${event.sourceFile}`))"""
UNFOLD = """document.querySelectorAll("details:not(.input ~ .input)").forEach((part) => (part.open = true));
    window.markScrollers?.()"""
FILES = re.compile(r"\.\w+$|^/api/|/(pdf|dcc|csv|zip|labels?|file|download|export|attachments/\d+)/$")
DESK, PHONE = {"width": 1360, "height": 900}, {"width": 390, "height": 800}
RECORDS = {"/instruments/", "/instruments/*/", "/certificates/", "/certificates/*/", "/account/", "/calculator/"}
# The crawl must get at least this far.
REACHED = {
    None: {"/sign-in/"},
    "qa": {
        *RECORDS,
        *("/sessions/*/", "/review/*/", "/audit/", "/scope/", "/scope/new/", "/sign-in/two-step/"),
        *("/customers/", "/customers/*/", "/customers/*/edit/", "/instruments/*/edit/"),
        *("/instrument-types/", "/instrument-types/*/", "/instrument-types/*/edit/"),
        *("/standards/", "/standards/new/", "/standards/*/"),
        *("/standards/certificates/*/", "/standards/certificates/*/edit/"),
        *("/procedures/", "/procedures/*/", "/procedures/*/copy/", "/procedures/*/compare/", "/procedures/import/"),
    },
    "technician": {*RECORDS, "/sessions/*/", "/sessions/files/*/", "/sessions/points/*/"},
    "admin": {*RECORDS, "/lab/", "/users/", "/users/*/"},
    "customer": RECORDS,
}
UNLINKED = {None: ["/sign-in/"], "qa": ["/procedures/1/compare/?with=2", "/no-such-page/"]}


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """At rest, so that no page changes while it is looked at."""
    site = Site(tmp_path_factory.mktemp("demo"))
    try:
        site.start("demo")
        wait_for(lambda: not site.sql("SELECT 1 FROM jobs_job WHERE state IN ('queued', 'running')"), seconds=600)
        yield site
    finally:
        site.stop()


@pytest.fixture(scope="module")
def looked_at():
    """For each route, the kinds of element that have been checked on it, whichever role saw them."""
    return {}


@pytest.fixture
def mishaps(page, demo):
    """What the content policy refuses, what scripts throw, and what is asked of another host."""
    found = []
    page.expose_function("refused", lambda what: found.append(what))
    page.add_init_script(LISTEN)
    page.on("pageerror", lambda error: found.append(f"{page.url}: {error}"))
    page.on("request", lambda request: request.url.startswith((demo.url, "data:")) or found.append(request.url))
    return found


class Markup(HTMLParser):
    """A page's links, and the kinds of element in its main part."""

    def __init__(self, text):
        super().__init__()
        self.links, self.kinds, self._in_main = [], set(), False
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self._in_main |= tag == "main"
        if self._in_main:
            self.kinds.add((tag, attributes.get("class"), attributes.get("type"), *sorted(attributes)))
        if tag == "a" and "download" not in attributes and attributes.get("href", "").startswith("/"):
            self.links.append(attributes["href"].partition("#")[0])


def route_of(address):
    path = urlsplit(address).path
    try:
        return "/" + re.sub("<[^>]+>", "*", resolve(path).route)
    except Resolver404:
        return path


def faults_of(page, every_rule_on_a_phone):
    """In light at a desk, and then in dark on a phone."""
    if route_of(page.url) == "/procedures/*/copy/":
        page.locator("#trial table").wait_for()
    expect(page.locator(".htmx-request, .htmx-settling, [data-outdated]")).to_have_count(0)
    faults = []
    for scheme, size in (("light", DESK), ("dark", PHONE)):
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size(size)
        page.evaluate(UNFOLD)
        found = serious_faults(page, None if size is DESK or every_rule_on_a_phone else OF_THE_LOOK)
        too_wide = page.evaluate("document.documentElement.scrollWidth") > size["width"]
        faults += [f"{scheme}, {size['width']} px: {fault}" for fault in found + ["too wide"] * too_wide]
    return faults


def a_grid_and_a_preview(page, url):
    page.goto(f"{url}/sessions/?state=draft")
    page.locator("main tbody a").first.click()
    page.wait_for_url(re.compile(r"/sessions/\d+/$"))
    grid = urlsplit(page.url).path
    page.get_by_role("link", name="From a file").first.click()
    file = {"name": "readings.csv", "mimeType": "text/csv", "buffer": b"Nominal,Reading 1,Reading 2\n10,10.1,10.2\n"}
    page.get_by_label("File").set_input_files(file)
    steps.press(page, "Preview", "Nothing is entered until")
    return [grid, urlsplit(page.url).path]


@pytest.mark.sampled
@pytest.mark.parametrize("username", REACHED)
def test_every_page_is_accessible_fits_the_screen_and_keeps_the_policy(demo, page, mishaps, looked_at, username):
    waiting, novel, faults = list(UNLINKED.get(username, [])), [], {}
    if username:
        steps.sign_in(page, demo.url, username, demo.demo_passwords[username])
        waiting = ["/", *waiting, *(a_grid_and_a_preview(page, demo.url) if username == "technician" else [])]
    else:
        ((token,),) = demo.sql("SELECT token FROM certificates_certificate ORDER BY id LIMIT 1")
        waiting.append(f"/v/{token}/")
    reached = set(map(route_of, waiting))
    while waiting:
        route, response = route_of(address := waiting.pop(0)), page.request.get(demo.url + address)
        assert response.status == (404 if address == "/no-such-page/" else 200), address
        assert "default-src 'none'" in response.headers["content-security-policy"], address
        if not response.headers["content-type"].startswith("text/html"):
            continue
        markup, checked = Markup(response.text()), looked_at.setdefault(route, set())
        if route == "/" or not markup.kinds <= checked:
            checked |= markup.kinds
            novel.append(address)
        for link in markup.links:
            if route_of(link) not in reached and not FILES.search(urlsplit(link).path):
                reached.add(route_of(link))
                waiting.append(link)
    # The menu differs by role and folds on a phone, so each role's first page gets every rule at both widths.
    for address in [novel[0], *sample(novel[1:], username or "")]:
        page.goto(demo.url + address)
        faults[address] = faults_of(page, every_rule_on_a_phone=address == "/")
    print(f"{len(reached)} routes, of which {len(novel)} showed something new")
    assert [f"{address} {fault}" for address, found in faults.items() for fault in found] + mishaps == []
    assert REACHED[username] - reached == set()


def test_the_api_page_works_with_nothing_from_another_host_and_inline_script_is_refused(demo, page, mishaps):
    page.goto(f"{demo.url}/api/docs")
    page.locator("h3[data-tag=compute]").click()
    page.get_by_text("/api/v1/compute/budget/").wait_for()
    page.get_by_text("/api/v1/compute/rounding/").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_be_visible()
    assert mishaps == []

    page.evaluate("document.body.append(Object.assign(document.createElement('script'), {text: 'window.ran = 1'}))")
    assert page.evaluate("window.ran") is None
    assert "script-src" in wait_for(lambda: page.evaluate("0") or mishaps)[0]


def test_the_demo_serves_its_pdfs_and_starts_again_with_new_passwords(demo):
    first = demo.demo_passwords
    assert list(first) == ["admin", "technician", "qa", "customer", "customer2"]
    for username in ("customer", "customer2"):
        customer = demo.client(username)
        certificate = customer.get("certificates/")["results"][0]
        assert certificate["pdf_ready"]
        assert customer.send("GET", certificate["pdf_url"]).content.startswith(b"%PDF-")
    issued = demo.sql("SELECT number FROM certificates_certificate")
    demo.stop()

    second = demo.start("demo").demo_passwords
    assert demo.sql("SELECT number FROM certificates_certificate") == issued
    ((stored,),) = demo.sql("SELECT password FROM accounts_user WHERE username = 'qa'")
    assert [PBKDF2PasswordHasher().verify(printed["qa"], stored) for printed in (first, second)] == [False, True]
