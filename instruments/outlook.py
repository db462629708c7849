"""What releasing, correcting or withdrawing a standard's certificate would do, in words. Nothing is stored."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from copy import copy

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from instruments.chain import below
from instruments.consequences import Revision, plan
from instruments.doubts import Doubt, doubts_in
from instruments.models import StandardCertificate
from instruments.models.incident import with_minus_signs
from instruments.reach import at_any_depth, certificates_in_force
from instruments.records import Records

State = StandardCertificate.State


def of_release(certificate: StandardCertificate) -> list[str]:
    return _in_state(certificate, State.RELEASED) if certificate.state == State.DRAFT else []


def of_withdrawal(certificate: StandardCertificate) -> list[str]:
    return _in_state(certificate, State.WITHDRAWN) if certificate.is_released else []


def of_storing(certificate: StandardCertificate) -> list[str]:
    """From the plan that the service carries out, made with this unsaved certificate in place of the stored one."""
    before = Records.read(certificate.standard)
    planned = plan(before, before.with_certificate(certificate))
    openings = (" ".join(opening(doubt, quarantines=doubt.quarantines)) for doubt in planned.openings)
    return [*openings, *filter(None, map(_revision, planned.revisions))]


def with_values(certificate: StandardCertificate, values: Mapping[str, object]) -> StandardCertificate:
    """An unsaved copy, checked as it would be when stored."""
    changed = copy(certificate)
    for field in StandardCertificate._meta.concrete_fields:
        if field.name in values:
            setattr(changed, field.name, values[field.name])
    changed.full_clean()
    return changed


def rehearse(certificate: StandardCertificate | None, values: Mapping[str, object]) -> None:
    """Compares it with its neighbours before the lock is taken. That is slow for long tables, and is remembered."""
    with suppress(ValidationError):
        released = with_values(certificate or StandardCertificate(), values)
        released.pk, released.state = released.pk or sys.maxsize, State.RELEASED
        doubts_in(Records.read(released.standard).with_certificate(released))


def opening(doubt: Doubt, *, quarantines: bool) -> Iterator[str]:
    yield _("An incident opens: %s.") % doubt.cause.label.lower()
    if doubt.found_on:
        yield with_minus_signs(doubt.detail)
    yield _("The standard goes into quarantine.") if quarantines else _("The standard stays in use.")
    count = certificates_in_force(at_any_depth(doubt.suspect, doubt.since))
    if not count:
        yield _("No certificate in force rests on it since %s.") % doubt.since
    else:
        yield ngettext(
            "%(count)d certificate in force rests on it since %(day)s, and is listed.",
            "%(count)d certificates in force rest on it since %(day)s, and are listed.",
            count,
        ) % {"count": count, "day": doubt.since}
    held = StandardCertificate.objects.filter(pk__in=below(doubt.suspect, doubt.since), state=State.RELEASED)
    if names := sorted(set(held.values_list("standard__name", flat=True))):
        yield _("These standards rest on it, and go on hold: %s.") % ", ".join(names)


def _in_state(certificate: StandardCertificate, state: State) -> list[str]:
    changed = copy(certificate)
    changed.state = state
    return of_storing(changed)


def _revision(revision: Revision) -> str:
    incident, doubt = revision.incident, revision.doubt
    if doubt is None:
        return _("Incident %s ends with its quarantine, since the records no longer show its fault.") % incident.number
    if not revision.recomputes:
        return ""
    names = {"number": incident.number, "day": doubt.since, "values": doubt.corrected and doubt.corrected.number}
    if doubt.corrected:
        text = _("Incident %(number)s recomputes the work since %(day)s with the values of %(values)s.") % names
    else:
        text = _("Incident %(number)s lists the work since %(day)s, and waits for corrected values.") % names
    if doubt.found_by and doubt.detail != incident.detail:
        text += " " + with_minus_signs(doubt.detail)
    return text + " " + _("It is reopened.") if incident.closed_at else text
