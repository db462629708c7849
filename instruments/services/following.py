"""Incidents follow the records. Every change to a standard's certificates or checks is made inside `following`.

These functions are for a service that has checked the actor. A worker of an app above recomputes the affected work.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from django.db import connection, transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from audit.services import record_event, save_recorded
from instruments.chain import below
from instruments.consequences import Revision, plan
from instruments.doubts import Doubt, doubts_in
from instruments.locking import lock_standards
from instruments.models import Incident, Standard, StandardCertificate
from instruments.reach import approved_uses, directly, has_served
from instruments.records import Records
from instruments.services.backdating import backdate
from jobs.services import enqueue

ASSESS_TASK = "traceability.assess"


@contextmanager
def following(actor: User, standard: Standard, reason: str = "", *, same_work: bool = True) -> Iterator[None]:
    """One transaction around the change, at whose end the standard's incidents are as its records now give them."""
    if not connection.in_atomic_block:
        # Comparisons of certificates are remembered, so make the known ones before anyone has to wait for the lock.
        doubts_in(Records.read(standard))
    with transaction.atomic():
        lock_standards()
        before = Records.read(standard)
        yield
        planned = plan(before, Records.read(standard, before.certificates), reason, same_work=same_work)
        for revision in planned.revisions:
            revise(actor, revision)
        for doubt in planned.openings:
            open_incident(actor, standard, doubt)


def open_incident(actor: User, standard: Standard, doubt: Doubt, *, may_quarantine: bool = True) -> Incident:
    incident = Incident.objects.create(
        standard=standard,
        quarantines=doubt.quarantines and may_quarantine,
        **{name: getattr(doubt, name) for name in ("cause", "detail", "since", "corrected", "found_on", "found_by")},
    )
    incident.suspect.set(doubt.suspect)
    record_event(actor=actor, action="opened", about=incident, reason=doubt.detail)
    if incident.quarantines:
        record_event(actor=actor, action="quarantined", about=standard, summary=str(incident), reason=doubt.detail)
    return assess(incident)


def hold_if_in_doubt(actor: User, certificate: StandardCertificate) -> None:
    """A certificate that is entered late may rest on work that is in an incident already."""
    parents = certificate.rests_on.all()
    doubts = Q(held__in=parents) | Q(suspect__in=parents, since__lte=certificate.calibrated_on)
    # What is entered after a correction has the mended figures.
    incidents = Incident.objects.filter(doubts).exclude(cause=Incident.Cause.CORRECTED).exclude(held=certificate)
    for incident in incidents.distinct():
        is_in_that_time = certificate.calibrated_on < incident.ends_on() and incident.corrected not in parents
        if not incident.decision or is_in_that_time:
            incident.held.add(certificate, *below([certificate.pk], date.min))
            if has_served([certificate.pk]):
                assess_anew(actor, incident, _("%s rests on the work in doubt.") % certificate)


def assess(incident: Incident) -> Incident:
    """Has the work found and recomputed."""
    if not incident.decision:
        hold(incident)
    incident.revision += 1
    incident.save()
    enqueue(ASSESS_TASK, incident.pk)
    return incident


def assess_anew(actor: User, incident: Incident, reason: str) -> Incident:
    """For something that the incident did not know of, so it cannot stay closed."""
    if incident.closed_at:
        reopen(actor, incident, reason)
    else:
        record_event(actor=actor, action="revised", about=incident, reason=reason)
    return assess(incident)


def declare_values(actor: User, incident: Incident) -> None:
    """Amendments take these values whichever incident starts them, so others that list the same work recompute."""
    earlier = incident.backdated
    backdate(actor, incident)
    for values in filter(None, {earlier} ^ {incident.backdated}):
        in_that_time = Q(section__session__performed_on__lt=values.calibrated_on)
        others = incident.standard.incidents.filter(closed_at=None, corrected__isnull=False).exclude(pk=incident.pk)
        for other in others.exclude(corrected__calibrated_on=values.calibrated_on):
            work = directly(
                other.suspect.values_list("pk", flat=True), max(other.since, values.applies_from or date.min)
            )
            if approved_uses(work & in_that_time).exists():
                assess_anew(actor, other, _("Incident %s has changed the values for this time.") % incident.number)


def hold(incident: Incident) -> None:
    incident.held.set(below(incident.suspect.values_list("pk", flat=True), incident.since))


def close(actor: User | None, incident: Incident, note: str) -> None:
    incident.closed_at, incident.closed_by, incident.closing_note = timezone.now(), actor, note
    incident.save()
    record_event(actor=actor, action="closed", about=incident, reason=note)


def reopen(actor: User, incident: Incident, reason: str) -> None:
    incident.closed_at, incident.closed_by, incident.closing_note = None, None, ""
    incident.save()
    record_event(actor=actor, action="reopened", about=incident, reason=reason)


def lift_quarantine(actor: User, incident: Incident) -> None:
    incident.quarantines = False
    incident.save()
    for record in (incident, incident.standard):
        record_event(actor=actor, action="quarantine lifted", about=record, summary=str(incident))


def revise(actor: User, revision: Revision) -> None:
    incident, doubt = revision.incident, revision.doubt
    incident.refresh_from_db()  # Revising another may have had this one assessed anew.
    if doubt is None:
        return _end_as_unfounded(actor, incident)
    reason = _("The standard's records have changed.")
    earlier_since, added = incident.since, doubt.suspect - set(incident.suspect.values_list("pk", flat=True))
    values = {"since": doubt.since, "corrected": doubt.corrected}
    incident = save_recorded(actor=actor, record=incident, values=values, reason=reason)
    stated = {"cause": doubt.cause, "detail": doubt.detail}
    if changes := {name: [old, new] for name, new in stated.items() if (old := getattr(incident, name)) != new}:
        record_event(actor=actor, action="changed", about=incident, changes=changes, reason=reason)
    incident.cause, incident.detail = doubt.cause, doubt.detail
    incident.found_on, incident.found_by = doubt.found_on, doubt.found_by
    incident.save()
    incident.suspect.set(doubt.suspect)
    if revision.recomputes:
        if incident.decision:
            incident.held.add(*below(added, doubt.since), *below(doubt.suspect, doubt.since, until=earlier_since))
        declare_values(actor, incident)
        assess_anew(actor, incident, reason)
    return None


def _end_as_unfounded(actor: User, incident: Incident) -> None:
    incident.suspect.clear()
    incident.is_unfounded, incident.corrected = True, None
    if incident.quarantines:
        lift_quarantine(actor, incident)
    close(None, incident, _("The standard's records have changed, and no longer show this fault."))
    assess(incident)
