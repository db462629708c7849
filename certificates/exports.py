"""A certificate's results as a table, and many certificates' files as one archive."""

import tempfile
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import IO

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.models import User
from audit.models import Document
from audit.services import record_event
from certificates.files import file_name
from certificates.models import Certificate
from certificates.record import readable
from certificates.standing import as_seen_by
from sheets.export import Value, write_csv

MOST_IN_AN_ARCHIVE = 500
_OF_THE_RANGE = ("nominal", "reference", "indication", "value")
_OF_THE_RESULT = ("deviation", "correction", "U", "k", "hysteresis", "lower", "upper")


def results_csv(certificate: Certificate) -> bytes:
    """One row a point, with the printed digits and always a decimal point."""
    return b"".join(write_csv(_rows(certificate)))


def archive(*, actor: User, certificates: QuerySet[Certificate]) -> IO[bytes]:
    """A ZIP of each one's PDF, DCC and CSV. Those that are no longer in force are in folders that say so."""
    chosen = list(certificates[: MOST_IN_AN_ARCHIVE + 1].values_list("pk", flat=True))
    if not 0 < len(chosen) <= MOST_IN_AN_ARCHIVE:
        raise ValidationError(_("Choose from 1 to %d certificates for one archive.") % MOST_IN_AN_ARCHIVE)
    listing: list[list[Value]] = [["certificate", "status", "serial_number", "performed_on", "file", "sha256"]]
    file = tempfile.TemporaryFile()  # noqa: SIM115  (the response closes it)
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as zipped:
        for certificate in as_seen_by(actor, Certificate.objects.filter(pk__in=chosen)).iterator(10):
            folder = "" if certificate.status == Certificate.Status.ISSUED else f"{certificate.seen_status}/"
            documents = Document.objects.filter(pk__in=[certificate.pdf_id or 0, certificate.dcc_id or 0])
            for document in documents:
                zipped.writestr(folder + document.name, bytes(document.content))
            zipped.writestr(folder + file_name(certificate.number, "csv"), results_csv(certificate))
            pdf = next((each for each in documents if each.pk == certificate.pdf_id), None)
            facts = [certificate.snapshot["item"]["serial_number"], certificate.snapshot["performed_on"]]
            named = [folder + pdf.name, pdf.sha256] if pdf else [_("The PDF is not ready yet."), ""]
            listing.append([certificate.number, certificate.seen_status, *facts, *named])
        zipped.writestr("contents.csv", b"".join(write_csv(listing)))
    with transaction.atomic():
        for certificate in Certificate.objects.filter(pk__in=chosen).exclude(pdf=None).only("number"):
            record_event(actor=actor, action="downloaded", about=certificate)
    file.seek(0)
    return file


def _rows(certificate: Certificate) -> Iterator[list[Value]]:
    snapshot = readable(certificate.snapshot)
    about = [certificate.number, certificate.seen_status, snapshot["item"]["serial_number"], snapshot["performed_on"]]
    yield [
        *("certificate", "status", "serial_number", "performed_on", "range", "phase", "label", "direction"),
        *(*_OF_THE_RANGE, "unit", *_OF_THE_RESULT, "result_unit", "verdict", "in_scope"),
    ]
    for section in snapshot["sections"]:
        result = section["result"]
        for point in result["points"]:
            own, of_result = (
                [point[name] and Decimal(point[name]) for name in names] for names in (_OF_THE_RANGE, _OF_THE_RESULT)
            )
            place = [section["basis"]["range"]["name"], section["phase"], point["label"], point["direction"]]
            scope = ("yes" if point["in_scope"] else "no") if snapshot["marks_scope"] else ""
            yield [*about, *place, *own, result["unit"], *of_result, result["result_unit"], point["verdict"], scope]
