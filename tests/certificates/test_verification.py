"""`files/format-1.pdf` is a demonstration certificate as it was issued. Every later release must verify it."""

import copy
import io
import json
import random
import subprocess
from pathlib import Path

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pypdf import PdfReader
from weasyprint import HTML, Attachment

from certificates import keys
from certificates.dcc import dcc_of
from certificates.record import DCC_NAME, RECORD_NAME, record_of
from certificates.signing import signed
from certificates.verification import dcc, figures, recomputation, verify
from certificates.verification.signature import certificates_in
from tests.live import ETALON

FILE = Path(__file__).parent / "files" / "format-1.pdf"
PDF = FILE.read_bytes()
INSIDE = {name: parts[0] for name, parts in PdfReader(FILE).attachments.items()}
SNAPSHOT = json.loads(INSIDE[RECORD_NAME])["certificate"]


@pytest.fixture
def later_release(monkeypatch):
    monkeypatch.setattr(figures, "version", lambda _name: "99.0")


def changed(snapshot, path, value):
    part = snapshot = copy.deepcopy(snapshot)
    *way, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in way:
        part = part[step]
    assert part[last] != value
    part[last] = value
    return snapshot


def test_a_later_release_verifies_it(later_release):
    report = verify(PDF, certificates_in(SNAPSHOT["signer"]["certificate"].encode()))
    assert (report.faults, report.notes, len(report.passed)) == ([], [], 5)
    assert (report.signature.is_self_signed, report.signature.fingerprint) == (True, SNAPSHOT["signer"]["fingerprint"])


def test_a_key_is_not_trusted_unless_it_is_named(later_release, authority):
    assert (verify(PDF).faults, verify(PDF).signature.is_trusted) == ([], False)
    assert "not trusted" in verify(PDF, certificates_in(authority.pem)).faults[0]


def test_a_changed_byte_fails_wherever_it_is(later_release):
    start = PDF.index(b"/Contents <3082") + 11
    end, chance = PDF.index(b">", start), random.Random(6)
    used = len(PDF[start:end].rstrip(b"0"))
    places = [
        0,
        9,
        len(PDF) - 1,
        end - 1,
        *chance.sample(range(len(PDF)), 20),
        *chance.sample(range(start, start + used), 30),
    ]
    for place in places:
        other = b"1" if PDF[place : place + 1] != b"1" else b"2"
        assert verify(PDF[:place] + other + PDF[place + 1 :]).faults, place
    assert "changed after it was signed" in verify(PDF[:5000] + bytes([PDF[5000] ^ 1]) + PDF[5001:]).faults[0]


def test_anything_appended_fails():
    writer, edited = IncrementalPdfFileWriter(io.BytesIO(PDF)), io.BytesIO()
    writer.root["/Lang"] = generic.TextStringObject("de")
    writer.update_root()
    writer.write(edited)
    for content in (edited.getvalue(), PDF + b"\n"):
        assert "does not cover the whole file" in verify(content).faults[0]


@pytest.mark.parametrize(("content", "reason"), [(b"", "is no PDF"), (PDF[:20_000], "damaged"), (None, "not signed")])
def test_what_is_not_a_signed_pdf_fails_with_the_reason(content, reason):
    assert reason in verify(HTML(string="x").write_pdf() if content is None else content).faults[0]


POINT = "sections.0.result.points.1"


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (f"{POINT}.deviation", "0.0", "deviation is 0.0"),
        (f"{POINT}.U", "0.001", "U is 0.001"),
        (f"{POINT}.k", "1.00", "k is 1.00"),
        (f"{POINT}.reference", "1.23", "reference is 1.23"),
        (f"{POINT}.indication", "1.23", "indication is 1.23"),
        (f"{POINT}.verdict", "undecided", "verdict is undecided"),
        (f"{POINT}.calculations.0.answer.U", 1e-5, "U of the budget"),
        (f"{POINT}.calculations.1.answer.value", "9", "value of the rounding"),
        (f"{POINT}.calculations.0.request.model", "0 +", "request is refused"),
        ("sections.0.basis.points.1.readings.x.0.text", "7.77", "the budget's readings"),
        ("sections.0.fit.formula.coefficients.0", "7", "the curve's formula"),
        ("verdict", "undecided", "verdict is undecided"),
    ],
)
def test_a_record_that_disagrees_with_itself_is_found_out(later_release, path, value, reason):
    snapshot = changed(SNAPSHOT, path, value)
    assert reason in " ".join(recomputation.faults(snapshot) + figures.faults(snapshot))


def test_a_dcc_with_another_figure_is_found_out():
    U = " ".join(point["U"] for point in SNAPSHOT["sections"][0]["result"]["points"]).encode()
    (fault,) = dcc.faults(SNAPSHOT, INSIDE[DCC_NAME].replace(b">" + U + b"<", b">9" + U + b"<", 1))
    assert "as U" in fault


def test_the_issuing_release_also_ties_the_figures_to_the_standard_and_the_mpe(certificate):
    assert figures.faults(certificate.snapshot) == []
    assert "upper is" in " ".join(figures.faults(changed(certificate.snapshot, "sections.0.basis.range.mpe", "1 mm")))
    (role,) = certificate.snapshot["sections"][0]["basis"]["standards"]
    other = changed(certificate.snapshot, f"sections.0.basis.standards.{role}.values.0.value", "10.5")
    assert "deviation is 0.020" in " ".join(figures.faults(other))


def test_the_command_passes_a_good_file_and_fails_a_wrong_record_under_a_good_signature(
    certificate, authority, unstarted_site, tmp_path
):
    key = keys.key_from_pkcs12(authority.issue(), "x")
    (tmp_path / "root.pem").write_bytes(authority.pem)

    def run(snapshot):
        inside = {DCC_NAME: dcc_of(snapshot), RECORD_NAME: record_of(snapshot)}
        pdf = HTML(string="x").write_pdf(attachments=[Attachment(string=inside[name], name=name) for name in inside])
        (tmp_path / "file.pdf").write_bytes(signed(pdf, key, "Test"))
        command = [*ETALON, "verify", tmp_path / "file.pdf", "--trust", tmp_path / "root.pem"]
        return subprocess.run(command, env=unstarted_site.environment, capture_output=True, text=True)

    good = run(certificate.snapshot)
    assert (good.returncode, good.stderr) == (0, "")
    for words in (certificate.number, "Test Laboratory Seal", "issued by Common Name: Test Trust", "key is trusted"):
        assert words in good.stdout
    bad = run(changed(certificate.snapshot, f"{POINT}.deviation", "0.004"))
    assert (bad.returncode, "deviation is 0.004 in the record, but should be 0.040" in bad.stdout) == (1, True)
    assert not unstarted_site.home.exists()
