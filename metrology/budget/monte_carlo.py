"""Propagation of distributions (JCGM 101 7), and the validation of the GUM result by it (JCGM 101 8)."""

import math
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context

import numpy as np

from metrology.budget import limits
from metrology.budget.answer import Histogram
from metrology.budget.draws import draws_at
from metrology.budget.figures import Array, at, at_point
from metrology.budget.intervals import Interval, intervals
from metrology.budget.propagation import Budget
from metrology.budget.request import MonteCarlo
from metrology.budget.trials import run_trials
from metrology.expression.steps import Undefined
from metrology.language import gettext as _
from metrology.refusal import Refusal

# Normal and t distributions have no end, so a rare trial may leave the model's domain. Such trials may be left out
# while they are this share of one tail, which moves the interval less than chance does.
_LOSS_IN_A_TAIL = 0.004
_TWO_DIGITS = Context(prec=2, rounding=ROUND_HALF_UP)

# In units of one arithmetic step on one trial.
_COST_OF_A_DRAW = 10
_COST_OF_A_FUNCTION = 20
_COST_OF_A_T_QUANTILE = 1_000
_LEAST_TRIALS_COUNTED = 50_000


@dataclass(frozen=True)
class Simulation:
    """The outcome at one point, as departures from the estimate. `mean` and `u` are NaN where they do not exist.

    `loss` tells of trials that were left out.
    """

    mean: float
    u: float
    interval: Interval
    symmetric: Interval
    histogram: Histogram | None = None
    loss: str | None = None

    def validates(self, u: float, expanded: float) -> bool:
        """JCGM 101 8.2, with the tolerance of 7.9.2 for two significant digits of u."""
        rounded = _TWO_DIGITS.create_decimal(f"{u:.11e}")
        tolerance = 0.05 * 10.0 ** rounded.adjusted() if u else 0.0
        low, high = self.interval
        return abs(low + expanded) <= tolerance and abs(high - expanded) <= tolerance


def simulate(budget: Budget, options: MonteCarlo, p: float, *, t_as_normal: bool = False) -> list[Simulation]:
    """Every point starts from the same seed, so it gets the answer that it would get alone."""
    _check_size(budget, options.trials, p)
    space = np.empty(options.trials)
    may_lose = int(_LOSS_IN_A_TAIL * options.trials * min(p, 1 - p) / 2)
    simulations = []
    for point in range(budget.inputs.points):
        draws = draws_at(budget, point, t_as_normal=t_as_normal)
        values = [at(step, point) for step in budget.estimate.steps]
        # A power of two near u, so that scaling is exact and squares stay within the range of a float.
        unit = math.ldexp(1.0, max(math.frexp(budget.u[point])[1] - 1, -1000))
        try:
            trials, mean, u, fault = run_trials(
                budget.estimate.formula, values, draws, options.seed, unit, space, may_lose
            )
        except Undefined as undefined:
            detail = _("in some Monte Carlo trials %s") % _reaches_too_far(undefined)
            detail += at_point(point, budget.inputs.points)
            raise Refusal(budget.inputs.field(undefined.names), detail) from None
        if not draws.have_variance:
            mean = u = math.nan
        symmetric, interval = intervals(trials, p, shortest=options.interval == "shortest")
        histogram = _histogram(trials, symmetric, options.bins, values[-1], unit) if options.bins else None
        ends = [(low * unit, high * unit) for low, high in (interval, symmetric)]
        loss = None
        if fault:
            loss = _("Left out: %(lost)d of %(trials)d Monte Carlo trials, in which %(fault)s")
            loss %= {"lost": len(space) - len(trials), "trials": len(space), "fault": _reaches_too_far(fault)}
            loss += at_point(point, budget.inputs.points)
        simulations.append(Simulation(mean * unit, u * unit, ends[0], ends[1], histogram, loss))
    return simulations


def _reaches_too_far(fault: Undefined) -> str:
    detail = _("%(fault)s; the distribution of %(names)s reaches too far for the model")
    return detail % {"fault": fault.detail, "names": ", ".join(fault.names)}


def _check_size(budget: Budget, trials: int, p: float) -> None:
    least = math.ceil(round(2 / min(p, 1 - p), 6)) if p > 1e-300 else math.inf
    if trials < least:
        detail = _("an interval at p = %(p).15g needs at least %(least).15g trials") % {"p": p, "least": least}
        raise Refusal("monte_carlo.trials", detail)
    costs = {"name": _COST_OF_A_DRAW, "number": 0, "pi": 0, "+": 1, "-": 1, "neg": 1, "*": 2, "/": 2}
    cost = _COST_OF_A_DRAW + sum(costs.get(s.operation, _COST_OF_A_FUNCTION) for s in budget.estimate.formula.steps)
    if correlations := budget.correlations:
        linked = {row for pair in correlations.pairs for row in pair}
        unpaired = linked.difference(*(pairing.rows for pairing in correlations.pairings))
        t_quantiles = sum(budget.inputs.quantities[row].distribution == "t" for row in unpaired)
        cost += len(linked) * (len(linked) + _COST_OF_A_FUNCTION) + t_quantiles * _COST_OF_A_T_QUANTILE
    most = limits.STEPS_BY_TRIALS // cost
    limits.limit_points(budget.inputs.points, _LEAST_TRIALS_COUNTED, most)
    if trials * budget.inputs.points > most:
        detail = _("this budget can take %d trials over all its points; ask for fewer trials or fewer points")
        raise Refusal("monte_carlo.trials", detail % most)


def _histogram(trials: Array, symmetric: Interval, bins: int, value: float, unit: float) -> Histogram | None:
    """Over twice the symmetric interval at most, so that a t distribution's far tails do not flatten the chart."""
    low, high = symmetric
    margin = (high - low) / 2
    low, high = max(low - margin, float(trials.min())), min(high + margin, float(trials.max()))
    if not (np.diff(np.linspace(low, high, bins + 1)) > 0).all():
        return None
    counts, edges = np.histogram(trials, bins, (low, high))
    edges, density = value + edges * unit, counts / len(trials) / ((high - low) / bins) / unit
    if not (np.isfinite(edges).all() and np.isfinite(density).all()):
        return None
    return {"edges": edges.tolist(), "density": density.tolist()}
