"""Tolerance and acceptance intervals, in decimal arithmetic. A side without a limit is infinite."""

from dataclasses import dataclass
from decimal import Decimal

INFINITY = Decimal("Infinity")


@dataclass(frozen=True)
class Interval:
    lower: Decimal
    upper: Decimal

    @property
    def half_span(self) -> Decimal:
        return (self.upper - self.lower) / 2

    @property
    def middle(self) -> Decimal:
        return (self.upper + self.lower) / 2

    def holds(self, value: Decimal, noise: Decimal) -> bool:
        """A value on a limit, or within `noise` of it, is inside."""
        return self.lower - value <= noise and value - self.upper <= noise

    def guarded(self, band: Decimal, noise: Decimal) -> "Interval | None":
        """What a guard band inside each limit leaves, if anything. A negative band widens the interval."""
        if band < self.half_span:
            return Interval(self.lower + band, self.upper - band)
        return Interval(self.middle, self.middle) if band - self.half_span <= noise else None
