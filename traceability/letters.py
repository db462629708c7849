"""The words of an incident's e-mail to a customer."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from accounts.selectors import the_lab
from calibration.evaluation.setting import Json
from certificates.models import Certificate
from instruments.models import Incident
from traceability.models import Effect


def letter(incident: Incident, effects: Sequence[Effect], own_words: str, *, follows_another: bool) -> Iterator[str]:
    if follows_another:
        yield from (_("This follows our earlier message. Where the two differ, this one holds."), "")
    yield _("A standard on which these certificates rest has come into doubt, and we have reviewed their results.")
    yield from ("", own_words) if own_words else ()
    for effect in effects:
        certificate = effect.certificate
        yield from ("", f"{certificate.number}: {certificate.instrument}")
        if effect.outcome == Effect.Outcome.UNKNOWN:
            yield "  " + _("We cannot yet say how far its results are affected.")
        elif effect.outcome == Effect.Outcome.WITHIN:
            yield "  " + _("Its results change by less than their uncertainty, and its verdicts stand.")
        yield from ("  " + _point_in_words(point) for point in effect.changed_points)
        if certificate.status != Certificate.Status.ISSUED:
            yield "  " + _its_end(certificate)
    if consequence := _consequence(incident, [effect.certificate for effect in effects]):
        yield from ("", consequence)
    yield from ("", _("Our reference: %s") % incident.number, the_lab().name)


def _its_end(certificate: Certificate) -> str:
    """A replacement is named only to the customer who has it."""
    new: Certificate | None = getattr(certificate, "replaced_by", None)
    if new and new.customer and certificate.customer and new.customer.present == certificate.customer.present:
        return _("It is no longer in force, and has been replaced by %s.") % new.number
    return _("It has been withdrawn, and is no longer in force.")


def _consequence(incident: Incident, certificates: list[Certificate]) -> str:
    in_force = [certificate.status == Certificate.Status.ISSUED for certificate in certificates]
    if incident.decision == Incident.Decision.RECALL:
        return _("Please send these instruments back to us, so that we can calibrate them again.")
    if not any(in_force):
        return ""
    if incident.decision == Incident.Decision.AMEND:
        return _("Certificates whose results change will be replaced by amended ones.")
    return _("The certificates stay in force.") if all(in_force) else _("The other certificates stay in force.")


def _point_in_words(point: Json) -> str:
    old, new = point["issued"], point["recomputed"]
    text = _("%(range)s, %(nominal)s %(unit)s: deviation %(old)s ± %(old_U)s, now %(new)s ± %(U)s %(result_unit)s")
    line = text % {**point, "old": old["deviation"], "old_U": old["U"], "new": new["deviation"], "U": new["U"]}
    verdicts = f"; {old['verdict']} → {new['verdict']}".replace("conditional_", "conditional ")
    return line + verdicts if point["flips"] else line
