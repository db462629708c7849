"""What the nominal values of a pasted block mean."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from calibration.models import Point
from calibration.typed import reading_text
from instruments.models import Range
from metrology import Refusal

_COMMA_OR_THOUSANDS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2},[0-9]{3}(?![0-9.,])")
# A point may lie somewhat outside its range, but not this many times as far from zero as its ends, or as near.
_BEYOND_THE_RANGE = 2


def nominal_text(typed: str, span: Range) -> str:
    """Read as a reading is. "2,500" is taken where only one of its meanings can be a point of the range."""
    if _COMMA_OR_THOUSANDS.search(typed):
        low, high = Decimal(span.low), Decimal(span.high)
        least, most = 0 if low <= 0 <= high else min(abs(low), abs(high)), max(abs(low), abs(high))
        try:
            meanings = [reading_text(typed.replace(",", mark), span.unit) for mark in (".", "")]
        except Refusal:
            meanings = []
        sizes = {abs(Decimal(text)): text for text in meanings}
        possible = [
            text for size, text in sizes.items() if least / _BEYOND_THE_RANGE <= size <= most * _BEYOND_THE_RANGE
        ]
        if len(possible) == 1:
            return possible[0]
    return reading_text(typed, span.unit)


def directions_of(nominals: Sequence[Decimal]) -> list[str]:
    """Of a series that rises, falls, or rises and then falls, with its peak once or twice. Any other order has none."""
    peak = nominals.index(max(nominals))
    turn = peak + 1 if peak or nominals[1:2] == nominals[:1] else 0
    rising, falling = nominals[:turn], nominals[turn:]
    if len(nominals) < 2 or any(a >= b for a, b in pairwise(rising)) or any(a <= b for a, b in pairwise(falling)):
        return [""] * len(nominals)
    return [Point.Direction.RISING.value] * len(rising) + [Point.Direction.FALLING.value] * len(falling)
