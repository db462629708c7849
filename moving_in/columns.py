"""Which column of a file holds which field."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import IntEnum
from functools import lru_cache
from typing import TYPE_CHECKING, Literal

from sheets.header import plain_name

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]\W*$")
_ALIKE = 0.88
_SHORTEST_MISSPELT = 6


class Likeness(IntEnum):
    """How well a column's cells show what it holds."""

    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    SURE = 3


@dataclass(frozen=True)
class Field:
    """`known_as` lists other headings for it, the likeliest first, separated by commas.

    A heading also matches if `like` is found in it, and never if `unlike` is. A column whose cells pass `holds` matches
    whatever its heading. A `span` such as "0-150 mm" fills the fields `low` and `high` of a row that has neither.
    """

    name: str
    label: "StrOrPromise"
    known_as: str = ""
    required: bool = False
    form: Literal["text", "lines", "code", "number", "date", "span"] = "text"
    advice: "StrOrPromise" = ""
    like: re.Pattern[str] | None = None
    unlike: re.Pattern[str] | None = None
    holds: Callable[[Iterable[str]], Likeness] | None = None

    @property
    def headings(self) -> list[str]:
        return [str(self.label), self.name, *filter(None, self.known_as.split(", "))]


def key(text: str) -> str:
    """A heading or a label without case and extra spaces. Records' names are compared by `sheets.sameness`."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def guess_columns(fields: Sequence[Field], headings: Sequence[str]) -> dict[str, int]:
    """The best pairs are taken first, so that "Customer" is not spent on one field while it is another's own name."""
    pairs = [
        (-likeness, rank, column, field.name)
        for column, heading in enumerate(headings)
        if (spellings := _spellings(heading))
        for field in fields
        if not (field.unlike and field.unlike.search(heading[:120]))
        for rank, name in enumerate(field.headings)
        if (likeness := _likeness(spellings, _bare(name)) or bool(field.like and field.like.search(heading[:120])))
    ]
    chosen: dict[str, int] = {}
    for _likeness_of_pair, _rank, column, name in sorted(pairs):
        if name not in chosen and column not in chosen.values():
            chosen[name] = column
    return chosen


def _spellings(heading: str) -> list[str]:
    """The heading, and the heading without a note such as "(months)" or "/ mm"."""
    heading = heading[:120]
    shorter = (heading, BRACKETED.sub("", heading), re.split(r"\s+(?:/|in)\s+|, \S+$", heading)[0])
    return list(dict.fromkeys(filter(None, map(_bare, shorter))))


@lru_cache(maxsize=2000)
def _bare(heading: str) -> str:
    letters = unicodedata.normalize("NFKD", re.sub(r"#|№|\b[Nn]°", " no ", heading))
    text = "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold()
    return plain_name(re.sub(r"(number|nummer|numero|num|nr)\W*$", "no", text))


def _likeness(spellings: list[str], name: str) -> float:
    if name in spellings:
        return 3 if name == spellings[0] else 2
    lengths = len(name), len(spellings[-1])
    if len(name) < _SHORTEST_MISSPELT or 2 * min(lengths) < _ALIKE * sum(lengths):
        return 0
    matcher = SequenceMatcher(None, spellings[-1], name)
    return matcher.ratio() if matcher.quick_ratio() >= _ALIKE and matcher.ratio() >= _ALIKE else 0
