"""An instrument's deviations through time, point by point, and the interval that they suggest."""

import math
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from django.utils.translation import gettext as _

from accounts.access import STAFF
from accounts.models import User
from accounts.twins import with_merged
from calibration.evaluation.setting import Json
from calibration.models import Section
from certificates.models import Certificate
from certificates.selectors import certificates
from instruments.history import calibrations, corrections, day_of, places_of, years
from instruments.models import Instrument, Standard, StandardCertificate
from instruments.specification import tolerance
from metrology import compute
from metrology.drift import Drift, Observation, band_leaves, fit_drift, line_leaves, share_of_tolerance, staircase
from metrology.units import convert, unit

HORIZON_YEARS = 50
# No single step more than doubles an interval, however steady the instrument has been.
MOST_GROWTH = 2


@dataclass(frozen=True)
class Entry:
    """One calibration at one point, as printed. `as_left` is empty without an adjustment."""

    day: date
    number: str
    deviation: str
    as_left: str
    U: str
    observation: Observation


@dataclass(frozen=True)
class Series:
    """`lower` and `upper` are the limits that held at the last calibration."""

    name: str
    unit: str
    entries: list[Entry]
    lower: float | None
    upper: float | None

    @cached_property
    def drift(self) -> Drift | None:
        return fit_drift([entry.observation for entry in self.entries])

    @property
    def last(self) -> Entry:
        return self.entries[-1]

    @property
    def share(self) -> float | None:
        return share_of_tolerance(self.last.observation.found, self.lower, self.upper)

    @property
    def rate(self) -> Json | None:
        """Per year, with its expanded uncertainty."""
        if not self.drift:
            return None
        rounded = compute("rounding", {"value": self.drift.rate, "U": 2 * self.drift.u_rate})
        return {"value": rounded["value"], "U": rounded["U"], "significant": self.drift.is_significant}

    @property
    def leaves_on(self) -> date | None:
        """When the fitted line reaches a limit."""
        time = line_leaves(self.drift, self.lower, self.upper) if self.drift else None
        return day_of(time) if time is not None and time < self.last.observation.time + HORIZON_YEARS else None

    @cached_property
    def safe_until(self) -> date | None:
        """When the line's band does. None also where that lies beyond the horizon."""
        now = self.last.observation.time
        time = band_leaves(self.drift, self.lower, self.upper, now, now + HORIZON_YEARS) if self.drift else None
        return None if time is None else day_of(time)


@dataclass(frozen=True)
class History:
    instrument: Instrument
    series: list[Series]

    @cached_property
    def judged(self) -> list[Series]:
        """Those that have limits and were part of the last calibration."""
        newest = max((each.last.day for each in self.series), default=None)
        limited = [each for each in self.series if (each.lower, each.upper) != (None, None)]
        return [each for each in limited if each.last.day == newest]

    @property
    def critical(self) -> Series | None:
        """The point that will leave tolerance first, else the one nearest to a limit."""
        pool = self.judged or self.series
        return min(pool, key=lambda each: (each.safe_until or date.max, -(each.share or 0)), default=None)

    @property
    def leaves_on(self) -> date | None:
        return min(filter(None, (each.leaves_on for each in self.judged)), default=None)

    @cached_property
    def interval(self) -> Json:
        """In whole months. A method that has too little history gives None, and `reason` says what it lacks."""
        days = sorted({entry.day for each in self.series for entry in each.entries})
        answer: Json = {"present": self.instrument.interval_months, "staircase": None, "control_chart": None}
        if len(days) < 2:
            reason = _("Too little history. The staircase needs two calibrations, and the control chart three.")
            return answer | {"suggested": None, "reason": reason}
        if not self.judged:
            return answer | {"suggested": None, "reason": _("Without an MPE there is no tolerance to stay within.")}
        elapsed = 12 * (years(days[-1]) - years(days[-2]))
        present = self.instrument.interval.months if self.instrument.interval else elapsed
        if shares := [each.share for each in self.judged if each.share is not None]:
            answer["staircase"] = _months(staircase(present, elapsed, max(shares)))
        reason = ""
        if all(each.drift for each in self.judged):
            safe = min(each.safe_until or date.max for each in self.judged)
            answer["control_chart"] = _months(min(12 * (years(safe) - years(days[-1])), MOST_GROWTH * present))
            if safe <= days[-1]:
                reason = _("Within its uncertainty it has reached a limit already. Consider adjusting it.")
        else:
            reason = _("Too little history for the control chart: it needs three calibrations at every point.")
        methods = filter(None, (answer["staircase"], answer["control_chart"]))
        return answer | {"suggested": min(methods, default=None), "reason": reason}


