import re
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from instruments.services import save_standard
from tests.instruments.dcc_files import dcc, result, thermometer
from tests.labsite.pages.html_forms import as_filled

HEADER = {"number": "N-2", "issuer": "Institute", "issuer_kind": "national_institute", "calibrated_on": "2020-06-01"}
HEADER |= {"valid_until": "2999-01-01"}


@pytest.fixture
def standard(client, qa):
    client.force_login(qa)
    return save_standard(actor=qa, name="Reference", maker="M", model="R", serial_number="S1")


def at(standard, rest):
    return f"/standards/{standard.pk}/certificates/{rest}/"


@pytest.mark.parametrize(
    ("meaning", "value"), [("deviation", "9.99988"), ("deviation_from_nominal", "10.00012"), ("correction", "10.00012")]
)
def test_the_form_asks_what_the_figures_are_and_shows_the_value_before_it_saves(client, standard, meaning, value):
    text = "Nominal (mm)\tDeviation (µm)\tU (µm)\tk\n10\t0.12\t0.05\t2"
    table = client.post(at(standard, "read"), {"text": text}).url
    typed = as_filled(client.get(f"{table}&offer=0")) | HEADER
    assert "Choose one" in client.post(at(standard, "new"), typed).text
    shown = client.post(at(standard, "new"), typed | {"meaning": meaning})
    assert f">{value}<" in shown.text
    assert not standard.certificates.exists()
    client.post(at(standard, "new"), as_filled(shown))
    assert standard.certificates.get(state="released").values[0]["value"] == value


def test_deviations_that_are_entered_as_true_values_are_questioned(client, standard):
    row = {"values": "0", "values-0-nominal": "10", "values-0-value": "0.12", "values-0-U": "0.05"}
    typed = as_filled(client.get(at(standard, "new"))) | HEADER | row | {"values-0-k": "2", "values-0-unit": "mm"}
    assert "far from their nominal values" in client.post(at(standard, "new"), typed).text
    assert not standard.certificates.exists()


def test_a_technician_reads_a_dcc_and_the_qa_manager_releases_it(client, standard, technician, qa):
    content = dcc(result(*thermometer()))
    client.force_login(technician)
    offers = client.post(at(standard, "read"), {"file": SimpleUploadedFile("k77.xml", content)}).text
    assert "does not name the serial number S1" in offers
    form = client.get(at(standard, "read") + unescape(re.search(r'href="(\?source[^"]+)', offers)[1]))
    client.post(at(standard, "new"), as_filled(form) | {"release": "on"})
    draft = standard.certificates.get(state="draft", number="K-77", form="table", issuer_kind="accredited_lab")
    assert (bytes(draft.document.content), draft.values[1]["value"]) == (content, "100.00")
    release = f"/standards/certificates/{draft.pk}/release/"
    assert client.post(release).status_code == 403
    client.force_login(qa)
    assert "is released" in client.post(release, follow=True).text


def test_a_curve_is_entered_and_comes_back_unchanged(client, standard):
    curve = {"unit": "V", "low": "0", "high": "10", "gives": "deviation", "coefficients": "0,01 2e-3"}
    typed = (
        as_filled(client.get(at(standard, "new"))) | HEADER | {f"curve-{name}": each for name, each in curve.items()}
    )
    typed |= {"form": "curve"}
    assert "needs 2 rows" in client.post(at(standard, "new"), typed | {"curve-covariance": "1e-6"}).text
    page = client.post(at(standard, "new"), typed | {"curve-covariance": "1e-6\t0\r\n0\t0"}, follow=True).text
    assert ">9.9700<" in page
    certificate = standard.certificates.get()
    edit = f"/standards/certificates/{certificate.pk}/edit/"
    assert client.post(edit, as_filled(client.get(edit)) | {"reason": "Looked again"}).status_code == 302
    assert standard.certificates.get().curves == certificate.curves


def test_a_program_reads_a_dcc_and_states_deviations(api, standard, qa):
    upload = {"file": SimpleUploadedFile("k77.xml", dcc(result(*thermometer())))}
    offer = api(qa).post("/api/v1/standard-certificates/read/", upload, format="multipart").json()["offers"][0]
    found = [{"nominal": "20", "deviation": "300", "U": "30", "k": 2, "unit": "°C", "figure_unit": "mK"}]
    sent = HEADER | {"standard": standard.pk, "form": offer["form"], "values": offer["values"], "as_found": found}
    made = api(qa).post("/api/v1/standard-certificates/", sent).json()
    assert (made["state"], made["values"], made["as_found"][0]["value"]) == ("draft", offer["values"], "19.700")
    assert api(qa).post(f"/api/v1/standard-certificates/{made['id']}/release/").json()["state"] == "released"


def test_a_check_beyond_its_limit_quarantines_the_standard(client, standard):
    plan = {"name": "Ice point", "unit": "degC", "target": "0.000", "limit": "0.010"}
    url = client.post(f"/standards/{standard.pk}/checks/new/", plan).url
    assert "has passed" in client.post(url, {"value": "0,010", "performed_on": "2024-01-01"}, follow=True).text
    assert "in quarantine" in client.post(url, {"value": "-0.011", "performed_on": "2024-02-01"}, follow=True).text
    assert standard.incidents.get().cause == "failed_check"
