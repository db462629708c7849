"""From the calculator's fields to a budget request, and from a refusal back to the field at fault."""

from collections.abc import Callable
from typing import Any

from django.forms import Form
from django.utils.translation import gettext as _

import metrology
from calibration.evaluation.setting import Json
from labsite.pages.calculator import typed
from labsite.pages.calculator.budget_forms import BudgetForm, CorrelationForm, InputForm, Sheet
from metrology import Refusal
from metrology.units import in_units, unit

BINS = 90
SIZES = ("u", "U", "half_width", "resolution", "mpe")


def calculate(sheet: Sheet) -> tuple[Json, Json] | None:
    """The request and its answer. If there is none, the sheet's fields say why."""
    if sheet.has_errors:
        return None
    inputs = [row for row in sheet.inputs if _filled(row, "name", "value", "readings", "size")]
    correlations = [row for row in sheet.correlations if _filled(row, "a", "b", "r")]
    request: Json = {"model": sheet.budget.cleaned_data["model"], "inputs": [_input(row) for row in inputs]}
    if correlations:
        request["correlations"] = [_correlation(row) for row in correlations]
    request |= _options(sheet.budget)
    if not inputs:
        sheet.budget.add_error("model", _("Write a model in its inputs’ names, like x - ref + dx."))
    if sheet.has_errors:
        return None
    try:
        request["model"] = _converted(sheet.budget, inputs)
        return None if sheet.has_errors else (request, metrology.compute("budget", request))
    except Refusal as refusal:
        form, field = _place(refusal.field, sheet.budget, inputs, correlations)
        form.add_error(field, refusal.detail)
        return None


def _filled(form: Form, *fields: str) -> bool:
    return any(form.cleaned_data[field] for field in fields)


def _unit(text: str) -> str:
    return unit(text).symbol


def _read(form: Form, field: str, reader: Callable[[str], Any] = typed.number, *, needed: bool = True) -> Any:
    text = form.cleaned_data[field]
    try:
        if text:
            return reader(text)
        if needed:
            form.add_error(field, _("Fill this in."))
    except Refusal as refusal:
        form.add_error(field, refusal.detail)
    return None


def _input(row: InputForm) -> Json:
    given = row.cleaned_data["given"]
    entry: Json = {"name": _read(row, "name", str)}
    if given == "readings":
        entry |= {"readings": _read(row, "readings", typed.numbers), "pooled_sd": _read(row, "pooled_sd", needed=False)}
    else:
        entry["value"] = _read(row, "value")
    match given:
        case "u":
            entry["u"] = _read(row, "size")
        case "t":
            entry |= {"u": _read(row, "size"), "distribution": "t"}
        case "U":
            entry |= {"U": _read(row, "size"), "k": _read(row, "k")}
        case "rectangular" | "triangular" | "arcsine":
            entry |= {"half_width": _read(row, "size"), "distribution": given}
        case "trapezoidal":
            entry |= {"half_width": _read(row, "size"), "distribution": given, "beta": _read(row, "beta")}
        case "resolution":
            entry["resolution"] = _read(row, "size")
        case "new" | "in_service":
            entry |= {"mpe": _read(row, "size"), "verified": given}
        case "exact":
            entry["u"] = "0"
    if given not in ("resolution", "new", "in_service", "exact") and row.cleaned_data["dof"] not in ("∞", "inf"):
        entry["dof"] = _read(row, "dof", needed=False)
    return {field: sent for field, sent in entry.items() if sent is not None}


def _correlation(row: CorrelationForm) -> Json:
    return {"a": _read(row, "a", str), "b": _read(row, "b", str), "r": _read(row, "r")}


def _options(form: BudgetForm) -> Json:
    chosen = form.cleaned_data
    options: Json = {}
    if paired := [names for group in chosen["paired"].split(";") if (names := group.replace(",", " ").split())]:
        options["paired"] = paired
        if min(map(len, paired)) < 2:
            form.add_error("paired", _("Name at least two inputs in each set, like V, I."))
    if chosen["method"] == "fixed":
        options["coverage"] = {"k": _read(form, "k")}
    else:
        options["coverage"] = {"p": _read(form, "p", typed.probability), "method": chosen["method"]}
    if chosen["second_order"]:
        options["second_order"] = True
    if chosen["trials"] or chosen["method"] == "monte_carlo":
        trials, seed = int(chosen["trials"] or 1_000_000), _read(form, "seed", typed.whole)
        options["monte_carlo"] = {"trials": trials, "seed": seed, "interval": chosen["interval"], "bins": BINS}
    return options


def _converted(form: BudgetForm, inputs: list[InputForm]) -> str:
    """Once an input has a unit, dimensions are checked, and an empty unit means a plain number."""
    model: str = form.cleaned_data["model"]
    if not any(row.cleaned_data["unit"] for row in inputs):
        return model
    units = {row.cleaned_data["name"]: _read(row, "unit", _unit, needed=False) or "1" for row in inputs}
    result = _read(form, "unit", _unit, needed=False) or "1"
    if any(each.errors for each in (form, *inputs)):
        return model
    differences = [row.cleaned_data["name"] for row in inputs if row.cleaned_data["difference"]]
    return in_units(model, units, result, differences=differences, result_is_difference=form.cleaned_data["difference"])


def _place(
    path: str, budget: BudgetForm, inputs: list[InputForm], correlations: list[CorrelationForm]
) -> tuple[Form, str | None]:
    match path.split("."):
        case ["inputs", place, *rest]:
            row = inputs[int(place)]
            field = "size" if rest and rest[0] in SIZES else rest[0] if rest else None
            return row, field if field in row.fields else None
        case ["correlations", place, *rest]:
            return correlations[int(place)], rest[0] if rest else None
        case ["correlations"] if correlations:
            return correlations[-1], None
        case ["coverage", "k" | "p" as field] | ["monte_carlo", "trials" | "seed" as field]:
            return budget, field
        case ["paired" | "second_order" as field, *_rest]:
            return budget, field
    return budget, "model"
