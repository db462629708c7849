"""Issuing: approval, the worker's part, and the draft that the reviewer sees first."""

from collections.abc import Collection
from contextlib import suppress

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import REVIEWERS, STAFF, require
from accounts.errors import Conflict
from accounts.models import User
from accounts.selectors import the_lab
from audit.hashing import vouch
from audit.models import Document
from audit.services import record_event, store_document
from calibration.evaluation.setting import Json
from calibration.findings import obstacles
from calibration.models import Session
from calibration.services.results import bring_up_to_date
from calibration.services.workflow import mark_approved
from certificates import keys, own_standards, preferences
from certificates.due import note_last_certificate
from certificates.files import draft_pdf, file_name, signed_files
from certificates.glyphs import why_unprintable
from certificates.in_doubt import join_incidents
from certificates.models import Certificate, new_token
from certificates.notices import tell_of_issue
from certificates.numbering import next_number
from certificates.record import readable
from certificates.retraction import supersede
from certificates.signers import key_for
from certificates.snapshot import numbered, take_snapshot
from instruments.locking import lock_standards
from jobs.services import Progress, enqueue

RENDER_TASK = "certificates.render"


def approve_session(*, actor: User, session: Session, version: int, acknowledge: Collection[str] = ()) -> Certificate:
    """Approve the version that the reviewer saw, take the next number, freeze the snapshot and queue the PDF.

    `acknowledge` must hold the id of every finding.
    """
    require(actor, REVIEWERS)
    bring_up_to_date(session)
    return _issue(actor, session, version, acknowledge)


@transaction.atomic
def _issue(actor: User, session: Session, version: int, acknowledge: Collection[str]) -> Certificate:
    lock_standards()
    session, _findings = mark_approved(actor=actor, session=session, version=version, acknowledge=acknowledge)
    assert session.approved_at is not None
    lab, token = the_lab(), new_token()
    snapshot = take_snapshot(session, lab)
    if reason := _why_not(snapshot):
        raise Conflict(reason)
    snapshot = numbered(snapshot, next_number(lab, preferences.the_settings().number_pattern), token)
    certificate = Certificate.objects.create(
        number=snapshot["number"],
        kind=snapshot["kind"],
        session=session,
        instrument=session.instrument,
        customer=session.instrument.owner,
        issued_at=session.approved_at,
        snapshot=snapshot,
        token=token,
        replaces=session.amends.certificate if session.amends else None,
    )
    changes = {"session": [None, session.number]}
    record_event(actor=actor, action="issued", about=certificate, changes=changes, vouches=vouch([certificate]))
    if certificate.replaces:
        supersede(actor=actor, certificate=certificate.replaces, reason=session.amendment_reason)
    join_incidents(actor, certificate)
    own_standards.issued(actor, certificate)
    note_last_certificate(certificate.instrument_id)
    enqueue(RENDER_TASK, certificate.pk)
    return certificate


def why_not_issuable(session: Session, reviewer: User) -> str:
    """What would keep the document itself from being made, for a session without obstacles. Empty if nothing."""
    try:
        return _why_not(take_snapshot(session, the_lab()) | {"approved_by": reviewer.name})
    except Conflict as no_key:
        return str(no_key)


def amendment_so_far(session: Session) -> Json | None:
    """What its certificate would say has changed. None unless it is an amendment that has all its results."""
    if not session.amends_id or obstacles(session):
        return None
    with suppress(Conflict):
        amendment: Json = take_snapshot(session, the_lab())["amendment"]
        return amendment
    return None


def _why_not(snapshot: Json) -> str:
    try:
        keys.stored_key(snapshot["signer"]["fingerprint"]).require_current()
    except keys.UnusableKey as error:
        return str(error)
    return why_unprintable(snapshot)


def render_certificate(certificate_id: int, progress: Progress) -> None:
    """For a worker. If two render at once, the first to finish is kept."""
    waiting = Certificate.objects.filter(pk=certificate_id, pdf=None)
    if not (certificate := waiting.first()):
        return
    progress(10)
    key = key_for(readable(certificate.snapshot))
    signed, xml = signed_files(certificate.snapshot | {"signer": key.facts()}, key)
    with transaction.atomic():
        if waiting.select_for_update().exists():
            pdf = store_document(
                name=file_name(certificate.number, "pdf"), media_type="application/pdf", content=signed
            )
            dcc = store_document(name=file_name(certificate.number, "xml"), media_type="application/xml", content=xml)
            waiting.update(pdf=pdf, dcc=dcc)
            changes = {"sha256": [None, pdf.sha256], "dcc_sha256": [None, dcc.sha256], "key": [None, key.fingerprint]}
            certificate.refresh_from_db(fields=["status", "pdf", "dcc"])
            vouches = vouch([certificate], "pdf_id", "dcc_id")
            record_event(actor=None, action="rendered", about=certificate, changes=changes, vouches=vouches)
            if certificate.status == Certificate.Status.ISSUED:
                tell_of_issue(certificate)


def render_again(*, actor: User, certificate: Certificate) -> None:
    """After rendering has failed for good. The certificate keeps its number."""
    require(actor, REVIEWERS)
    if certificate.pdf_id is None:
        enqueue(RENDER_TASK, certificate.pk)


def download_pdf(*, actor: User, certificate: Certificate) -> Document:
    """For a certificate that the actor may see."""
    return _downloaded(actor, certificate, certificate.pdf)


def download_dcc(*, actor: User, certificate: Certificate) -> Document:
    """For a certificate that the actor may see."""
    return _downloaded(actor, certificate, certificate.dcc)


def _downloaded(actor: User, certificate: Certificate, file: Document | None) -> Document:
    if file is None:
        raise Conflict(_("The PDF of %s is not ready yet. Try again in a moment.") % certificate)
    record_event(actor=actor, action="downloaded", about=certificate, summary=file.name)
    return file


def preview_pdf(*, actor: User, session: Session) -> bytes:
    """The document that approval would issue, marked as a draft."""
    require(actor, STAFF)
    session = bring_up_to_date(session)
    if not session.is_open:
        raise Conflict(_("Only a session that is still open has a draft."))
    if found := obstacles(session):
        raise Conflict(_("The draft cannot be shown yet. %s") % found[0].text)
    snapshot = take_snapshot(session, the_lab())
    if reason := why_unprintable(snapshot):
        raise Conflict(_("The draft cannot be shown yet. %s") % reason)
    return draft_pdf(snapshot)
