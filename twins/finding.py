"""The twins that a lab has: from release 0.1.0, or from REST clients, which may still make them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from accounts.access import STAFF, require
from accounts.models import Customer, User
from accounts.selectors import users
from accounts.twins import Named
from instruments.models import Instrument, InstrumentType, Standard
from sheets.sameness import key_of

MOST_OF_A_KIND = 200


@dataclass(frozen=True)
class Twins:
    """The first sets of twins of one kind, each oldest first, and the `count` of all its sets."""

    model: type[Named]
    sets: list[list[Named]]
    count: int


def all_twins(actor: User) -> Iterator[Twins]:
    """In the order in which they can be merged: instruments need the same owner and type first."""
    require(actor, STAFF)
    yield _load(Customer.objects.all(), _sets(_keys(Customer.objects.all(), "name")))
    types = dict(_keys(InstrumentType.objects.all(), "maker", "model"))
    yield _load(InstrumentType.objects.all(), _sets(types.items()))
    rows = Instrument.objects.order_by().values_list("pk", "type", "serial_number").iterator()
    instruments = _sets((pk, (types.get(type, type), key_of(serial_number))) for pk, type, serial_number in rows)
    standard_of = dict(Standard.objects.values_list("instrument", "pk"))
    others = [ids for ids in instruments if not all(pk in standard_of for pk in ids)]
    yield _load(Instrument.objects.select_related("type", "owner"), others)
    standards = [[standard_of[pk] for pk in ids if pk in standard_of] for ids in instruments]
    yield _load(Standard.objects.select_related("instrument__type"), [sorted(ids) for ids in standards if len(ids) > 1])
    yield _load(users(actor), _sets(_keys(users(actor), "username")))


def _keys(records: QuerySet[Any], *fields: str) -> Iterator[tuple[int, str]]:
    return ((pk, key_of(*parts)) for pk, *parts in records.order_by().values_list("pk", *fields))


def _sets(keys: Iterable[tuple[int, Hashable]]) -> list[list[int]]:
    by_key = defaultdict(list)
    for pk, key in keys:
        by_key[key].append(pk)
    return sorted(sorted(ids) for ids in by_key.values() if len(ids) > 1)


def _load(records: QuerySet[Any], sets: list[list[int]]) -> Twins:
    shown = sets[:MOST_OF_A_KIND]
    found = records.in_bulk([pk for ids in shown for pk in ids])
    return Twins(records.model, [[found[pk] for pk in ids if pk in found] for ids in shown], len(sets))
