"""The records that have every word in one of some fields, in a form that a database can answer from its indexes."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db import connection, models
from django.db.models import Q, QuerySet

from audit.services import Record

MOST_CHARACTERS = 200
MOST_WORDS = 8
_MOST_IDS = 500


def words_of(text: str) -> list[str]:
    return text.replace("\0", "")[:MOST_CHARACTERS].split()[:MOST_WORDS]


def containing(records: QuerySet[Record], text: str, paths: Sequence[str]) -> QuerySet[Record]:
    for word in words_of(text) if paths else ():
        records = records.filter(_anywhere(records.model, word, paths))
    return records


def like(field: str, lookup: str, text: str) -> Q:
    """SQLite knows the case of ASCII letters only, so there the usual ways to write any other are tried."""
    blind = connection.vendor == "sqlite" and not text.isascii()
    spellings = dict.fromkeys([text, text.lower(), text.upper(), text.title()] if blind else [text])
    return Q(*((f"{field}__{lookup}", spelling) for spelling in spellings), _connector=Q.OR)


def _anywhere(model: type[models.Model], word: str, paths: Sequence[str]) -> Q:
    """An OR across joined tables reads every row. So each related table is asked first, and its ids stand in."""
    condition, related = Q(pk__in=[]), defaultdict(list)
    for path in paths:
        first, _separator, rest = path.partition("__")
        if rest:
            related[first].append(rest)
        else:
            condition |= like(first, "icontains", word)
    for name, further in related.items():
        other: Any = model._meta.get_field(name).related_model
        matching = other._base_manager.filter(_anywhere(other, word, further)).order_by().values_list("pk", flat=True)
        ids = list(matching[: _MOST_IDS + 1])
        condition |= Q(**{f"{name}__in": ids if len(ids) <= _MOST_IDS else matching})
    return condition
