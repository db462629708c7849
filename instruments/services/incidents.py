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
from instruments.recalibration import faults_found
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
    changes = {"decision": [incident.decision or None, decision]}
    incident.decision, incident.grounds = decision, needed(grounds, "grounds")
    incident.decided_by, incident.decided_at = actor, timezone.now()
    incident.save()
    record_event(actor=actor, action="decided", about=incident, changes=changes, reason=incident.grounds)
    _apply_back(actor, incident)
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


def after_release(actor: User, certificate: StandardCertificate) -> None:
    """Compare a new certificate with the one before, and give its values to incidents that wait for some."""
    standard = certificate.standard
    others = _calibrations(standard).exclude(pk=certificate.pk)
    pending = Incident.objects.filter(standard=standard, corrected=None).exclude(decision=Incident.Decision.ACCEPTED)
    waiting = list(pending.filter(since__lte=certificate.calibrated_on))
    for incident in waiting:
        _take_corrected(actor, incident, certificate)
    earlier = others.filter(calibrated_on__lte=certificate.calibrated_on).first()
    # An old certificate that is entered late says nothing new about the standard as it is.
    if others.filter(calibrated_on__gt=certificate.calibrated_on).exists() or not earlier:
        return
    cause, detail = faults_found(earlier, certificate)
    since = last_known_good(standard, certificate.calibrated_on, without=certificate)
    if cause and not any(incident.since <= since for incident in waiting):
        open_incident(actor, standard, cause, detail, since, used(standard).exclude(pk=certificate.pk), certificate)


def after_correction(actor: User, before: StandardCertificate, after: StandardCertificate, reason: str) -> None:
    """`after` is the same record with other figures, or the amendment that supersedes it."""
    changed = before.figures() != after.figures()
    found_fault = (before.as_found, before.out_of_tolerance) != (after.as_found, after.out_of_tolerance)
    corrects = list(Incident.objects.filter(corrected=before))
    for incident in corrects:
        if changed or found_fault or before.pk != after.pk:
            _take_corrected(actor, incident, after)
    foreseen = before.pk != after.pk and before.held_by.exclude(decision=Incident.Decision.ACCEPTED).exists()
    if changed and not foreseen and _has_served(before):
        detail = _("The figures of %(number)s were changed: %(reason)s") % {"number": before.number, "reason": reason}
        open_incident(actor, after.standard, Incident.Cause.CORRECTED, detail, before.calibrated_on, [before], after)
    if (changed or found_fault) and not corrects:
        after_release(actor, after)


def last_known_good(standard: Standard, day: date, *, without: StandardCertificate | None = None) -> date:
    """Its last calibration up to that day, or a later check that vouches for it and was followed by no failure."""
    calibrations = _calibrations(standard).filter(calibrated_on__lte=day).exclude(pk=without.pk if without else 0)
    last = calibrations.first() or used(standard).last()
    good = min(last.calibrated_on, day) if last else day
    checks = Check.objects.filter(plan__standard=standard, performed_on__range=(good, day)).select_related("plan")
    for check in checks:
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


def _has_served(certificate: StandardCertificate) -> bool:
    """Sessions belong to an app above this one, and are reached through their relation."""
    return certificate.supports.exists() or certificate.uses.filter(section__session__state="approved").exists()


def _locked(incident: Incident) -> Incident:
    return Incident.objects.select_for_update().get(pk=incident.pk)


def _assess(incident: Incident) -> Incident:
    suspect = set(incident.suspect.values_list("pk", flat=True))
    if not incident.decision:
        incident.held.set(below(suspect, incident.since))
    incident.revision += 1
    incident.save()
    enqueue(ASSESS_TASK, incident.pk)
    return incident


def _take_corrected(actor: User, incident: Incident, certificate: StandardCertificate) -> None:
    incident = _assess(save_recorded(actor=actor, record=incident, values={"corrected": certificate}))
    _apply_back(actor, incident)


def _apply_back(actor: User, incident: Incident) -> None:
    """An amendment uses the certificate that holds on the day of the work, so the corrected figures must hold then."""
    corrected = incident.corrected
    if corrected is None:
        return
    figures = corrected.figures_as_found()
    wanted = incident.decision == Incident.Decision.AMEND and incident.since < corrected.calibrated_on
    copies = StandardCertificate.objects.filter(
        standard=incident.standard, state=State.RELEASED, applies_from=incident.since
    )
    if wanted and any(copy.figures() == figures for copy in copies):
        return
    replacement = None
    if wanted:
        same = ("standard", "issuer", "issuer_kind", "accreditation", "calibrated_on", "valid_until", "document")
        number = _("%(number)s, as found (%(incident)s)") % {
            "number": corrected.number[:70],
            "incident": incident.number,
        }
        replacement = save_recorded(
            actor=actor,
            record=StandardCertificate(state=State.RELEASED, is_derived=True, applies_from=incident.since),
            values={name: getattr(corrected, name) for name in same} | figures | {"number": number},
            reason=incident.grounds,
        )
        replacement.rests_on.set(corrected.rests_on.all())
    for copy in copies.filter(number__endswith=f"({incident.number})").exclude(pk=replacement.pk if replacement else 0):
        copy.state, copy.replaced_by = State.SUPERSEDED, replacement
        copy.save()
        record_event(actor=actor, action="superseded", about=copy, reason=incident.grounds)
