"""A standard's values through its certificates."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from instruments.choosing import Chooser
from instruments.lookup import DAYS_A_YEAR, Reader
from instruments.models import Standard, StandardCertificate
from instruments.place import Facts, Place
from metrology import Refusal
from metrology.drift import Observation, fit_drift

_PLACES_ON_A_CURVE = 5
# No two calibrations hit quite the same points. Within this share of its span, a table's end is the same point.
_REACH = Decimal("0.02")


def years(day: date) -> float:
    return day.toordinal() / float(DAYS_A_YEAR)


def day_of(year: float) -> date:
    return date.fromordinal(min(max(round(year * float(DAYS_A_YEAR)), 1), date.max.toordinal()))


def calibrations(standard: Standard) -> list[StandardCertificate]:
    """The released certificates that state values, oldest first."""
    released = standard.certificates.filter(state=StandardCertificate.State.RELEASED, applies_from=None)
    return list(released.exclude(form=StandardCertificate.Form.VERIFIED).order_by("calibrated_on", "id"))


def places_of(facts: Facts) -> list[Place]:
    """Where a certificate states values; for a bare curve, places spread over it."""
    stated = [(row, Decimal(row["nominal"]), Decimal(row["value"])) for row in facts["values"]] or [
        (curve, at, at)
        for curve in facts["curves"]
        for low, high in [(Decimal(curve["low"]), Decimal(curve["high"]))]
        for at in (low + (high - low) * step / (_PLACES_ON_A_CURVE - 1) for step in range(_PLACES_ON_A_CURVE))
    ]
    places = [Place(at, part["unit"], part["label"], range=part.get("range", "")) for part, at, _true in stated]
    if facts["form"] == "set":
        return places
    tables: dict[object, list[Decimal]] = {}
    for place in places:
        tables.setdefault((place.unit, place.label, place.range), []).append(place.at)
    spans = {table: max(points) - min(points) or abs(points[0]) for table, points in tables.items()}
    return [
        replace(place, is_read=True, reach=abs(true - at) + _REACH * spans[place.unit, place.label, place.range])
        for place, (_part, at, true) in zip(places, stated, strict=True)
    ]


def corrections(
    certificates: Sequence[StandardCertificate], places: Sequence[Place]
) -> list[list[tuple[StandardCertificate, Observation]]]:
    """For each place, the true value minus the place in each certificate that covers it, as found and as left."""
    series: list[list[tuple[StandardCertificate, Observation]]] = [[] for _place in places]
    for certificate in certificates:
        names = {"name": "", "number": ""}
        on_arrival, on_return = Reader(certificate.figures_as_found() | names), Reader(certificate.figures() | names)
        for place, observations in zip(places, series, strict=True):
            try:
                found, left = on_arrival.certified(place, place.unit), on_return.certified(place, place.unit)
            except Refusal:
                continue
            figures = (float(found.correction), float(left.correction), float(found.U_95) / 2)
            observations.append((certificate, Observation(years(certificate.calibrated_on), *figures)))
    return series


def fitted_rates(certificate: StandardCertificate) -> dict[str, dict[str, str]]:
    """By the row's index: its change per year and the u of that, from this certificate and those before it."""
    known = [each for each in calibrations(certificate.standard) if each.calibrated_on <= certificate.calibrated_on]
    places = places_of(certificate.figures()) if certificate.values else []
    # A rate corrects results, so a value joins its series only where names and spans leave no doubt that it belongs.
    places = [replace(place, chooser=Chooser(place.unit, place.label, place.range)) for place in places]
    drifts = [fit_drift([observation for _certificate, observation in each]) for each in corrections(known, places)]
    return {
        str(index): {"rate": format(drift.rate, ".6g"), "u": format(drift.u_rate, ".6g")}
        for index, drift in enumerate(drifts)
        if drift
    }
