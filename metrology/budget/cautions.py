"""The warnings that come with a budget."""

import numpy as np
from numpy.typing import NDArray

from metrology.budget.coverage import student_factor, student_factors
from metrology.budget.figures import Array
from metrology.budget.propagation import Budget
from metrology.language import gettext as _
from metrology.schema import Caution

_LEAST_SHARE_OF_STUDENT = 0.9
_NONLINEAR_CHANGE = 0.05 * (1 + 1e-9)
_POINTS_NAMED = 10


def cautions(budget: Budget, fixed_k: float | None, expanded: Array) -> list[Caution]:
    found: list[Caution] = []

    def warn(code: str, detail: str, where: NDArray[np.bool_]) -> None:
        found.append({"code": code, "detail": detail + (_points(where) if budget.inputs.many else "")})

    if fixed_k is not None:
        needed = student_factor(float(budget.dof.min()), 0.95)
        if fixed_k < _LEAST_SHARE_OF_STUDENT * needed:
            detail = _(
                "k = %(k)g covers well under 95 %%: at the effective degrees of freedom Student's factor is %(t).2f."
                " Take more readings, or state a coverage probability"
            )
            low = fixed_k < _LEAST_SHARE_OF_STUDENT * student_factors(budget.dof, 0.95)
            warn("low_dof", detail % {"k": fixed_k, "t": needed}, low)

    higher = budget.expansion.higher
    if higher is not None and budget.second_order is None:
        change = (higher / budget.u) * np.abs(higher / budget.u)
        slight = (higher == 0) | (np.abs(np.sqrt(1 + change) - 1) <= _NONLINEAR_CHANGE)
        if not slight.all():
            if budget.correlations:
                detail = _("Second-order terms would change u by more than 5 %. Use Monte Carlo")
            else:
                detail = _("Second-order terms would change u by more than 5 %. Include them, or use Monte Carlo")
            warn("nonlinear", detail, ~slight)

    if not expanded.all():
        detail = _("U is zero, and cannot be certified. Add what limits the measurement, such as the resolution")
        warn("zero_uncertainty", detail, expanded == 0)

    unused = [name for name in budget.inputs.rows if name not in budget.estimate.formula.inputs]
    if unused:
        detail = _("Not in the model, and so without effect: %s") % ", ".join(unused)
        found.append({"code": "unused_input", "detail": detail})
    return found


def _points(where: NDArray[np.bool_]) -> str:
    numbers = np.flatnonzero(where) + 1
    listed = ", ".join(map(str, numbers[:_POINTS_NAMED])) + (", …" if len(numbers) > _POINTS_NAMED else "")
    return _(" (at %(count)d of %(points)d points: %(listed)s)") % {
        "count": len(numbers),
        "points": len(where),
        "listed": listed,
    }
