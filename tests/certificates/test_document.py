"""What the PDF says, and how it is set."""

import io
import json
import re
from datetime import UTC, datetime

import pikepdf
import pikepdf.pdfa
import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from PIL import Image
from pypdf import PdfReader

from accounts.errors import Conflict
from accounts.services import save_customer, save_lab
from calibration.findings import findings
from calibration.services.results import bring_up_to_date
from calibration.services.scope import save_scope_line
from certificates import preferences
from certificates.document import certificate_html
from certificates.models import Counter
from certificates.rendering import OwnAssets
from certificates.services import approve_session, preview_pdf
from certificates.verification import verify
from instruments.services import save_instrument
from tests.bench import plain_text

SCRIPTS = "µ Ω ± °C ≤ 10⁻⁶ Łódź Москва"
MARKUP = '<b>x</b> & <img src="logo.png"> {{ 7 }} %s'


def pages_of(pdf):
    return [
        re.sub(r"\s+", " ", page.extract_text(extraction_mode="layout")) for page in PdfReader(io.BytesIO(pdf)).pages
    ]


def picture(mode="RGBA", format="PNG", width=300):
    file = io.BytesIO()
    Image.new(mode, (width, 100), "navy").save(file, format)
    return file.getvalue()


def font_with(character):
    pen = TTGlyphPen(None)
    pen.moveTo((100, 0))
    for corner in ((100, 700), (900, 700), (900, 0)):
        pen.lineTo(corner)
    pen.closePath()
    builder, names, square = FontBuilder(1000), [".notdef", "square"], pen.glyph()
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({ord(character): "square"})
    builder.setupGlyf(dict.fromkeys(names, square))
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 100)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Squares", "styleName": "Regular", "psName": "Squares"})
    builder.setupOS2(fsType=0)
    builder.setupPost()
    builder.save(file := io.BytesIO())
    return file.getvalue()


def test_it_says_all_that_iso_17025_asks_in_a_signed_pdf_a(bench, work, calliper, blocks, rendered):
    told = {"item_condition": "Jaws worn", "departures": "No depth rod.", "remarks": f"{SCRIPTS} {MARKUP}"}
    session = work(received_on=bench.day(-3), performed_on=bench.day(-1), place="At the customer", **told)
    draft = pages_of(preview_pdf(actor=bench.qa, session=session))
    certificate = bench.approve(session)
    pdf = rendered(certificate)
    pages = pages_of(pdf)
    text = " ".join(pages)
    for words in (
        *("Calibration certificate", "Test Laboratory", "1 Bench Road", "At the customer", "First Customer"),
        *("2 Works Lane", f"Serial number {calliper.serial_number}", "Jaws worn", "procedure direct, version 1"),
        *(
            f"Date of receipt {bench.day(-3)}",
            f"Date of calibration {bench.day(-1)}",
            str(bench.day()),
            "No depth rod.",
        ),
        *("Temperature 20.0 °C", "Relative humidity 50 %", "t-distribution", "traceable to the International System"),
        *(blocks.certificates.get().number, "±0.1 mm Simple acceptance Pass", "relate only to the item", "QA Manager"),
        *("self-signed key", certificate.snapshot["verify_url"], SCRIPTS, MARKUP),
    ):
        assert words in text
    for count, page in enumerate(pages, 1):
        assert f"{certificate.number} Page {count} of {len(pages)}" in page
        assert ("End of certificate" in page) == (count == len(pages))
    assert "Annex" not in text
    assert "Next calibration" not in text

    def results(pages):
        return re.search("Nominal value.*Deviation = indication", " ".join(pages))[0]

    assert (len(draft), results(draft)) == (len(pages), results(pages))
    assert all("DRAFT" in page for page in draft)
    assert "DRAFT" not in text

    # The checker knows level B alone, and reports forms and attachments as beyond it.
    found = pikepdf.pdfa.validate_written(io.BytesIO(pdf), "3b").findings
    assert [each.message for each in found if each.kind != "unsupported"] == ["pdfaid:conformance is 'U', expected 'B'"]
    with pikepdf.open(io.BytesIO(pdf)) as opened:
        assert opened.open_metadata().pdfa_status == "3U"
        assert opened.Root.AcroForm.Fields[0].V.SubFilter == "/ETSI.CAdES.detached"
        assert opened.attachments["dcc.xml"].get_file().read_bytes() == bytes(certificate.dcc.content)
        record = json.loads(opened.attachments["calculation-record.json"].get_file().read_bytes())
        fonts = {
            str(each.BaseFont)
            for each in opened.objects
            if isinstance(each, pikepdf.Dictionary) and "/BaseFont" in each
        }
    assert (record["format"], record["certificate"]) == (1, certificate.snapshot)
    assert all("Etalon" in name for name in fonts)
    assert verify(pdf).faults == []


