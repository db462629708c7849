import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.labsite.pages.steps import sign_in
from tests.live import wait_for

LISTEN = """document.addEventListener("securitypolicyviolation", (event) =>
    refused(`${location.pathname}: ${event.violatedDirective} ${event.blockedURI} ${event.sourceFile}`))"""
FILES = re.compile(r"\.\w+$|/(pdf|dcc|csv|zip|labels|file|download|export|attachments/\d+)/$")


def test_the_policy_refuses_inline_script_and_breaks_no_page_of_the_demo(unstarted_site, page):
    site, refused, seen = unstarted_site.start("demo"), [], set()
    passwords = dict(re.findall(r"^  ([a-z]\w+) +(\w{12}) ", site.output, re.MULTILINE))
    page.expose_function("refused", lambda what: refused.append(what))
    page.add_init_script(LISTEN)
    page.on("pageerror", lambda error: refused.append(f"{page.url}: {error}"))

    for username in ("qa", "admin", "customer"):
        sign_in(page, site.url, username, passwords[username])
        waiting = [f"{site.url}/"]
        while waiting:
            response = page.goto(waiting.pop(0))
            assert "default-src 'none'" in response.headers["content-security-policy"]
            expect(page.locator(".htmx-request")).to_have_count(0)
            for link in page.eval_on_selector_all("a[href]:not([download])", "links => links.map(a => a.href)"):
                kind = re.sub(r"\d+|(?<=^/v/)\w+", "0", path := urlsplit(link).path)
                if link.startswith(site.url) and kind not in seen and not FILES.search(path) and "/api/" not in link:
                    seen.add(kind)
                    waiting.append(link.partition("#")[0])
    assert {"/sessions/0/", "/review/0/", "/certificates/0/", "/calculator/", "/sign-in/two-step/"} <= seen

    page.goto(f"{site.url}/api/docs/")
    page.locator("h3[data-tag=compute]").click()
    page.get_by_text("/api/v1/compute/rounding/").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_be_visible()
    assert refused == []

    page.evaluate("document.body.append(Object.assign(document.createElement('script'), {text: 'window.ran = 1'}))")
    assert page.evaluate("window.ran") is None
    assert "script-src" in wait_for(lambda: page.evaluate("0") or refused)[0]
