"""A budget from request to answer."""

import math
from typing import Any

import numpy as np

from metrology.budget.answer import Answer, BudgetRow, Method, SecondOrderRow, Simulated
from metrology.budget.cautions import cautions
from metrology.budget.coverage import dominant_factors, student_factors
from metrology.budget.figures import Array, Floats, at_point
from metrology.budget.inputs import Inputs
from metrology.budget.monte_carlo import Simulation, simulate
from metrology.budget.propagation import Budget, propagate
from metrology.budget.request import Coverage, MonteCarlo, Request
from metrology.expression.exact import as_decimal
from metrology.language import gettext as _
from metrology.refusal import Refusal

_DEFAULT_COVERAGE = Coverage()


# Figures that do not exist are NaN or infinite on the way: `_listed` makes them null, or `check_range` refuses.
@np.errstate(all="ignore")
def calculate(request: Request) -> Answer:
    budget = propagate(request)
    inputs, texts = budget.inputs, budget.estimate.texts
    check_range(budget, budget.u)
    coverage = request.coverage or _DEFAULT_COVERAGE
    options = request.monte_carlo or (MonteCarlo() if coverage.method == "monte_carlo" else None)
    simulations = simulate(budget, options, coverage.probability) if options else []
    k, expanded, methods = _expand(budget, coverage, simulations)
    check_range(budget, expanded)
    warnings = cautions(budget, coverage.k, expanded)
    if losses := [each.loss for each in simulations if each.loss]:
        warnings.append({"code": "trials_left_out", "detail": ". ".join(losses[:3]) + (" …" if losses[3:] else "")})
    return {
        "value": _listed(budget.estimate.value + 0.0, inputs),
        "value_text": texts and _each(texts, inputs),
        "u": _listed(budget.u, inputs),
        "dof": _listed(budget.dof, inputs),
        "k": _listed(k, inputs),
        "U": _listed(expanded, inputs),
        "coverage": {"method": _each(methods, inputs), "p": coverage.probability if coverage.k is None else None},
        "inputs": _rows(budget),
        "second_order": _second_order_row(budget),
        "monte_carlo": _simulated(budget, simulations, options, coverage.probability) if options else None,
        "warnings": warnings,
    }


def _expand(budget: Budget, coverage: Coverage, simulations: list[Simulation]) -> tuple[Floats, Array, list[Method]]:
    """k, U, and the method that gave them."""
    if coverage.k is not None:
        return coverage.k, coverage.k * budget.u, ["fixed"]
    if coverage.method == "monte_carlo":
        expanded = np.array([each.symmetric[1] / 2 - each.symmetric[0] / 2 for each in simulations])
        return expanded / budget.u, expanded, ["monte_carlo"]
    if coverage.method == "dominant":
        k, methods = dominant_factors(budget, coverage.probability)
        return k, k * budget.u, methods
    k = student_factors(budget.dof, coverage.probability)
    return k, k * budget.u, ["student"]


def check_range(budget: Budget, figures: Array) -> None:
    if not math.isfinite(np.abs(figures).max()):
        point = int(np.isfinite(figures).argmin())
        row = int(np.abs(budget.expansion.terms[:, point]).argmax())
        detail = _("the result is too large, above 1e308; %s contributes most to its uncertainty")
        name = budget.inputs.quantities[row].name
        raise Refusal(f"inputs.{row}", detail % name + at_point(point, budget.inputs.points))


def _rows(budget: Budget) -> dict[str, BudgetRow]:
    inputs = budget.inputs
    contributions = np.abs(budget.expansion.terms)
    shares = (contributions / budget.u) ** 2
    if not inputs.many:
        contributions, shares = contributions[:, 0].tolist(), shares[:, 0].tolist()
    rows: dict[str, BudgetRow] = {}
    for quantity, sensitivity, contribution, share in zip(
        inputs.quantities, budget.expansion.sensitivities, contributions, shares, strict=True
    ):
        texts = [f"{as_decimal(ratio):f}" for ratio in quantity.ratios()] if inputs.decimal else None
        row: BudgetRow = {
            "value": _listed(quantity.value, inputs),
            "value_text": texts and _each(texts, inputs),
            "u": _listed(quantity.u, inputs),
            "dof": _listed(quantity.dof, inputs),
            "distribution": quantity.distribution,
            "sensitivity": _listed(sensitivity + 0.0, inputs),
            "contribution": _listed(contribution, inputs),
            "share": _listed(share, inputs),
        }
        if quantity.samples:
            row["n"] = _each([len(sample.residuals) for sample in quantity.samples], inputs)
            row["sd"] = _listed(np.array([sample.sd for sample in quantity.samples]), inputs)
        rows[quantity.name] = row
    return rows


def _second_order_row(budget: Budget) -> SecondOrderRow | None:
    if budget.second_order is None:
        return None
    relative = budget.second_order / budget.u
    return {
        "contribution": _listed(np.abs(budget.second_order), budget.inputs),
        "share": _listed(relative * np.abs(relative) + 0.0, budget.inputs),
    }


def _simulated(budget: Budget, simulations: list[Simulation], options: MonteCarlo, p: float) -> Simulated:
    inputs, value = budget.inputs, budget.estimate.value
    low, high = value + np.array([each.interval for each in simulations]).T
    check_range(budget, low)
    check_range(budget, high)
    student = (student_factors(budget.dof, p) * budget.u).tolist()
    simulated: Simulated = {
        "value": _listed(value + np.array([each.mean for each in simulations]), inputs),
        "u": _listed(np.array([each.u for each in simulations]), inputs),
        "low": _listed(low, inputs),
        "high": _listed(high, inputs),
        "gum_validated": _each(list(map(Simulation.validates, simulations, budget.u.tolist(), student)), inputs),
    }
    if options.bins:
        simulated["histogram"] = _each([each.histogram for each in simulations], inputs)
    return simulated


def _each(entries: list[Any], inputs: Inputs) -> Any:
    """From one entry for all points, or one a point, to what the answer holds."""
    if not inputs.many:
        return entries[0]
    return entries if len(entries) == inputs.points else entries * inputs.points


def _listed(figures: Floats, inputs: Inputs) -> Any:
    """The same for figures, with null for those that are infinite or do not exist."""
    if isinstance(figures, np.ndarray):
        # Repeating one float is many times faster than making a thousand.
        if figures.size > 1 and (figures[0] != figures[-1] or (figures != figures[0]).any()):
            finite = np.isfinite(figures)
            return figures.tolist() if finite.all() else np.where(finite, figures, np.array(None)).tolist()
        figures = figures.item(0)
    figure = float(figures) if math.isfinite(figures) else None
    return [figure] * inputs.points if inputs.many else figure
