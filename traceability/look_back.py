"""Certificates that a fault of release 0.1.0 may have touched, for the QA manager to examine (ISO/IEC 17025 7.10).

A migration queues the search, so it runs once, after an upgrade or after a backup of that release is restored. Each
job reads one batch of certificates, newest first, and queues the next, so that other work gets its turn in between.
"""

from collections.abc import Collection
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.expressions import RawSQL
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import REVIEWERS, for_staff, require
from accounts.errors import Conflict
from accounts.models import User
from audit.services import record_event
from calibration.services.entries import needed_reason
from certificates.models import Certificate
from certificates.record import is_known
from jobs.models import Job
from jobs.selectors import failed_jobs
from jobs.services import Progress, enqueue
from traceability.guessed_figures import reasons_in
from traceability.missed_incidents import certificates_outside_their_incident
from traceability.models import LOOK_BACK_TASK, LookBack

BATCH = 50
MISSED_INCIDENT = "missed_incident"
# An amendment of the wording alone carries the same figures, so it settles nothing. These are the certificates that
# any number of such amendments lead from to one in force.
_REWORDED = """
    WITH RECURSIVE rewording AS (
        SELECT c.id, c.replaces_id, c.status FROM certificates_certificate c
        JOIN calibration_session s ON s.id = c.session_id WHERE s.keeps_results
    ), reworded(id) AS (
        SELECT replaces_id FROM rewording WHERE status = 'issued'
        UNION SELECT rewording.replaces_id FROM rewording JOIN reworded ON reworded.id = rewording.id
    ) SELECT id FROM reworded WHERE id IS NOT NULL
"""
OPEN = Q(looked_at=None) & (Q(certificate__status=Certificate.Status.ISSUED) | Q(certificate__in=RawSQL(_REWORDED, ())))


@dataclass(frozen=True)
class Search:
    """`state` is that of a job. `left` counts the certificates that are yet to be read."""

    state: str = Job.State.DONE
    left: int = 0
    error: str = ""


def look_backs(actor: User) -> QuerySet[LookBack]:
    related = (
        "certificate__instrument__type",
        "certificate__customer",
        "certificate__replaced_by__session",
        "looked_by",
    )
    bulky = ("certificate__snapshot", "certificate__replaced_by__snapshot")
    return for_staff(actor, LookBack.objects.select_related(*related).defer(*bulky))


def state_of_search() -> Search:
    unfinished = Job.objects.filter(task=LOOK_BACK_TASK, state__in=(Job.State.QUEUED, Job.State.RUNNING))
    if not (job := failed_jobs().filter(task=LOOK_BACK_TASK).first() or unfinished.order_by("record_id").last()):
        return Search()
    return Search(job.state, _in_force_up_to(job.record_id).count(), job.error)


@transaction.atomic
def mark_looked_at(*, actor: User, ids: Collection[int], note: str) -> None:
    """The note says what was found and decided. It goes into the trail of each certificate."""
    require(actor, REVIEWERS)
    note = needed_reason(note, "note")
    rows = list(look_backs(actor).select_for_update(of=["self"]).filter(pk__in=ids))
    if not rows:
        raise ValidationError(_("Tick the certificates that you have looked at."))
    for row in rows:
        if row.looked_by:
            names = {"person": row.looked_by, "number": row.certificate.number}
            raise Conflict(_("Nothing was recorded: %(person)s has looked at %(number)s already.") % names)
        row.looked_at, row.looked_by, row.note = timezone.now(), actor, note
        row.save(update_fields=["looked_at", "looked_by", "note"])
        listed_for = {"listed for": [None, [reason["detail"] for reason in row.reasons]]}
        record_event(actor=actor, action="looked at", about=row.certificate, changes=listed_for, reason=note)


def search(newest: int, progress: Progress) -> None:
    """Reads a batch of the certificates up to this id. With 0, it lists those that no incident has."""
    if not newest:
        _list_those_outside_incidents()
        return
    ids, rows = list(_in_force_up_to(newest).values_list("pk", flat=True)[:BATCH]), []
    for done, id in enumerate(ids):
        progress(100 * done // len(ids))
        snapshot = Certificate.objects.values_list("snapshot", flat=True).get(pk=id)
        if is_known(snapshot) and (reasons := [{"code": c, "detail": text} for c, text in reasons_in(snapshot)]):
            rows.append(LookBack(certificate_id=id, reasons=reasons))
    following = ids[-1] - 1 if len(ids) == BATCH else 0
    with transaction.atomic():
        LookBack.objects.bulk_create(rows, ignore_conflicts=True)
        if not (following and Job.objects.filter(task=LOOK_BACK_TASK, record_id=following).exists()):
            enqueue(LOOK_BACK_TASK, following)


def _list_those_outside_incidents() -> None:
    """Runs again when an incident takes such work up, which then leaves the list unless it has another reason."""
    missed = {certificate.pk: why for certificate, why in certificates_outside_their_incident()}
    unexamined = LookBack.objects.filter(looked_at=None)
    for id, reasons in list(unexamined.values_list("certificate", "reasons")):
        own = [reason for reason in reasons if reason["code"] != MISSED_INCIDENT]
        own += [{"code": MISSED_INCIDENT, "detail": missed.pop(id)}] if id in missed else []
        if not own:
            unexamined.filter(certificate=id).delete()
        elif own != reasons:
            unexamined.filter(certificate=id).update(reasons=own)
    rows = (
        LookBack(certificate_id=id, reasons=[{"code": MISSED_INCIDENT, "detail": why}]) for id, why in missed.items()
    )
    LookBack.objects.bulk_create(rows, batch_size=500, ignore_conflicts=True)


def _in_force_up_to(newest: int) -> QuerySet[Certificate]:
    return Certificate.objects.filter(status=Certificate.Status.ISSUED, pk__lte=newest).order_by("-id")
