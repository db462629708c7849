"""A column's first numbers, and how two columns compare."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from sheets.problems import Choice
from sheets.readings.figures import Figure
from sheets.readings.grid import Entry
from sheets.readings.headings import Heading
from sheets.readings.vocabulary import Role


@dataclass(eq=False)
class Field:
    """A column while its role is worked out. `entries` are its first rows."""

    index: int
    key: str
    heading: Heading
    entries: list[Entry]
    role: Role
    series: str | None = None

    @cached_property
    def figures(self) -> list[Figure]:
        return [entry.figure for entry in self.entries if entry.figure]

    @cached_property
    def numbers(self) -> list[float | None]:
        return [float(entry.figure.text()) if entry.figure else None for entry in self.entries]

    @cached_property
    def closeness(self) -> dict["Field", float]:
        return {}

    @cached_property
    def texts(self) -> list[str]:
        return [entry.text for entry in self.entries if entry.word]

    @cached_property
    def is_numeric(self) -> bool:
        return bool(self.figures) and len(self.figures) >= len(self.texts)

    @cached_property
    def counts(self) -> bool:
        """Whether it goes 1, 2, 3 or 1, 1, 2, 2 or 1, 2, 1, 2."""
        if not self.figures or not all(f.digits.rstrip(".").isdecimal() and not f.unit + f.sign for f in self.figures):
            return False
        numbers = [int(figure.digits.rstrip(".")) for figure in self.figures]
        return numbers[0] == 1 and all(b in (1, a, a + 1) for a, b in pairwise(numbers))

    @property
    def choice(self) -> Choice:
        return Choice(self.key, self.heading.text or self.key)


def near(a: float, b: float) -> bool:
    return abs(a - b) <= 0.2 * max(abs(a), abs(b))


def closeness(a: Field, b: Field) -> float:
    """The share of rows in which two columns nearly agree, as a nominal value and its readings do."""
    if b not in a.closeness:
        both = zip(a.numbers, b.numbers, strict=True)
        a.closeness[b] = _share_near([(x, y) for x, y in both if x is not None and y is not None])
    return a.closeness[b]


def _share_near(pairs: list[tuple[float, float]]) -> float:
    slack = 0.05 * max((abs(x) for x, _y in pairs), default=0)
    # Near zero, any two numbers differ by a large factor.
    return sum(near(x, y) or (abs(x) <= slack / 25 and abs(y) <= slack) for x, y in pairs) / max(len(pairs), 1)


def with_role(fields: list[Field], *roles: Role) -> list[Field]:
    return [field for field in fields if field.role in roles]


def run_numbers(fields: list[Field]) -> dict[Field, int]:
    """Which columns of different series go together: by their headings' numbers where those recur, else by order."""
    numbers = {field: int(found[0]) for field in fields if (found := re.search(r"[0-9]{1,4}", field.heading.name))}
    if len(fields) == len(numbers) > len(set(numbers.values())):
        return numbers
    kinds = [(field.series, field.heading.direction, field.heading.state) for field in fields]
    return {field: kinds[:index].count(kinds[index]) for index, field in enumerate(fields)}


def in_run_order(fields: list[Field]) -> list[Field]:
    """Reading 1 was taken before Reading 2, wherever its column stands."""
    parts = [re.fullmatch(r"(\D*)([0-9]{1,4})(\D*)", field.heading.name) for field in fields]
    numbers = {field: int(part[2]) for field, part in zip(fields, parts, strict=True) if part}
    alike = len({(part[1], part[3]) for part in parts if part}) == 1
    return sorted(fields, key=numbers.__getitem__) if alike and len(set(numbers.values())) == len(fields) else fields
