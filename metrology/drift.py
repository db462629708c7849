"""Drift through a series of calibrations, and the interval that it suggests (ILAC G24, methods 1 and 2).

Time is a number in any one unit. A rate is per that unit.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

LEAST_CALIBRATIONS = 3
K = 2
# ILAC G24 leaves the sizes of the steps to the lab.
COMFORTABLE_SHARE, STEP_UP, STEP_DOWN = 0.8, 1.25, 0.5


@dataclass(frozen=True)
class Observation:
    """A deviation as found and as left, which are the same without an adjustment, and its standard uncertainty."""

    time: float
    found: float
    left: float
    u: float


@dataclass(frozen=True)
class Drift:
    """A straight line about `centre`, where its `value` and its `rate` are uncorrelated."""

    centre: float
    value: float
    u_value: float
    rate: float
    u_rate: float

    @property
    def is_significant(self) -> bool:
        return abs(self.rate) > K * self.u_rate

    def at(self, time: float) -> float:
        return self.value + self.rate * (time - self.centre)

    def u_at(self, time: float) -> float:
        return math.hypot(self.u_value, self.u_rate * (time - self.centre))


def fit_drift(observations: Sequence[Observation]) -> Drift | None:
    """Weighted least squares, with adjustments taken out so that the line holds for the instrument as it is now.

    Scatter beyond the uncertainties enlarges the line's by the Birge ratio; less scatter never shrinks them.
    None with fewer than three different times.
    """
    ordered = sorted(observations, key=lambda each: each.time)
    if len({each.time for each in ordered}) < LEAST_CALIBRATIONS or min(each.u for each in ordered) <= 0:
        return None
    values = [each.found + sum(later.left - later.found for later in ordered[i:]) for i, each in enumerate(ordered)]
    scale = max(each.u for each in ordered)
    rows = [((scale / each.u) ** 2, each.time, value) for each, value in zip(ordered, values, strict=True)]
    total = math.fsum(w for w, _t, _y in rows)
    centre = math.fsum(w * t for w, t, _y in rows) / total
    mean = math.fsum(w * y for w, _t, y in rows) / total
    spread = math.fsum(w * (t - centre) ** 2 for w, t, _y in rows)
    rate = math.fsum(w * (t - centre) * (y - mean) for w, t, y in rows) / spread
    scatter = math.sqrt(math.fsum(w * (y - mean - rate * (t - centre)) ** 2 for w, t, y in rows) / (len(rows) - 2))
    sd = max(scale, scatter)
    return Drift(centre, mean, sd / math.sqrt(total), rate, sd / math.sqrt(spread))


def line_leaves(drift: Drift, lower: float | None, upper: float | None) -> float | None:
    """When the line crosses the limit that it is heading for. None if the drift may be no more than noise."""
    limit = upper if drift.rate > 0 else lower
    return drift.centre + (limit - drift.value) / drift.rate if drift.is_significant and limit is not None else None


def band_leaves(drift: Drift, lower: float | None, upper: float | None, start: float, end: float) -> float | None:
    """The first time from `start` to `end` at which the line ± K·u reaches a limit."""

    def outside(time: float) -> bool:
        value, U = drift.at(time), K * drift.u_at(time)
        return (upper is not None and value + U > upper) or (lower is not None and value - U < lower)

    if outside(start):
        return start
    if not outside(end):
        return None
    # The band's edges are convex, so the times inside both limits are one stretch.
    for _step in range(50):
        middle = (start + end) / 2
        start, end = (start, middle) if outside(middle) else (middle, end)
    return start


def share_of_tolerance(deviation: float, lower: float | None, upper: float | None) -> float | None:
    """0 in the middle of the tolerance and 1 at a limit. A one-sided limit is measured from zero."""
    if lower is not None and upper is not None:
        return abs(2 * deviation - lower - upper) / (upper - lower) if upper > lower else None
    if upper is not None and upper > 0:
        return max(deviation / upper, 0)
    return max(deviation / lower, 0) if lower is not None and lower < 0 else None


def staircase(interval: float, elapsed: float, share: float) -> float:
    """Method 1, from the share of its tolerance that the instrument had used when it came back after `elapsed`.

    An early return proves nothing about the whole interval, so it never lengthens it.
    """
    if share > 1 + 1e-9:
        return STEP_DOWN * min(interval, elapsed)
    return max(interval, STEP_UP * min(interval, elapsed)) if share <= COMFORTABLE_SHARE + 1e-9 else interval
