"""The trial budget, as `procedures/_trial.html` shows it."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from calibration.evaluation.sign import sign_fault
from calibration.evaluation.trial import trial_budget
from calibration.procedures.definition import Definition
from metrology import Refusal
from metrology.decimal_text import decimal_text

PREFIX = "trial-"


def trial(definition: Definition, typed: Mapping[str, Any]) -> dict[str, Any]:
    """`typed` may hold figures to try, each under PREFIX and its input's name."""
    texts = {name.removeprefix(PREFIX): str(typed[name]) for name in typed if name.startswith(PREFIX)}
    values: dict[str, Decimal] = {}
    unreadable: dict[str, str] = {}
    for name, text in texts.items():
        try:
            values |= {name: Decimal(decimal_text(text))} if text.strip() else {}
        except Refusal as refusal:
            unreadable[name] = refusal.detail
    try:
        result = trial_budget(definition, values)
    except Refusal as refusal:
        return {"faults": [{"text": refusal.detail}]}
    assumed = [{**figure, "typed": texts.get(figure["name"], "")} for figure in result["assumed"]]
    faults = [
        {"text": unreadable[name], "place": name, "id": PREFIX + name}
        for figure in assumed
        if (name := figure["name"]) in unreadable
    ]
    faults += [{"text": problem["detail"]} for problem in result["problems"]]
    reversal = sign_fault(definition.as_json())
    return {"result": None if faults else result, "faults": faults, "assumed": assumed, "sign_fault": reversal}
