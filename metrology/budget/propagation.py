"""The law of propagation of uncertainty (GUM 5.1.2, 5.2.2), and effective degrees of freedom (GUM G.4.1)."""

from dataclasses import dataclass

import numpy as np

from metrology.budget.correlation import Correlations, read_correlations
from metrology.budget.estimate import Estimate, estimate
from metrology.budget.expansion import Expansion, expand
from metrology.budget.figures import Array, at_point
from metrology.budget.inputs import Inputs, read_inputs
from metrology.budget.request import Request
from metrology.language import gettext as _
from metrology.refusal import Refusal

_CANCELLATION_NOISE = 1e-14


@dataclass(frozen=True)
class Budget:
    """All up to the combined standard uncertainty. `second_order` is the signed root of that row, if u includes it."""

    inputs: Inputs
    correlations: Correlations | None
    estimate: Estimate
    expansion: Expansion
    second_order: Array | None
    u: Array
    dof: Array


def propagate(request: Request) -> Budget:
    inputs = read_inputs(request.inputs)
    correlations = read_correlations(request, inputs)
    if request.second_order and correlations is not None:
        raise Refusal("second_order", _("second-order terms hold for uncorrelated inputs only; use monte_carlo"))
    at_estimates = estimate(request.model, inputs)
    expansion = expand(at_estimates, inputs, correlations)
    higher = _second_order_row(expansion, inputs.points) if request.second_order else None

    # In units of the largest contribution, squares and fourth powers stay within the range of a float.
    scale = np.abs(expansion.terms).max(axis=0)
    if higher is not None:
        scale = np.maximum(scale, np.abs(higher))
    scale[scale == 0] = 1.0
    terms = expansion.terms / scale
    variances = terms * (terms if correlations is None else correlations.times(terms))
    variance = variances.sum(axis=0)
    if higher is not None:
        variance = _with_second_order(variance, higher / scale)
    u = np.sqrt(np.maximum(variance, 0.0)) * scale
    if correlations is not None:
        variances = _by_sample(variances, inputs.dof, correlations)
    return Budget(inputs, correlations, at_estimates, expansion, higher, u, _effective(variances, variance, inputs.dof))


def _second_order_row(expansion: Expansion, points: int) -> Array:
    if expansion.higher is None:
        return np.zeros(points)
    missing = ~np.isfinite(expansion.higher)
    if missing.any():
        detail = _("the model has no finite second or third derivative at the estimates; use monte_carlo")
        raise Refusal("second_order", detail + at_point(int(missing.argmax()), points))
    return expansion.higher


def _with_second_order(variance: Array, higher: Array) -> Array:
    total = variance + higher * np.abs(higher)
    total[np.abs(total) <= _CANCELLATION_NOISE * variance] = 0.0
    if (total < 0).any():
        detail = _("the second-order terms make u² negative, so the series does not hold here; use monte_carlo")
        raise Refusal("second_order", detail + at_point(int((total < 0).argmax()), len(total)))
    return total


def _by_sample(variances: Array, dof: Array, correlations: Correlations) -> Array:
    """Correlated inputs with the same finite degrees of freedom are one sample: add their terms into one row."""
    places = np.indices(variances.shape)
    rows = places[0]
    finite = np.isfinite(dof.min(axis=1)).tolist()
    for i, j in correlations.pairs:
        if finite[i] and finite[j]:
            joined = (dof[i] == dof[j]) & (rows[i] != rows[j])
            if joined.any():
                rows = np.where(joined & (rows == rows[j]), rows[i], rows)
    merged = np.zeros_like(variances)
    np.add.at(merged, (rows, places[1]), variances)
    return merged


def _effective(variances: Array, variance: Array, dof: Array) -> Array:
    """Welch-Satterthwaite; infinite where u is zero. What is whole to 12 significant digits is whole."""
    shares = variances / variance
    effective: Array = 1 / (shares * shares / dof).sum(axis=0)
    effective[variance <= 0] = np.inf
    whole = np.rint(effective)
    np.copyto(effective, whole, where=np.abs(effective - whole) <= 5e-12 * 10 ** np.floor(np.log10(effective)))
    return effective
