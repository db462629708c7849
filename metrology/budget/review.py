"""The check at review: does the result reach further than its budget says?"""

import math
from typing import Any

import numpy as np
from pydantic import ValidationError

from metrology.budget.answer import Review
from metrology.budget.calculation import check_range
from metrology.budget.coverage import student_factor
from metrology.budget.figures import at
from metrology.budget.monte_carlo import simulate
from metrology.budget.propagation import propagate
from metrology.budget.request import DEFAULT_PROBABILITY, MonteCarlo, Request
from metrology.kinds import refusal_from
from metrology.language import gettext as _
from metrology.refusal import Refusal

_TOLERATED_EXCESS = 0.05
_LEAST_PROBABILITY = 0.95


@np.errstate(all="ignore")
def review_check(request: dict[str, Any], *, trials: int = 200_000) -> dict[str, Any]:
    """Compare a simulation with the GUM interval of a budget at one point. The answer has the fields of `Review`.

    Few readings are no fault of the model, so t inputs are drawn as normal and the GUM interval is taken at infinite
    degrees of freedom. A narrower simulated interval, as a dominant rectangle gives, is no fault either. `excess` is
    how far the worse end lies outside, as a share of U: negative if both lie inside, null if U = 0.
    """
    try:
        parsed = Request.model_validate(request)
        options = MonteCarlo(trials=trials, seed=parsed.monte_carlo.seed if parsed.monte_carlo else 0)
    except ValidationError as error:
        raise refusal_from(error) from None
    budget = propagate(parsed)
    if budget.inputs.points > 1:
        raise Refusal("inputs", _("the check at review takes one point at a time"))
    # At a low probability a plain rectangle is wider than the normal distribution, which is not what is asked here.
    p = parsed.coverage.probability if parsed.coverage else DEFAULT_PROBABILITY
    p = p if p >= _LEAST_PROBABILITY else DEFAULT_PROBABILITY
    value, expanded = at(budget.estimate.value, 0), student_factor(math.inf, p) * at(budget.u, 0)
    check_range(budget, np.array([abs(value) + expanded]))

    review: Review = {
        "passed": False,
        "low": None,
        "high": None,
        "gum_low": value - expanded,
        "gum_high": value + expanded,
        "excess": None,
    }
    try:
        low, high = simulate(budget, options, p, t_as_normal=True)[0].symmetric
        check_range(budget, np.array([abs(value) + max(-low, high)]))
    except Refusal as refusal:
        if refusal.field == "monte_carlo.trials":
            raise
        review["detail"] = refusal.detail
    else:
        beyond = max(-low, high) - expanded
        review["passed"] = beyond <= _TOLERATED_EXCESS * expanded
        review["low"], review["high"] = value + low, value + high
        review["excess"] = beyond / expanded if expanded and math.isfinite(beyond / expanded) else None
    return dict(review)
