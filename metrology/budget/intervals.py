"""Coverage intervals from the trials of a simulation (JCGM 101 7.7), by selection: only the tails are ever sorted."""

import math
from typing import TypeAlias

from metrology.budget.figures import Array

Interval: TypeAlias = tuple[float, float]

_SAMPLE = 16_384
_DEVIATIONS_TO_SPARE = 5


def intervals(trials: Array, p: float, *, shortest: bool) -> tuple[Interval, Interval]:
    """The symmetric interval and the one asked for. Their ends are exactly those of the sorted trials."""
    outside = len(trials) - int(p * len(trials) + 0.5)
    below = (outside + 1) // 2 - 1
    above = outside - 1 - below
    if not shortest:
        low, high = _tails(trials, above + 1)
        low.partition(below)
        start = low.item(below)  # read now, since both tails may be one array
        high.partition(-1 - above)
        return ((start, high.item(-1 - above)),) * 2
    low, high = _tails(trials, outside)
    low.sort()
    high.sort()
    low, high = low[:outside], high[-outside:]
    best = int((high - low).argmin())
    return (low.item(below), high.item(below)), (low.item(best), high.item(best))


def _tails(trials: Array, count: int) -> tuple[Array, Array]:
    """Unordered arrays that hold at least the `count` lowest and the `count` highest trials.

    The first trials are a random sample of all, so they show where to cut. Comparing with a cut is several times
    faster than partitioning. Where the cut falls short, or would save nothing, all the trials are taken.
    """
    expected = _SAMPLE * count / len(trials)
    rank = math.ceil(expected + _DEVIATIONS_TO_SPARE * (math.sqrt(expected) + 1))
    if len(trials) >= 4 * _SAMPLE and rank < _SAMPLE // 4:
        sample = trials[:_SAMPLE].copy()
        sample.sort()
        low, high = trials.compress(trials < sample[rank]), trials.compress(trials > sample[-1 - rank])
        if min(len(low), len(high)) >= count:
            return low, high
    return trials, trials
