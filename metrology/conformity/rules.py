"""The decision rules. Each divides the values into zones, from the best verdict outwards; beyond them is `fail`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from metrology.bounded import NOISE
from metrology.conformity.interval import Interval
from metrology.conformity.probability import guard_factor
from metrology.conformity.request import Rule, Verdict

Zones = dict[Verdict, Interval | None]


@dataclass(frozen=True)
class Terms:
    """All that a rule may depend on. The measured value is not among it."""

    tolerance: Interval
    u: Decimal
    U: Decimal
    r: Decimal
    q: Decimal
    minimum: float

    @property
    def noise(self) -> Decimal:
        return NOISE * self.U

    @property
    def tur(self) -> Decimal:
        return self.tolerance.half_span / self.U

    def inside_by(self, band: Decimal) -> Interval | None:
        return self.tolerance.guarded(band, self.noise)


def simple(terms: Terms) -> Zones:
    """Simple acceptance, ILAC G8 4.2.1."""
    return {"pass": terms.tolerance}


def guarded(terms: Terms) -> Zones:
    """A binary statement with the guard band w = r·U, ILAC G8 4.2.2."""
    return {"pass": terms.inside_by(terms.r * terms.U)}


def four_zone(terms: Terms) -> Zones:
    """A non-binary statement, ILAC G8 4.2.3."""
    w = terms.r * terms.U
    return {"pass": terms.inside_by(w), "conditional_pass": terms.tolerance, "conditional_fail": terms.inside_by(-w)}


def iso_14253(terms: Terms) -> Zones:
    """Within w of a limit neither conformity nor nonconformity is proved, ISO 14253-1."""
    w = terms.r * terms.U
    return {"pass": terms.inside_by(w), "undecided": terms.inside_by(-w)}


def verification(terms: Terms) -> Zones:
    """Legal verification, which needs U ≤ MPE/q (Sommer et al., eq. 3)."""
    fit_to_verify = terms.U - terms.tolerance.half_span / terms.q <= terms.noise
    return {"pass": terms.tolerance if fit_to_verify else None, "undecided": terms.tolerance}


def z540_method6(terms: Terms) -> Zones:
    """Dobbert's managed guard band, which keeps the global false accept risk below 2 %."""
    tur = min(float(terms.tur), 10.0)  # the band is gone from 4.6 on
    multiplier = max(0.0, 1.04 - tur**0.38 * math.exp(-0.54))
    return {"pass": terms.inside_by(Decimal(multiplier) * terms.U)}


def rss(terms: Terms) -> Zones:
    """The acceptance limit is √(L² − U²)."""
    L, U = terms.tolerance.half_span, terms.U
    if terms.noise >= L - U:
        return {"pass": terms.inside_by(U)}
    return {"pass": terms.inside_by(U * U / (L + (L * L - U * U).sqrt()))}


def probability(terms: Terms) -> Zones:
    """The values whose conformance probability is at least the minimum, JCGM 106 7.4."""
    factor = guard_factor(float(terms.tolerance.half_span / terms.u), terms.minimum)
    return {"pass": terms.inside_by(Decimal(factor) * terms.u)}


ZONES: dict[Rule, Callable[[Terms], Zones]] = {
    "simple": simple,
    "guarded": guarded,
    "four_zone": four_zone,
    "iso_14253": iso_14253,
    "verification": verification,
    "z540_method6": z540_method6,
    "rss": rss,
    "probability": probability,
}
