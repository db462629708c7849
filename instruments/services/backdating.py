"""An amendment uses the certificate that holds on the day of the work, so corrected figures are made to hold then."""

from django.utils.translation import gettext as _

from accounts.models import User
from audit.services import record_event, save_recorded
from instruments.chain import below
from instruments.models import Incident, StandardCertificate

State = StandardCertificate.State
_COPIED = ("standard", "issuer", "issuer_kind", "accreditation", "calibrated_on", "valid_until", "document")


def backdate(actor: User, incident: Incident) -> None:
    """Keep `incident.backdated` equal to the corrected values as found, for as long as the decision is to amend.

    Work that was amended with an earlier copy is in doubt again.
    """
    corrected, old = incident.corrected, incident.backdated
    stated = {}
    if corrected and incident.decision == Incident.Decision.AMEND and incident.since < corrected.calibrated_on:
        stated = {name: getattr(corrected, name) for name in _COPIED} | corrected.figures_as_found()
        stated["applies_from"] = incident.since
    is_current = old and old.is_released and all(getattr(old, name) == value for name, value in stated.items())
    if (is_current and stated) or not (old or stated):
        return
    new = None
    if corrected and stated:
        names = {"number": corrected.number[:70], "incident": incident.number}
        new = save_recorded(
            actor=actor,
            record=StandardCertificate(state=State.RELEASED, is_derived=True, applies_from=incident.since),
            values=stated | {"number": _("%(number)s, as found (%(incident)s)") % names},
            reason=incident.grounds,
        )
        new.rests_on.set(corrected.rests_on.all())
    if old and old.is_released:
        old.state, old.replaced_by = State.SUPERSEDED, new
        old.save()
        record_event(actor=actor, action="superseded", about=old, reason=incident.grounds)
        if new and new.figures() != old.figures():
            incident.suspect.add(old)
            incident.held.add(*below([old.pk], incident.since))
    incident.backdated = new
    incident.save(update_fields=["backdated"])
