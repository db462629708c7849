"""A certificate's files, from its snapshot alone."""

import re

from django.utils import timezone
from django.utils.translation import gettext as _
from weasyprint import Attachment

from calibration.evaluation.setting import Json
from certificates.dcc import dcc_of
from certificates.document import certificate_html
from certificates.keys import Key
from certificates.record import DCC_NAME, RECORD_NAME, record_of
from certificates.rendering import pdf_from
from certificates.signing import signed


def draft_pdf(snapshot: Json) -> bytes:
    """The same pages, with nothing attached or signed that could pass for the real thing."""
    return pdf_from(certificate_html(snapshot), snapshot["look"])


def signed_files(snapshot: Json, key: Key) -> tuple[bytes, bytes]:
    """The PDF, and the DCC that is inside it."""
    dcc = dcc_of(snapshot)
    inside = [_attachment(DCC_NAME, dcc, _("Digital calibration certificate (DCC 3.3.0)"), "Alternative")]
    if snapshot["embeds_record"]:
        inside.append(_attachment(RECORD_NAME, record_of(snapshot), _("Calculation record"), "Source"))
    pdf = pdf_from(certificate_html(snapshot), snapshot["look"], inside)
    reason = _("%(number)s, authorised by %(approved_by)s") % snapshot
    return signed(pdf, key, reason), dcc


def file_name(number: str, ending: str) -> str:
    """A number may hold a slash."""
    return f"{re.sub(r'[^A-Za-z0-9._-]', '_', number)}.{ending}"


def _attachment(name: str, content: bytes, description: str, relationship: str) -> Attachment:
    now = timezone.now()
    return Attachment(
        string=content, name=name, description=description, created=now, modified=now, relationship=relationship
    )
