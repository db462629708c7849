"""What the requests and answers of all kinds have in common."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Annotated

from pydantic import BaseModel, ConfigDict, PlainValidator, WithJsonSchema
from typing_extensions import TypedDict

from metrology.language import gettext as _

DECIMAL_TEXT = r"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$"
MAX_NUMBER_LENGTH = 80
DECIMAL_PATTERN = re.compile(DECIMAL_TEXT)


def read_number(sent: object) -> float | Decimal:
    """Keep a float a float, since it may carry noise; decimal text and integers are exact."""
    if isinstance(sent, str):
        text = sent.strip()
        if len(text) > MAX_NUMBER_LENGTH or not DECIMAL_PATTERN.fullmatch(text):
            raise ValueError(_("%r is not a number; write it like -12.345 or 1.2e-6") % text[:MAX_NUMBER_LENGTH])
        number: float | Decimal = Decimal(text)
    elif isinstance(sent, float):
        number = float(sent)
    elif isinstance(sent, int | Decimal) and not isinstance(sent, bool):
        number = Decimal(sent)
    else:
        raise ValueError(_("a number, or a number as decimal text, is needed here"))
    if not math.isfinite(number):
        raise ValueError(_("the number must be finite, and smaller than 1e308"))
    return number


def exact(number: float | Decimal) -> Decimal:
    """The decimal that was meant: for a float, the shortest one that reads back as it."""
    return number if isinstance(number, Decimal) else Decimal(repr(float(number)))


NUMBER_SCHEMA = {"anyOf": [{"type": "number"}, {"type": "string", "pattern": DECIMAL_TEXT}]}
Number = Annotated[float | Decimal, PlainValidator(read_number), WithJsonSchema(NUMBER_SCHEMA)]


class Strict(BaseModel):
    """A frozen part of a request, which refuses unknown fields."""

    model_config = ConfigDict(extra="forbid", frozen=True)


class Caution(TypedDict):
    """An entry of an answer's `warnings`."""

    code: str
    detail: str


def unused(fields: Iterable[str], choice: str) -> list[Caution]:
    """For optional fields that the chosen method, rule or type has no place for."""
    detail = _("with %(choice)s, %(field)s has no effect; leave it out, or choose otherwise")
    return [{"code": "unused_field", "detail": detail % {"field": field, "choice": choice}} for field in fields]
