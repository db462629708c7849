"""Approval, the public page, labels, downloads and settings, through the browser's routes and over REST."""

import csv
import hashlib
import io
import re
import zipfile

import pytest
import segno
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader

from accounts.services import save_customer, save_lab
from audit.models import Event
from calibration.findings import findings
from certificates import preferences
from certificates.amendments import start_amendment
from certificates.models import Certificate
from certificates.qr import qr_code
from certificates.retraction import withdraw
from instruments.services import save_instrument
from tests.certificates.test_document import font_with, picture
from tests.labsite.pages.html_forms import error_at


def body(response):
    return b"".join(response.streaming_content) if response.streaming else response.content


def test_approving_in_a_browser_needs_the_password_at_both_doors(bench, work, client, password):
    session = bench.submit(work())
    seen = [finding.id for finding in findings(session)]
    client.force_login(bench.qa)
    form = {"step": "approve", "seen_version": session.version, "acknowledge": seen}
    page, route = f"/review/{session.pk}/", f"/api/v1/sessions/{session.pk}/approve/"
    assert "approving is your signature" in client.post(page, form).text
    assert "not your password" in client.post(page, form | {"password": "wrong"}).text
    for sent in ({}, {"password": "wrong"}):
        refused = client.post(
            route, {"acknowledge": seen} | sent, "application/json", HTTP_IF_MATCH=f'"{session.version}"'
        )
        assert (refused.status_code, refused.json()["field"]) == (422, "password")
    assert (Certificate.objects.count(), Event.objects.filter(action="wrong password").count()) == (0, 2)
    assert client.post(page, form | {"password": password}).url == f"/certificates/{Certificate.objects.get().pk}/"


def test_the_review_page_names_a_character_that_cannot_be_printed(bench, work, client):
    client.force_login(bench.qa)
    assert "No font can print 東 (U+6771)" in client.get(f"/review/{bench.submit(work(remarks='東')).pk}/").text


def test_the_public_page_gives_the_status_and_knows_the_original_and_nothing_else(
    admin, bench, work, calliper, client, rendered
):
    save_lab(actor=admin, public_url="https://lab.example.org/")
    save_instrument(actor=bench.qa, instrument=calliper, serial_number="SECRET-SERIAL")
    certificate = bench.approve(work())
    pdf, address = rendered(certificate), f"/v/{certificate.token}/"
    assert certificate.snapshot["verify_url"] == f"https://lab.example.org{address}"
    assert re.fullmatch("[a-z2-9]{24}", certificate.token)

    def page(content=None):
        answer = (
            client.get(address) if content is None else client.post(address, {"file": SimpleUploadedFile("a", content)})
        )
        assert not re.search(r"First Customer|Works Lane|SECRET|0\.020|Pass\b|QA Manager", answer.text)
        return answer.text

    assert all(words in page() for words in ("Valid", certificate.number, hashlib.sha256(pdf).hexdigest()))
    assert "This is the original" in page(pdf)
    assert "This is the original" in page(bytes(certificate.dcc.content))
    assert "This is not the original" in page(pdf + b" ")
    assert "This is not the original" in page(b"")
    assert client.get(f"{address}key.pem").content.startswith(b"-----BEGIN CERTIFICATE")
    new = bench.approve(start_amendment(actor=bench.qa, certificate=certificate, reason="SECRET"))
    assert all(words in page(pdf) for words in ("Superseded", new.number, "no longer valid"))
    assert new.token not in page()
    address = f"/v/{withdraw(actor=bench.qa, certificate=new, reason='SECRET').token}/"
    assert "Withdrawn" in page()
    assert [client.get(f"/v/{guess}/").status_code for guess in (new.pk, new.number, new.token[:-1])] == [404] * 3


def test_the_drawn_qr_code_is_that_of_the_address():
    address = "https://lab.example.org/v/abcdefghijkmnpqrstuvwxyz/"
    runs = [map(int, run) for run in re.findall(r"M(\d+) (\d+)h(\d+)", qr_code(address))]
    drawn = {(x + step, y) for x, y, length in runs for step in range(length)}
    rows = segno.make_qr(address, error="m").matrix
    assert drawn == {(x, y) for y, row in enumerate(rows) for x, dark in enumerate(row) if dark}


