"""One search over all that a user may see. Numbers outrank names: a whole one, then its start, then any part."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING, Any

from django.db.models import Q, QuerySet
from django.db.models.lookups import Exact, StartsWith
from django.utils.translation import gettext_lazy as _

from accounts.access import for_staff
from accounts.models import User
from accounts.selectors import customers
from audit.keys import Key
from calibration.selectors.sessions import sessions
from certificates.selectors import certificates
from instruments.models import Instrument
from instruments.selectors import instruments, standards
from labsite.search.words import containing, words_of
from sheets.sameness import key_of

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

MOST_OF_A_KIND = 5
INSTRUMENT_FIELDS = ("serial_number", "asset_tag", "type__maker", "type__model", "type__description", "owner__name")
STANDARD_FIELDS = (
    "name",
    *(f"instrument__{field}" for field in ("serial_number", "asset_tag", "type__maker", "type__model")),
    "certificates__number",
)


class Match(IntEnum):
    WHOLE = 0
    START = 1
    PART = 2
    NAME = 3


@dataclass(frozen=True)
class Hit:
    """`kind` is also the name of the record's page."""

    kind: str
    label: "StrOrPromise"
    id: int
    title: str
    detail: str
    match: Match


@dataclass(frozen=True)
class Kind:
    name: str
    label: "StrOrPromise"
    records: Callable[[User], QuerySet[Any]]
    numbers: Sequence[str]
    names: Sequence[str]
    shown: Callable[[Any], tuple[object, ...]]


KINDS = (
    Kind(
        "instrument",
        _("Instrument"),
        instruments,
        ("serial_number", "asset_tag"),
        INSTRUMENT_FIELDS,
        lambda each: (each.serial_number, each.type, each.type.description, each.asset_tag, each.owner),
    ),
    Kind(
        "certificate",
        _("Certificate"),
        certificates,
        ("number",),
        (),
        lambda each: (each.number, each.instrument, each.seen_status_display),
    ),
    Kind(
        "session",
        _("Session"),
        sessions,
        (),
        (),
        lambda each: (each.number, each.instrument, each.performed_on, each.get_state_display()),
    ),
    Kind(
        "standard",
        _("Standard"),
        lambda actor: standards(actor).prefetch_related(None),
        (),
        STANDARD_FIELDS,
        lambda each: (each.name, each.instrument),
    ),
    Kind(
        "customer",
        _("Customer"),
        lambda actor: for_staff(actor, customers(actor)),
        (),
        ("name", "email"),
        lambda each: (each.name, ", ".join(each.address.splitlines())),
    ),
)
_OF_AN_INSTRUMENT = ("certificate", "session", "standard")


def search(actor: User, text: str) -> list[Hit]:
    """The best few of each kind. What belongs to an instrument that was found by its number follows it."""
    text = " ".join(words_of(text))
    hits: list[Hit] = []
    for kind in KINDS if key_of(text) else ():
        numbered = [hit for hit in hits if hit.kind == "instrument" and hit.match < Match.NAME]
        best = [hit.id for hit in numbered if hit.match == numbered[0].match]
        found: dict[int, Match] = {}
        for match, records in _candidates(kind, kind.records(actor), text, best):
            # Unsorted, the database stops at the first few; sorted, it may have to find them all.
            for pk in records.values_list("pk", flat=True)[:MOST_OF_A_KIND]:
                found.setdefault(pk, match)
            if len(found) >= MOST_OF_A_KIND:
                break
        for record in kind.records(actor).filter(pk__in=list(found)[:MOST_OF_A_KIND]):
            title, *details = (str(part) for part in kind.shown(record) if part)
            hits.append(Hit(kind.name, kind.label, record.pk, title, " · ".join(details), found[record.pk]))
        # Of names, a customer's or a standard's own comes before the many instruments that mention it.
        hits.sort(key=lambda hit: (hit.match, hit.match == Match.NAME and hit.kind == "instrument"))
    return hits


def _candidates(
    kind: Kind, records: QuerySet[Any], text: str, instrument_ids: list[int]
) -> Iterator[tuple[Match, QuerySet[Any]]]:
    if kind.name == "session" and (number := re.fullmatch(r"[Ss]-?([0-9]{1,18})", text)):
        yield Match.WHOLE, records.filter(pk=int(number[1]))
    if kind.numbers:
        for match, lookup in {Match.WHOLE: Exact, Match.START: StartsWith}.items():
            either = Q(*(lookup(Key(field), key_of(text)) for field in kind.numbers), _connector=Q.OR)
            yield match, records.filter(either).order_by()
        yield Match.PART, containing(records, key_of(text), kind.numbers).order_by()
    if kind.name in _OF_AN_INSTRUMENT and instrument_ids:
        merged = Instrument._base_manager.filter(merged_into__in=instrument_ids).order_by().values_list("pk", flat=True)
        yield Match.NAME, records.filter(instrument_id__in=[*instrument_ids, *merged])
    if kind.names:
        yield Match.NAME, containing(records, text, kind.names).order_by()
