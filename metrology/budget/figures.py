"""The numbers of a request: one for all points, or a list with one a point."""

import math
import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, PlainValidator, WithJsonSchema

from metrology.budget import limits
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import DECIMAL_PATTERN, MAX_NUMBER_LENGTH, NUMBER_SCHEMA, read_number

Array: TypeAlias = NDArray[np.float64]
Floats: TypeAlias = float | Array
Sent: TypeAlias = float | Decimal

_WHOLE_IN_A_FLOAT = 2**53


@dataclass(frozen=True, slots=True)
class Estimates:
    """`sent` has one entry, or one a point. `decimal` says that one of them came as decimal text."""

    floats: Floats
    sent: Sequence[Sent]
    decimal: bool


@dataclass(frozen=True, slots=True)
class Readings:
    """`series` has one entry, or one a point if `many`."""

    series: Sequence[Sequence[Sent]]
    many: bool
    decimal: bool


def at(floats: Floats, point: int) -> float:
    return float(floats[point] if isinstance(floats, np.ndarray) else floats)


def at_point(point: int, points: int) -> str:
    """The end of a message about one of many points."""
    return _(" (at point %(point)d of %(points)d)") % {"point": point + 1, "points": points} if points > 1 else ""


def _is_decimal(sent: object) -> bool:
    return isinstance(sent, str | Decimal) or (isinstance(sent, int) and abs(sent) > _WHOLE_IN_A_FLOAT)


def _each(entries: Sequence[Any], read: Callable[[Any], Any]) -> list[Any]:
    read_so_far: list[Any] = []
    try:
        for entry in entries:
            read_so_far.append(read(entry))
    except Refusal as refusal:
        raise Refusal(f"{len(read_so_far)}.{refusal.field}", refusal.detail) from None
    except ValueError as error:
        raise Refusal(str(len(read_so_far)), str(error)) from None
    return read_so_far


def _check_length(entries: Sequence[Any]) -> None:
    if not 0 < len(entries) <= limits.POINTS:
        raise ValueError(_("a list needs one entry a point, from 1 to %d of them") % limits.POINTS)


def _at_once(entries: Sequence[Any]) -> Array | None:
    """A list of floats and small integers, or of decimal text alone. Any other list is read entry by entry."""
    _check_length(entries)
    kinds = set(map(type, entries))
    if kinds == {str}:
        if max(map(len, entries)) > MAX_NUMBER_LENGTH or not all(map(DECIMAL_PATTERN.fullmatch, entries)):
            return None
        entries = list(map(float, entries))
    elif not kinds <= {float, int}:
        return None
    try:
        floats = np.frombuffer(struct.pack(f"{len(entries)}d", *entries))  # twice as fast as numpy's own conversion
    except struct.error:
        return None
    return floats if np.abs(floats).max() < (_WHOLE_IN_A_FLOAT if int in kinds else math.inf) else None


def _read_estimates(sent: object) -> Estimates:
    if not isinstance(sent, list | tuple):
        number = read_number(sent)
        return Estimates(float(number), (number,), _is_decimal(sent))
    floats = _at_once(sent)
    if floats is None:
        numbers = _each(sent, read_number)
        return Estimates(np.array(numbers, np.float64), numbers, any(map(_is_decimal, sent)))
    decimal = isinstance(sent[0], str)
    return Estimates(floats, list(map(Decimal, sent)) if decimal else sent, decimal)


def _read_series(sent: object) -> list[Sent]:
    if not isinstance(sent, list | tuple) or not sent:
        raise ValueError(_("a list of one or more readings is needed here"))
    return _each(sent, read_number)


def _read_readings(sent: object) -> Readings:
    many = isinstance(sent, list | tuple) and bool(sent) and isinstance(sent[0], list | tuple)
    lists: Any = sent if many else [sent]
    _check_length(lists)
    if sum(len(series) for series in lists if isinstance(series, list | tuple)) > limits.READINGS:
        raise ValueError(_("a request may hold at most %d readings") % limits.READINGS)
    series = _each(lists, _read_series) if many else [_read_series(sent)]
    return Readings(series, many, any(_is_decimal(reading) for readings in lists for reading in readings))


def _read_float(sent: object) -> float:
    return float(read_number(sent))


def _read_dof(sent: object) -> float:
    return math.inf if sent is None else float(read_number(sent))


def _bounded(
    allowed: Callable[[Any], Any], rule: Callable[[], str], read: Callable[[object], float] = _read_float
) -> PlainValidator:
    def validate(sent: object) -> Floats:
        if not isinstance(sent, list | tuple):
            number = read(sent)
            if not allowed(number):
                raise ValueError(rule())
            return abs(number)  # of a negative zero
        floats = _at_once(sent)
        if floats is None:
            floats = np.array(_each(sent, read))
        good = allowed(floats)
        if not good.all():
            raise Refusal(str(good.argmin()), rule())
        return np.abs(floats)

    return PlainValidator(validate)


def _read_whole(sent: object) -> int:
    number = read_number(sent)
    if number != int(number):
        raise ValueError(_("a whole number is needed here"))
    return int(number)


def _list_of(entry: dict[str, Any]) -> dict[str, Any]:
    return {"type": "array", "items": entry, "minItems": 1}


_NUMBERS = WithJsonSchema({"anyOf": [*NUMBER_SCHEMA["anyOf"], _list_of(NUMBER_SCHEMA)]})
_DOFS = WithJsonSchema({"anyOf": [*NUMBER_SCHEMA["anyOf"], _list_of({"anyOf": [NUMBER_SCHEMA, {"type": "null"}]})]})
_SERIES = WithJsonSchema({"anyOf": [_list_of(NUMBER_SCHEMA), _list_of(_list_of(NUMBER_SCHEMA))]})

EstimatesField = Annotated[Estimates, PlainValidator(_read_estimates), _NUMBERS]
ReadingsField = Annotated[Readings, PlainValidator(_read_readings), _SERIES]
NotNegative = Annotated[Any, _bounded(lambda x: x >= 0, lambda: _("this may not be negative")), _NUMBERS]
Positive = Annotated[Any, _bounded(lambda x: x > 0, lambda: _("this must be above zero")), _NUMBERS]
ZeroToOne = Annotated[Any, _bounded(lambda x: (x >= 0) & (x <= 1), lambda: _("this must be from 0 to 1")), _NUMBERS]
DegreesOfFreedom = Annotated[
    Any, _bounded(lambda x: x > 0, lambda: _("this must be above zero; leave it out if infinite"), _read_dof), _DOFS
]
Float = Annotated[float, PlainValidator(_read_float), WithJsonSchema(NUMBER_SCHEMA)]
WHOLE = BeforeValidator(_read_whole)
