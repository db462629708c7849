"""What follows from a standard's certificates, according to docs/traceability.md. It imports nothing of Etalon."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from math import inf

# Every value has U = 0.002 mm and no standard drifts, so this is √(U₁² + U₂²).
ALLOWED_MOVE = Decimal("0.00283")


@dataclass(eq=False)
class Calibration:
    """A standard's certificate. Each true value is `offset` above its nominal value."""

    number: str
    standard: str
    day: int
    until: int
    offset: Decimal = Decimal(0)
    out_of_tolerance: bool = False
    nominals: tuple[str, ...] = ("10", "20", "50")
    state: str = "draft"
    # How often it has been corrected since its release.
    edition: int = 0

    def __str__(self):
        fault = ", found out of tolerance" * self.out_of_tolerance
        span = f"days {self.day} to {self.until}, up to {self.nominals[-1]} mm"
        return f"{self.number} of {self.standard} ({span}, off by {self.offset}{fault})"

    @property
    def place(self):
        """In its standard's history. On one day, being found out of tolerance comes before being repaired."""
        return self.day, not self.out_of_tolerance, self.number

    @property
    def figures(self):
        return self.number, self.day, self.until, self.offset, self.nominals


@dataclass(eq=False)
class Incident:
    """`cause` is what its `source` did: "found" the standard bad, was "withdrawn", or was "corrected"."""

    cause: str
    source: Calibration
    since: int
    suspects: set[Calibration]
    # Of a corrected certificate, the last edition that was wrong.
    edition: float = inf
    is_decided: bool = False

    def holds(self, certificate):
        used_it = certificate.rests_on in self.suspects and certificate.stated.edition <= self.edition
        return used_it and certificate.work.entries.day >= self.since


@dataclass
class Standard:
    name: str
    calibrations: list[Calibration] = field(default_factory=list)
    incidents: list[Incident] = field(default_factory=list)

    def history(self, *states):
        return sorted((each for each in self.calibrations if each.state in states), key=lambda each: each.place)

    @property
    def is_quarantined(self):
        return any(incident.cause != "corrected" and not incident.is_decided for incident in self.incidents)

    def usable_on(self, day):
        """That of the last calibration up to the day. If it has expired, an older one does not serve."""
        past = [each for each in self.history("released") if each.day <= day]
        return past[-1] if past and day <= past[-1].until and not self.is_quarantined else None

    def release(self, calibration, certificates):
        calibration.state = "released"
        self._follow_the_dates(certificates)

    def withdraw(self, calibration, certificates):
        if calibration.state == "draft":
            calibration.state = "set aside"
            return
        calibration.state = "withdrawn"
        self.incidents.append(Incident("withdrawn", calibration, -inf, {calibration}))
        self._follow_the_dates(certificates)

    def correct(self, calibration, name, value, certificates):
        shortens = (name == "day" and value > calibration.day) or (name == "until" and value < calibration.until)
        setattr(calibration, name, value)
        if calibration.state == "draft":
            return
        days = [each.work.entries.day for each in certificates if each.rests_on is calibration]
        uncovers = shortens and not all(calibration.day <= day <= calibration.until for day in days)
        if uncovers or (days and name == "offset"):
            self.incidents.append(Incident("corrected", calibration, -inf, {calibration}, calibration.edition))
        calibration.edition += 1
        self._follow_the_dates(certificates)

    def let_the_work_stand(self):
        for incident in self.incidents:
            incident.is_decided = True

    def _follow_the_dates(self, certificates):
        """An undecided incident is whatever the records now show, in any order of entry. A decided one only grows."""
        self.incidents = [each for each in self.incidents if each.cause != "found" or each.is_decided]
        decided = [each for each in self.incidents if each.cause == "found"]
        for day in {each.day for each in self.history("released", "withdrawn")}:
            if found := self._found_on(day, certificates):
                answered = [old for old in decided if old.source.day == day]
                for old in answered:
                    old.since, old.suspects = min(old.since, found.since), old.suspects | found.suspects
                self.incidents += [] if answered else [found]

    def _found_on(self, day, certificates):
        """What a withdrawn certificate found stands, until another of its day is released."""
        used, released = self.history("released", "withdrawn"), self.history("released")
        last_good = max((each for each in released if each.day < day), key=lambda each: each.place, default=None)
        of_the_day = [each for each in released if each.day == day] or [each for each in used if each.day == day]
        for before, calibration in [*((last_good, each) for each in of_the_day), *pairwise(of_the_day)]:
            suspects = {each for each in used if each.day < day}
            if not (calibration.out_of_tolerance and last_good):
                # Nothing tells which of one day's certificates came first.
                suspects |= set(of_the_day) - {calibration}
            found = Incident("found", calibration, before.day if before else -inf, suspects)
            has_moved = before and abs(calibration.offset - before.offset) > ALLOWED_MOVE
            # A repair is meant to move the standard, so that matters only if there was work in between.
            is_repair = before and before.out_of_tolerance and not any(map(found.holds, certificates))
            if calibration.out_of_tolerance or (has_moved and not is_repair):
                return found
        return None
