"""A column's first numbers, and how two columns compare."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from sheets.problems import Choice
from sheets.readings import vocabulary as said
from sheets.readings.codes import TARE, status_of
from sheets.readings.figures import Figure
from sheets.readings.grid import Entry
from sheets.readings.headings import Heading
from sheets.readings.symbols import same_quantity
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
    leads: bool = False  # stands before the readings
    borrows: bool = False  # has no heading, and is given that of the column before it
    chosen: bool = False  # a person gave its role
    undecided: bool = False  # a person must give its role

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

    @cached_property
    def unit(self) -> str:
        return self.heading.unit or next((figure.unit for figure in self.figures if figure.unit), "")

    @cached_property
    def places(self) -> int:
        """The most decimal places that any of its numbers needs."""
        exponents = (int(Decimal(figure.text()).normalize().as_tuple().exponent) for figure in self.figures)
        return max(0, -min(exponents, default=0))

    @cached_property
    def typed_places(self) -> int:
        return max((len(figure.text().partition(".")[2]) for figure in self.figures), default=0)

    @cached_property
    def present(self) -> list[float]:
        return [number for number in self.numbers if number is not None]

    @cached_property
    def span(self) -> float:
        return max(self.present, default=0) - min(self.present, default=0)

    @cached_property
    def is_steady(self) -> bool:
        return near(min(self.present, default=0), max(self.present, default=0))

    @cached_property
    def is_clock(self) -> bool:
        return self.is_named(said.WHEN) or 2 * sum(entry.is_time for entry in self.entries) > len(self.entries)

    @cached_property
    def is_unix_time(self) -> bool:
        """In seconds or milliseconds, between 2001 and 2096."""
        numbers = self.present
        in_range = any(all(scale < number < 4 * scale for number in numbers) for scale in (1e9, 1e12))
        return bool(numbers) and in_range and not self.unit and self.is_steady and numbers == sorted(numbers)

    @cached_property
    def is_coded(self) -> bool:
        """Whether it holds a balance's or a meter's codes. T is a tare beside N, but not beside RH, or beside T2."""
        short = [text for text in self.texts if len(text.rstrip("0123456789:")) < 3 and text.upper() == text]
        if any(status_of(text).rest not in ("", "X", "R", "CV") for text in short):
            return False
        known = [status for text in self.texts if not (status := status_of(text)).rest]
        return bool(known) and (any(each.weight != TARE for each in known) or len(known) < len(self.entries))

    @property
    def pattern(self) -> str:
        """Its name with "0" for each number, or "@" for a letter that counts."""
        name = self.heading.name
        return re.sub("[0-9]+", "0", name) if re.search("[0-9]", name) else re.sub(r"\b[A-W]$", "@", name)

    @property
    def is_headed(self) -> bool:
        return bool(self.heading.text) and not self.borrows

    @property
    def could_number_channels(self) -> bool:
        is_unknown = self.heading.role is Role.UNKNOWN or self.is_named(said.NAMING)
        return is_unknown and not self.is_named(said.COUNTER, said.CLIMATE, said.POINT)

    def is_named(self, *lists: said.Words) -> bool:
        return any(words.within(self.heading.name) for words in lists)

    def is_other_quantity(self, unit: str) -> bool:
        """True only where both units are known."""
        return bool(unit and self.unit) and not same_quantity(self.unit, unit)

    def distance(self, other: "Field") -> float:
        pairs = zip(self.numbers, other.numbers, strict=True)
        return max((abs(a - b) for a, b in pairs if a is not None and b is not None), default=0)

    def shares_rows(self, other: "Field") -> bool:
        return any(a.figure and b.figure for a, b in zip(self.entries, other.entries, strict=True))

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


def is_log(fields: list[Field]) -> bool:
    """Whether the rows are samples in time, rather than points. A date beside each point does not make a log."""
    stamps = with_role(fields, Role.NOTE, Role.INDEX, Role.IGNORE)
    if nominals := with_role(fields, Role.NOMINAL):
        numbers = nominals[0].present
        return len(set(numbers)) < len(numbers) and any(field.is_clock for field in stamps)
    return any(field.is_clock or field.counts for field in stamps)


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
