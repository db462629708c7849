"""Uncertainty budgets after the GUM (JCGM 100) and its Monte Carlo supplement (JCGM 101).

docs/methods/budgets.md gives the formulas, the conventions and the limits.
"""

from metrology.budget.answer import Answer
from metrology.budget.calculation import calculate
from metrology.budget.request import Request
from metrology.budget.review import review_check

__all__ = ["Answer", "Request", "calculate", "review_check"]
