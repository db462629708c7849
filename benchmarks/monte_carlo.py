"""JCGM 101 9.3 at a million trials, beside suncal, MetroloPy and numpy's bare draws: python -m benchmarks.monte_carlo

Each but numpy gives the mean, the standard deviation and the shortest 95 % interval.
"""

from unittest.mock import patch

import metrolopy
import numpy as np
import suncal

import metrology
from benchmarks.examples import mass_calibration
from benchmarks.stopwatch import best_times, report

TRIALS = 1_000_000
REQUEST = mass_calibration(TRIALS)

Outcome = tuple[float, float, float, float]


def with_etalon() -> Outcome:
    result = metrology.compute("budget", REQUEST)["monte_carlo"]
    return result["value"], result["u"], result["low"], result["high"]


def with_etalon_on_one_thread() -> Outcome:
    with patch("metrology.budget.trials.cores", lambda: 1):
        return with_etalon()


def with_suncal() -> Outcome:
    model = suncal.Model("m = " + REQUEST["model"])
    for given in REQUEST["inputs"]:
        variable = model.var(given["name"]).measure(given["value"])
        if "u" in given:
            variable.typeb(dist="normal", std=given["u"])
        else:
            variable.typeb(dist="uniform", a=given["half_width"])
    result = model.monte_carlo(samples=TRIALS)
    interval = result.expand("m", shortest=True, conf=0.95)
    return result.expected["m"], result.uncertainty["m"], interval.low, interval.high


def with_metrolopy() -> Outcome:
    mass, extra, air, weight, reference = (
        metrolopy.gummy(given["value"], given["u"])
        if "u" in given
        else metrolopy.gummy(metrolopy.UniformDist(center=given["value"], half_width=given["half_width"]))
        for given in REQUEST["inputs"]
    )
    result = (mass + extra) * (1 + (air - 1.2) * (1 / weight - 1 / reference)) - 100000
    result.p = 0.95
    result.cimethod = "shortest"
    result.sim(TRIALS)
    low, high = result.cisim
    return result.xsim, result.usim, low, high


def draws_alone() -> None:
    random = np.random.default_rng(0)
    for given in REQUEST["inputs"]:
        if "u" in given:
            random.normal(given["value"], given["u"], TRIALS)
        else:
            random.uniform(given["value"] - given["half_width"], given["value"] + given["half_width"], TRIALS)


if __name__ == "__main__":
    for simulation in (with_etalon, with_suncal, with_metrolopy):
        np.testing.assert_allclose(simulation(), (1.2341, 0.0754, 1.0834, 1.3825), atol=0.006)  # JCGM 101, table 6
    rivals = {
        "Etalon": with_etalon,
        "Etalon, one thread": with_etalon_on_one_thread,
        "suncal": with_suncal,
        "MetroloPy": with_metrolopy,
        "numpy, draws alone": draws_alone,
    }
    report("1,000,000 trials", best_times(dict(rivals), rounds=20))
