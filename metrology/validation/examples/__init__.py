"""The examples that ship, by kind of calculation. docs/validation.md says where their figures come from."""

from metrology.kinds import KINDS
from metrology.validation.examples import budgets, curves, decisions, lab_budgets, pitfalls, simulations, uses

_TOPICS = (
    budgets.EXAMPLES,
    lab_budgets.EXAMPLES,
    simulations.EXAMPLES,
    curves.EXAMPLES,
    decisions.EXAMPLES,
    uses.EXAMPLES,
    pitfalls.EXAMPLES,
)
EXAMPLES = tuple(example for kind in KINDS for topic in _TOPICS for example in topic if example.kind == kind)
