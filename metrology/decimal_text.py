"""A number as a person types it becomes decimal text with the same digits."""

import re
from decimal import Decimal

from metrology.language import gettext as _
from metrology.refusal import Refusal

MAX_LENGTH = 40
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,2})?")
# Threes from the decimal mark, and four digits may stay together. Any other space may part two numbers.
_GROUPED_BY_SPACES = re.compile(r"[+-]?([1-9][0-9]{0,2}( [0-9]{3})+|[0-9]{1,4})([.,]([0-9]{3} )*[0-9]{0,4})?")
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " "})


def decimal_text(typed: str, field: str = "value", *, near: Decimal | None = None) -> str:
    """Plain text with a point: "−0,50" gives "-0.50".

    "1,000" is a thousand in one country and one in the next. It is taken only if `near`, the value to expect, is
    within a factor of ten of one meaning.
    """
    text = typed.translate(_TYPOGRAPHY).strip()
    shown = {"text": typed.strip()[:MAX_LENGTH]}
    if len(text) <= 2 * MAX_LENGTH and _GROUPED_BY_SPACES.fullmatch(text):
        text = text.replace(" ", "")
    if _COMMA_OR_THOUSANDS.fullmatch(text):
        meanings = [text.replace(",", "."), text.replace(",", "")]
        likely = [meaning for meaning in meanings if near and Decimal("0.1") < Decimal(meaning) / near < 10]
        if not likely:
            detail = _("“%(text)s” can be read two ways. Write %(small)s or %(large)s.")
            raise Refusal(field, detail % {**shown, "small": meanings[0], "large": meanings[1]})
        text = likely[0]
    text = text.replace(",", ".")
    if len(text) <= MAX_LENGTH and not _NUMBER.fullmatch(text):
        raise Refusal(field, _("“%(text)s” is not a number. Write digits and one decimal mark, like 10.02.") % shown)
    if len(text) > MAX_LENGTH or len(plain := format(Decimal(text), "f")) > MAX_LENGTH:
        raise Refusal(field, _("A number can have at most %(most)d characters.") % {"most": MAX_LENGTH})
    return plain
