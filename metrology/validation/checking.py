"""Compares what this installation computes with what the examples expect."""

import math
from dataclasses import dataclass
from typing import Any

from metrology.kinds import compute
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.validation.example import REFUSAL, WARNINGS, Basis, Example, Expected, Value
from metrology.validation.examples import EXAMPLES


@dataclass(frozen=True)
class Figure:
    path: str
    expected: Value
    obtained: Value
    tolerance: float | None
    basis: Basis
    passed: bool


@dataclass(frozen=True)
class Outcome:
    """`error` says why there was no answer to compare, and is otherwise empty."""

    title: str
    source: str
    kind: str
    passed: bool
    error: str
    figures: tuple[Figure, ...]
    example: Example


def validate() -> list[Outcome]:
    return [check(example) for example in EXAMPLES]


def check(example: Example) -> Outcome:
    answer: dict[str, Any] = {}
    error = ""
    try:
        answer = compute(example.kind, example.request)
    except Refusal as refusal:
        answer = {REFUSAL: refusal.field}
        if all(expected.path != REFUSAL for expected in example.expected):
            error = _("The request was refused: %s") % refusal
    except Exception as fault:  # A broken installation is what this report is for, so it must not end the run.
        error = f"{type(fault).__name__}: {fault}"
    figures = tuple(_compare(expected, answer) for expected in example.expected)
    passed = bool(figures) and not error and all(figure.passed for figure in figures)
    return Outcome(example.title, example.source, example.kind, passed, error, figures, example)


def _compare(expected: Expected, answer: dict[str, Any]) -> Figure:
    try:
        obtained = _at(expected, answer)
    except (LookupError, TypeError, ValueError):
        obtained, passed = _("missing"), False
    else:
        if isinstance(obtained, float) and not math.isfinite(obtained):
            obtained = str(obtained)
        if expected.tolerance is not None and isinstance(expected.value, int | float):
            passed = type(obtained) in (int, float) and abs(obtained - expected.value) <= expected.tolerance
        else:
            passed = obtained == expected.value and isinstance(obtained, bool) == isinstance(expected.value, bool)
    return Figure(expected.path, expected.value, obtained, expected.tolerance, expected.basis, passed)


def _at(expected: Expected, answer: Any) -> Any:
    if expected.path == WARNINGS:
        codes = [warning["code"] for warning in answer["warnings"]]
        return expected.value if expected.value in codes else ", ".join(codes) or None
    for step in expected.path.split("."):
        answer = answer[int(step) if isinstance(answer, list) else step]
    return answer
