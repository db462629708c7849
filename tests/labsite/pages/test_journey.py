"""From an empty lab to the customer's PDF, in Chromium, with a real server and worker."""

import math
from decimal import ROUND_HALF_UP, Decimal

import numpy as np
from GTC import type_a, ureal
from playwright.sync_api import expect
from scipy import stats

from tests.bench import plain_text
from tests.labsite.pages import bench_steps as bench
from tests.labsite.pages import steps

BLOCKS = {"5": (5.0004, 0.0010), "10": (9.9997, 0.0012), "15": (15.0008, 0.0014), "25": (25.0011, 0.0020)}
READINGS = {
    "5": ["5.002", "5.004", "5.003"],
    "10": ["10.005", "10.004", "10.007"],
    "15": ["15.009", "15.010", "15.008"],
    "25": ["25.024", "25.022", "25.025"],
}


def deviation(texts, reference, resolution):
    return type_a.estimate([float(text) for text in texts]) + ureal(0, resolution / math.sqrt(12)) - reference


def printed(result, k=None):
    k = k or stats.t.ppf(1 - 0.0455 / 2, math.floor(result.df))
    U = Decimal(f"{k * result.u:.1e}")
    return f"{Decimal(f'{result.x:.12f}').quantize(U, ROUND_HALF_UP):f}", f"± {U:f}", f"{k:.2f}"


def set_up(page, site, password):
    steps.set_up_lab(page, site.setup_url, password)
    for name in ("First Customer", "Second Customer"):
        steps.add_customer(page, site.url, name)
    steps.add_user(page, site.url, "technician", password, "Technician")
    steps.add_user(page, site.url, "qa", password, "QA manager")
    steps.add_user(page, site.url, "customer", password, "Customer", "First Customer")
    steps.add_user(page, site.url, "customer2", password, "Customer", "Second Customer")
    steps.sign_in(page, site.url, "qa", password)


def test_readings_in_a_browser_become_a_certificate_that_only_its_customer_gets(live_site, page, password, pdf_text):
    url = live_site.url
    set_up(page, live_site, password)
    steps.add_type(
        page, url, "Example Works", "M-25", "Micrometer", [["Length", "0", "25", "mm", "0.001", "0.02", "direct"]]
    )
    steps.add_instrument(page, "007", "First Customer")
    values = [[nominal, str(value), str(U), "2", "mm"] for nominal, (value, U) in BLOCKS.items()]
    steps.add_standard(page, url, "Gauge blocks", values, "2020-01-01", "2999-01-01")
    expected = {
        nominal: deviation(READINGS[nominal], ureal(value, U / 2), 0.001) for nominal, (value, U) in BLOCKS.items()
    }

    steps.sign_in(page, url, "technician", password)
    bench.open_session(page, url, "007")
    session = page.url
    page.get_by_role("link", name="Set-up and curve").click()
    steps.fill(page, {"Degree of the curve": "1"})
    steps.press(page, "Save", "The curve is fitted once")
    typed = [text for texts in READINGS.values() for text in texts]
    bench.type_readings(page, bench.cell(page, 0, 1), ["5.020", *typed[1:-1]])
    steps.press(page, "Submit for review", "was not submitted")
    expect(bench.cell(page, 3, 3)).to_have_attribute("aria-invalid", "true")
    expect(bench.row(page, 3)).to_contain_text("This reading is missing")
    bench.type_readings(page, bench.cell(page, 3, 3), typed[-1:])
    value, U, k = printed(expected["25"])
    expect(bench.row(page, 3).locator(".figure")).to_contain_text([value, U, "Fail", k, "25.0237", f"−{value}"])
    bench.cell(page, 1, 1).click()
    budget = page.locator("[data-budget]")
    expect(budget).to_contain_text("Budget at 10 mm")
    expect(budget.get_by_role("row").nth(3).locator("td")).to_contain_text(["9.9997", "normal", "0.000600", "−1"])
    expect(page.locator("[data-curve] svg").first).to_be_visible()
    steps.press(page, "Submit for review", "is submitted")

    steps.sign_in(page, url, "qa", password)
    page.get_by_role("link", name="Review 1").click()
    page.get_by_role("link", name="S-1").click()
    expect(page.locator("#findings")).to_contain_text("5.020 lies far from the other readings")
    steps.fill(page, {"What should the technician do?": "Read 5 mm again."})
    steps.press(page, "Return with this comment", "is returned")

    steps.sign_in(page, url, "technician", password)
    page.goto(session)
    expect(page.locator("main")).to_contain_text("Read 5 mm again.")
    bench.cell(page, 0, 1).fill("5.002")
    page.keyboard.press("Enter")
    expect(bench.row(page, 0)).to_contain_text("say why")
    steps.fill(page, {"Reason for the changes you make now": "Two digits were swapped"})
    steps.press(page, "Submit for review", "is submitted")

    steps.sign_in(page, url, "qa", password)
    bench.approve(page, url, password)
    certificate = page.url

    steps.sign_in(page, url, "customer", password)
    page.locator("main tbody a[href^='/certificates/']").first.click()
    text = plain_text(pdf_text(bench.download_pdf(page)))
    for nominal, result in expected.items():
        assert f"{' '.join(printed(result))} ± 0.0200 {'Fail' if nominal == '25' else 'Pass'}" in text
    slope, offset = np.polyfit(
        [np.mean([*map(float, each)]) for each in READINGS.values()], [-each.x for each in expected.values()], 1
    )
    assert f"20 {offset + slope * 20:.3f}" in text
    for words in ("First Customer", "Gauge blocks", "N-1", "Simple acceptance", "Correction curve", "20.1 °C"):
        assert words in text

    steps.sign_in(page, url, "customer2", password)
    assert [page.request.get(address).status for address in (certificate, f"{certificate}pdf/", session)] == [404] * 3


def test_a_procedure_written_in_the_editor_leads_to_a_certificate(live_site, page, password, pdf_text):
    url = live_site.url
    steps.set_up_lab(page, live_site.setup_url, password, ["QA manager"])
    steps.add_user(page, url, "technician", password, "Technician")
    steps.add_customer(page, url, "First Customer")
    steps.approve_torque_procedure(page, url)
    ranges = [["Clockwise", "20", "100", "Nm", "0.1", "4 % of reading", "torque-wrench"]]
    steps.add_type(page, url, "Example Works", "TW-100", "Torque wrench", ranges)
    steps.add_instrument(page, "T1", "First Customer")
    weights = [["10", "10.0001", "0.0002", "2", "kg"], ["20", "19.9998", "0.0004", "2", "kg"]]
    steps.add_standard(page, url, "Weights", weights, "2020-01-01", "2999-01-01")

    steps.sign_in(page, url, "technician", password)
    bench.open_session(page, url, "T1")
    typed = ["10", "49.4", "49.6", "49.3", "20", "98.9", "99.2", "99.0"]
    bench.type_readings(page, bench.cell(page, 0, 0, "load"), typed)
    steps.press(page, "Submit for review", "is submitted")
    steps.sign_in(page, url, "admin", password)
    bench.approve(page, url, password)
    text = plain_text(pdf_text(bench.download_pdf(page)))

    for texts, mass in (
        (["49.4", "49.6", "49.3"], ureal(10.0001, 0.0001)),
        (["98.9", "99.2", "99.0"], ureal(19.9998, 0.0002)),
    ):
        torque = mass * ureal(9.81, 0.001 / math.sqrt(3)) * ureal(0.5, 0.00005)
        assert " ".join(printed(deviation(texts, torque, 0.1), k=2)) in text
    assert "Torque wrenches with a lever and weights" in text
