from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import REVIEWERS, STAFF, require
from accounts.errors import Conflict
from accounts.models import User
from accounts.selectors import the_lab
from audit.hashing import vouch
from audit.models import Document
from audit.services import record_event, store_document
from calibration.services.entries import needed_reason
from certificates.preferences import signing_key
from comparisons.files import draft_pdf, signed_pdf
from comparisons.models import Comparison, Report
from comparisons.selectors import report_of
from comparisons.services.editing import locked
from comparisons.snapshot import take_snapshot
from jobs.services import Progress, enqueue

RENDER_TASK = "comparisons.render"
_WITHDRAWAL = ("status", "retracted_at", "retraction_reason")


def render_report(report_id: int, progress: Progress) -> None:
    """For a worker. If two render at once, the first to finish is kept."""
    waiting = Report.objects.filter(pk=report_id, pdf=None)
    if not (report := waiting.first()):
        return
    progress(10)
    key = signing_key().require_current()
    content = signed_pdf(report.snapshot, key)
    with transaction.atomic():
        if waiting.select_for_update().exists():
            pdf = store_document(name=f"{report.number}.pdf", media_type="application/pdf", content=content)
            waiting.update(pdf=pdf)
            report.pdf = pdf
            changes = {"sha256": [None, pdf.sha256], "key": [None, key.fingerprint]}
            vouches = vouch([report], "pdf_id")
            record_event(actor=None, action="rendered", about=report.comparison, changes=changes, vouches=vouches)


def render_again(*, actor: User, comparison: Comparison) -> None:
    """After rendering has failed for good. The report keeps its number."""
    require(actor, REVIEWERS)
    report = issued_report(comparison)
    if report.pdf_id is None:
        enqueue(RENDER_TASK, report.pk)


@transaction.atomic
def withdraw_report(*, actor: User, comparison: Comparison, reason: str, version: int | None = None) -> Report:
    """For good. The report keeps its number and its PDF, and supports no further scope line."""
    require(actor, REVIEWERS)
    report = report_in_force(locked(comparison, *Comparison.State, version=version))
    report.status, report.retracted_at = Report.Status.WITHDRAWN, timezone.now()
    report.retraction_reason = reason = needed_reason(reason)
    report.save(update_fields=_WITHDRAWAL)
    changes, vouches = {"status": [Report.Status.ISSUED, report.status]}, vouch([report], *_WITHDRAWAL)
    record_event(actor=actor, action="withdrawn", about=comparison, changes=changes, reason=reason, vouches=vouches)
    return report


def download_pdf(*, actor: User, comparison: Comparison) -> Document:
    require(actor, STAFF)
    report = issued_report(comparison)
    if report.pdf is None:
        raise Conflict(_("The PDF of %s is not ready yet. Try again in a moment.") % report)
    record_event(actor=actor, action="downloaded", about=comparison)
    return report.pdf


def preview_pdf(*, actor: User, comparison: Comparison) -> bytes:
    """The report that approval would issue, marked as a draft."""
    require(actor, STAFF)
    if comparison.state not in (Comparison.State.DRAFT, Comparison.State.SUBMITTED):
        raise Conflict(_("Only a comparison that is still open has a draft."))
    if obstacles := comparison.result["obstacles"]:
        raise Conflict(_("The draft cannot be shown yet. %s") % obstacles[0]["detail"])
    return draft_pdf(take_snapshot(comparison, the_lab()))


def issued_report(comparison: Comparison) -> Report:
    if not (report := report_of(comparison)):
        raise Conflict(_("This needs an approved comparison, and this one is not approved."))
    return report


def report_in_force(comparison: Comparison) -> Report:
    """Held until the transaction ends."""
    report = Report.objects.select_for_update().get(pk=issued_report(comparison).pk)
    if report.is_withdrawn:
        raise Conflict(_("The report %s has been withdrawn.") % report)
    return report
