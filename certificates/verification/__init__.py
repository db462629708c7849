"""Checks a certificate's PDF with nothing but the file: no database, and no network."""

import io
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from asn1crypto import x509
from django.utils.translation import gettext as _
from pyhanko.pdf_utils.reader import PdfFileReader

from calibration.evaluation.setting import Json
from certificates.record import COMPARISON_NAME, DCC_NAME, RECORD_NAME, is_known
from certificates.verification import dcc, figures, recomputation
from certificates.verification.signature import Signature, examine

_MOST_FAULTS = 20


@dataclass
class Report:
    """`passed` and `notes` say what was found in order, and what could not be checked."""

    signature: Signature | None = None
    certificate: Json | None = None
    passed: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def check(self, test: Callable[[], list[str]], success: str) -> None:
        try:
            faults = test()
        except Exception as error:  # a record that was meddled with can be wrong in any way at all
            faults = [_("The record cannot be evaluated (%s).") % f"{type(error).__name__}: {error}"[:200]]
        self.faults += faults[:_MOST_FAULTS]
        if len(faults) > _MOST_FAULTS:
            self.faults.append(_("… and %d more.") % (len(faults) - _MOST_FAULTS))
        self.passed += [] if faults else [success]


def verify(content: bytes, trusted: Sequence[x509.Certificate] = ()) -> Report:
    """Where certificates are named as `trusted`, a signature that does not lead to one of them is a fault."""
    report = Report()
    try:
        reader = PdfFileReader(io.BytesIO(content))
        report.signature = examine(reader, content, trusted)
    except Exception as error:  # the PDF and ASN.1 parsers raise whatever they meet
        report.faults.append(_("The file is damaged, was changed after signing, or is no PDF (%s).") % str(error)[:120])
        return report
    if report.signature is None:
        report.faults.append(_("The file is not signed. A draft, or a copy printed to PDF, has no signature."))
        return report
    if report.signature.fault:
        report.faults.append(report.signature.fault)
        return report
    report.passed.append(_("The signature is intact and covers the whole file."))
    if report.signature.is_trusted:
        report.passed.append(_("The key is trusted: it leads to a certificate that you named."))
    elif trusted:
        report.faults.append(_("The key is not trusted: it does not lead to a certificate that you named."))
    else:
        report.notes.append(
            _("The key is not trusted, because none was named. Get the lab's certificate, and give it with --trust.")
        )
    try:
        files = _attachments(reader)
        record = json.loads(files[RECORD_NAME]) if RECORD_NAME in files else None
    except Exception as error:
        report.faults.append(_("What is attached to the file cannot be read (%s).") % str(error)[:120])
        return report
    if list(files) == [COMPARISON_NAME]:
        report.notes.append(_("This is the report of a comparison, not a certificate. Nothing was recomputed."))
    else:
        check_contents(report, record, files.get(DCC_NAME))
    return report


def check_contents(report: Report, record: object, xml: bytes | None) -> None:
    if xml is None:
        report.faults.append(_("The file holds no DCC, so it is not a certificate as Etalon issues them."))
    elif record is None:
        report.notes.append(_("The laboratory left out the calculation record, so nothing was recomputed."))
    elif not (isinstance(record, dict) and is_known(record) and is_known(record.get("certificate"))):
        report.faults.append(_("The record is in a format that this release does not know. Use a newer Etalon."))
    else:
        snapshot = record["certificate"]
        report.check(
            lambda: recomputation.faults(snapshot), _("Every calculation in the record gives its stored answer.")
        )
        report.check(lambda: figures.faults(snapshot), _("The certified figures follow from the readings."))
        report.check(lambda: dcc.faults(snapshot, xml), _("The DCC holds the same figures."))
        report.certificate = None if report.faults else snapshot


def _attachments(reader: PdfFileReader) -> dict[str, bytes]:
    if "/Names" not in reader.root or "/EmbeddedFiles" not in reader.root["/Names"]:
        return {}
    entries = reader.root["/Names"]["/EmbeddedFiles"]["/Names"]
    specifications = (entries[index].get_object() for index in range(1, len(entries), 2))
    return {str(each["/UF"]): each["/EF"]["/F"].data for each in specifications}
