from collections.abc import Iterator
from decimal import Decimal
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from accounts.models import User
from accounts.selectors import the_lab
from instruments.models import Incident
from traceability.selectors import effects
from traceability.telling import last_told


def export_rows(actor: User, incident: Incident) -> Iterator[list[str | Decimal | None]]:
    """A line for each point of each affected certificate."""
    yield [
        *(_("Certificate"), _("Customer"), _("Instrument"), _("Calibrated on"), _("Outcome"), _("Amendment")),
        *(_("Customer notified"), _("Range"), _("Phase"), _("Nominal value"), _("Unit"), _("Label"), _("Direction")),
        *(_("Deviation as issued"), _("U as issued"), _("Deviation recomputed"), _("U recomputed"), _("Shift")),
        *(_("Unit of the results"), _("Verdict as issued"), _("Verdict recomputed"), _("Remark")),
    ]
    told, zone = last_told(incident.pk), ZoneInfo(the_lab().time_zone)
    for effect in effects(actor).filter(incident=incident).iterator(500):
        certificate = effect.certificate
        start = [
            *(certificate.number, str(certificate.customer or ""), str(certificate.instrument)),
            *(certificate.session.performed_on.isoformat(), str(effect.get_outcome_display())),
            effect.amendment.number if effect.amendment else "",
            told[certificate.pk].astimezone(zone).date().isoformat() if certificate.pk in told else "",
        ]
        if not effect.points:
            yield [*start, *[None] * 14, effect.problem]
        for point in effect.points:
            old, new = point["issued"], point["recomputed"]
            figures = (old["deviation"], old["U"], new["deviation"], new["U"], point["shift"])
            yield [
                *(*start, point["range"], point["phase"], Decimal(point["nominal"]), point["unit"], point["label"]),
                *(point["direction"], *map(Decimal, figures), point["result_unit"], old["verdict"], new["verdict"]),
                _("Moves by more than U") if point["beyond_U"] else _("U was too small") if point.get("widens") else "",
            ]
