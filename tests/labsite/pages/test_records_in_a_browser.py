import pytest
from playwright.sync_api import expect

from tests.labsite.pages import steps
from tests.labsite.pages.accessibility import serious_faults
from tests.live import Site

PASSWORD = "gauge-block-wringing"


@pytest.fixture(scope="module")
def url(browser, tmp_path_factory):
    """A real lab whose records were all entered through its pages."""
    site = Site(tmp_path_factory.mktemp("lab")).start()
    try:
        with browser.new_context() as context:
            page = context.new_page()
            page.goto(site.setup_url)
            assert not serious_faults(page)
            steps.set_up_lab(page, site.setup_url, PASSWORD, ["Technician", "QA manager"])
            steps.add_customer(page, site.url, "First Customer")
            steps.add_user(page, site.url, "customer", PASSWORD, "Customer", "First Customer")
            ranges = [["Clockwise", "20", "100", "Nm", "0.01", "1 % of reading", "direct"]]
            steps.add_type(page, site.url, "Example Works", "TW-100", "Torque wrench", ranges)
            steps.add_instrument(page, "007", "First Customer")
            weights = [["10", "10.0001", "0.0002", "2", "kg"], ["20", "19.9998", "0.0004"]]
            steps.add_standard(page, site.url, "Weights", weights, "2020-01-01", "2999-01-01")
        yield site.url
    finally:
        site.stop()


@pytest.fixture
def signed_in(page, url):
    faults = []
    page.on("pageerror", lambda fault: faults.append(fault))
    page.on("request", lambda request: request.url.startswith((url, "data:")) or faults.append(request.url))
    steps.sign_in(page, url, "admin", PASSWORD)
    yield page
    assert not faults


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_refused_form_opens_at_its_fault(signed_in, url, scheme):
    page = signed_in
    page.emulate_media(color_scheme=scheme)
    page.goto(f"{url}/instrument-types/1/edit/")
    steps.fill(page, {"Unit": "furlong"})
    steps.press(page, "Save", "Nothing was saved")
    expect(page.get_by_label("Unit", exact=True)).to_be_focused()
    assert not serious_faults(page)


def test_a_pasted_block_grows_the_table_and_one_too_wide_is_refused_whole(signed_in, url):
    page = signed_in
    page.goto(f"{url}/standards/1/certificates/new/")
    cells = page.get_by_label("Figure", exact=True).filter(visible=True)
    steps.paste(cells.first, [list("123456789")])
    expect(page.get_by_text("Nothing was pasted").first).to_be_visible()
    expect(cells.first).to_have_value("")
    steps.paste(cells.nth(1), [[f"{number},0", "0,1"] for number in range(5)])
    assert [cell.input_value() for cell in cells.all()] == ["", "0,0", "1,0", "2,0", "3,0", "4,0"]
    cells.last.press("Enter")
    expect(cells.nth(6)).to_be_focused()


def test_a_list_filters_as_one_types_and_says_when_the_server_is_away(signed_in, url):
    page = signed_in
    page.goto(f"{url}/instruments/")
    page.get_by_role("searchbox").press_sequentially("007")
    expect(page.locator("tbody tr")).to_have_count(1)
    expect(page.get_by_role("searchbox")).to_be_focused()
    page.context.set_offline(True)
    page.keyboard.type("1")
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")


def test_the_menu_opens_on_a_phone_and_holds_only_what_the_role_may_see(page, url):
    steps.sign_in(page, url, "customer", PASSWORD)
    page.goto(f"{url}/instruments/")
    page.set_viewport_size({"width": 390, "height": 800})
    menu = page.get_by_role("navigation", name="Main")
    expect(menu).to_be_hidden()
    page.get_by_role("button", name="Menu").click()
    expect(menu.get_by_role("link", name="Instruments")).to_be_visible()
    expect(menu.get_by_role("link", name="Standards")).to_have_count(0)


def test_the_trial_budget_follows_the_editor_and_names_a_term_of_the_wrong_dimension(signed_in, url):
    page, trial = signed_in, signed_in.locator("#trial")
    steps.write_torque_procedure(page, url)
    expect(page.locator(".input").last.get_by_label("Role of the standard")).to_be_hidden()
    expect(page.locator("#trial-nominal")).to_have_attribute("placeholder", "98")
    page.locator("#trial-nominal").fill("49")
    page.locator("#trial-load").press_sequentially("10.0", delay=400)
    # 49 − 10 × 9.81 × 0.5 = −0.05. In 10⁻³ N·m, the readings give 5/√3, the resolution 5/√12, the mass 0.5 × 4.905,
    # gravity 5/√3 and the arm 4.905, so that u = 6.99 and U = 14.
    expect(trial.locator(".figures dd")).to_have_text(["−0.050 N·m", "0.014 N·m", "2.00"])
    expect(page.locator("#trial-load")).to_be_focused()
    expect(page.locator("#trial-load")).to_have_value("10.0")
    expect(page.locator("#trial-x")).to_have_attribute("placeholder", "49")

    model = page.get_by_label("Deviation", exact=True)
    model.fill("x + dx - m*g + 0*l")
    expect(trial).to_contain_text("m*g")
    expect(trial.locator("table")).to_have_count(0)
    expect(model).to_be_focused()

    model.fill("x - m*g*l")
    expect(trial).to_contain_text("is not in the model")
    page.get_by_role("button", name="Remove this input").nth(1).click()
    expect(trial.locator("tbody tr")).to_have_count(4)


def test_a_qa_manager_writes_a_torque_procedure_and_approves_it(signed_in, url):
    page = signed_in
    steps.approve_torque_procedure(page, url)
    expect(page.get_by_role("heading", level=1)).to_contain_text("Approved")
    with page.expect_download() as download:
        page.get_by_role("link", name="Export").click()
    exported = download.value.path().read_text()
    assert "model: x + dx - m*g*l\n" in exported
    assert "unit: N·m\n" in exported
    assert "  role: weights\n  at: load\n" in exported
