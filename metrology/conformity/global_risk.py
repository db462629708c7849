"""Global false accept and false reject for a normal process and a normal measuring error (JCGM 106 9.5).

Each risk is a sum of integrals of positive terms, never a difference of large probabilities, so a risk of 10⁻²⁰ has as
many right digits as one of 10⁻².
"""

import math
from decimal import Decimal

import numpy as np
from scipy.special import erf, erfc, erfinv

from metrology.conformity.interval import INFINITY, Interval
from metrology.conformity.probability import normal_between
from metrology.conformity.request import GlobalRisks, Process
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import exact

MAX_RATIO = Decimal("1e100")
_REACH = 39  # standard deviations; beyond them the normal density is below the smallest float
_STEPS = np.arange(-_REACH, _REACH + 1.0)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)


def global_risks(process: Process, tolerance: Interval, acceptance: Interval | None, u: Decimal) -> GlobalRisks:
    mean, sd = _mean_and_sd(process, tolerance)
    if not 1 / MAX_RATIO <= u / sd <= MAX_RATIO:
        raise Refusal("process", _("the spread of the process and u differ by more than 1e100; check their units"))
    if acceptance is None:
        conforming = normal_between(float((tolerance.lower - mean) / sd), float((tolerance.upper - mean) / sd))
        return {"false_accept": 0.0, "false_reject": conforming}

    def joint(true: Interval, measured: Interval, limit: Decimal) -> float:
        # At a high TUR all the risk lies in a sliver beside the limit, which floats resolve only as their origin.
        origin = limit if abs(limit - mean) < _REACH * sd else mean
        lengths = (mean, true.lower, true.upper, measured.lower, measured.upper)
        return _joint_probability(float(u / sd), *(float((length - origin) / sd) for length in lengths))

    lower, upper = tolerance.lower, tolerance.upper
    false_accept = joint(Interval(-INFINITY, lower), acceptance, lower)
    false_accept += joint(Interval(upper, INFINITY), acceptance, upper)
    false_reject = joint(tolerance, Interval(-INFINITY, acceptance.lower), lower)
    false_reject += joint(tolerance, Interval(acceptance.upper, INFINITY), upper)
    return {"false_accept": min(false_accept, 1.0), "false_reject": min(false_reject, 1.0)}


def _mean_and_sd(process: Process, tolerance: Interval) -> tuple[Decimal, Decimal]:
    if process.in_tolerance_probability is not None:
        z = math.sqrt(2) * float(erfinv(float(process.in_tolerance_probability)))
        return tolerance.middle, tolerance.half_span / Decimal(z)
    assert process.mean is not None
    assert process.sd is not None
    return exact(process.mean), exact(process.sd)


def _joint_probability(u: float, mean: float, start: float, end: float, low: float, high: float) -> float:
    """P(start ≤ true value ≤ end and low ≤ measured value ≤ high), all in units of the process's deviation.

    Gauss-Legendre panels are one deviation wide, and one u wide around `low` and `high`, so that neither factor of
    the integrand changes fast within a panel.
    """
    start, end = max(start, mean - _REACH), min(end, mean + _REACH)
    if start >= end or low >= high:
        return 0.0
    edges = np.unique(np.clip(np.concatenate([mean + _STEPS, low + u * _STEPS, high + u * _STEPS]), start, end))
    half_widths = np.diff(edges)[:, None] / 2
    true = edges[:-1, None] + half_widths * (_NODES + 1)
    with np.errstate(over="ignore", under="ignore"):
        a, b = (low - true) / (u * math.sqrt(2)), (high - true) / (u * math.sqrt(2))
        a, b = np.maximum(a, -b), np.maximum(b, -a)  # mirrored into the upper tail
        measured_inside = np.where(a > 1, erfc(a) - erfc(b), erf(b) - erf(a)) / 2
        density = np.exp(-((true - mean) ** 2) / 2) / math.sqrt(2 * math.pi)
        return max(0.0, float(np.sum(half_widths * _WEIGHTS * density * measured_inside)))
