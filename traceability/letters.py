"""The words of an incident's e-mail to a customer."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from accounts.selectors import the_lab
from calibration.evaluation.setting import Json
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
    consequence = {
        "accepted": _("The certificates stay in force."),
        "amend": _("Certificates whose results change will be replaced by amended ones."),
        "recall": _("Please send these instruments back to us, so that we can calibrate them again."),
    }
    yield from ("", consequence[incident.decision], "", _("Our reference: %s") % incident.number, the_lab().name)


def _point_in_words(point: Json) -> str:
    old, new = point["issued"], point["recomputed"]
    text = _("%(range)s, %(nominal)s %(unit)s: deviation %(old)s ± %(old_U)s, now %(new)s ± %(U)s %(result_unit)s")
    line = text % {**point, "old": old["deviation"], "old_U": old["U"], "new": new["deviation"], "U": new["U"]}
    verdicts = f"; {old['verdict']} → {new['verdict']}".replace("conditional_", "conditional ")
    return line + verdicts if point["flips"] else line
