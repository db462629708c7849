"""Exact derivatives of a model, written out once as further steps after the model's own.

One backward sweep of the chain rule gives all first derivatives. Since they are steps like any other, sweeping over
them gives the second derivatives, and again the third.
"""

import math
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from metrology.budget import limits
from metrology.budget.operations import OPERATIONS, Operation
from metrology.expression.steps import NONE, Formula
from metrology.language import gettext as _
from metrology.refusal import Refusal

CONSTANTS = (1.0, 2.0, math.log(10))


@dataclass(frozen=True, eq=False)
class Derivatives:
    """Results are numbered: the formula's steps, CONSTANTS, u of each uncertain input, r of each pair, then those of
    `operations`, each on the results `a` and `b`.

    A derivative that is zero everywhere is left out. With f_i = ∂f/∂x_i:
    `first[i]` is f_i, `second[i, j]` is f_ij·u_i·u_j for one order of i and j,
    and `third[i]` is Σ_jk f_ijk·u_i·u_j·u_k·r_jk.
    """

    operations: tuple[Operation, ...]
    a: Sequence[int]
    b: Sequence[int]
    first: dict[str, int]
    second: dict[tuple[str, str], int]
    third: dict[str, int]


@lru_cache(maxsize=64)
def differentiate(flat: Formula, uncertain: tuple[str, ...], pairs: tuple[tuple[str, str], ...]) -> Derivatives:
    """`pairs` are the correlated ones among the `uncertain` inputs. Only those inputs get higher derivatives."""
    tape = _Tape(flat)
    u = {name: tape.given() for name in uncertain}
    r = {frozenset(pair): tape.given() for pair in pairs}
    start = len(tape.steps)

    first = tape.sweep(len(flat.steps) - 1, tape.one, tuple(flat.inputs))
    second = {}
    trace = NONE
    for place, i in enumerate(uncertain):
        for j, slope in tape.sweep(first.get(i, tape.one), u[i], uncertain[place:]).items():
            second[i, j] = term = tape.times(slope, u[j])
            if i == j:
                trace = tape.plus(trace, term)
            elif frozenset((i, j)) in r:
                trace = tape.plus(trace, tape.times(term, tape.times(tape.two, r[frozenset((i, j))])))
    slopes = {} if trace == NONE else tape.sweep(trace, tape.one, uncertain)
    third = {i: tape.times(slope, u[i]) for i, slope in slopes.items()}
    steps = tape.steps[start:]
    a, b = array("i", [step[1] for step in steps]), array("i", [step[2] for step in steps])  # compact, for the cache
    return Derivatives(tuple(OPERATIONS[step[0]] for step in steps), a, b, first, second, third)


class _Tape:
    def __init__(self, flat: Formula) -> None:
        self.inputs = flat.inputs
        self.bits = {name: 1 << place for place, name in enumerate(flat.inputs)}
        self.steps: list[tuple[str, int, int]] = []
        self.uses: list[int] = []  # for each step, the bits of the inputs that it depends on
        self.places: dict[tuple[str, int, int], int] = {}
        for operation, a, b, text in flat.steps:
            if a == NONE:
                self.given(self.bits[text] if operation == "name" else 0)
            else:
                self.step(operation, a, b)
        self.one, self.two, self.log_of_ten = (self.given() for _constant in CONSTANTS)

    def given(self, uses: int = 0) -> int:
        self.steps.append(("given", NONE, NONE))
        self.uses.append(uses)
        return len(self.steps) - 1

    def step(self, operation: str, a: int, b: int = NONE) -> int:
        key = (operation, a, b)
        if key not in self.places:
            if len(self.steps) >= limits.DERIVATIVE_STEPS:
                detail = _("the model's derivatives take more than %d operations; split it into smaller budgets")
                raise Refusal("model", detail % limits.DERIVATIVE_STEPS)
            self.places[key] = len(self.steps)
            self.steps.append(key)
            self.uses.append(self.uses[a] | (0 if b == NONE else self.uses[b]))
        return self.places[key]

    def plus(self, a: int, b: int) -> int:
        return b if a == NONE else self.step("+", a, b)

    def times(self, a: int, b: int) -> int:
        return b if a == self.one else a if b == self.one else self.step("*", min(a, b), max(a, b))

    def sweep(self, result: int, factor: int, names: tuple[str, ...]) -> dict[str, int]:
        """The steps that hold factor·∂result/∂name."""
        wanted = sum(self.bits[name] for name in names)
        slopes = {result: factor} if self.uses[result] & wanted else {}
        for y in range(result, -1, -1) if slopes else ():
            if y in slopes:
                for operand, slope in self.chain(y, slopes[y], wanted):
                    slopes[operand] = self.plus(slopes.get(operand, NONE), slope)
        return {name: slopes[self.inputs[name]] for name in names if self.inputs[name] in slopes}

    def chain(self, y: int, slope: int, wanted: int) -> Iterator[tuple[int, int]]:
        """For step y = operation(a, b): slope·∂y/∂a and slope·∂y/∂b, as far as they lead to a wanted input."""
        operation, a, b = self.steps[y]
        if a != NONE and self.uses[a] & wanted:
            yield a, self.along_a(y, slope)
        if b != NONE and self.uses[b] & wanted and operation not in ("abs_slope", "side"):
            yield b, self.along_b(y, slope)

    def along_a(self, y: int, slope: int) -> int:
        operation, a, b = self.steps[y]
        step, times, one = self.step, self.times, self.one
        match operation:
            case "+" | "-" | "lower":
                return slope
            case "neg":
                return step("neg", slope)
            case "*":
                return times(slope, b)
            case "/":
                return step("/", slope, b)
            case "**":
                return times(slope, times(b, step("**", a, step("lower", b))))
            case "sqrt":
                return step("/", slope, times(self.two, y))
            case "exp":
                return times(slope, y)
            case "log" | "log_of_base":
                return step("/", slope, a)
            case "log10":
                return step("/", slope, times(a, self.log_of_ten))
            case "sin":
                return times(slope, step("cos", a))
            case "cos":
                return step("neg", times(slope, step("sin", a)))
            case "tan":
                return times(slope, step("+", one, times(y, y)))
            case "asin" | "acos":
                of_asin = step("/", slope, step("sqrt", times(step("-", one, a), step("+", one, a))))
                return of_asin if operation == "asin" else step("neg", of_asin)
            case "atan":
                return step("/", slope, step("+", one, times(a, a)))
            case "atan2":
                radius = step("hypot", a, b)
                return step("/", times(slope, step("/", b, radius)), radius)
            case "hypot":
                return times(slope, step("/", a, y))
            case "abs":
                return step("abs_slope", slope, a)
            case "abs_slope" | "side":
                return step("side", slope, b)
        raise NotImplementedError(operation)

    def along_b(self, y: int, slope: int) -> int:
        operation, a, b = self.steps[y]
        step, times = self.step, self.times
        match operation:
            case "+":
                return slope
            case "-":
                return step("neg", slope)
            case "*":
                return times(slope, a)
            case "/":
                return step("neg", times(step("/", slope, b), y))
            case "**":
                return times(slope, times(y, step("log_of_base", a)))
            case "atan2":
                radius = step("hypot", a, b)
                return step("neg", step("/", times(slope, step("/", a, radius)), radius))
            case "hypot":
                return times(slope, step("/", b, y))
        raise NotImplementedError(operation)
