"""Which stored record a row means. Names are compared by `sheets.sameness`; among twins, the spelling decides."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.models import Customer
from audit.services import Record
from instruments.models import Instrument, InstrumentType
from moving_in.plan import Plan
from moving_in.rows import Row, tidy
from sheets.sameness import key_of, key_without_zeros

# A record's name, by the fields of a row that spell it.
Spelling = Mapping[str, str]
_cached_key = lru_cache(maxsize=2000)(key_of)


class Customers:
    def __init__(self) -> None:
        self.by_key: dict[str, list[Customer]] = defaultdict(list)
        for customer in Customer.objects.all():
            self.by_key[key_of(customer.name)].append(customer)

    def find(self, row: Row, field: str) -> Customer | None:
        return _closest(row, field, self.by_key[key_of(row[field])], lambda each: [{field: each.name}])


class Register:
    """Types and instruments. A serial number is looked for under all twins of its type."""

    def __init__(self) -> None:
        self.types: dict[str, list[InstrumentType]] = defaultdict(list)
        for type in InstrumentType.objects.all():
            self.add_type(type)
        self._instruments: dict[str, dict[str, list[Instrument]]] = {}
        self._without_zeros: dict[tuple[str, str], str] = {}

    def add_type(self, type: InstrumentType) -> InstrumentType:
        self.types[key_of(type.maker, type.model)].append(type)
        return type

    def type(self, row: Row) -> InstrumentType | None:
        return _closest(row, "model", self.types[type_key(row)], lambda each: [_of_type(each)])

    def instrument(self, row: Row) -> Instrument | None:
        same = self._of_type(type_key(row)).get(key_of(row["serial_number"]), [])
        return _closest(
            row, "serial_number", same, lambda each: [_of_type(each.type), {"serial_number": each.serial_number}]
        )

    def warn_of_zeros(self, plan: Plan, row: Row) -> None:
        """For a row that `instrument` did not find."""
        place = type_key(row), key_without_zeros(row["serial_number"])
        if (alike := self._without_zeros.setdefault(place, row["serial_number"])) != row["serial_number"]:
            message = _("This type has “%s” too. If that is the same one, give both the same leading zeros.")
            plan.warn(row, "serial_number", message % alike)

    def _of_type(self, key: str) -> dict[str, list[Instrument]]:
        if key not in self._instruments:
            by_serial = self._instruments[key] = {}
            types = {type.pk: type for type in self.types[key] if type.pk}
            for each in Instrument.objects.filter(type__in=types).select_related("owner").order_by() if types else ():
                each.type = types[each.type_id]
                by_serial.setdefault(key_of(each.serial_number), []).append(each)
                self._without_zeros[key, key_without_zeros(each.serial_number)] = each.serial_number
        return self._instruments[key]


def type_key(row: Row) -> str:
    return _cached_key(row["maker"], row["model"])


def _of_type(type: InstrumentType) -> Spelling:
    return {"maker": type.maker, "model": type.model}


def _closest(
    row: Row, field: str, twins: Sequence[Record], spellings: Callable[[Record], list[Spelling]]
) -> Record | None:
    if len(twins) < 2:
        return next(iter(twins), None)
    scores = [sum(_exactness(row, spelling) for spelling in spellings(twin)) for twin in twins]
    if scores.count(max(scores)) > 1:
        message = _("This could be “%s”. Spell it exactly as one of these twins, or have a QA manager merge them.")
        raise ValidationError({field: message % _("” or “").join(sorted(map(str, twins)))})
    return twins[scores.index(max(scores))]


def _exactness(row: Row, spelling: Spelling) -> int:
    """3 for the very text, 2 for one that differs only in its outer spaces, 1 in its unseen characters, or 0."""
    pairs = [(row.typed.get(name, row[name]), text) for name, text in spelling.items()]
    return sum(all(clean(typed) == clean(text) for typed, text in pairs) for clean in (str, str.strip, tidy))
