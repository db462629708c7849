import platform
import re
from io import StringIO

import numpy
import pytest
import scipy
from django.core.management import CommandError, call_command

from metrology.budget import calculation
from metrology.validation import validate


@pytest.fixture
def wrong_coverage_factor(monkeypatch):
    monkeypatch.setattr(calculation, "student_factors", lambda dof, p: dof * 0 + 2)


@pytest.fixture
def short_report(monkeypatch):
    """Setting all the examples takes seconds, and the first test does."""
    monkeypatch.setattr("labsite.validation_report.validate", lambda: validate()[:2])


def test_the_command_needs_no_lab_and_writes_a_report_to_sign(unstarted_site, tmp_path, pdf_text):
    output = unstarted_site.run("validate", "--pdf", str(tmp_path / "report.pdf"))
    assert "pass  End gauge (JCGM 100:2008 (GUM), H.1)" in output
    assert not list(unstarted_site.home.glob("*.sqlite3"))
    text = pdf_text((tmp_path / "report.pdf").read_bytes())
    wanted = (platform.python_version(), numpy.__version__, scipy.__version__, "examples hold", "Signature")
    assert [words for words in wanted if words not in text] == []
    assert re.search(r"u +32 +31\.664 +0\.5 +published +Pass", text)


@pytest.mark.usefixtures("short_report")
def test_a_wrong_calculation_fails_the_command_and_shows_in_its_report(wrong_coverage_factor, tmp_path, pdf_text):
    output = StringIO()
    with pytest.raises(CommandError, match="examples failed") as failure:
        call_command("validate", "--pdf", str(tmp_path / "report.pdf"), stdout=output)
    assert failure.value.returncode == 1
    assert "FAIL  End gauge" in output.getvalue()
    assert "k: expected 2.92, obtained 2.00000, tolerance 0.005" in output.getvalue()
    text = pdf_text((tmp_path / "report.pdf").read_bytes())
    assert "Do not rely on this installation" in text
    assert re.search(r"k +2\.92 +2\.00000 +0\.005 +published +Fail", text)


def test_a_report_that_cannot_be_written_is_named(short_report, tmp_path):
    with pytest.raises(CommandError, match="cannot be written"):
        call_command("validate", "--pdf", str(tmp_path / "nowhere" / "report.pdf"), stdout=StringIO())


def test_the_page_and_the_api_report_a_pass(client, api, qa):
    client.force_login(qa)
    assert "examples hold" in client.get("/validation/").text
    report = api(qa).get("/api/v1/validation/").json()
    assert (report["passed"], report["versions"]["numpy"]) == (True, numpy.__version__)
    assert report["examples"][0]["figures"][0] == {
        "path": "value",
        "expected": 50000838,
        "obtained": pytest.approx(50000838),
        "tolerance": 0.5,
        "basis": "published",
        "passed": True,
    }


def test_the_page_and_the_api_report_a_failure(client, api, qa, wrong_coverage_factor):
    client.force_login(qa)
    assert '<details id="gum-h1" open>' in client.get("/validation/").text
    assert api(qa).get("/api/v1/validation/").json()["passed"] is False


def test_the_report_names_the_lab_at_both_doors(short_report, client, api, qa, pdf_text):
    client.force_login(qa)
    for response in (client.get("/validation/pdf/"), api(qa).get("/api/v1/validation/pdf/")):
        assert response["Content-Type"] == "application/pdf"
        assert "Test Laboratory" in pdf_text(response.getvalue())


@pytest.mark.parametrize("route", ["validation/", "validation/pdf/"])
def test_the_versions_are_kept_from_customers_and_strangers(client, api, customer_user, route):
    assert (client.get(f"/{route}").status_code, api().get(f"/api/v1/{route}").status_code) == (302, 401)
    client.force_login(customer_user)
    assert client.get(f"/{route}").status_code == 404
    assert api(customer_user).get(f"/api/v1/{route}").status_code == 403
