"""The worker's part of an incident. It stores as it goes, so a run that is cut short is taken up where it stopped."""

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.mail import public_url, send_later
from accounts.models import Role, User
from audit.services import record_event
from certificates.models import Certificate
from instruments.locking import lock_standards
from instruments.models import Incident
from jobs.services import Progress, enqueue
from traceability.models import LOOK_BACK_TASK, Effect, LookBack
from traceability.outdated import cancel_outdated_letters
from traceability.recomputation import Recomputation
from traceability.selectors import affected, tally

BATCH = 25
_COMPUTED = ["revision", "outcome", "rank", "problem", "verdict", "points", "digest"]


def assess(incident_id: int, progress: Progress) -> None:
    incident = Incident.objects.get(pk=incident_id)
    if incident.is_assessed:
        return
    current = Incident.objects.filter(pk=incident_id, revision=incident.revision)
    wanted = set(affected(incident).values_list("pk", flat=True))
    stored = dict(incident.effects.values_list("certificate", "revision"))
    if incident.decision:
        # Certificates that have been amended since stay on the list.
        wanted |= stored.keys()
    left = sorted(pk for pk in wanted if stored.get(pk) != incident.revision)
    recomputation = Recomputation(incident)
    for start in range(0, len(left), BATCH):
        progress(100 * (len(wanted) - len(left) + start) // len(wanted))
        snapshots = Certificate.objects.filter(pk__in=left[start : start + BATCH]).values_list("pk", "snapshot")
        rows = [Effect(incident=incident, certificate_id=pk, **recomputation.effect(each)) for pk, each in snapshots]
        for row in rows:
            row.revision, row.rank = incident.revision, Effect.Outcome.values.index(row.outcome)
            row.digest = row.digest_of_figures()
        with transaction.atomic():
            lock_standards()
            if not current.select_for_update().exists():
                return
            unique = ["incident", "certificate"]
            Effect.objects.bulk_create(rows, update_conflicts=True, unique_fields=unique, update_fields=_COMPUTED)
    with transaction.atomic():
        lock_standards()
        if current.exclude(assessed_revision=incident.revision).update(assessed_revision=incident.revision):
            incident.effects.exclude(revision=incident.revision).delete()
            counts = tally(incident)
            changes = {outcome: [None, count] for outcome, count in counts.items() if count}
            record_event(actor=None, action="assessed", about=incident, changes=changes)
            _tell_the_qa_managers(incident, counts)
            cancel_outdated_letters(None, current.get())
            if LookBack.objects.filter(looked_at=None).exists():
                # Some may be listed there for lying outside any incident.
                enqueue(LOOK_BACK_TASK, 0)


def _tell_the_qa_managers(incident: Incident, counts: dict[str, int]) -> None:
    lines = [
        f"{incident.standard}: {incident.get_cause_display()}.",
        incident.detail,
        *([incident.closing_note] if incident.is_unfounded else []),
        "",
        _("Certificates that rest on it since %(day)s: %(count)d")
        % {"day": incident.since, "count": sum(counts.values())},
        *(f"  {Effect.Outcome(outcome).label}: {count}" for outcome, count in counts.items() if count),
        "",
        public_url(f"/incidents/{incident.pk}/"),
    ]
    send_later(
        to=[user.email for user in User.objects.filter(customer=None) if user.has(Role.QA)],
        subject=_("Incident %s") % incident,
        body="\n".join(lines),
        key=f"incident {incident.pk} {incident.revision}",
    )
