"""The degrees of freedom behind a certified U. Without them, U/k would shrink on its way into the next budget."""

import math
from bisect import bisect_left
from collections.abc import Mapping
from decimal import Decimal

from metrology.budget.coverage import student_factor
from metrology.budget.request import DEFAULT_PROBABILITY

INFINITE = "inf"
# A normal distribution at 99 % and at 99.73 %. None of these is Student's factor for 95 % or 95.45 %.
_NORMAL_FACTORS = {Decimal("2.576"), Decimal("2.58"), Decimal(3)}
_ROUNDING_OF_K = 0.005
_FINITE = range(1, 1001)


def certified_dof(stated: Mapping[str, str]) -> float:
    """Of a row or a curve: its `dof`, else those for which its k is Student's factor (EA-4/02, table E.1)."""
    if stated.get("dof"):
        return float(stated["dof"])
    return math.inf if Decimal(stated["k"]) in _NORMAL_FACTORS else dof_for(float(stated["k"]))


def factor_for(dof: float) -> float:
    return student_factor(dof, DEFAULT_PROBABILITY)


def dof_for(factor: float) -> float:
    """The most degrees of freedom whose factor is no smaller."""
    least = factor - _ROUNDING_OF_K
    if least <= factor_for(_FINITE[-1]):
        return math.inf
    return max(bisect_left(_FINITE, True, key=lambda dof: factor_for(dof) < least), 1)