def test_the_lab_chooses_comma_paper_logo_and_symbols_and_later_changes_do_not_reach_back(admin, bench, work, rendered):
    save_lab(actor=admin, accreditation_body="Example Body", accreditation_number="K-1.2")
    save_scope_line(actor=bench.qa, name="Length", unit="mm", low="0", high="150", capability="0.001")
    chosen = {"logo": picture(), "accreditation_symbol": picture("CMYK", "JPEG", 200)}
    preferences.save_settings(actor=admin, decimal_mark=",", paper="Letter", embeds_record=False, **chosen)
    readings = {"10": "9.97 9.98 9.99", "20": "20.03 20.04 20.05", "30": "30.05 30.06 30.07"}
    certificate = bench.approve(work(readings, annex=True, section={"curve_degree": 1, "guidance": True}))
    preferences.save_settings(actor=admin, decimal_mark=".", paper="A4", logo=None, embeds_record=True)
    pdf = rendered(certificate)
    text, first = " ".join(pages_of(pdf)), PdfReader(io.BytesIO(pdf)).pages[0]
    assert "10 10,000 9,980 −0,020" in text
    assert "Annex: uncertainty budgets" in text
    assert "Covariance of the curve" in text
    # The two that stay are a user's text and a clause of a standard.
    assert set(re.findall(r"\S*\d\.\d\S*", text.replace(certificate.snapshot["verify_url"], ""))) == {
        "K-1.2",
        "4.2.1).",
    }
    assert (first.mediabox.width, first.mediabox.height, len(first.images)) == (612, 792, 2)
    # ISO 19005-3, 6.2.8.
    assert [image.indirect_reference.get_object()["/Interpolate"].value for image in first.images] == [False, False]
    assert list(PdfReader(io.BytesIO(pdf)).attachments) == ["dcc.xml"]
    assert (verify(pdf).faults, "left out the calculation record" in verify(pdf).notes[-1]) == ([], True)


def test_symbols_are_not_printed_without_a_result_in_the_scope(admin, bench, work):
    save_lab(actor=admin, accreditation_body="Example Body", accreditation_number="K-1")
    preferences.save_settings(actor=admin, accreditation_symbol=picture())
    assert "<img" not in certificate_html(bench.approve(work()).snapshot, with_charts=False)


def test_each_of_120_points_appears_once_under_a_header_on_every_page(bench, rendered):
    scale = bench.standard("mm", {"0": ("0", "0.002"), "2000": ("2000", "0.002")}, form="table")
    readings = {str(at): f"{at}.01 {at}.03" for at in range(1001, 1121)}
    certificate = bench.approve(bench.session(bench.instrument("mm", "0", "2000", "0.01", "1 mm"), scale, readings))
    pages = [(page, re.findall(r"\b(1\d{3}) \1\.00 \1\.02 ", page)) for page in pages_of(rendered(certificate))]
    assert [at for _page, rows in pages for at in rows] == list(readings)
    headed = ["Reference value" in page and "Verdict" in page for page, rows in pages if rows]
    assert headed == [True] * max(len(headed), 3)


