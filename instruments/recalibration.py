"""What a standard's new certificate shows, beside the one before it."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, localcontext

from django.utils.translation import get_language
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
_MOST_REMEMBERED = 1000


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


@dataclass(frozen=True)
class Comparison:
    """The cause for an incident, if there is one, and the evidence in words."""

    cause: Incident.Cause | None
    evidence: str
    # It left with other values than those that were in use.
    was_adjusted: bool


# Every change to a standard compares all its certificates again, and each may have thousands of values.
_remembered: dict[bytes, Comparison] = {}


def compare(earlier: StandardCertificate | None, later: StandardCertificate) -> Comparison:
    # Without ids, so that a certificate is known again once it is stored.
    in_use = facts_on(earlier, later.calibrated_on) | {"id": None} if earlier else None
    new = later.facts() | {"id": None}
    stated = [in_use, new, later.as_found, later.out_of_tolerance, later.is_derived, get_language()]
    key = hashlib.sha256(json.dumps(stated).encode()).digest()
    if known := _remembered.get(key):
        return known
    as_left = changes(earlier, later, as_left=True) if earlier and later.as_found else []
    found = Comparison(*_faults_found(earlier, later), any(change.is_excessive for change in as_left))
    if len(_remembered) >= _MOST_REMEMBERED:
        _remembered.clear()
    _remembered[key] = found
    return found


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


def _faults_found(earlier: StandardCertificate | None, later: StandardCertificate) -> tuple[Incident.Cause | None, str]:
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