def history_of(actor: User, instrument: Instrument) -> History:
    """From the certificates in force that the actor may see. A standard's also has those of other issuers."""
    standard = Standard.objects.filter(instrument=instrument).first() if actor.has(*STAFF) else None
    received = calibrations(standard) if standard else []
    if any(not certificate.is_derived for certificate in received):
        return History(instrument, _of_a_standard(received))
    issued = certificates(actor).filter(
        instrument__in=with_merged(Instrument, instrument.pk), status=Certificate.Status.ISSUED
    )
    return History(instrument, _of_our_work(dict(issued.values_list("session", "number"))))


def _months(months: float) -> int:
    """Rounded down, but a year of 365 days still counts as twelve."""
    return max(math.floor(months + 0.05), 1)


def _of_our_work(numbers: dict[int, str]) -> list[Series]:
    sections = Section.objects.filter(session__in=numbers, skip_reason="").select_related("session", "range")
    found: dict[tuple[object, ...], dict[int, list[tuple[Section, Json]]]] = {}
    for section in sections.defer("basis", "fit", "simulation").order_by(
        "session__performed_on", "session_id", "phase"
    ):
        for point in section.result["points"]:
            place = (section.range_id, Decimal(point["nominal"]), point["label"].casefold(), point["direction"])
            found.setdefault(place, {}).setdefault(section.session_id, []).append((section, point))
    return [_series(list(visits.values()), numbers) for visits in found.values()]


def _series(visits: list[list[tuple[Section, Json]]], numbers: dict[int, str]) -> Series:
    section, point = visits[-1][-1]
    shown_in = section.result["result_unit"]

    def figure(of: Section, text: str) -> str:
        return format(convert(Decimal(text), of.result["result_unit"], shown_in, difference=True), "f")

    entries = []
    for visit in visits:
        (first, found), (final, left) = visit[0], visit[-1]
        left = left if final.phase != first.phase else found
        day, U = first.session.performed_on, figure(first, found["U"])
        exact = (float(figure(first, found["exact"]["deviation"])), float(figure(final, left["exact"]["deviation"])))
        # The fit has no degrees of freedom, so a Student's factor above 2 must stay in u.
        k = min(float(found["k"]), 2) if found["coverage"]["method"] == "student" else float(found["k"])
        observation = Observation(years(day), *exact, float(U) / k)
        as_left = "" if left is found else figure(final, left["deviation"])
        entries.append(
            Entry(day, numbers[first.session_id], figure(first, found["deviation"]), as_left, U, observation)
        )
    arrow = {"rising": "↑", "falling": "↓"}.get(point["direction"], "")
    name = " ".join(
        filter(None, [f"{section.range}:", point["nominal"], section.result["unit"], point["label"], arrow])
    )
    lower, upper = (None if point[side] is None else float(point[side]) for side in ("lower", "upper"))
    return Series(name, unit(shown_in).printed, entries, lower, upper)


def _of_a_standard(received: list[StandardCertificate]) -> list[Series]:
    facts = received[-1].facts()
    places = places_of(facts)
    # A measure's deviation is its value minus its nominal value. An instrument's is the negative of its correction.
    sign = 1 if facts["form"] == "set" else -1
    series = []
    for place, observed in zip(places, corrections(received, places), strict=True):
        entries = []
        for certificate, each in observed:
            observation = Observation(each.time, sign * each.found, sign * each.left, each.u)
            found, left = (_rounded(value, 2 * each.u) for value in (observation.found, observation.left))
            as_left = left["value"] if each.left != each.found else ""
            day, number = certificate.calibrated_on, certificate.number
            entries.append(Entry(day, number, found["value"], as_left, found["U"], observation))
        limits = [None if limit is None else sign * float(limit) for limit in tolerance(facts, place)][::sign]
        if entries:
            series.append(Series(place.in_full, unit(place.unit).printed, entries, *limits))
    return series


def _rounded(value: float, U: float) -> Json:
    return (
        compute("rounding", {"value": value, "U": U}) if U else {"value": format(Decimal(repr(value)), "f"), "U": "0"}
    )
