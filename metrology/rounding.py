"""The one rule by which numbers are rounded for people to read (GUM 7.2.6, ILAC P14 5.3).

Float noise is cleared first; then the decimal digits are rounded to nearest, ties away from zero.
"""

from decimal import MAX_PREC, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from typing import Literal

from pydantic import Field
from typing_extensions import TypedDict

from metrology.bounded import NotNegative, Positive
from metrology.language import gettext as _
from metrology.schema import Caution, Number, Strict, exact

REPORTED_DIGITS = 2
UNCERTAINTY_DIGITS = 12
FLOAT_DIGITS = 15

_UNLIMITED = Context(prec=MAX_PREC)


class Request(Strict):
    """Round a result and its expanded uncertainty for a report."""

    value: Number = Field(description="The result. Decimal text is exact; a float is trusted to 15 digits.")
    U: Positive = Field(description="Its expanded uncertainty, in the same unit.")
    mode: Literal["nearest", "up"] = Field("nearest", description="How U is rounded. The value always goes to nearest.")
    floor: NotNegative | None = Field(None, description="The accredited capability: no smaller U is reported.")


class Answer(TypedDict):
    """`value` and `U` as plain decimal text, both ending at the place 10**`exponent`."""

    value: str
    U: str
    exponent: int
    raised_to_floor: bool
    warnings: list[Caution]


def calculate(request: Request) -> Answer:
    U = _significant(request.U, REPORTED_DIGITS, up=request.mode == "up")
    floor = _to_digits(exact(request.floor or 0.0), UNCERTAINTY_DIGITS)
    raised_to_floor = floor > U
    if raised_to_floor:
        U = _significant(floor, REPORTED_DIGITS, up=True)
    exponent = U.adjusted() - REPORTED_DIGITS + 1

    warnings: list[Caution] = []
    value = exact(request.value)
    if isinstance(request.value, float) and value and value.adjusted() - exponent >= FLOAT_DIGITS:
        detail = _("U asks for more than the 15 digits that a float holds; send the value as decimal text")
        warnings.append({"code": "float_digits", "detail": detail})
    return {
        "value": to_place(request.value, exponent),
        "U": _text(U),
        "exponent": exponent,
        "raised_to_floor": raised_to_floor,
        "warnings": warnings,
    }


def significant(number: float | Decimal, digits: int, *, up: bool = False) -> str:
    """`number` to so many significant digits, as U is rounded. `up` rounds away from zero. Zero is "0"."""
    return _text(_significant(number, digits, up=up))


def to_place(number: float | Decimal, exponent: int) -> str:
    """`number` rounded to a multiple of 10**exponent, as a value is rounded. Trailing zeros stay."""
    return _text(_quantize(_cleared(number), exponent))


def plain(number: Decimal) -> str:
    """Every digit of `number`, without exponent or needless trailing zeros."""
    return _text(number.normalize(_UNLIMITED))


def _significant(number: float | Decimal, digits: int, *, up: bool) -> Decimal:
    if not number:
        return Decimal(0)
    cleared = _to_digits(exact(number), UNCERTAINTY_DIGITS) if digits < UNCERTAINTY_DIGITS else _cleared(number)
    rounded = _to_digits(cleared, digits, ROUND_UP if up else ROUND_HALF_UP)
    return _quantize(rounded, rounded.adjusted() - digits + 1)


def _cleared(number: float | Decimal) -> Decimal:
    return number if isinstance(number, Decimal) else _to_digits(exact(number), FLOAT_DIGITS)


def _to_digits(number: Decimal, digits: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    return Context(prec=digits, rounding=rounding).plus(number)


def _quantize(number: Decimal, exponent: int) -> Decimal:
    return number.quantize(Decimal((0, (1,), exponent)), ROUND_HALF_UP, _UNLIMITED)


def _text(number: Decimal) -> str:
    if not number.is_finite():
        raise ValueError(_("%s cannot be printed as a result") % number)
    return format(number if number else number.copy_abs(), "f")