def test_labels_come_singly_or_on_sheets_with_a_due_date_only_by_agreement(admin, bench, work, calliper, api, client):
    save_instrument(actor=bench.qa, instrument=calliper, interval_months=12)
    first, gone = bench.approve(work()), bench.approve(work())
    withdraw(actor=bench.qa, certificate=gone, reason="Wrong")
    save_customer(actor=admin, customer=bench.customer, prints_due_date=True)
    agreed = bench.approve(work())
    rest = api(bench.technician)
    (single,) = PdfReader(io.BytesIO(rest.get(f"/api/v1/certificates/{first.pk}/label/").content)).pages
    assert [round(side / 72 * 25.4) for side in single.mediabox.upper_right] == [62, 29]
    assert all(words in single.extract_text() for words in ("Calibrated", first.number, str(bench.day())))
    assert "Due" not in single.extract_text()
    assert rest.get(f"/api/v1/certificates/{gone.pk}/label/").status_code == 409
    assert rest.get("/api/v1/certificates/labels/?skip=24").json()["field"] == "skip"
    client.force_login(bench.technician)
    assert "For 2 certificates in force" in client.get("/certificates/labels/?sheet=ask").text
    sheets = [
        page.extract_text()
        for page in PdfReader(io.BytesIO(body(client.get("/certificates/labels/?sheet=yes&skip=23")))).pages
    ]
    assert [(first.number in text, agreed.number in text, "Due" in text) for text in sheets] == [
        (True, False, False),
        (False, True, True),
    ]


def test_a_customer_gets_pdf_dcc_csv_and_a_zip_in_which_text_stays_text(
    admin, bench, work, calliper, client, api, customer_user, rendered
):
    preferences.save_settings(actor=admin, number_pattern="C/../{count}")
    save_instrument(actor=bench.qa, instrument=calliper, serial_number="=1+1", interval_months=1)
    gone = withdraw(actor=bench.qa, certificate=bench.approve(work({"10": "10.01 10.02"})), reason="Wrong")
    certificate = bench.approve(work({"10": "9.97 9.98 9.99"}, performed_on=bench.day(-40)))
    pdf, rest = rendered(certificate), api(customer_user)
    client.force_login(customer_user)
    assert all(words in client.get("/").text for words in ("=1+1", certificate.number, "Overdue</span>"))
    assert all(each.number in client.get(f"/instruments/{calliper.pk}/").text for each in (gone, certificate))
    files = {kind: body(client.get(f"/certificates/{certificate.pk}/{kind}/")) for kind in ("pdf", "dcc", "csv")}
    assert files == {kind: rest.get(f"/api/v1/certificates/{certificate.pk}/{kind}/").content for kind in files}
    (row,) = csv.DictReader(io.StringIO(files["csv"].decode("utf-8-sig")))
    assert [row[name] for name in ("serial_number", "reference", "deviation", "U")] == [
        "'=1+1",
        "10.000",
        "-0.020",
        "0.022",
    ]

    everything = zipfile.ZipFile(io.BytesIO(body(client.get("/certificates/zip/"))))
    names = [f"{name}.{kind}" for name in ("C_.._2", "withdrawn/C_.._1") for kind in ("pdf", "xml", "csv")]
    assert (sorted(everything.namelist()), everything.read("C_.._2.pdf")) == (sorted([*names, "contents.csv"]), pdf)
    for one in (
        client.get(f"/certificates/zip/?id={certificate.pk}&id=x"),
        rest.get(f"/api/v1/certificates/zip/?ids={certificate.pk}"),
    ):
        assert len(zipfile.ZipFile(io.BytesIO(body(one))).namelist()) == 4
    assert rest.get("/api/v1/certificates/zip/?status=superseded").status_code == 422
    assert rest.get(f"/api/v1/certificates/{certificate.pk}/label/").status_code == 403


def test_the_calculator_gives_the_same_in_the_browser_and_over_rest(certificate, client, api, customer_user):
    client.force_login(customer_user)
    address, asked = f"/certificates/{certificate.pk}/correct/", {"series": "0:", "indication": "15.03", "repeats": 4}
    assert "(15.000 ± 0.022) mm" in re.sub("<[^>]*>", "", client.get(address, asked, follow=True).text)
    declined = client.get(address, asked | {"indication": "99"}, HTTP_HX_REQUEST="true")
    assert "outside the calibrated range, 10 to 30.060 mm" in error_at(declined, "indication")
    rest, route = api(customer_user), f"/api/v1/certificates/{certificate.pk}/"
    answer = rest.post(f"{route}correct/", {"indication": "15.03", "repeats": 4}).json()
    assert [answer[name] for name in ("value", "U", "U_uncorrected", "unit")] == ["15.000", "0.022", "0.062", "mm"]
    assert rest.post(f"{route}correct/", {"indication": 99}).status_code == 422
    assert [link["level"] for link in rest.get(f"{route}chain/").json()["links"]] == [1]
    assert [rest.post(f"{route}{step}/", {"reason": "Mine"}).status_code for step in ("amend", "withdraw")] == [
        403,
        403,
    ]


