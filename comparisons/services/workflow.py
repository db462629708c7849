"""A comparison goes draft, submitted, approved; or back to draft as returned; or is cancelled."""

from collections.abc import Sequence

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import BENCH, REVIEWERS, require
from accounts.errors import Conflict
from accounts.models import Lab, User
from accounts.selectors import the_lab
from audit.hashing import Vouch, vouch
from audit.services import record_event
from calibration.services.entries import needed_reason
from certificates.numbering import next_number
from certificates.preferences import signing_key
from comparisons.evaluation import evaluate
from comparisons.files import why_unprintable
from comparisons.models import Comparison, Report
from comparisons.selectors import has_entered_data
from comparisons.services.editing import locked
from comparisons.services.reports import RENDER_TASK
from comparisons.snapshot import take_snapshot
from jobs.services import enqueue

SERIES = "CMP"
State = Comparison.State


@transaction.atomic
def submit_comparison(*, actor: User, comparison: Comparison, version: int | None = None) -> Comparison:
    """The result is worked out once more, and then stays as the reviewer will see it."""
    require(actor, BENCH)
    comparison = locked(comparison, State.DRAFT, version=version)
    comparison.result = evaluate(comparison, round_up=the_lab().round_up)
    if obstacles := comparison.result["obstacles"]:
        raise ValidationError({obstacle["field"]: obstacle["detail"] for obstacle in obstacles})
    comparison.submitted_by = actor
    return _move(actor, comparison, State.SUBMITTED, "submitted")


@transaction.atomic
def return_comparison(*, actor: User, comparison: Comparison, comment: str, version: int | None = None) -> Comparison:
    """By a reviewer, or by whoever submitted it."""
    require(actor, BENCH)
    comparison = locked(comparison, State.SUBMITTED, version=version)
    require(actor, BENCH if comparison.submitted_by_id == actor.pk else REVIEWERS)
    comparison.comment = needed_reason(comment, "comment")
    return _move(actor, comparison, State.DRAFT, "returned", comparison.comment)


@transaction.atomic
def cancel_comparison(*, actor: User, comparison: Comparison, reason: str, version: int | None = None) -> Comparison:
    require(actor, BENCH)
    comparison = locked(comparison, State.DRAFT, State.SUBMITTED, version=version)
    comparison.comment = needed_reason(reason)
    return _move(actor, comparison, State.CANCELLED, "cancelled", comparison.comment)


@transaction.atomic
def approve_comparison(*, actor: User, comparison: Comparison, version: int) -> Report:
    """Approve the version that the reviewer saw, take the next number, freeze the snapshot and queue the PDF."""
    require(actor, REVIEWERS)
    comparison, lab = locked(comparison, State.SUBMITTED, version=version), the_lab()
    own_work = has_entered_data(actor, comparison)
    if own_work and not lab.self_approval:
        raise PermissionDenied(_("You entered data in this comparison, so another QA manager must approve it."))
    signing_key().require_current()  # no number is spent on a report that cannot be signed
    number = next_number(Lab(certificate_prefix=f"{lab.certificate_prefix}-{SERIES}", time_zone=lab.time_zone))
    snapshot = take_snapshot(comparison, lab, number, actor)
    if reason := why_unprintable(snapshot):
        raise Conflict(reason)
    report = Report.objects.create(
        number=number,
        comparison=comparison,
        approved_by=actor,
        issued_at=timezone.now(),
        snapshot=snapshot,
    )
    comparison.comment = ""
    note = _("Approved by the person who entered the data, as the lab's policy allows.") if own_work else ""
    _move(actor, comparison, State.APPROVED, "approved", note, vouch([report]), report=[None, number])
    enqueue(RENDER_TASK, report.pk)
    return report


def _move(
    actor: User,
    comparison: Comparison,
    state: Comparison.State,
    action: str,
    reason: str = "",
    vouches: Sequence[Vouch] = (),
    **more: list[str | None],
) -> Comparison:
    changes = {"state": [comparison.state, state], **more}
    comparison.state, comparison.version = state, comparison.version + 1
    comparison.save()
    record_event(actor=actor, action=action, about=comparison, changes=changes, reason=reason, vouches=vouches)
    return comparison
