"""GUM H.1 beside GTC and uncertainties: python -m benchmarks.budgets

Etalon reads the request and answers with the whole budget and its warnings. The peers do less: GTC gives the value, u
and U, and uncertainties the value and u.
"""

from functools import partial
from typing import Any

import GTC
import numpy as np
from uncertainties import ufloat

import metrology
from benchmarks.examples import end_gauge, end_gauge_inputs
from benchmarks.stopwatch import best_times, report

Table = list[list[tuple[str, float, float, float]]]


def length(ls: Any, d0: Any, d1: Any, d2: Any, alpha: Any, theta: Any, delta: Any, da: Any, dtheta: Any) -> Any:
    return ls + d0 + d1 + d2 - ls * (da * (theta + delta) + alpha * dtheta)


def with_gtc(table: Table) -> list[tuple[float, float, float]]:
    results = (length(*(GTC.ureal(value, u, dof) for _, value, u, dof in inputs)) for inputs in table)
    return [(y.x, y.u, GTC.reporting.k_factor(int(y.df), 99) * y.u) for y in results]


def with_uncertainties(table: Table) -> list[tuple[float, float]]:
    results = (length(*(ufloat(value, u) for _, value, u, _ in inputs)) for inputs in table)
    return [(y.nominal_value, y.std_dev) for y in results]


def compare(title: str, points: int, calls: int, **form: bool) -> None:
    table = [end_gauge_inputs(point) for point in range(points)]
    ours = partial(metrology.compute, "budget", end_gauge(points, **form))
    answer = ours()
    figures = np.column_stack([answer["value"], answer["u"], answer["U"]])
    np.testing.assert_allclose(figures, with_gtc(table), rtol=1e-9)
    np.testing.assert_allclose(figures[:, :2], with_uncertainties(table), rtol=1e-9)
    rivals = {"Etalon": ours, "GTC": partial(with_gtc, table), "uncertainties": partial(with_uncertainties, table)}
    report(title, best_times(dict(rivals), rounds=20, calls=calls))


if __name__ == "__main__":
    compare("1,000 points", 1000, 1)
    compare("1,000 points, every estimate and u a list", 1000, 1, all_lists=True)
    compare("1,000 points, decimal text", 1000, 1, text=True)
    compare("One point", 1, 100)
    compare("One point, decimal text", 1, 100, text=True)
