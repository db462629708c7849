"""Work that the records put in doubt, and that no incident lists.

Release 0.1.0 opened no incident for a certificate that was entered after a later one, and did not list work that was
approved after its incident. An upgrade changes nothing by itself: the QA manager sees such work and takes it up.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from accounts.access import REVIEWERS, require
from accounts.errors import Conflict, Stale
from accounts.models import User
from calibration.models import Session
from certificates.in_doubt import in_doubt, in_force_with
from certificates.models import Certificate
from instruments import outlook
from instruments.chain import below
from instruments.consequences import unanswered
from instruments.doubts import Doubt, doubts_in, is_repaired
from instruments.locking import lock_standards
from instruments.models import Incident, Standard, StandardCertificate
from instruments.models.incident import with_minus_signs
from instruments.reach import at_any_depth, uses
from instruments.records import Records
from instruments.services.following import assess_anew, open_incident


@dataclass(frozen=True)
class Missed:
    """A doubt that has no incident, or an `incident` that lacks some of its work."""

    standard: Standard
    certificates: list[Certificate]
    why: str
    doubt: Doubt | None = None
    quarantines: bool = False
    incident: Incident | None = None
    # The ids of other standards' certificates that the incident has yet to hold.
    held: set[int] = field(default_factory=set)
    # Open sessions that cannot be approved until the doubt has an incident.
    sessions: list[Session] = field(default_factory=list)

    @property
    def consequences(self) -> str:
        if self.doubt:
            numbers = ", ".join(session.number for session in self.sessions)
            waiting = [_("These sessions cannot be approved until it is decided: %s.") % numbers] if numbers else []
            return " ".join([*outlook.opening(self.doubt, quarantines=self.quarantines), *waiting])
        return _("The incident lists these too, and is reopened if it was closed.")


def certificates_outside_their_incident() -> Iterator[tuple[Certificate, str]]:
    """The certificates in force, each once, with a sentence that says why."""
    seen = set()
    for missed in all_missed():
        for certificate in missed.certificates:
            if certificate.pk not in seen:
                seen.add(certificate.pk)
                yield certificate, missed.why


def all_missed() -> Iterator[Missed]:
    for standard in Standard.objects.filter(certificates__isnull=False).distinct():
        yield from missed_of(standard)


def missed_of(standard: Standard) -> list[Missed]:
    records = Records.read(standard)
    found = [_without_incident(records, doubt) for doubt in unanswered(records, doubts_in(records))]
    found += [_left_out(incident) for incident in records.incidents if incident.is_assessed]
    return [each for each in found if each.certificates or each.sessions]


def count_of(missed: list[Missed]) -> int:
    """Serves as the version of what was shown."""
    return sum(len(each.certificates) for each in missed)


@transaction.atomic
def take_up_missed(*, actor: User, standard: Standard, version: int | None = None) -> list[Incident]:
    """Opens the standard's missing incidents, and completes the others."""
    require(actor, REVIEWERS)
    lock_standards()
    if not (found := missed_of(standard)):
        raise Conflict(_("All work in doubt that rests on %s is in an incident.") % standard)
    if version not in (None, count_of(found)):
        raise Stale(_("Nothing was done: the work that rests on %s has changed since you saw it.") % standard)
    incidents = []
    for each in found:
        if each.doubt:
            incidents.append(open_incident(actor, standard, each.doubt, may_quarantine=each.quarantines))
        elif each.incident:
            each.incident.held.add(*each.held)
            incidents.append(assess_anew(actor, each.incident, each.why))
    return incidents


def _without_incident(records: Records, doubt: Doubt) -> Missed:
    names = {"name": records.standard, "day": doubt.found_on, "since": doubt.since}
    why = _(
        "It rests on %(name)s, whose records of %(day)s put the work since %(since)s in doubt. No incident lists it."
    )
    in_its_span = at_any_depth(doubt.suspect, doubt.since)
    certificates = _unlisted(records.standard, in_its_span)
    still_open = Session.objects.filter(state__in=(Session.State.DRAFT, Session.State.SUBMITTED)).order_by("pk")
    sessions = list(still_open.filter(pk__in=uses(in_its_span).values("section__session")))
    evidence = with_minus_signs(doubt.detail)
    quarantines = doubt.quarantines and not is_repaired(doubt, records)
    return Missed(
        records.standard, list(certificates), f"{why % names} {evidence}", doubt, quarantines, sessions=sessions
    )


def _left_out(incident: Incident) -> Missed:
    held = set()
    if incident.cause != Incident.Cause.CORRECTED:
        resting = below(incident.suspect.values_list("pk", flat=True), incident.since, incident.ends_on())
        entered = StandardCertificate.objects.filter(pk__in=resting, calibrated_on__lt=incident.ends_on())
        held = set(entered.filter(is_derived=False).values_list("pk", flat=True))
    through_them = Q(certificate__in=held, section__session__performed_on__lt=incident.ends_on())
    names = {"name": incident.standard, "number": incident.number}
    why = _("It rests on %(name)s in the time that incident %(number)s puts in doubt, but is not listed there.") % names
    certificates = _unlisted(incident.standard, in_doubt(incident) | through_them)
    return Missed(incident.standard, list(certificates), why, incident=incident, held=held)


def _unlisted(standard: Standard, condition: Q) -> QuerySet[Certificate]:
    certificates = Certificate.objects.defer("snapshot").select_related("instrument__type", "customer", "session")
    return in_force_with(certificates, condition).exclude(effects__incident__standard=standard).order_by("pk")
