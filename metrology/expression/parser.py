"""Reads a model equation by recursive descent. The text never reaches Python's own parser.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = ("+" | "-") signed | atom ["**" signed]
atom    = number | name | "pi" | function "(" sum {"," sum} ")" | "(" sum ")"
"""

import math
from typing import Literal

from metrology.expression.tokens import PI_SPELLINGS, Token, tokens
from metrology.expression.tree import FUNCTIONS, Call, Name, Negation, Node, Number, Pi, Power, Product, Sum
from metrology.language import gettext as _
from metrology.refusal import Refusal

MAX_LENGTH = 10_000
MAX_DEPTH = 50


def parse(text: str, field: str = "model") -> Node:
    """The tree of `text`, or a `Refusal` at `field` that says what is wrong and where."""
    if len(text) > MAX_LENGTH:
        raise Refusal(field, _("a formula may have at most %d characters") % MAX_LENGTH)
    if not text.strip():
        raise Refusal(field, _("the formula is empty; write it like x - x_ref"))
    parser = _Parser(text, field)
    node = parser.sum()
    if parser.next.kind != "end":
        raise parser.expected(_("an operator such as + or *"))
    return node


class _Parser:
    def __init__(self, text: str, field: str) -> None:
        self.text = text
        self.field = field
        self.tokens = iter(tokens(text, field))
        self.next = next(self.tokens)
        self.read_to = 0
        self.depth = 0

    def take(self) -> Token:
        taken, self.next = self.next, next(self.tokens)
        self.read_to = taken.end
        return taken

    def expected(self, what: str) -> Refusal:
        if self.next.kind == "end":
            return Refusal(self.field, _("the formula ends where %s is needed") % what)
        found = self.text[self.next.start : self.next.end]
        detail = _("%(what)s is needed at character %(at)d, not %(found)r")
        detail %= {"what": what, "at": self.next.start + 1, "found": found}
        if found == ",":
            detail += _("; write decimals with a point")
        return Refusal(self.field, detail)

    def sum(self) -> Node:
        start = self.next.start
        first = self.product()
        rest: list[tuple[Literal["+", "-"], Node]] = []
        while self.next.text in ("+", "-"):
            rest.append(("+" if self.take().text == "+" else "-", self.product()))
        return Sum(first, tuple(rest), span=(start, self.read_to)) if rest else first

    def product(self) -> Node:
        start = self.next.start
        first = self.signed()
        rest: list[tuple[Literal["*", "/"], Node]] = []
        while self.next.text in ("*", "/"):
            rest.append(("*" if self.take().text == "*" else "/", self.signed()))
        return Product(first, tuple(rest), span=(start, self.read_to)) if rest else first

    def signed(self) -> Node:
        # Every way of nesting passes through here.
        if self.depth > MAX_DEPTH:
            raise Refusal(self.field, _("brackets, signs and powers may nest at most %d deep") % MAX_DEPTH)
        self.depth += 1
        start = self.next.start
        node: Node
        if self.next.text in ("+", "-"):
            sign, operand = self.take().text, self.signed()
            node = Negation(operand, span=(start, self.read_to)) if sign == "-" else operand
        else:
            node = self.atom()
            if self.next.text == "**":
                self.take()
                node = Power(node, self.signed(), span=(start, self.read_to))
        self.depth -= 1
        return node

    def atom(self) -> Node:
        if self.next.text == "(":
            self.take()
            inner = self.sum()
            self.close()
            return inner
        if self.next.kind not in ("number", "name"):
            raise self.expected(_("a number or a name"))
        token = self.take()
        span = (token.start, token.end)
        if token.kind == "number":
            if math.isinf(float(token.text)):
                raise Refusal(self.field, _("%s is too large; numbers must be smaller than 1e308") % token.text)
            return Number(token.text, span=span)
        if token.text in FUNCTIONS or self.next.text == "(":
            return self.call(token)
        return Pi(span=span) if token.text in PI_SPELLINGS else Name(token.text, span=span)

    def call(self, function: Token) -> Call:
        if function.text not in FUNCTIONS:
            detail = _("%(name)s is not a function; put * before the bracket, or use one of %(functions)s")
            raise Refusal(self.field, detail % {"name": function.text, "functions": ", ".join(FUNCTIONS)})
        if self.next.text != "(":
            raise self.expected(_("an opening bracket after %s") % function.text)
        arguments: list[Node] = []
        while not arguments or self.next.text == ",":
            self.take()
            arguments.append(self.sum())
        self.close()
        if len(arguments) != FUNCTIONS[function.text]:
            detail = _("%(name)s takes %(wanted)d argument(s), not %(given)d")
            counts = {"name": function.text, "wanted": FUNCTIONS[function.text], "given": len(arguments)}
            raise Refusal(self.field, detail % counts)
        return Call(function.text, tuple(arguments), span=(function.start, self.read_to))

    def close(self) -> None:
        if self.next.text != ")":
            raise self.expected(_("an operator or a closing bracket"))
        self.take()
