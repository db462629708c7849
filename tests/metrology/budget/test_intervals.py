import math

import numpy as np
import pytest

from metrology.budget.intervals import intervals

ARRANGEMENTS = {
    "random": lambda trials: trials,
    "rising, so that the first trials mislead": np.sort,
    "falling": lambda trials: -np.sort(-trials),
    "many ties": np.round,
    "no spread": np.zeros_like,
}


@pytest.mark.parametrize("arrangement", ARRANGEMENTS)
@pytest.mark.parametrize(("p", "count"), [(0.3, 100), (0.9, 1001), (0.3, 70_000), (0.95, 70_001), (0.9999, 100_000)])
def test_selected_intervals_are_those_of_the_sorted_trials(p, count, arrangement):
    trials = ARRANGEMENTS[arrangement](np.random.default_rng(count).gamma(3, size=count))
    ordered, q = [None, *sorted(trials.tolist())], math.floor(p * count + 0.5)  # counted from 1, as in JCGM 101 7.7
    r = (count - q + 1) // 2
    symmetric = (ordered[r], ordered[r + q])
    shortest = min(((ordered[i], ordered[i + q]) for i in range(1, count - q + 1)), key=lambda ends: ends[1] - ends[0])
    assert intervals(trials.copy(), p, shortest=False) == (symmetric, symmetric)
    assert intervals(trials.copy(), p, shortest=True) == (symmetric, shortest)
