"""The faults that a standard's records show, each with the span of work that it puts in doubt. Nothing is stored here.

A doubt is what the records say. An incident is the lab's stored answer to one.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import groupby, pairwise, product

from django.utils.translation import gettext as _

from instruments.models import Check, Incident, StandardCertificate
from instruments.reach import has_served
from instruments.recalibration import Comparison, compare
from instruments.records import Records
from instruments.repairs import is_repair

Cause = Incident.Cause
_A_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Doubt:
    """Work from `since` on that used one of the `suspect` certificates is in doubt."""

    cause: Cause
    detail: str
    since: date
    suspect: frozenset[int]
    corrected: StandardCertificate | None
    # The day of the calibration, check or verification that found the fault.
    found_on: date | None = None
    # Of a calibration: the certificate that shows the fault, and the ids of all versions of that day's certificates.
    found_by: StandardCertificate | None = None
    of_that_day: frozenset[int] = frozenset()

    @property
    def quarantines(self) -> bool:
        """Corrected figures leave the standard itself fit for use."""
        return self.cause != Cause.CORRECTED

    @property
    def has_earlier_values(self) -> bool:
        """Up to a repair, the standard was as the calibration before had found it."""
        return bool(self.corrected and self.found_on and self.corrected.calibrated_on < self.found_on)

    def is_answered_by(self, incident: Incident) -> bool:
        if self.found_by:
            return incident.found_by_id in self.of_that_day and self.quarantines == (incident.cause != Cause.CORRECTED)
        return (incident.cause, incident.found_on, incident.found_by_id) == (self.cause, self.found_on, None)

    def is_same_finding(self, other: "Doubt") -> bool:
        if self.found_by:
            return bool(self.of_that_day & other.of_that_day) and self.quarantines == other.quarantines
        return (self.cause, self.found_on, None) == (other.cause, other.found_on, other.found_by)


def doubts_in(records: Records) -> list[Doubt]:
    """Those that calibrations and checks have found, oldest first."""
    found = list(_of_calibrations(records))
    failed = sorted((check for check in records.checks if not check.passed), key=lambda check: check.performed_on)
    for day, checks in groupby(failed, key=lambda check: check.performed_on):
        found.append(fault_on(records, day, Cause.FAILED_CHECK, _failure_in_words(next(checks))))
    return sorted(found, key=lambda doubt: doubt.found_on or date.max)


def doubt_behind(incident: Incident, records: Records, doubts: list[Doubt]) -> Doubt | None:
    """As these records give it. None if a calibration opened the incident, and no longer shows a fault."""
    if incident.found_by_id:
        return next((doubt for doubt in doubts if doubt.is_answered_by(incident)), None)
    if incident.found_on:
        return fault_on(records, incident.found_on, Cause(incident.cause), incident.detail)
    # A report, a withdrawal or a correction names its own span, and waits for the calibration after it.
    named = [records.last_version(pk) for pk in records.suspects_of(incident) & records.certificates.keys()]
    day = max([incident.since, *(each.calibrated_on for each in named if each.calibrated_on <= records.today)])
    if incident.cause not in (Cause.WITHDRAWN, Cause.CORRECTED):
        named += [each for each in records.dated if each.calibrated_on < day]
    suspect = records.suspects_of(incident) | records.versions(each for each in named if not each.applies_from)
    return Doubt(Cause(incident.cause), incident.detail, incident.since, suspect, records.first_from(day, suspect))


def fault_on(records: Records, day: date, cause: Cause, detail: str) -> Doubt:
    """Found by a check or a verification, which gives no new values.

    A calibration on the same day may have come before or after. Unless it found a fault too, both are allowed for.
    """
    last = records.last_before(day)
    after = [each for each in records.calibrations if each.calibrated_on == day and _compare(records, last, each).cause]
    suspect = records.versions(each for each in records.dated if each.calibrated_on <= day and each not in after)
    corrected = records.first_from(day, suspect) or records.first_from(day)
    suspect |= _backdated(records, day, corrected)
    return Doubt(cause, detail, records.last_known_good(day, last), suspect, corrected, day)


def reported(records: Records, reason: str, since: date | None) -> Doubt:
    since = since or records.last_known_good(records.today, records.last_before(records.today + _A_DAY))
    return Doubt(Cause.REPORTED, reason, since, frozenset(records.certificates), None)


def is_repaired(doubt: Doubt, records: Records) -> bool:
    """Whether the standard has been adjusted or calibrated again since the fault was found."""
    since = doubt.found_on or records.today
    later = [each for each in records.calibrations if since <= each.calibrated_on <= records.today]
    return doubt.has_earlier_values or any(each != doubt.found_by or each.as_found for each in later)


def _of_calibrations(records: Records) -> Iterator[Doubt]:
    """At most one a day. What a withdrawn certificate found stands, until another for that day takes its place."""
    for day, group in groupby(records.dated, key=lambda each: each.calibrated_on):
        all_that_day = list(group)
        standing = [each for each in all_that_day if each.is_released] or all_that_day
        if doubt := _fault_found(records, standing) or _adjustment(records, standing[-1]):
            assert doubt.found_by is not None
            corrected = doubt.corrected or _values_found(records, doubt.found_by, doubt.since)
            suspect = doubt.suspect | (_backdated(records, day - _A_DAY, corrected) if doubt.quarantines else set())
            of_that_day = records.versions(all_that_day)
            yield replace(doubt, suspect=suspect, corrected=corrected, found_on=day, of_that_day=of_that_day)


def _values_found(records: Records, found_by: StandardCertificate, since: date) -> StandardCertificate | None:
    if not found_by.is_released:
        return records.first_from(found_by.calibrated_on, since=since)
    return None if records.lacks_values_before(found_by, since) else found_by


def _fault_found(records: Records, of_one_day: list[StandardCertificate]) -> Doubt | None:
    day = of_one_day[0].calibrated_on
    last = records.last_before(day)
    for earlier, later in [*((last, each) for each in of_one_day), *pairwise(of_one_day)]:
        comparison = _compare(records, earlier, later)
        if not comparison.cause:
            continue
        # Beside the certificate as received, another of the same day is that after the repair.
        beside = [] if last and later.out_of_tolerance else [each for each in of_one_day if each is not later]
        suspect = records.versions([*(each for each in records.dated if each.calibrated_on < day), *beside])
        since = records.last_known_good(day, earlier)
        is_as_received = later.out_of_tolerance and not later.as_found
        was_to_move = comparison.cause == Cause.SHIFT and earlier and earlier.out_of_tolerance and not earlier.as_found
        # A repair is meant to move the standard, and casts doubt only on work that was done before it.
        if has_served(suspect, since) if was_to_move else suspect or is_as_received:
            unrepaired = earlier if was_to_move and earlier and is_repair(earlier, later) else None
            return Doubt(comparison.cause, comparison.evidence, since, suspect, unrepaired, found_by=later)
    return None


def _adjustment(records: Records, certificate: StandardCertificate) -> Doubt | None:
    day = certificate.calibrated_on
    if not (certificate.is_released and _compare(records, records.last_before(day), certificate).was_adjusted):
        return None
    suspect = records.versions(each for each in records.dated if each.calibrated_on < day)
    detail = _("It was adjusted on %(day)s (%(number)s), but work went on with its earlier values.")
    detail %= {"day": day, "number": certificate.number}
    return (
        Doubt(Cause.CORRECTED, detail, day, suspect, None, found_by=certificate) if has_served(suspect, day) else None
    )


def _compare(records: Records, earlier: StandardCertificate | None, later: StandardCertificate) -> Comparison:
    """Values that an incident has assumed for a whole period are no sign that a standard below has moved."""
    if not earlier:
        return compare(None, later)
    earlier, later = _as_held(records, earlier, later), _as_held(records, later, earlier)
    found = compare(earlier, later)
    as_issued = product([earlier, *records.before_recomputation(earlier)], records.before_recomputation(later))
    if found.cause == Cause.SHIFT and not all(compare(*pair).cause for pair in as_issued):
        return replace(found, cause=None, evidence="")
    return found


def _as_held(records: Records, certificate: StandardCertificate, other: StandardCertificate) -> StandardCertificate:
    """While the `other` still waits for its amendment, it is compared with this one's version from before its own."""
    if unamended := records.holds.get(other.pk, frozenset()) - records.holds.get(certificate.pk, frozenset()):
        held = [pk for pk in records.versions([certificate]) if records.holds.get(pk, frozenset()) & unamended]
        return records.certificates[max(held, default=certificate.pk)]
    return certificate


def _backdated(records: Records, day: date, corrected: StandardCertificate | None) -> frozenset[int]:
    """Values that an incident declared to hold up to that day, unless they are the `corrected` ones themselves."""
    return frozenset(
        pk
        for pk, each in records.certificates.items()
        if each.applies_from and each.applies_from <= day
        if not (corrected and corrected.calibrated_on == each.calibrated_on)
    )


def _failure_in_words(check: Check) -> str:
    detail = _("“%(name)s” gave %(value)s %(unit)s on %(day)s. The limits are %(target)s ± %(limit)s %(unit)s.")
    figures = {"value": check.value, "target": check.target, "limit": check.limit, "unit": check.plan.unit}
    return detail % {**figures, "name": check.plan.name, "day": check.performed_on}
