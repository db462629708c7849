"""Which of several ranges or lines that fit a point is the one: it is evident from the data, or a person has to say.

Names decide only where they are equal. Names that differ only in a span, as "DC voltage, 2 V" and "DC voltage, 20 V"
do, are ranges of one function, and of those the narrowest serves.
"""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from metrology import Refusal
from metrology.units import convertible

Topic = Literal["label", "values", "specification", "resolution", "scope"]
# `alike` means that all the options give the same figure, so it does not matter which was used.
How = Literal["picked", "evident", "alike", "open"]
UNNAMED = "—"
_NUMBER = r"(?<![\w.])[0-9]+(?:[.,][0-9]+)?"
_FIGURE = re.compile(rf"(?:{_NUMBER}\s*(?:to|[-–…]|\.{{2,3}})\s*(?=[0-9]))?[0-9]+(?:[.,][0-9]+)?\s*([^\s\d,;()]*)")
_EMPTY_WORDS = {"range", "bereich"}
# Two ranges of one function that share this much of the wider one are two channels.
NEARLY_ALL = Decimal("0.8")


@dataclass(frozen=True)
class Option:
    """Its span is in the point's unit. `distance` is how far a reading lies beyond the end of it."""

    name: str
    low: Decimal = Decimal(0)
    high: Decimal = Decimal(0)
    distance: Decimal = Decimal(0)


@dataclass(frozen=True)
class Choice:
    """`taken` is empty where the choice is `open` or the options are `alike`.

    `has_others` says that there are several ranges, whether or not they fit the point.
    """

    topic: Topic
    options: tuple[str, ...]
    taken: str
    how: How
    has_others: bool = False


class Undecided(Refusal):
    """A person has to pick. The chooser has noted among what."""

    def __init__(self) -> None:
        super().__init__("choices", "")


@dataclass(frozen=True)
class Chooser:
    """Chooses at one point, by what was picked for it and for its section, and notes each choice in `made`.

    `function` is the name of the range that is being calibrated, and `label` the point's.
    """

    unit: str
    function: str = ""
    label: str = ""
    of_point: Mapping[str, str] = field(default_factory=dict)
    of_section: Mapping[str, str] = field(default_factory=dict)
    made: list[Choice] = field(default_factory=list)

    def for_a_piece(self, label: str) -> "Chooser":
        """A stack's pieces have labels of their own, and may lie in several ranges of the function that was picked."""
        picks = {topic: name for topic, name in {**self.of_section, **self.of_point}.items() if topic != "label"}
        return replace(self, label=label, of_point={}, of_section=picks)

    def choose(
        self,
        topic: Topic,
        options: Sequence[Option],
        *,
        known: Collection[str],
        finalists: Sequence[str],
        figure: Callable[[str], object],
    ) -> str:
        """The name of one of the `options` that fit the point, or `Undecided`. `known` also has those that do not fit.

        Where nobody has picked, the first of the `finalists` serves if all of them give the same `figure`.
        """
        names = tuple(dict.fromkeys(option.name for option in options))
        how: How = "picked"
        labelled = [name for name in names if name.casefold() == self.label.casefold()]
        own, shared = self.of_point.get(topic), self.of_section.get(topic)
        if own:
            left = [own] if own in names else []
        elif labelled:
            left, how = labelled[:1], "evident"
        elif shared in names:
            left = [shared]
        elif shared and not self.rules_out(shared) and len(known) > 1:
            left = self.narrowest(self._of_the_function(options, shared)) if shared in known else []
        else:
            left, how = list(finalists), "evident"
        if len(left) > 1 and all(figure(name) == figure(left[0]) for name in left[1:]):
            how = "alike"
        elif len(left) != 1:
            how = "open"
        self.made.append(Choice(topic, names, "" if how in ("alike", "open") else left[0], how, len(known) > 1))
        if how == "open":
            raise Undecided
        return left[0]

    def rules_out(self, name: str) -> bool:
        """DC never serves for AC, nor AC for DC."""
        own, wanted = self.words(name) & {"ac", "dc"}, self.wanted & {"ac", "dc"}
        return bool(own and wanted and not own & wanted)

    def identified(self, options: Sequence[Option]) -> list[Option]:
        """Those of the function that has the point's own name, spans aside.

        "AC voltage" identifies nothing beside an "AC voltage, 100 kHz", unless a range is called exactly that and the
        point's label adds nothing.
        """
        own = self.words(self.function)
        is_exact = any(option.name.casefold() == self.function.casefold() for option in options)
        for words in [self.wanted, *([own] if is_exact else [])]:
            same = [option for option in options if self.words(option.name) == words]
            is_refined = any(self.words(option.name) > words for option in options)
            if same and words and (not is_refined or (is_exact and own == self.wanted)):
                return same
        return []

    def has_a_rival(self, name: str, known: Collection[str]) -> bool:
        """Whether another band or function may be meant as well as this one, though it does not span the point."""
        own = self.words(name)
        others = (self.words(other) for other in known if not self.rules_out(other))
        return any(words != own and not words & self.wanted < own & self.wanted for words in others)

    def narrowest(self, options: Sequence[Option]) -> list[str]:
        """Of each function its narrowest range, and any other that spans nearly the same."""
        first: dict[frozenset[str], Option] = {}
        names = []
        for option in sorted(options, key=lambda option: (option.distance, option.high - option.low)):
            best = first.setdefault(self.words(option.name), option)
            shared = min(option.high, best.high) - max(option.low, best.low)
            if shared >= NEARLY_ALL * max(option.high - option.low, best.high - best.low):
                names.append(option.name)
        return list(dict.fromkeys(names))

    @property
    def wanted(self) -> frozenset[str]:
        return self.words(self.function) | self.words(self.label)

    def words(self, name: str) -> frozenset[str]:
        return _words(name, self.unit)

    def _of_the_function(self, options: Sequence[Option], name: str) -> list[Option]:
        return [option for option in options if self.words(option.name) == self.words(name)]


@lru_cache(maxsize=4096)
def _words(name: str, unit: str) -> frozenset[str]:
    """Of "AC voltage, 200 V, 1 kHz" in volts: ac, voltage and 1khz. The numbers of "Pt100" and "Channel 2" stay."""

    def unless_a_span(figure: re.Match[str]) -> str:
        with suppress(Refusal):
            if figure[1] and convertible(figure[1], unit):
                return " "
        return re.sub(r"\s", "", figure[0]).replace(".", "_").replace(",", "_") + " "

    return frozenset(re.findall(r"\w+", _FIGURE.sub(unless_a_span, name).casefold())) - _EMPTY_WORDS
