"""Where a standard is used, and which of its functions is meant there."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeVar

from instruments.choosing import Chooser
from metrology import Refusal
from metrology.rounding import plain, significant
from metrology.units import convertible

Facts = dict[str, Any]
Named = TypeVar("Named")
_FIGURE = re.compile(r"[0-9]+(?:[.,][0-9]+)?\s*(?P<unit>[^\s\d,;()]*)")
_EMPTY_WORDS = {"range", "bereich"}


@dataclass(frozen=True)
class Place:
    """The standard's nominal value, its setting or, if `is_read`, its indication.

    `function` is the name of the range that is being calibrated, such as "AC voltage". To compare two certificates,
    `range` names the standard's own, and a table's end stands for a place up to `reach` beyond it.

    The `chooser` decides between ranges that fit. Without one they are told apart by the words that their names share,
    as is needed to compare two certificates, and to evaluate a basis of release 0.1.0 again.
    """

    at: Decimal
    unit: str
    label: str = ""
    function: str = ""
    is_read: bool = False
    range: str = ""
    reach: Decimal = Decimal(0)
    chooser: Chooser | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return f"{significant(self.at, 12) if len(plain(self.at)) > 14 else plain(self.at)} {self.unit}"

    @property
    def in_full(self) -> str:
        return " ".join(filter(None, [str(self), self.label, self.range and f"({self.range})"]))


def of_the_function(ranges: Sequence[Named], name_of: Callable[[Named], str], place: Place) -> list[Named]:
    """The ranges whose names are most like the place's. DC never serves for AC, nor AC for DC."""
    wanted = function_words(f"{place.function} {place.range} {place.label}", place.unit)
    opposite = {"ac", "dc"} - wanted if wanted & {"ac", "dc"} else set()
    named = [(each, function_words(name_of(each), place.unit)) for each in ranges]
    scores = [(each, len(words & wanted)) for each, words in named if not words & opposite or words >= {"ac", "dc"}]
    best = max((score for _each, score in scores), default=0)
    return [each for each, score in scores if score == best]


@lru_cache(maxsize=4096)
def function_words(name: str, unit: str) -> frozenset[str]:
    """Of "AC voltage, 200 V, 1 kHz" in volts, all but the "200 V", which is a range of that function."""

    def unless_a_span(figure: re.Match[str]) -> str:
        with suppress(Refusal):
            if not figure["unit"] or convertible(figure["unit"], unit):
                return " "
        return re.sub(r"\W", "", figure[0]) + " "

    return frozenset(re.findall(r"\w+", _FIGURE.sub(unless_a_span, name).casefold())) - _EMPTY_WORDS