def test_a_column_is_aligned_on_the_decimal_mark(bench, calliper):
    standard = bench.standard("mm", {"2.5": ("2.5", "0.002"), "10": ("10", "0.002")})
    certificate = bench.approve(bench.session(calliper, standard, {"2.5": "2.51 2.52", "10": "10.01 10.02"}))
    assert '<span class="figure" data-pad=".0">10</span>' in certificate_html(certificate.snapshot)


def test_the_date_of_issue_is_the_labs(admin, bench, work, monkeypatch):
    save_lab(actor=admin, time_zone="Pacific/Kiritimati")
    session, today = work(performed_on=bench.day(-3)), datetime.now(UTC)
    monkeypatch.setattr(timezone, "now", lambda: today.replace(hour=23))
    snapshot = bench.approve(session).snapshot
    assert (datetime.fromisoformat(snapshot["issued_on"]).date() - today.date()).days == 1
    assert snapshot["country"] == "KI"


def test_a_due_date_is_printed_only_if_the_customer_agreed(admin, bench, work, calliper):
    save_instrument(actor=bench.qa, instrument=calliper, interval_months=12)
    day = bench.day(-40).replace(day=15)

    def printed():
        return certificate_html(bench.approve(work(performed_on=day)).snapshot, with_charts=False)

    assert str(day.replace(year=day.year + 1)) not in printed()
    save_customer(actor=admin, customer=bench.customer, prints_due_date=True)
    assert f"Next calibration</th><td>{day.replace(year=day.year + 1)}" in printed()


@pytest.mark.parametrize("text", ["東", "a\x07b"])
def test_a_character_that_no_font_has_blocks_approval_before_a_number_is_spent(bench, work, text):
    session = work(remarks=f"Kept at {text} works")
    with pytest.raises(Conflict, match=r"No font can print .*U\+(6771|0007).*Kept at"):
        bench.approve(session)
    session.refresh_from_db()
    assert (session.state, Counter.objects.count()) == ("submitted", 0)


def test_a_font_that_the_lab_adds_prints_it(admin, bench, work, rendered, pdf_text):
    private = "\U000f0123"  # no font of any machine has it
    session = bring_up_to_date(bench.submit(work(remarks=f"Mark {private} seen")))
    preferences.add_font(actor=admin, content=font_with(private))
    seen = [finding.id for finding in findings(session)]
    certificate = approve_session(actor=bench.qa, session=session, version=session.version, acknowledge=seen)
    preferences.remove_font(actor=admin, sha256=certificate.snapshot["look"]["fonts"][0])
    pdf = rendered(certificate)
    assert f"Mark {private} seen" in plain_text(pdf_text(pdf))
    fonts = PdfReader(io.BytesIO(pdf)).pages[-1]["/Resources"]["/Font"].values()
    assert any("Lab-0" in font.get_object()["/BaseFont"] for font in fonts)


@pytest.mark.parametrize(
    "content", [b"", b"<svg xmlns='http://www.w3.org/2000/svg'/>", picture()[:60]], ids=["empty", "svg", "cut"]
)
def test_what_is_no_picture_or_font_is_refused(admin, content):
    with pytest.raises(ValidationError, match="not a PNG or JPEG"):
        preferences.save_settings(actor=admin, logo=content)
    with pytest.raises(ValidationError, match="not a single TrueType"):
        preferences.add_font(actor=admin, content=content)


def test_the_renderer_loads_nothing_but_the_assets_of_this_certificate(admin, tmp_path):
    preferences.save_settings(actor=admin, logo=picture())
    look = preferences.look()
    (tmp_path / "logo.png").write_bytes(picture())
    assert OwnAssets(look).fetch(f"document:{look['logo']}").read().startswith(b"\x89PNG")
    for address in ((tmp_path / "logo.png").as_uri(), "data:,x", f"document:{look['logo']}", "font:../x"):
        with pytest.raises(ValueError, match="not one of Etalon's assets"):
            OwnAssets(look | {"logo": None}).fetch(address)
