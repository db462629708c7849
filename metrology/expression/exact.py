"""Evaluates a formula without float noise.

Numerator and denominator are kept apart and divided once, at the end, so (x/3)*3 is x. Both are decimals of bounded
length: a formula that outgrows 500 digits is rounded there, instead of taking ever longer.
"""

from collections.abc import Callable, Mapping
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, InvalidOperation, Overflow, localcontext
from typing import TypeAlias

from metrology.expression import trigonometry
from metrology.expression.steps import NONE, Formula, Undefined, formula
from metrology.language import gettext as _
from metrology.refusal import Refusal

Ratio: TypeAlias = tuple[Decimal, Decimal]
ONE = Decimal(1)

WIDE = Context(prec=500, Emax=MAX_EMAX, Emin=MIN_EMIN)
# Each has ten digits fewer than the one before, so that sin(pi/6) is 0.5 and sqrt(2)**2 is 2.
_WORKING = Context(prec=70, Emax=9999, Emin=-9999)
_FUNCTION = Context(prec=60, Emax=308, Emin=-400)
_RESULT = Context(prec=50, Emax=309, Emin=-400)
_TERMINATING = Context(prec=200, Emax=309, Emin=-400)
_FLOAT = Context(prec=25, Emax=MAX_EMAX, Emin=MIN_EMIN)
_LARGEST = Decimal("1.797e308")
_LARGEST_EXACT_POWER = 1000

_FUNCTIONS: dict[str, Callable[..., Decimal]] = {
    "**": Decimal.__pow__,
    "sqrt": Decimal.sqrt,
    "exp": Decimal.exp,
    "log": Decimal.ln,
    "log10": Decimal.log10,
    "sin": trigonometry.sin,
    "cos": trigonometry.cos,
    "tan": trigonometry.tan,
    "asin": trigonometry.asin,
    "acos": trigonometry.acos,
    "atan": trigonometry.atan,
    "atan2": trigonometry.atan2,
}


def evaluate(text: str, values: Mapping[str, Decimal], field: str = "model") -> Decimal:
    """The formula's value: exact where that is a terminating decimal, else to 50 significant digits."""
    flat = formula(text, field)
    for name in flat.inputs:
        if name not in values:
            known = _("; the names here are %s") % ", ".join(values) if values else ""
            raise Refusal(field, _("%s has no value") % name + known)
        if not values[name].is_finite() or values[name].copy_abs() > _LARGEST:
            raise Refusal(field, _("%s must be finite, and smaller than 1e308") % name)
    try:
        return evaluate_steps(flat, {name: (values[name], ONE) for name in flat.inputs})[0]
    except Undefined as undefined:
        raise Refusal(field, undefined.detail) from None


def evaluate_steps(flat: Formula, values: Mapping[str, Ratio]) -> tuple[Decimal, list[Ratio]]:
    """The result, and the value of every step on the way. Raises `Undefined`."""
    results: list[Ratio] = []
    rational = True
    try:
        with localcontext(WIDE):
            for operation, a, b, text in flat.steps:
                if a == NONE:
                    rational &= operation != "pi"
                    results.append(values[text] if operation == "name" else (Decimal(text or trigonometry.PI), ONE))
                    continue
                (p, q), (r, s) = results[a], results[b]
                if operation == "+":
                    p, q = (p + r, q) if q == s else (p * s + r * q, q * s)
                elif operation == "-":
                    p, q = (p - r, q) if q == s else (p * s - r * q, q * s)
                elif operation == "*":
                    p, q = p * r, q * s
                elif operation == "/":
                    p, q = p * s, q * r
                elif operation == "neg":
                    p = -p
                elif operation == "abs":
                    p, q = abs(p), abs(q)
                elif operation == "**" and abs(r) <= _LARGEST_EXACT_POWER * abs(s) and not r % s:
                    n = int(r / s)
                    p, q = (p**n, q**n) if n > 0 else (q**-n, p**-n) if n else (ONE, ONE)
                else:
                    p, q = _function(operation, [results[a]] if b == NONE else [results[a], results[b]]), ONE
                    rational = False
                if not q:
                    raise ZeroDivisionError
                if p.adjusted() - q.adjusted() >= 308 and abs(p) > _LARGEST * abs(q):
                    raise Overflow
                results.append((p, q))
    except ArithmeticError as error:
        raise Undefined(flat, len(results), overflow=isinstance(error, Overflow)) from None
    return as_decimal(results[-1], rational=rational), results


def _function(name: str, arguments: list[Ratio]) -> Decimal:
    with localcontext(_WORKING):
        result = _FUNCTIONS[name](*(p / q for p, q in arguments))
    if not result.is_finite():
        raise InvalidOperation
    return _FUNCTION.plus(result)


def as_decimal(ratio: Ratio, *, rational: bool = True) -> Decimal:
    """The quotient, without a negative zero or a positive exponent."""
    p, q = ratio
    quotient = _TERMINATING.divide(p, q)
    if not rational or WIDE.multiply(quotient, q) != p:
        quotient = _RESULT.normalize(quotient)
    return WIDE.add(quotient, 0) if quotient else Decimal(0)


def as_float(ratio: Ratio) -> float:
    p, q = ratio
    return float(p if q == ONE else _FLOAT.divide(p, q))
