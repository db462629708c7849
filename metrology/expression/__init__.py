"""Model equations: read against an allow-list into a small tree, and evaluated in decimal arithmetic."""

from metrology.expression.exact import evaluate
from metrology.expression.parser import MAX_DEPTH, MAX_LENGTH, parse
from metrology.expression.tokens import is_name
from metrology.expression.tree import (
    FUNCTIONS,
    Call,
    Name,
    Negation,
    Node,
    Number,
    Pi,
    Power,
    Product,
    Sum,
    children,
    names,
    unparse,
)

__all__ = [
    "FUNCTIONS",
    "MAX_DEPTH",
    "MAX_LENGTH",
    "Call",
    "Name",
    "Negation",
    "Node",
    "Number",
    "Pi",
    "Power",
    "Product",
    "Sum",
    "children",
    "evaluate",
    "is_name",
    "names",
    "parse",
    "unparse",
]
