"""The tree of a model equation.

Sums and products hold all their operands, so a tree is only as deep as its brackets and recursion over it is safe.
"""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

# The allow-list, with each function's number of arguments. `log` is the natural logarithm; angles are in radians.
FUNCTIONS = {
    **dict.fromkeys(("sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "abs"), 1),
    "atan2": 2,
}


@dataclass(frozen=True)
class Term:
    """`text[slice(*span)]` is the term as it was typed. Spans take no part in comparisons."""

    span: tuple[int, int] = field(default=(0, 0), compare=False, kw_only=True)


@dataclass(frozen=True)
class Number(Term):
    """Unsigned decimal text, as typed."""

    text: str


@dataclass(frozen=True)
class Pi(Term):
    pass


@dataclass(frozen=True)
class Name(Term):
    name: str


@dataclass(frozen=True)
class Negation(Term):
    operand: "Node"


@dataclass(frozen=True)
class Sum(Term):
    """`first`, then each of `rest` added or subtracted, from the left."""

    first: "Node"
    rest: tuple[tuple[Literal["+", "-"], "Node"], ...]


@dataclass(frozen=True)
class Product(Term):
    """`first`, then multiplied or divided by each of `rest`, from the left."""

    first: "Node"
    rest: tuple[tuple[Literal["*", "/"], "Node"], ...]


@dataclass(frozen=True)
class Power(Term):
    base: "Node"
    exponent: "Node"


@dataclass(frozen=True)
class Call(Term):
    function: str
    arguments: tuple["Node", ...]


Node: TypeAlias = Number | Pi | Name | Negation | Sum | Product | Power | Call


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Negation(operand):
            return (operand,)
        case Sum() | Product():
            return (node.first, *(pair[1] for pair in node.rest))
        case Power(base, exponent):
            return (base, exponent)
        case Call(_, arguments):
            return arguments
    return ()


def names(node: Node) -> frozenset[str]:
    """The inputs that a term uses."""
    if isinstance(node, Name):
        return frozenset({node.name})
    return frozenset[str]().union(*map(names, children(node)))


def unparse(node: Node) -> str:
    """Text that parses back to the same tree."""
    match node:
        case Number(text) | Name(text):
            return text
        case Pi():
            return "pi"
        case Negation(operand):
            return "-" + _bracketed(operand, (Sum, Product))
        case Sum(first, terms):
            return _bracketed(first, (Sum,)) + "".join(f" {sign} {_bracketed(term, (Sum,))}" for sign, term in terms)
        case Product(first, factors):
            looser = (Sum, Product)
            return _bracketed(first, looser) + "".join(sign + _bracketed(factor, looser) for sign, factor in factors)
        case Power(base, exponent):
            return _bracketed(base, (Sum, Product, Negation, Power)) + "**" + _bracketed(exponent, (Sum, Product))
        case Call(function, arguments):
            return f"{function}({', '.join(map(unparse, arguments))})"


def _bracketed(node: Node, looser: tuple[type, ...]) -> str:
    return f"({unparse(node)})" if isinstance(node, looser) else unparse(node)
