"""A report's PDF, from its snapshot."""

import json

from django.utils import timezone
from django.utils.translation import gettext as _
from weasyprint import Attachment

from calibration.evaluation.setting import Json
from certificates.glyphs import why_fonts_fail
from certificates.keys import Key
from certificates.preferences import look
from certificates.record import COMPARISON_NAME
from certificates.rendering import pdf_from, render_html
from certificates.signing import signed
from comparisons.document import document


def draft_pdf(snapshot: Json) -> bytes:
    """The same pages, with nothing attached or signed that could pass for the real thing."""
    return pdf_from(_html(snapshot, None), look())


def signed_pdf(snapshot: Json, key: Key) -> bytes:
    now = timezone.now()
    record = Attachment(
        string=json.dumps(snapshot, ensure_ascii=False, allow_nan=False).encode(),
        name=COMPARISON_NAME,
        description=_("Record of the comparison"),
        created=now,
        modified=now,
        relationship="Source",
    )
    pdf = pdf_from(_html(snapshot, key.facts()), look(), [record])
    return signed(pdf, key, _("%(number)s, authorised by %(approved_by)s") % snapshot)


def why_unprintable(snapshot: Json) -> str:
    return why_fonts_fail(snapshot, look(), lambda: _html(snapshot, None))


def _html(snapshot: Json, signer: Json | None) -> str:
    heading = {"title": _("Comparison report"), "number": snapshot["number"] or _("DRAFT")}
    return render_html("pdf/comparison.html", {"report": snapshot, "signer": signer, **heading, **document(snapshot)})
