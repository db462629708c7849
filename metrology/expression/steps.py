"""A model equation as a list of single operations, each on the results of earlier ones."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from metrology.expression.parser import parse
from metrology.expression.tree import Call, Name, Negation, Node, Number, Pi, Power, Product, Sum
from metrology.language import gettext as _
from metrology.refusal import Refusal

NONE = -1


class Step(NamedTuple):
    """`operation` is "name", "number", "pi", "neg", a sign or a function; `a` and `b` are earlier steps, or NONE."""

    operation: str
    a: int = NONE
    b: int = NONE
    text: str = ""


@dataclass(frozen=True, eq=False)
class Formula:
    """A term that occurs twice is one step. The last step is the result."""

    text: str
    steps: tuple[Step, ...]
    spans: tuple[tuple[int, int], ...]
    inputs: dict[str, int]

    def quote(self, step: int) -> str:
        term = " ".join(self.text[slice(*self.spans[step])].split())
        return term if len(term) <= 80 else f"{term[:38]} … {term[-38:]}"

    def names_in(self, step: int) -> list[str]:
        reached = {step}
        for index in range(step, -1, -1):
            if index in reached:
                reached.update((self.steps[index].a, self.steps[index].b))
        return [name for name, index in self.inputs.items() if index in reached]


class Undefined(ArithmeticError):
    """A step has no value: its operands lie outside the operation's domain, or the result is too large."""

    def __init__(self, formula: Formula, step: int, *, overflow: bool) -> None:
        operation, _a, b, _text = formula.steps[step]
        reasons = {
            "/": _("%s divides by zero"),
            "**": _("%s raises zero to a negative power, or a negative number to a fractional one"),
            "sqrt": _("%s takes the root of a negative number"),
            "log": _("%s takes the logarithm of a number that is not positive"),
            "log10": _("%s takes the logarithm of a number that is not positive"),
            "asin": _("%s needs an argument from -1 to 1"),
            "acos": _("%s needs an argument from -1 to 1"),
        }
        reason = _("%s is too large, above 1e308") if overflow else reasons.get(operation, _("%s has no value"))
        self.overflow = overflow
        self.detail = reason % formula.quote(step)
        self.names = formula.names_in(b if operation == "/" and not overflow else step)
        super().__init__(self.detail)


def formula(text: str, field: str = "model") -> Formula:
    try:
        return _flatten(text)
    except Refusal as refusal:
        raise Refusal(field, refusal.detail) from None


@lru_cache(maxsize=256)
def _flatten(text: str) -> Formula:
    places: dict[Step, int] = {}
    spans: list[tuple[int, int]] = []

    def place(step: Step, span: tuple[int, int]) -> int:
        if step not in places:
            places[step] = len(spans)
            spans.append(span)
        return places[step]

    def visit(node: Node) -> int:
        match node:
            case Number(digits):
                return place(Step("number", text=digits), node.span)
            case Name(name):
                return place(Step("name", text=name), node.span)
            case Pi():
                return place(Step("pi"), node.span)
            case Negation(operand):
                return place(Step("neg", visit(operand)), node.span)
            case Power(base, exponent):
                return place(Step("**", visit(base), visit(exponent)), node.span)
            case Call(function, arguments):
                second = arguments[1:]
                return place(Step(function, visit(arguments[0]), visit(second[0]) if second else NONE), node.span)
            case Sum() | Product():
                so_far = visit(node.first)
                for sign, operand in node.rest:
                    so_far = place(Step(sign, so_far, visit(operand)), node.span)
                return so_far

    visit(parse(text))
    inputs = {step.text: index for step, index in places.items() if step.operation == "name"}
    return Formula(text, tuple(places), tuple(spans), inputs)
