"""Whether a standard may serve on a day, and what it then brings to a calculation."""

from collections.abc import Iterable
from datetime import date

from django.db.models import Q
from django.utils.translation import gettext as _

from instruments.chain import above, faults
from instruments.history import fitted_rates
from instruments.models import Incident, Instrument, Standard, StandardCertificate
from instruments.place import Facts
from instruments.repairs import before_repairs

State = StandardCertificate.State


def facts_on(certificate: StandardCertificate, day: date) -> Facts:
    facts = certificate.facts() | {"days": (day - certificate.calibrated_on).days}
    return facts | ({"trend": fitted_rates(certificate)} if certificate.standard.follows_history else {})


def certificate_on(standard: Standard, day: date) -> StandardCertificate | None:
    """Read afresh."""
    return in_force_on(standard.certificates.filter(state=State.RELEASED), day)


def in_force_on(newest_first: Iterable[StandardCertificate], day: date) -> StandardCertificate | None:
    """That of the last calibration up to the day, unless it has expired. An older one never comes back.

    Values that an incident has declared to hold for the day come first.
    """
    released = [each for each in newest_first if each.is_released]
    if declared := declared_for(released, day):
        return declared
    last = next((each for each in released if each.calibrated_on <= day and not each.applies_from), None)
    return last if last and last.valid_on(day) else None


def declared_for(released: list[StandardCertificate], day: date) -> StandardCertificate | None:
    """Of the values that incidents have declared to hold for the day, those that were found soonest after it."""
    declared = (each for each in released if each.applies_from and each.valid_on(day))
    nearest = min(declared, key=lambda each: (each.calibrated_on, -each.pk), default=None)
    return None if nearest is None or is_after_a_repair(nearest, released, day) else nearest


def is_after_a_repair(values: StandardCertificate, released: list[StandardCertificate], day: date) -> bool:
    """Whether the standard was put right between the day and the finding of these values."""
    return any(before_repairs((each for each in released if not each.applies_from), day, values.calibrated_on))


def why_unusable(standard: Standard, day: date, instrument_id: int | None = None) -> str:
    """Empty if the standard may be used for work on that day, on that instrument."""
    certificate = certificate_on(standard, day)
    # Figures that were declared to hold for a past time serve amendments, whatever has become of the standard since.
    if not (certificate and certificate.applies_from) and (reason := _why_set_aside(standard)):
        return reason
    if certificate is None:
        return _why_uncertified(standard, day)
    if incident := _doubt_on(certificate, day):
        detail = _("Work with %(name)s on %(day)s is in doubt (incident %(number)s). Measure again.")
        if not incident.decision:
            detail = _("Work with %(name)s on %(day)s is in doubt until the QA manager has decided on %(number)s.")
        return detail % {"name": standard, "day": day.isoformat(), "number": incident.number}
    if broken := faults(above([certificate]), instrument_id):
        return _("The chain of %(name)s is broken. %(fault)s") % {
            "name": standard,
            "fault": next(iter(broken.values())),
        }
    return ""


def _why_set_aside(standard: Standard) -> str:
    if standard.instrument.status != Instrument.Status.IN_SERVICE:
        return _("%(name)s is not in service. Choose another standard.") % {"name": standard}
    if incident := standard.incidents.filter(quarantines=True).first():
        detail = _("%(name)s is in quarantine (incident %(number)s). %(detail)s")
        return detail % {"name": standard, "number": incident.number, "detail": incident.summary}
    return ""


def _doubt_on(certificate: StandardCertificate, day: date) -> Incident | None:
    """A standard that is in use again is still no good for the time for which its work has not been accepted."""
    # A mended certificate is its own incident's suspect, and new work takes the mended figures.
    harmless = Q(decision=Incident.Decision.ACCEPTED) | Q(decision="", cause=Incident.Cause.CORRECTED)
    for incident in certificate.suspected_by.filter(since__lte=day).exclude(harmless):
        end = incident.corrected.calibrated_on if incident.corrected else incident.opened_on()
        if incident.decision == Incident.Decision.RECALL:
            # A repair's corrected values are older than the repair.
            end = max(end, incident.found_on or end)
        elif certificate.applies_from and incident.corrected and certificate.calibrated_on < end:
            continue  # This incident, too, recomputes with these values, which were found sooner than its own.
        if day < end:
            return incident
    return None


def _why_uncertified(standard: Standard, day: date) -> str:
    names = {"name": standard.name, "day": day.isoformat()}
    covering = standard.certificates.filter(calibrated_on__lte=day, valid_until__gte=day)
    if draft := covering.filter(state=State.DRAFT).first():
        detail = _("Certificate %(number)s of %(name)s has not been released. Ask the QA manager to release it.")
        return detail % {**names, "number": draft.number}
    if withdrawn := covering.filter(state=State.WITHDRAWN).first():
        reason = _("Certificate %(number)s of %(name)s has been withdrawn.") % {**names, "number": withdrawn.number}
    elif expired := standard.certificates.filter(valid_until__lt=day, applies_from=None).first():
        detail = _("The certificate of %(name)s expired on %(end)s, before the work on %(day)s.")
        reason = detail % {**names, "end": expired.valid_until.isoformat()}
    else:
        reason = _("%(name)s has no certificate that is valid on %(day)s.") % names
    return reason + " " + _("Choose another standard, or have its new certificate entered.")
