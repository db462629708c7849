"""Which column of a file holds which field."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import TYPE_CHECKING, Literal

from sheets.header import plain_name

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]\W*$")
_ALIKE = 0.88
_SHORTEST_MISSPELT = 6


@dataclass(frozen=True)
class Field:
    """`known_as` lists other headings for it, the likeliest first, separated by commas."""

    name: str
    label: "StrOrPromise"
    known_as: str = ""
    required: bool = False
    form: Literal["text", "lines", "code", "number", "date"] = "text"
    advice: "StrOrPromise" = ""

    @property
    def headings(self) -> list[str]:
        return [str(self.label), self.name, *filter(None, self.known_as.split(", "))]


def key(text: str) -> str:
    """What is left of a name without case and spacing. Two records with one key are the same record."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def guess_columns(fields: Sequence[Field], headings: Sequence[str]) -> dict[str, int]:
    """The best pairs are taken first, so that "Customer" is not spent on one field while it is another's own name."""
    pairs = [
        (-likeness, rank, column, field.name)
        for column, heading in enumerate(headings)
        if (spellings := _spellings(heading))
        for field in fields
        for rank, name in enumerate(field.headings)
        if (likeness := _likeness(spellings, _bare(name)))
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


def _bare(heading: str) -> str:
    letters = unicodedata.normalize("NFKD", re.sub(r"#|№|\b[Nn]°", " no ", heading))
    text = "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold()
    return plain_name(re.sub(r"(number|nummer|numero|num|nr)\W*$", "no", text))


def _likeness(spellings: list[str], name: str) -> float:
    if name in spellings:
        return 3 if name == spellings[0] else 2
    if len(name) < _SHORTEST_MISSPELT:
        return 0
    matcher = SequenceMatcher(None, spellings[-1], name)
    return matcher.ratio() if matcher.quick_ratio() >= _ALIKE and matcher.ratio() >= _ALIKE else 0
