"""Which stored record a row means. Names are compared by `sheets.sameness`; among twins, the spelling decides.

The name of a merged record leads to the record that was kept.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Generic, TypeVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.models import Customer
from accounts.twins import Mergeable
from instruments.models import Instrument, InstrumentType
from moving_in.plan import Plan
from moving_in.rows import Row, tidy
from sheets.sameness import key_of, key_without_zeros

Record = TypeVar("Record", bound=Mergeable)
# A record's name, by the fields of a row that spell it.
Spelling = Mapping[str, str]
_cached_key = lru_cache(maxsize=2000)(key_of)


@dataclass(frozen=True)
class Match(Generic[Record]):
    """`outdated` is 0 for the record's own name, and higher the more of the name belongs to merged records."""

    record: Record
    exactness: int
    outdated: int


class Customers:
    def __init__(self) -> None:
        self.by_key: dict[str, list[Customer]] = defaultdict(list)
        for customer in Customer._base_manager.select_related("merged_into"):
            self.by_key[key_of(customer.name)].append(customer)

    def match(self, row: Row, field: str = "name") -> Match[Customer] | None:
        same = self.by_key[key_of(row[field])]
        return _closest(field, [_match(row, each, {field: each.name}) for each in same])

    def find(self, row: Row, field: str) -> Customer | None:
        return match.record if (match := self.match(row, field)) else None


class Register:
    """Types and instruments. A serial number is looked for under all twins of its type."""

    def __init__(self) -> None:
        self.types: dict[str, list[InstrumentType]] = defaultdict(list)
        stored = list(InstrumentType._base_manager.select_related("merged_into"))
        in_use = {(type.maker, type.model) for type in stored if not type.merged_into_id}
        for type in stored:
            if not (type.merged_into_id and (type.maker, type.model) in in_use):
                self.add_type(type)
        self._instruments: dict[str, dict[str, list[Instrument]]] = {}
        self._without_zeros: dict[tuple[str, str], str] = {}

    def add_type(self, type: InstrumentType) -> InstrumentType:
        self.types[key_of(type.maker, type.model)].append(type)
        return type

    def type(self, row: Row) -> InstrumentType | None:
        return match.record if (match := self.match_type(row)) else None

    def instrument(self, row: Row) -> Instrument | None:
        return match.record if (match := self.match_instrument(row)) else None

    def match_type(self, row: Row) -> Match[InstrumentType] | None:
        return _closest("model", self._type_matches(row))

    def match_instrument(self, row: Row) -> Match[Instrument] | None:
        matches = []
        for each in self._of_type(type_key(row)).get(key_of(row["serial_number"]), []):
            own = _match(row, each, {"serial_number": each.serial_number})
            matches += [
                Match(own.record, own.exactness + type.exactness, 2 * own.outdated + type.outdated)
                for type in self._type_matches(row)
                if type.record.pk == each.type_id
            ]
        return _closest("serial_number", matches)

    def _type_matches(self, row: Row) -> list[Match[InstrumentType]]:
        return [_match(row, each, {"maker": each.maker, "model": each.model}) for each in self.types[type_key(row)]]

    def warn_of_zeros(self, plan: Plan, row: Row) -> None:
        """For a row that `instrument` did not find."""
        place = type_key(row), key_without_zeros(row["serial_number"])
        if (alike := self._without_zeros.setdefault(place, row["serial_number"])) != row["serial_number"]:
            message = _("This type has “%s” too. If that is the same one, give both the same leading zeros.")
            plan.warn(row, "serial_number", message % alike)

    def _of_type(self, key: str) -> dict[str, list[Instrument]]:
        if key not in self._instruments:
            by_serial = self._instruments[key] = {}
            types = {type.present_id: type.present for type in self.types[key] if type.pk}
            with_merged = Instrument._base_manager.filter(type__in=types).select_related("owner").order_by()
            for each in with_merged if types else ():
                each.type = types[each.type_id]
                by_serial.setdefault(key_of(each.serial_number), []).append(each)
                self._without_zeros[key, key_without_zeros(each.serial_number)] = each.serial_number
        return self._instruments[key]


def type_key(row: Row) -> str:
    return _cached_key(row["maker"], row["model"])


def superseded(rows: Iterable[Row], find: Callable[[Row], Match[Record] | None]) -> dict[int, Row]:
    """By the number of each row that names a merged record, the file's own row for the kept one, if it has one.

    An export from before a merge has both, and the values that the merge dropped must not come back.
    """
    by_record: dict[object, list[tuple[int, Row]]] = defaultdict(list)
    for row in rows:
        # A row that could mean several twins is refused when its turn comes.
        with suppress(ValidationError):
            if match := find(row):
                by_record[match.record.pk].append((match.outdated, row))
    found: dict[int, Row] = {}
    for named in by_record.values():
        least, kept = min(named, key=lambda pair: pair[0])
        found |= {row.number: kept for outdated, row in named if outdated > least}
    return found


def leave_out(plan: Plan, row: Row, field: str, kept: Row) -> None:
    plan.warn(row, field, _("This is left out: it was merged into the record of row %d.") % kept.number)
    plan.known_rows.add(row.number)


def _match(row: Row, record: Record, spelling: Spelling) -> Match[Record]:
    return Match(record.present, _exactness(row, spelling), int(bool(record.merged_into_id)))


def _closest(field: str, matches: Sequence[Match[Record]]) -> Match[Record] | None:
    if len(matches) < 2:
        return next(iter(matches), None)
    best = max(matches, key=lambda each: (each.exactness, -each.outdated))
    rivals = [each for each in matches if (each.exactness, each.outdated) == (best.exactness, best.outdated)]
    if any(each.record != best.record for each in rivals):
        message = _("This could be “%s”. Spell it exactly as one of these twins, or have a QA manager merge them.")
        twins = dict.fromkeys(each.record for each in matches)
        raise ValidationError({field: message % _("” or “").join(sorted(map(str, twins)))})
    return best


def _exactness(row: Row, spelling: Spelling) -> int:
    """3 for the very text, 2 for one that differs only in its outer spaces, 1 in its unseen characters, or 0."""
    pairs = [(row.typed.get(name, row[name]), text) for name, text in spelling.items()]
    return sum(all(clean(typed) == clean(text) for typed, text in pairs) for clean in (str, str.strip, tidy))
