from collections.abc import Collection
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import MANAGERS, REVIEWERS, STAFF, require
from accounts.errors import Conflict
from accounts.models import User
from accounts.selectors import the_lab
from audit.models import Document
from audit.services import record_event, store_document
from calibration.findings import obstacles
from calibration.models import Session
from calibration.services.results import bring_up_to_date
from calibration.services.workflow import mark_approved
from certificates.document import certificate_pdf
from certificates.models import Certificate
from certificates.numbering import next_number
from certificates.snapshot import take_snapshot
from instruments.models import Standard, StandardCertificate
from instruments.services import save_standard, save_standard_certificate
from jobs.services import Progress, enqueue

RENDER_TASK = "certificates.render"


@transaction.atomic
def approve_session(*, actor: User, session: Session, version: int, acknowledge: Collection[str] = ()) -> Certificate:
    """Approve the version that the reviewer saw, take the next number, freeze the snapshot and queue the PDF.

    `acknowledge` must hold the id of every finding.
    """
    session, _findings = mark_approved(actor=actor, session=session, version=version, acknowledge=acknowledge)
    assert session.approved_at is not None
    lab = the_lab()
    snapshot = take_snapshot(session, lab, next_number(lab))
    certificate = Certificate.objects.create(
        number=snapshot["number"],
        kind=snapshot["kind"],
        session=session,
        instrument=session.instrument,
        customer=session.instrument.owner,
        issued_at=session.approved_at,
        snapshot=snapshot,
    )
    record_event(actor=actor, action="issued", about=certificate, changes={"session": [None, session.number]})
    enqueue(RENDER_TASK, certificate.pk)
    return certificate


def render_certificate(certificate_id: int, progress: Progress) -> None:
    """For a worker. If two render at once, the first to finish is kept."""
    waiting = Certificate.objects.filter(pk=certificate_id, pdf=None)
    if not (certificate := waiting.first()):
        return
    progress(10)
    content = certificate_pdf(certificate.snapshot)
    with transaction.atomic():
        if waiting.select_for_update().exists():
            pdf = store_document(name=f"{certificate.number}.pdf", media_type="application/pdf", content=content)
            waiting.update(pdf=pdf)
            record_event(actor=None, action="rendered", about=certificate, changes={"sha256": [None, pdf.sha256]})


def render_again(*, actor: User, certificate: Certificate) -> None:
    """After rendering has failed for good. The certificate keeps its number."""
    require(actor, REVIEWERS)
    if certificate.pdf_id is None:
        enqueue(RENDER_TASK, certificate.pk)


def download_pdf(*, actor: User, certificate: Certificate) -> Document:
    """For a certificate that the actor may see."""
    if certificate.pdf is None:
        raise Conflict(_("The PDF of %s is not ready yet. Try again in a moment.") % certificate)
    record_event(actor=actor, action="downloaded", about=certificate)
    return certificate.pdf


def preview_pdf(*, actor: User, session: Session) -> bytes:
    """The document that approval would issue, marked as a draft."""
    require(actor, STAFF)
    session = bring_up_to_date(session)
    if not session.is_open:
        raise Conflict(_("Only a session that is still open has a draft."))
    if found := obstacles(session):
        raise Conflict(_("The draft cannot be shown yet. %s") % found[0].text)
    return certificate_pdf(take_snapshot(session, the_lab(), ""))


@transaction.atomic
def use_as_standard(*, actor: User, certificate: Certificate, range_name: str = "") -> StandardCertificate:
    """Make a verified instrument of the lab's own a standard, known only to lie within its MPE (Sommer et al.).

    Where several ranges were verified, `range_name` says which one serves.
    """
    require(actor, MANAGERS)
    certificate = Certificate.objects.select_for_update().get(pk=certificate.pk)
    snapshot, instrument = certificate.snapshot, certificate.instrument
    if (certificate.kind, certificate.status) != (Certificate.Kind.VERIFICATION, Certificate.Status.ISSUED):
        raise Conflict(_("Only a verification certificate that is in force can do this."))
    if certificate.as_standard:
        raise Conflict(_("%s serves as a standard already.") % instrument)
    ranges = {section["basis"]["range"]["name"]: section["basis"]["range"] for section in snapshot["sections"]}
    if range_name not in ranges and (range_name or len(ranges) > 1):
        raise ValidationError({"range_name": _("Choose the range that is to serve: %s.") % ", ".join(ranges)})
    span = ranges.get(range_name) or next(iter(ranges.values()))
    standard = Standard.objects.filter(instrument=instrument).first() or save_standard(
        actor=actor, instrument=instrument, name=f"{instrument.type.description} {instrument.serial_number}"[:200]
    )
    certificate.as_standard = save_standard_certificate(
        actor=actor,
        standard=standard,
        number=certificate.number,
        issuer=snapshot["lab"]["name"],
        calibrated_on=date.fromisoformat(snapshot["performed_on"]),
        valid_until=date.fromisoformat(snapshot["valid_until"]),
        form=StandardCertificate.Form.VERIFIED,
        document=certificate.pdf,
        **{name: span[name] for name in ("mpe", "unit", "low", "high", "resolution")},
    )
    certificate.save(update_fields=["as_standard"])
    record_event(actor=actor, action="taken as a standard's certificate", about=certificate)
    return certificate.as_standard
