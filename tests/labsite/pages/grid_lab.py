"""A live lab with a balance and its weights, for the tests of a session's page in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.labsite.pages import steps
from tests.live import Site

PASSWORD = "gauge-block-wringing"


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("lab")).start()
    try:
        api = site.set_up(PASSWORD, ["technician", "qa"])
        for username, role in (("technician", "technician"), ("colleague", "technician"), ("qa", "qa")):
            user = {"username": username, "name": username.capitalize(), "password": PASSWORD, "roles": [role]}
            api.post("users/", user)
        span = {"name": "Mass", "unit": "g", "low": "0", "high": "500", "resolution": "0.0001", "mpe": "0.01"}
        type = api.post("instrument-types/", {"maker": "M", "model": "B", "description": "Balance", "ranges": [span]})
        instrument = api.post("instruments/", {"type": type["id"], "serial_number": "1"})
        standard = api.post("standards/", {"name": "Weights", "maker": "M", "model": "W", "serial_number": "2"})
        values = [{"nominal": mass, "value": mass, "U": "0.0002", "k": "2", "unit": "g"} for mass in (10, 20, 50, 100)]
        dates = {"calibrated_on": "2020-01-01", "valid_until": "2999-01-01"}
        api.post(
            "standard-certificates/",
            {
                "standard": standard["id"],
                "number": "1",
                "issuer": "I",
                "issuer_kind": "national_institute",
                "release": True,
                "values": values,
                **dates,
            },
        )
        points = [{"nominal": "10"}, {"nominal": "20"}]
        section = {
            "range": type["ranges"][0]["id"],
            "procedure": "direct",
            "standard": standard["id"],
            "points": points,
        }
        with browser.new_context() as context:
            steps.sign_in(context.new_page(), site.url, "admin", PASSWORD)
            new_session = {"instrument": instrument["id"], "temperature": "20", "humidity": "50", "sections": [section]}
            yield site.url, api, new_session, context.cookies()
    finally:
        site.stop()


@pytest.fixture
def stored(lab, page):
    """Opens a new session's page. `stored()` is what the server has: each point's nominal value and readings."""
    url, api, new_session, cookies = lab
    id = api.post("sessions/", new_session)["id"]
    faults = []
    page.context.add_cookies(cookies)
    page.on("pageerror", lambda fault: faults.append(fault))
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(f"{url}/sessions/{id}/")
    expect(page.locator("table.grid tbody")).to_have_count(3)
    yield lambda: {
        point["nominal"]: [each["value"] for each in sorted(point["readings"], key=lambda each: each["repeat"])]
        for point in api.get(f"sessions/{id}/")["sections"][0]["points"]
    }
    assert not faults