def test_amending_and_withdrawing_at_both_doors(bench, work, calliper, client, api):
    first, second, rest = bench.approve(work()), bench.approve(work()), api(bench.qa)
    client.force_login(bench.qa)
    page = client.post(f"/certificates/{first.pk}/amend/", {"keep_results": "yes", "reason": "<i>Slip"}, follow=True)
    assert "&lt;i&gt;Slip" in page.text
    save_instrument(actor=bench.qa, instrument=calliper, serial_number="RIGHT")
    session = bench.submit(first.session.amendments.get())
    assert re.search("Serial number</th>.*RIGHT", client.get(f"/review/{session.pk}/").text)
    assert error_at(client.post(f"/certificates/{first.pk}/withdraw/"), "reason") == "Fill this in."
    assert "Do not use it" in client.post(f"/certificates/{first.pk}/withdraw/", {"reason": "Wrong"}, follow=True).text

    route = f"/api/v1/certificates/{second.pk}/"
    begun = rest.post(f"{route}amend/", {"reason": "Slip"})
    assert (begun.status_code, begun.json()["amends"], begun["ETag"]) == (
        201,
        second.session_id,
        f'"{begun.json()["version"]}"',
    )
    new = bench.approve(second.session.amendments.get())
    assert [rest.get(route).json()[name] for name in ("status", "replaced_by")] == ["superseded", new.pk]
    assert rest.post(f"{route}withdraw/", {"reason": "Late"}).status_code == 409
    route = f"/api/v1/certificates/{new.pk}/"
    assert rest.get(f"{route}results/").json()["amendment"]["changes"][0]["new"] == "RIGHT"
    assert rest.post(f"{route}withdraw/", {"reason": "Wrong"}).json()["status"] == "withdrawn"


@pytest.mark.parametrize("door", ["browser", "rest"])
def test_an_administrator_sets_numbers_pictures_fonts_and_the_key(admin, qa, client, api, authority, door):
    files = {"logo": picture(), "font": font_with("東"), "key": authority.issue()}
    logo, font, key = (SimpleUploadedFile(name, content) for name, content in files.items())
    plain = {"number_pattern": "K{count:2}", "decimal_mark": ",", "paper": "Letter"}
    rest, route = api(admin), "/api/v1/certificate-settings/"
    if door == "browser":
        client.force_login(admin)
        page = "/certificate-settings/"
        assert "Self-signed" in client.get(page).text
        assert "once" in error_at(
            client.post(page, plain | {"step": "settings", "number_pattern": "K"}), "number_pattern"
        )
        steps = {"settings": plain, "pictures": {"logo": logo}, "font": {"font-file": font}}
        for step, sent in (steps | {"key": {"key-file": key, "key-password": "x"}}).items():
            assert client.post(page, sent | {"step": step}).status_code == 302
        assert "Test Trust Service" in client.get(page).text
        assert client.get(f"{page}pictures/logo/").content.startswith(b"\x89PNG")
    else:
        assert api(qa).patch(route, plain).status_code == 403
        assert rest.patch(route, plain).status_code == 200
        rest.put(f"{route}logo/", {"file": logo}, format="multipart")
        rest.post(f"{route}fonts/", {"file": font}, format="multipart")
        rest.put(f"{route}key/", {"file": key, "password": "x"}, format="multipart")
    now = rest.get(route).json()
    assert (now["next_number"], now["paper"], now["signer"]["name"]) == ("K01", "Letter", "Test Laboratory Seal")
    assert (len(now["pictures"]["logo"]), now["fonts"][0]["name"]) == (64, "Squares")
    assert rest.delete(f"{route}fonts/{now['fonts'][0]['sha256']}/").json()["fonts"] == []
    assert rest.delete(f"{route}logo/").json()["pictures"]["logo"] is None
