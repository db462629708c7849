"""A document that would lack a picture, a font or its stylesheet is not made, and so is never signed."""

import logging

import pytest
from django.urls import reverse

from audit.services import store_document
from certificates import preferences, rendering
from certificates.labels import labels_pdf
from certificates.models import Certificate
from certificates.rendering import PLAIN_LOOK, RenderingFailed, pdf_from
from jobs.models import Job
from tests.certificates.test_document import font_with, picture


def stored(content):
    return store_document(name="asset", media_type="application/octet-stream", content=content).sha256


@pytest.mark.parametrize("content", [None, b"no picture", picture()[:-40]], ids=["missing", "junk", "cut"])
@pytest.mark.parametrize("name", ["logo", "accreditation_symbol", "second_symbol"])
def test_a_picture_that_cannot_be_loaded_is_named(db, name, content):
    digest = stored(content) if content else "0" * 64
    with pytest.raises(RenderingFailed, match=name.replace("_", " ")):
        pdf_from(f'<img src="document:{digest}">', PLAIN_LOOK | {name: digest})


@pytest.mark.parametrize("content", [None, b"no font", font_with("x")[:-40]], ids=["missing", "junk", "cut"])
def test_so_is_a_font_of_the_labs(db, content):
    with pytest.raises(RenderingFailed, match="a font of the lab's"):
        pdf_from("<p>x</p>", PLAIN_LOOK | {"fonts": [stored(content) if content else "0" * 64]})


def test_a_font_that_only_the_renderer_refuses_stops_it_too(db, monkeypatch):
    monkeypatch.setattr(rendering, "_check_font", lambda _content: None)
    with pytest.raises(RenderingFailed, match="Lab 0"):
        pdf_from("<p>x</p>", PLAIN_LOOK | {"fonts": [stored(b"no font")]})


def test_so_does_a_chart_that_cannot_be_drawn():
    with pytest.raises(RenderingFailed, match="SVG"):
        pdf_from('<svg width="9" height="9"><circle r="4" transform="rotate(x)" opacity="x"/></svg>', PLAIN_LOOK)
    assert [type(each) for each in logging.getLogger("weasyprint").handlers] == [logging.NullHandler]


def test_a_stylesheet_that_is_not_there_is_named():
    with pytest.raises(RenderingFailed, match=r"stylesheet gone\.css"):
        rendering.static_text("gone.css")


def test_the_job_fails_with_the_cause_and_succeeds_once_it_is_mended(admin, bench, work, run_jobs, client, monkeypatch):
    preferences.save_settings(actor=admin, logo=picture())
    certificate = bench.approve(work())
    with monkeypatch.context() as broken:
        broken.setattr(rendering, "stored_asset", lambda _sha256: b"damaged")
        run_jobs(may_fail=True)
    certificate.refresh_from_db()
    assert (certificate.pdf, Job.objects.get(task="certificates.render").state) == (None, "failed")
    client.force_login(bench.qa)
    assert "could not be loaded: logo" in client.get(f"/certificates/{certificate.pk}/").text
    client.post(f"/certificates/{certificate.pk}/render/")
    run_jobs()
    certificate.refresh_from_db()
    assert certificate.pdf


def test_labels_and_the_validation_report_say_that_a_built_in_font_is_gone(
    bench, certificate, client, api, monkeypatch, tmp_path
):
    monkeypatch.setitem(rendering.FONTS, "font:STIXGeneralBol", tmp_path / "STIXGeneralBol.ttf")
    with pytest.raises(RenderingFailed, match=r"STIXGeneralBol\.ttf"):
        labels_pdf(actor=bench.qa, certificates=Certificate.objects.all())
    answer = api(bench.qa).get(f"/api/v1/certificates/{certificate.pk}/label/")
    assert (answer.status_code, "STIXGeneralBol.ttf" in answer.text) == (409, True)
    client.force_login(bench.qa)
    assert "STIXGeneralBol.ttf" in client.get(reverse("validation-pdf"), follow=True).text
