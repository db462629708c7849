"""The conformance probability of one item, for a normal distribution (JCGM 106, clause 7)."""

import math
from statistics import NormalDist

_ROOT_2 = math.sqrt(2)
_quantile = NormalDist().inv_cdf


def normal_between(low: float, high: float) -> float:
    """Φ(high) − Φ(low), taken from the nearer tail so that a small probability keeps its digits."""
    if high < -low:
        low, high = -high, -low
    if low > 1:
        return (math.erfc(low / _ROOT_2) - math.erfc(high / _ROOT_2)) / 2
    return (math.erf(high / _ROOT_2) - math.erf(low / _ROOT_2)) / 2


def guard_factor(half_span: float, minimum: float) -> float:
    """How far inside a limit the conformance probability reaches `minimum`; all lengths in units of u.

    The factor exceeds `half_span` where even the middle of the tolerance falls short.
    """
    near, far = _quantile(minimum), -_quantile((1 - minimum) / 2)  # with the other tail empty, and with it as large
    if far >= half_span:
        return far

    def reaches(factor: float) -> bool:
        if minimum < 0.5:
            return normal_between(-factor, 2 * half_span - factor) >= minimum
        return math.erfc(factor / _ROOT_2) + math.erfc((2 * half_span - factor) / _ROOT_2) <= 2 * (1 - minimum)

    while far - near > 1e-15 * max(1.0, abs(near)):
        middle = (near + far) / 2
        near, far = (near, middle) if reaches(middle) else (middle, far)
    return far
