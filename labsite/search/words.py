"""The records that have every word in one of some fields, in a form that a database can answer from its indexes."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import Any

from django.db import connection, models
from django.db.models import Q, QuerySet

from audit.services import Record

MOST_CHARACTERS = 200
MOST_WORDS = 8
_MOST_IDS = 1000
_SHORTEST_INDEXED = 3


def words_of(text: str) -> list[str]:
    return text.replace("\0", "")[:MOST_CHARACTERS].split()[:MOST_WORDS]


def containing(records: QuerySet[Record], text: str, paths: Sequence[str]) -> QuerySet[Record]:
    for word in words_of(text) if paths else ():
        records = records.filter(_anywhere(records.model, word, paths))
    return records


def like(field: str, lookup: str, text: str) -> Q:
    """A lookup that ignores case, such as "icontains"."""
    spellings = {text}
    if connection.vendor == "sqlite" and not text.isascii():
        # SQLite knows the case of ASCII letters only.
        spellings |= {text.lower(), text.upper(), text.title()}
    elif connection.vendor == "postgresql" and lookup == "icontains" and len(text) < _SHORTEST_INDEXED:
        # No trigram is this short, so every row is read. Changing each row's case would take most of the time.
        lookup = "contains"
        spellings |= {"".join(letters) for letters in product(*((each.lower(), each.upper()) for each in text))}
    return Q(*((f"{field}__{lookup}", spelling) for spelling in sorted(spellings)), _connector=Q.OR)


def _anywhere(model: type[models.Model], word: str, paths: Sequence[str]) -> Q:
    """An OR across joined tables reads every row. So each related table is asked first, and its ids stand in.

    Where it has very many, the join is the quicker way after all, since a page is then soon full.
    """
    condition, related = Q(pk__in=[]), defaultdict(list)
    for path in paths:
        first, _separator, rest = path.partition("__")
        if rest:
            related[first].append(rest)
        else:
            condition |= like(first, "icontains", word)
    for name, further in related.items():
        other: Any = model._meta.get_field(name).related_model
        there = _anywhere(other, word, further)
        ids = list(other._base_manager.filter(there).order_by().values_list("pk", flat=True)[: _MOST_IDS + 1])
        condition |= Q(**{f"{name}__in": ids}) if len(ids) <= _MOST_IDS else _through(name, there)
    return condition


def _through(relation: str, condition: Q) -> Q:
    parts: list[Any] = condition.children
    moved = (_through(relation, part) if isinstance(part, Q) else (f"{relation}__{part[0]}", part[1]) for part in parts)
    return Q(*moved, _connector=condition.connector)
