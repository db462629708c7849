"""Opening, assessing and deciding incidents. A worker of an app above recomputes the work that they touch."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import BENCH, REVIEWERS, require
from accounts.errors import Conflict
from accounts.models import User
from accounts.selectors import the_lab
from audit.services import record_event, save_recorded
from instruments.chain import below
from instruments.models import Check, Incident, Standard, StandardCertificate
from instruments.recalibration import changes, faults_found
from instruments.services.backdating import backdate
from jobs.services import enqueue

ASSESS_TASK = "traceability.assess"
MAX_TEXT_LENGTH = 4000
State = StandardCertificate.State


@transaction.atomic
def report_incident(*, actor: User, standard: Standard, reason: str, since: date | None = None) -> Incident:
    """For a standard that was dropped, overloaded or is otherwise in doubt."""
    require(actor, BENCH)
    today = the_lab().today()
    if since and since > today:
        raise ValidationError({"since": _("This day is in the future.")})
    since = since or last_known_good(standard, today)
    return open_incident(actor, standard, Incident.Cause.REPORTED, needed(reason, "reason"), since, used(standard))


@transaction.atomic
def change_incident(*, actor: User, incident: Incident, reason: str, **values: Any) -> Incident:
    """Takes `since` and `corrected`. The work is found and recomputed anew."""
    require(actor, REVIEWERS)
    if _locked(incident).decision:
        raise Conflict(_("%s has been decided, so it stays as it is.") % incident.number)
    incident = save_recorded(actor=actor, record=incident, values=values, reason=needed(reason, "reason"))
    if incident.since > the_lab().today():
        raise ValidationError({"since": _("This day is in the future.")})
    corrected = incident.corrected
    if corrected and not (corrected.standard_id == incident.standard_id and corrected.is_released):
        raise ValidationError({"corrected": _("Choose a released certificate of %s.") % incident.standard})
    return _assess(incident)


@transaction.atomic
def assess_again(*, actor: User, incident: Incident) -> Incident:
    """After the worker has failed for good."""
    require(actor, REVIEWERS)
    incident = _locked(incident)
    return incident if incident.is_assessed else _assess(incident)


@transaction.atomic
def decide_incident(
    *, actor: User, incident: Incident, decision: str, grounds: str, lift_quarantine: bool = False
) -> Incident:
    """A decision may be replaced by another; the trail keeps both."""
    require(actor, REVIEWERS)
    incident = _locked(incident)
    if decision not in Incident.Decision.values:
        raise ValidationError({"decision": _("Choose from: %s.") % ", ".join(Incident.Decision.values)})
    if not incident.is_assessed:
        raise Conflict(_("The affected work is still being recomputed. Decide when that has finished."))
    earlier = incident.decision
    incident.decision, incident.grounds = decision, needed(grounds, "grounds")
    incident.decided_by, incident.decided_at = actor, timezone.now()
    incident.save()
    changed = {"decision": [earlier or None, decision]}
    record_event(actor=actor, action="decided", about=incident, changes=changed, reason=incident.grounds)
    backdate(actor, incident)
    if earlier == Incident.Decision.ACCEPTED != decision:
        # Work has gone on meanwhile.
        _hold(incident)
        _assess(incident)
    return end_quarantine(actor=actor, incident=incident) if lift_quarantine and incident.quarantines else incident


@transaction.atomic
def end_quarantine(*, actor: User, incident: Incident) -> Incident:
    require(actor, REVIEWERS)
    incident = _locked(incident)
    if not incident.quarantines:
        raise Conflict(_("%s does not keep the standard in quarantine.") % incident.number)
    if not incident.decision:
        raise Conflict(_("Record the decision on the affected work first."))
    incident.quarantines = False
    incident.save()
    for record in (incident, incident.standard):
        record_event(actor=actor, action="quarantine lifted", about=record, summary=str(incident))
    return incident


# The functions below are for a service that has checked the actor and holds the transaction.


def open_incident(
    actor: User,
    standard: Standard,
    cause: Incident.Cause,
    detail: str,
    since: date,
    suspect: Iterable[StandardCertificate],
    corrected: StandardCertificate | None = None,
) -> Incident:
    """Corrected figures leave the standard itself fit for use. Every other cause quarantines it."""
    incident = Incident.objects.create(
        standard=standard,
        cause=cause,
        detail=detail,
        since=since,
        corrected=corrected,
        quarantines=cause != Incident.Cause.CORRECTED,
    )
    incident.suspect.set(_with_predecessors(suspect))
    record_event(actor=actor, action="opened", about=incident, reason=detail)
    if incident.quarantines:
        record_event(actor=actor, action="quarantined", about=standard, summary=str(incident), reason=detail)
    return _assess(incident)


def after_release(actor: User, certificate: StandardCertificate, *, is_foreseen: bool = False) -> None:
    """Compare a new certificate with the one before, and give its values to incidents that wait for some.

    An amendment that an incident has foreseen is not compared with a certificate that still waits for its own.
    """
    standard, day = certificate.standard, certificate.calibrated_on
    pending = Incident.objects.filter(standard=standard, corrected=None).exclude(decision=Incident.Decision.ACCEPTED)
    waiting = list(pending.filter(since__lte=day).exclude(suspect=certificate))
    for incident in waiting:
        _take_corrected(actor, incident, certificate)
    others = _calibrations(standard).exclude(pk=certificate.pk)
    # An old certificate that is entered late says nothing new about the standard as it is.
    if others.filter(calibrated_on__gt=day).exists():
        return
    earlier, suspect = others.first(), used(standard).exclude(pk__in=_with_predecessors([certificate]))
    earlier = None if earlier and is_foreseen and _is_on_hold(earlier) else earlier
    cause, detail = faults_found(earlier, certificate)
    since = last_known_good(standard, day, without=certificate)
    if cause and (suspect or (certificate.out_of_tolerance and not certificate.as_found)):
        if not any(_covers(incident, suspect, since) for incident in waiting):
            open_incident(actor, standard, cause, detail, since, suspect, certificate)
    elif earlier and not waiting and _was_adjusted(earlier, certificate) and _approved_work(suspect, day).exists():
        detail = _("It was adjusted on %(day)s (%(number)s), but work went on with its earlier values.")
        detail %= {"day": day, "number": certificate.number}
        open_incident(actor, standard, Incident.Cause.CORRECTED, detail, day, suspect, certificate)


def after_correction(
    actor: User, before: StandardCertificate, after: StandardCertificate, reason: str, *, same_work: bool = True
) -> None:
    """`after` is the same record with other figures, or the amendment that supersedes it.

    `same_work` says that the amendment differs only in what its standards' certificates state, as an incident foresees.
    """
    changed = before.figures() != after.figures()
    found_fault = (before.as_found, before.out_of_tolerance) != (after.as_found, after.out_of_tolerance)
    # It is still the same calibration, whatever it now states.
    after.suspected_by.add(*before.suspected_by.all())
    corrects = list(Incident.objects.filter(corrected=before))
    for incident in corrects:
        if changed or found_fault or (before.pk, before.calibrated_on) != (after.pk, after.calibrated_on):
            _take_corrected(actor, incident, after)
    is_foreseen = before.pk != after.pk and same_work and _is_on_hold(before)
    if (changed and not is_foreseen and _has_served(before)) or _leaves_work_uncovered(before, after):
        detail = _("Certificate %(number)s was changed: %(reason)s") % {"number": before.number, "reason": reason}
        since = min(before.calibrated_on, after.calibrated_on)
        open_incident(actor, after.standard, Incident.Cause.CORRECTED, detail, since, [before], after)
    if (changed or found_fault) and all(incident.cause == Incident.Cause.CORRECTED for incident in corrects):
        after_release(actor, after, is_foreseen=is_foreseen)


def after_withdrawal(actor: User, certificate: StandardCertificate, reason: str) -> None:
    """Incidents that took their corrected values from it wait for others, and their amendments are in doubt too."""
    suspect = [certificate]
    for incident in certificate.corrects.exclude(decision=Incident.Decision.ACCEPTED):
        suspect += [incident.backdated] if incident.backdated else []
        _take_corrected(actor, incident, None)
    detail = _("Certificate %(number)s was withdrawn: %(reason)s") % {"number": certificate.number, "reason": reason}
    since = min(each.applies_from or each.calibrated_on for each in suspect)
    open_incident(actor, certificate.standard, Incident.Cause.WITHDRAWN, detail, since, suspect)


def last_known_good(standard: Standard, day: date, *, without: StandardCertificate | None = None) -> date:
    """Its last calibration up to that day, or a check between the two that vouches for it and follows no failure."""
    calibrations = _calibrations(standard).filter(calibrated_on__lte=day).exclude(pk=without.pk if without else 0)
    last = calibrations.first() or used(standard).last()
    good = min(last.calibrated_on, day) if last else day
    checks = Check.objects.filter(plan__standard=standard, performed_on__gte=good, performed_on__lt=day)
    for check in checks.select_related("plan"):
        if not check.passed:
            break
        if check.plan.vouches:
            good = check.performed_on
    return good


def used(standard: Standard) -> QuerySet[StandardCertificate]:
    """The certificates that work can rest on."""
    return StandardCertificate.objects.filter(standard=standard).exclude(state=State.DRAFT)


def needed(text: str, field: str) -> str:
    if not 0 < len(text.strip()) <= MAX_TEXT_LENGTH or "\x00" in text:
        raise ValidationError({field: _("Say why, in at most %d characters.") % MAX_TEXT_LENGTH})
    return text.strip()


def _calibrations(standard: Standard) -> QuerySet[StandardCertificate]:
    return StandardCertificate.objects.filter(standard=standard, state=State.RELEASED, applies_from=None)


def _with_predecessors(certificates: Iterable[StandardCertificate]) -> set[int]:
    """Work that used a certificate before it was amended rests on the same calibration."""
    found = frontier = {certificate.pk for certificate in certificates}
    while frontier := set(StandardCertificate.objects.filter(replaced_by__in=frontier).values_list("pk", flat=True)):
        found = found | frontier
    return found


def _is_on_hold(certificate: StandardCertificate) -> bool:
    return certificate.held_by.exclude(decision=Incident.Decision.ACCEPTED).exists()


def _leaves_work_uncovered(before: StandardCertificate, after: StandardCertificate) -> bool:
    if after.calibrated_on <= before.calibrated_on and after.valid_until >= before.valid_until:
        return False
    versions = StandardCertificate.objects.filter(pk__in=_with_predecessors([before]))
    days = _approved_work(versions).values_list("uses__section__session__performed_on", flat=True).distinct()
    return not all(map(after.valid_on, days))


def _was_adjusted(earlier: StandardCertificate, later: StandardCertificate) -> bool:
    return bool(later.as_found) and any(change.is_excessive for change in changes(earlier, later, as_left=True))


def _has_served(certificate: StandardCertificate) -> bool:
    versions = StandardCertificate.objects.filter(pk__in=_with_predecessors([certificate]))
    return versions.filter(supports__isnull=False).exists() or _approved_work(versions).exists()


def _approved_work(
    certificates: QuerySet[StandardCertificate], since: date = date.min
) -> QuerySet[StandardCertificate]:
    """Sessions belong to an app above this one, and are reached through their relation."""
    return certificates.filter(
        uses__section__session__state="approved", uses__section__session__performed_on__gte=since
    )


def _locked(incident: Incident) -> Incident:
    return Incident.objects.select_for_update().get(pk=incident.pk)


def _covers(incident: Incident, suspect: QuerySet[StandardCertificate], since: date) -> bool:
    """Whether it lists all that a new incident would, and still keeps the standard from use."""
    beyond = suspect.filter(valid_until__gte=since).exclude(suspected_by=incident)
    has_more = _approved_work(beyond, since).exists() or bool(below(beyond.values_list("pk", flat=True), since))
    return incident.quarantines and incident.since <= since and not has_more


def _hold(incident: Incident) -> None:
    incident.held.set(below(incident.suspect.values_list("pk", flat=True), incident.since))


def _assess(incident: Incident) -> Incident:
    if not incident.decision:
        _hold(incident)
    incident.revision += 1
    incident.save()
    enqueue(ASSESS_TASK, incident.pk)
    return incident


def _take_corrected(actor: User, incident: Incident, certificate: StandardCertificate | None) -> None:
    incident = save_recorded(actor=actor, record=incident, values={"corrected": certificate})
    backdate(actor, incident)
    _assess(incident)
