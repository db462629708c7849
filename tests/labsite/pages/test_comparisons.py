from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse
from playwright.sync_api import expect

from comparisons.models import Comparison
from comparisons.services.editing import save_comparison
from labsite.demo.comparisons import fill
from labsite.pages.comparison_urls import urlpatterns
from tests.comparisons.examples import DESCRIBED, MACHINES, TABLE_1, link_up, round_of, transfer_standard

PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


@pytest.fixture
def bench(client, technician):
    client.force_login(technician)
    return client


def test_a_customer_finds_no_page(client, technician, customer_user):
    arguments = {"pk": save_comparison(actor=technician, **link_up()).pk, "index": 0, "kind": "force_machine"}
    client.force_login(customer_user)
    for route in urlpatterns:
        url = reverse(route.name, kwargs={name: arguments[name] for name in route.pattern.converters})
        assert (client.get(url).status_code, client.post(url).status_code) == (404, 404), url


def test_every_comparison_of_the_demo_has_its_page(client, technician, qa):
    fill(technician, qa)
    client.force_login(qa)
    for comparison in Comparison.objects.all():
        assert comparison.item in client.get(reverse("comparison", args=[comparison.pk])).text
    found = client.get(reverse("comparisons"), {"state": "approved", "q": "sawla"}).context["page"]
    assert {each.machine_type for each in found} == {"amplified", "reference_transducer"}


def test_a_form_that_was_overtaken_keeps_what_was_typed_and_saves_only_when_sent_again(bench, technician):
    draft = save_comparison(actor=technician, **round_of())
    save_comparison(actor=technician, comparison=draft, item="Changed meanwhile")
    url = reverse("comparison-edit", args=[draft.pk])
    typed = {**DESCRIBED, "points": "a", "points-a-label": "<b>1 mm</b>", "points-a-value": "1,0010"}
    refused = bench.post(url, {**typed, "version": draft.version})
    assert "Nothing was saved" in refused.text
    assert 'value="1,0010"' in refused.text
    assert Comparison.objects.get().item == "Changed meanwhile"
    shown = bench.post(url, {**typed, "version": refused.context["form"].seen}, follow=True)
    assert "&lt;b&gt;1 mm&lt;/b&gt;" in shown.text
    assert Comparison.objects.get().points[0]["value"] == "1.0010"


def test_fewer_columns_never_drop_a_reading(bench, technician):
    draft = save_comparison(actor=technician, **link_up())
    typed = {"version": draft.version, "resize": "", "positions": "2", "steps": "0", "steps-0-machine.2": "1,2345"}
    shown = bench.post(reverse("comparison-standard-new", args=[draft.pk]), typed)
    assert shown.context["rows"].positions == 3
    assert 'value="1,2345"' in shown.text
    assert Comparison.objects.get().version == draft.version


def test_a_transfer_standard_is_found_by_its_name_after_another_was_removed(bench, technician):
    draft = save_comparison(actor=technician, **link_up(transfer_standards=[transfer_standard(name) for name in "ABC"]))
    for index, name, action in ((0, "A", "remove"), (1, "B", "save")):
        typed = {"version": Comparison.objects.get().version, "stored_as": name, "name": name, action: ""}
        assert bench.post(reverse("comparison-standard", args=[draft.pk, index]), typed).status_code == 302
    assert [(each["name"], len(each["steps"])) for each in Comparison.objects.get().transfer_standards] == [
        ("B", 0),
        ("C", 3),
    ]


def test_a_link_up_is_pasted_reviewed_reported_and_adopted_in_a_browser(live_site, page, password, pdf_text):
    administrator = live_site.set_up(password, roles=["technician"])
    administrator.post("users/", {"username": "qa", "name": "QA Manager", "password": password, "roles": ["qa"]})
    page.set_default_timeout(90_000)
    page.on("dialog", lambda dialog: dialog.accept())

    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    def sign_in(username):
        page.goto(f"{live_site.url}/sign-in/?next=/comparisons/")
        page.fill("[name=username]", username)
        page.fill("[name=password]", password)
        press("Sign in")

    sign_in("admin")
    page.get_by_role("link", name="New link-up of a force machine").click()
    page.get_by_label("Lever or hydraulic amplification").check()
    for name, text in (DESCRIBED | MACHINES["amplified"]).items():
        page.fill(f"[name={name}]", text)
    press("Save and enter readings")
    for name, text in {"name": "Transducer A", "transfer_drift": "3e-5", "w_realization": "0,00001"}.items():
        page.fill(f"[name={name}]", text)
    block = "\r\n".join("\t".join(row) for row in TABLE_1).replace("1629775", "16297T5").replace("1222655", "1222655,0")
    page.locator("[name=steps-0-force]").evaluate(PASTE, block)
    press("Save")
    wrong = page.locator("[aria-invalid=true]")
    expect(wrong).to_have_value("16297T5", timeout=90_000)
    expect(page.locator("[name='steps-0-standard.2']")).to_have_value("1222655,0")
    assert Axe().run(page).response["violations"] == []
    wrong.fill("1629775")
    press("Save")
    press("Submit for review")
    page.get_by_text("Submitted for review.").wait_for()
    press("Sign out")

    sign_in("qa")
    page.get_by_role("link", name="A comparison").click()
    last_step = page.get_by_role("row").filter(has_text="999.850").inner_text()
    assert last_step.split()[3:] == ["−7.8·10⁻⁵", "—", "7.1·10⁻⁵", "1.09", "0.78", "Satisfactory"]
    assert Axe().run(page).response["violations"] == []
    press("Approve")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the report").click()
    text = "".join(pdf_text(Path(download.value.path()).read_bytes()).split())
    assert "7.1·10⁻⁵1.090.78Satisfactory" in text
    assert "1222655.0" in text

    page.get_by_role("link", name="Adopt as a scope line").click()
    page.fill("[name=capability]", "7.1e-5*abs(x)")
    press("Adopt as a scope line")
    page.get_by_text("At 1000 kN (Transducer A)").wait_for()
    page.fill("[name=capability]", "8e-5*abs(x)")
    press("Adopt as a scope line")
    page.get_by_text("The scope now has the line").wait_for()
    assert administrator.get("scope-lines/")["results"][0]["capability"] == "8e-5*abs(x)"
