"""What a standard's new certificate shows, beside the one before it."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, localcontext

from django.utils.translation import gettext as _

from instruments.history import places_of
from instruments.lookup import Reader
from instruments.models import Incident, StandardCertificate
from instruments.place import Place
from instruments.specification import tolerance
from instruments.usable import facts_on
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.rounding import plain, significant, to_place

_MOST_NAMED = 3


@dataclass(frozen=True)
class Change:
    """At one place, in its unit. `shift` is from the value that sessions would have used on the day of recalibration.

    It may be as large as the two uncertainties for 95 % in quadrature, plus the drift that budgets allow for.
    """

    place: Place
    shift: Decimal
    allowed: Decimal

    @property
    def is_excessive(self) -> bool:
        return abs(self.shift) > self.allowed

    @property
    def printed(self) -> dict[str, str]:
        allowed = significant(self.allowed, 3)
        shift = to_place(self.shift, int(Decimal(allowed).as_tuple().exponent)) if self.allowed else plain(self.shift)
        figures = {"shift": shift, "allowed": allowed}
        return {"place": self.place.in_full, "unit": self.place.unit, **figures}


def changes(earlier: StandardCertificate, later: StandardCertificate, *, as_left: bool = False) -> list[Change]:
    """At each place that both certificates cover: as the standard arrived, or as it left."""
    figures = later.figures() if as_left else later.figures_as_found()
    if "verified" in (earlier.form, figures["form"]):
        return []
    old, new = Reader(facts_on(earlier, later.calibrated_on)), Reader(later.facts() | figures)
    found = []
    for place in places_of(new.facts):
        try:
            before, after = old.certified(place, place.unit), new.certified(place, place.unit)
            drift = old.drift_limit(place, place.unit)
        except Refusal:
            continue
        with localcontext(DECIMAL_ARITHMETIC):
            allowed = (before.U_95**2 + after.U_95**2).sqrt() + drift
            found.append(Change(place, after.correction - before.correction, allowed))
    return found


def faults_found(earlier: StandardCertificate | None, later: StandardCertificate) -> tuple[Incident.Cause | None, str]:
    """The cause for an incident, if there is one, and the evidence in words."""
    moved = [
        _("At %(place)s it moved by %(shift)s %(unit)s, where %(allowed)s %(unit)s is allowed.") % change.printed
        for change in (changes(earlier, later) if earlier else [])
        if change.is_excessive
    ]
    outside = list(_outside_tolerance(later))
    if later.out_of_tolerance:
        outside.insert(0, _("Certificate %s says that it was out of tolerance.") % later.number)
    evidence = [*outside[:_MOST_NAMED], *moved[:_MOST_NAMED]]
    if more := len(outside) + len(moved) - len(evidence):
        evidence.append(_("(%d more.)") % more)
    cause = Incident.Cause.OUT_OF_TOLERANCE if outside else Incident.Cause.SHIFT if moved else None
    return cause, " ".join(evidence)


def _outside_tolerance(certificate: StandardCertificate) -> Iterator[str]:
    """The lab's own certificates have been judged already, under the rule that was agreed."""
    reader = Reader(certificate.facts() | certificate.figures_as_found())
    for place in [] if certificate.is_derived else places_of(reader.facts):
        lower, upper = tolerance(reader.facts, place)
        try:
            correction = reader.certified(place, place.unit).correction
        except Refusal:
            continue
        if (lower is not None and correction < lower) or (upper is not None and correction > upper):
            detail = _("At %(place)s it is off by %(size)s %(unit)s, which is beyond its MPE.")
            yield detail % {"place": place.in_full, "size": significant(abs(correction), 3), "unit": place.unit}
