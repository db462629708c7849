"""What speaks against releasing a standard's certificate."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from accounts.selectors import the_lab
from instruments.models import StandardCertificate
from sheets.sameness import key_of


@dataclass(frozen=True)
class Objection:
    code: str
    field: str
    detail: str


def objections(certificate: StandardCertificate) -> list[Objection]:
    found = []
    if certificate.calibrated_on > the_lab().today():
        detail = _("The day of calibration, %s, is in the future. Compare it with the issuer’s document.")
        found.append(Objection("future_calibration", "calibrated_on", detail % certificate.calibrated_on))
    others = StandardCertificate.objects.filter(standard=certificate.standard_id, state=certificate.State.RELEASED)
    for number, day in others.exclude(pk=certificate.pk).values_list("number", "calibrated_on"):
        if key_of(number) == key_of(certificate.number):
            detail = _(
                "Certificate %(number)s of %(day)s is released already for this standard. Edit or withdraw that one,"
                " or tell the two apart by their numbers."
            )
            return [*found, Objection("number_in_use", "number", detail % {"number": number, "day": day})]
    return found
