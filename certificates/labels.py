"""Calibration labels: one a page for a label printer, or a sheet of them."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.access import STAFF, require
from accounts.errors import Conflict
from accounts.models import User
from calibration.evaluation.setting import Json
from certificates import preferences
from certificates.models import Certificate
from certificates.qr import qr_code
from certificates.record import readable
from certificates.rendering import pdf_from, render_html, static_text

MOST_LABELS = 120


@dataclass(frozen=True)
class Stock:
    """Label paper, in millimetres. `step` is from one label's left edge to the next one's."""

    page: str
    width: float
    height: float
    columns: int = 1
    rows: int = 1
    left: float = 0
    top: float = 0
    step: float = 0


ROLL = Stock("62mm 29mm", 62, 29)
SHEETS = {
    "A4": Stock("A4", 63.5, 33.9, columns=3, rows=8, left=7.2, top=12.9, step=66),
    "Letter": Stock("Letter", 66.675, 25.4, columns=3, rows=10, left=4.76, top=12.7, step=69.85),
}


def labels_pdf(*, actor: User, certificates: QuerySet[Certificate], sheet: bool = False, skip: int = 0) -> bytes:
    """Only certificates in force get a label. `skip` leaves the first places empty, on a sheet that is partly used."""
    require(actor, STAFF)
    look = preferences.look()
    stock = SHEETS[look["paper"]] if sheet else ROLL
    a_page = stock.columns * stock.rows
    if not 0 <= skip < a_page:
        raise ValidationError({"skip": _("Give a number from 0 to %d.") % (a_page - 1)})
    chosen = list(certificates.filter(status=Certificate.Status.ISSUED).order_by("id")[: MOST_LABELS + 1])
    if not chosen:
        raise Conflict(_("Only a certificate that is in force has a label. Choose at least one."))
    if len(chosen) > MOST_LABELS:
        raise ValidationError(_("Choose at most %d certificates at once.") % MOST_LABELS)
    pages: dict[int, list[Json]] = {}
    fonts = dict.fromkeys(look["fonts"])
    for place, certificate in enumerate(chosen, skip):
        row, column = divmod(place % a_page, stock.columns)
        corner = f"left: {stock.left + column * stock.step:.2f}mm; top: {stock.top + row * stock.height:.2f}mm"
        pages.setdefault(place // a_page, []).append(_label(certificate) | {"corner": corner})
        fonts |= dict.fromkeys(certificate.snapshot["look"]["fonts"])
    size = f"@page {{ size: {stock.page}; }} .label {{ width: {stock.width}mm; height: {stock.height}mm; }}"
    html = render_html("pdf/labels.html", {"pages": list(pages.values())})
    return pdf_from(html, look | {"fonts": list(fonts)}, style=static_text("labels.css") + size)


def _label(certificate: Certificate) -> Json:
    snapshot = readable(certificate.snapshot)
    headings = {"calibration": _("Calibrated"), "verification": _("Verified"), "rejection": _("Rejected")}
    return {
        "certificate": snapshot,
        "heading": headings[snapshot["kind"]],
        "doubt": snapshot["verdict"] if snapshot["kind"] == "calibration" and snapshot["verdict"] != "pass" else "",
        "due_on": snapshot["due_on"] or snapshot["own_due_on"],
        "qr": qr_code(snapshot["verify_url"]),
    }
