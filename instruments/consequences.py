"""What a change to a standard's records does to its incidents. Pages show this plan, and services carry it out.

The doubts are derived from the records before and after the change, and incidents follow the difference. So what the
QA manager has set by hand stays, and a doubt that an earlier release overlooked waits until the QA manager takes it up.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from django.utils.translation import gettext as _

from instruments.doubts import Cause, Doubt, doubt_behind, doubts_in
from instruments.models import Incident, StandardCertificate
from instruments.reach import approved_uses, directly, has_served
from instruments.records import Records

ACCEPTED = Incident.Decision.ACCEPTED


@dataclass(frozen=True)
class Revision:
    """An incident, and what it is to state. Without a `doubt` it ends as unfounded."""

    incident: Incident
    doubt: Doubt | None
    recomputes: bool


@dataclass(frozen=True)
class Plan:
    revisions: list[Revision]
    openings: list[Doubt]


def plan(before: Records, after: Records, reason: str = "", *, same_work: bool = True) -> Plan:
    """`reason` is that of a correction or a withdrawal.

    `same_work` says that an amendment differs only in what its standards' certificates state, as an incident foresees.
    """
    were, are = doubts_in(before), doubts_in(after)
    revisions, stated = [], []
    for incident in after.incidents:
        was, now = doubt_behind(incident, before, were), doubt_behind(incident, after, are)
        old = as_stated(incident, before)
        new = _revised(incident, old, was, now, after)
        if new and was and not old.corrected and new.corrected and new.corrected == was.corrected:
            # It has passed over these values before, and waits for newer ones.
            newer = after.first_from(new.corrected.calibrated_on, frozenset(before.certificates), since=new.since)
            new = replace(new, corrected=newer)
        recomputes = new is not None and _changes_results(old, new)
        if recomputes or new != old:
            revisions.append(Revision(incident, new, recomputes))
        if new:
            stated.append((incident, new))
    openings = list(_of_changed_certificates(before, after, reason, same_work))
    overlooked = unanswered(before, were)
    for doubt in are:
        is_new = not any(map(doubt.is_same_finding, were))
        waits = any(doubt.is_same_finding(each) and each.since <= doubt.since for each in overlooked)
        # A new finding does not hide behind an incident that has let the standard back into use.
        covering = [
            each
            for incident, each in stated
            if not (is_new and doubt.quarantines) or (incident.quarantines and incident.decision != ACCEPTED)
        ]
        is_answered = any(doubt.is_answered_by(incident) for incident, _each in stated)
        if not (waits or is_answered or any(_covers(each, doubt, after) for each in covering + openings)):
            openings.append(doubt)
    return Plan(revisions, openings)


def unanswered(records: Records, doubts: list[Doubt]) -> list[Doubt]:
    """Those that have no incident of their own, and whose work no other lists."""
    return [
        doubt
        for doubt in doubts
        if not any(doubt.is_answered_by(each) for each in records.incidents)
        if not any(_covers(as_stated(each, records), doubt, records) for each in records.incidents)
    ]


def as_stated(incident: Incident, records: Records) -> Doubt:
    corrected, found_by = (records.certificates.get(pk or 0) for pk in (incident.corrected_id, incident.found_by_id))
    span = (incident.since, records.suspects_of(incident))
    return Doubt(Cause(incident.cause), incident.detail, *span, corrected, incident.found_on, found_by)


def _revised(incident: Incident, old: Doubt, was: Doubt | None, now: Doubt | None, after: Records) -> Doubt | None:
    """Once an incident is decided, customers may have been told, so its span only grows."""
    if was and not now and not incident.decision:
        return None
    named = [after.certificates[pk] for pk in old.suspect if pk in after.certificates]
    suspect = old.suspect | after.versions(each for each in named if not each.applies_from)
    new = replace(old, suspect=suspect, corrected=_corrected(incident, old, was, now, after))
    if not now:
        mended = _("It was opened on records that have since been mended, and that no longer show a fault.")
        return replace(new, detail=mended) if was else new
    was = was or old
    if (was.cause, was.detail) != (now.cause, now.detail):
        new = replace(new, cause=now.cause, detail=now.detail)
    if now.since != was.since:
        may_narrow = old.since == was.since and not incident.decision
        new = replace(new, since=now.since if may_narrow else min(old.since, now.since))
    cleared = frozenset() if incident.decision else was.suspect - now.suspect
    suspect = (new.suspect | (now.suspect - was.suspect)) - cleared
    return replace(new, suspect=suspect, found_on=now.found_on, found_by=now.found_by)


def _corrected(
    incident: Incident, old: Doubt, was: Doubt | None, now: Doubt | None, after: Records
) -> StandardCertificate | None:
    present = after.last_version(old.corrected.pk) if old.corrected else None
    if incident.decision == ACCEPTED:
        return present
    day = incident.found_on or incident.since
    derived = now.corrected if now else after.first_from(day, old.suspect, since=incident.since)
    is_chosen = not (was and now) or old.corrected != was.corrected or incident.cause == Cause.CORRECTED
    return present if present and present.is_released and is_chosen else derived


def _changes_results(old: Doubt, new: Doubt) -> bool:
    def bearing(doubt: Doubt) -> tuple[object, ...]:
        return doubt.cause, doubt.detail, doubt.since, doubt.corrected and _content(doubt.corrected)

    return bearing(old) != bearing(new) or has_served(old.suspect ^ new.suspect, new.since)


def _content(certificate: StandardCertificate) -> tuple[object, ...]:
    dates = certificate.calibrated_on, certificate.valid_until
    return certificate.pk, dates, certificate.figures(), certificate.as_found, certificate.out_of_tolerance


def _covers(listed: Doubt, doubt: Doubt, records: Records) -> bool:
    """Whether an incident for `listed` has all the work that one for `doubt` would have, and with the same values."""
    is_same = listed.corrected == doubt.corrected and not doubt.has_earlier_values
    has_values = is_same or (listed.corrected and listed.corrected.pk in doubt.of_that_day)
    if listed.since > doubt.since or (doubt.found_by and not has_values) or listed.quarantines < doubt.quarantines:
        return False
    beyond = [pk for pk in doubt.suspect - listed.suspect if not records.certificates[pk].applies_from]
    return not has_served(beyond, doubt.since)


def _of_changed_certificates(before: Records, after: Records, reason: str, same_work: bool) -> Iterator[Doubt]:
    for old in (each for each in before.certificates.values() if each.is_released):
        new, versions = after.last_version(old.pk), before.versions([old])
        names = {"number": old.number, "reason": reason}
        if new.state == StandardCertificate.State.WITHDRAWN:
            # Amendments that took its values through an incident are in doubt too.
            taken = [each for each in before.incidents if each.corrected_id == old.pk and each.decision != ACCEPTED]
            suspect = [old, *(before.certificates[each.backdated_id] for each in taken if each.backdated_id)]
            since = _first_day(versions, *(each.applies_from or each.calibrated_on for each in suspect))
            detail = _("Certificate %(number)s was withdrawn: %(reason)s") % names
            yield Doubt(Cause.WITHDRAWN, detail, since, before.versions(suspect), after.first_from(old.calibrated_on))
        elif new.is_released and not old.applies_from:
            is_foreseen = old.pk != new.pk and same_work and old.pk in before.holds
            is_changed = old.figures() != new.figures() and not is_foreseen
            if (is_changed and has_served(versions)) or _leaves_work_uncovered(old, new, versions):
                detail = _("Certificate %(number)s was changed: %(reason)s") % names
                since = _first_day(versions, old.calibrated_on, new.calibrated_on)
                yield Doubt(Cause.CORRECTED, detail, since, versions, new)


def _first_day(versions: frozenset[int], *dated: date) -> date:
    """Work can be older than the certificate that it used, if the certificate's date has been corrected since."""
    return min([*dated, *_days_of_work(versions)])


def _leaves_work_uncovered(old: StandardCertificate, new: StandardCertificate, versions: frozenset[int]) -> bool:
    if new.calibrated_on <= old.calibrated_on and new.valid_until >= old.valid_until:
        return False
    return not all(map(new.valid_on, _days_of_work(versions)))


def _days_of_work(versions: frozenset[int]) -> list[date]:
    days = approved_uses(directly(versions, date.min)).values_list("section__session__performed_on", flat=True)
    return list(days.order_by().distinct())
