"""An incident's end. The QA manager closes it once all that the decision calls for has been done."""

from collections.abc import Iterator

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.access import REVIEWERS, require
from accounts.errors import Conflict
from accounts.models import User
from certificates.models import Certificate
from instruments.models import Incident, Instrument
from instruments.services import following
from instruments.services.incidents import locked, needed
from traceability.models import Effect
from traceability.outdated import cancel_outdated_letters
from traceability.selectors import changing, open_amendments
from traceability.telling import untold

Decision = Incident.Decision


@transaction.atomic
def close_incident(*, actor: User, incident: Incident, note: str, version: int | None = None) -> Incident:
    require(actor, REVIEWERS)
    incident = locked(incident, version)
    if incident.closed_at:
        raise Conflict(_("%s is closed already.") % incident.number)
    if left := list(left_to_do(incident)):
        raise Conflict(" ".join([_("%s cannot be closed yet.") % incident.number, *left]))
    cancel_outdated_letters(actor, incident)
    following.close(actor, incident, needed(note, "note"))
    return incident


@transaction.atomic
def reopen_incident(*, actor: User, incident: Incident, reason: str, version: int | None = None) -> Incident:
    require(actor, REVIEWERS)
    incident = locked(incident, version)
    if incident.is_unfounded or not incident.closed_at:
        raise Conflict(_("Only an incident that a QA manager has closed can be reopened."))
    following.reopen(actor, incident, needed(reason, "reason"))
    return incident


def left_to_do(incident: Incident) -> Iterator[str]:
    """What keeps it from being closed."""
    if incident.closed_at:
        return
    if not incident.is_assessed:
        yield _("The affected work is still being recomputed.")
    elif not incident.decision:
        yield _("Record the decision.")
    else:
        if incident.quarantines and incident.standard.instrument.status == Instrument.Status.IN_SERVICE:
            yield _("Lift the quarantine, or take the standard out of service.")
        if incident.decision == Decision.AMEND:
            yield from _amendments_left(incident)
        # Amendments of the certificates that change have been counted above.
        counted = (
            changing(incident).exclude(amendment=None) if incident.decision == Decision.AMEND else Effect.objects.none()
        )
        if begun := open_amendments(incident).exclude(pk__in=counted.values("amendment")):
            yield _("Approve or cancel the amendments that are open: %s.") % ", ".join(each.number for each in begun)
        # Where the work stands, nobody need be told. But whoever has heard otherwise must hear this.
        waiting = [each for each in untold(incident) if incident.decision != Decision.ACCEPTED or each.has_been_told]
        if count := len(waiting):
            yield ngettext("%d customer has yet to be told.", "%d customers have yet to be told.", count) % count


def _amendments_left(incident: Incident) -> Iterator[str]:
    if count := changing(incident).count():
        yield (
            ngettext("%d certificate has yet to be amended.", "%d certificates have yet to be amended.", count) % count
        )
    unknown = incident.effects.filter(outcome=Effect.Outcome.UNKNOWN, certificate__status=Certificate.Status.ISSUED)
    if count := unknown.count():
        text = ngettext(
            "%d certificate cannot be recomputed. Enter corrected values, withdraw it, or decide on a recall.",
            "%d certificates cannot be recomputed. Enter corrected values, withdraw them, or decide on a recall.",
            count,
        )
        yield text % count
