"""The records that have every word in one of some fields, in a form that a database can answer from its indexes.

An OR across joined tables reads every row. So each table is asked first, and the ids that it gives stand in. Where it
has very many, reading the list in its order is the quicker way after all, since a page is then soon full.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db import connection, models
from django.db.models import Q, QuerySet
from django.db.models.expressions import RawSQL

from audit.services import Record
from labsite.search.indexes import SEARCHED, has_word, has_word_by_index
from sheets.sameness import key_of

MOST_CHARACTERS = 200
MOST_WORDS = 8
_MOST_IDS = 3000
# A word is common if this many of the oldest rows, and of the newest, have it.
_COMMON, _SAMPLED = 20, 200


def words_of(text: str) -> list[str]:
    return text.replace("\0", "")[:MOST_CHARACTERS].split()[:MOST_WORDS]


def containing(records: QuerySet[Record], text: str, paths: Sequence[str]) -> QuerySet[Record]:
    keys = [key for word in words_of(text) if (key := key_of(word))] if paths else []
    # What parts the words of a title, as in "Fluke 87V, 0417", is in none of its fields.
    for word in [bare for key in keys if (bare := key.strip(",;·"))] or keys:
        records = records.filter(_Word(records.model, word, paths).condition(records.model))
    return records


class _Word:
    """A word's key, looked for in one table and in those that `paths` lead to from there."""

    def __init__(self, model: type[models.Model], word: str, paths: Sequence[str]) -> None:
        self.model, self.word = model, word
        self.columns = [path for path in paths if "__" not in path]
        further = defaultdict(list)
        for first, _separator, rest in (path.partition("__") for path in paths if "__" in path):
            further[first].append(rest)
        # By the field that they are looked for in.
        self.ids: dict[str, list[int]] = {}
        self.joined: dict[str, _Word] = {}
        # By a relation to many parts, the ids of the records that have such a part. A join would repeat those.
        self.wholes: list[QuerySet[Any]] = []
        for name, rest_of_paths in further.items():
            relation: Any = model._meta.get_field(name)
            other = relation.related_model
            there = _Word(other, word, rest_of_paths)
            if relation.one_to_many:
                self.wholes.append(other._base_manager.filter(there.condition(other)).values(relation.field.name))
                continue
            ids = None if there.is_common else there.few(there.condition(other))
            if ids is None:
                self.joined[name] = there
            else:
                self.ids[name] = ids
        self.is_common: bool = bool(self.joined)
        self._ask_index()

    def condition(self, listed: type[models.Model], prefix: str = "") -> Q:
        """For a list of this table or, with a `prefix`, of one that points to it."""
        parts = [Q(pk__in=[]), *(there.condition(listed, f"{prefix}{name}__") for name, there in self.joined.items())]
        parts += [Q(**{f"{prefix}pk__in": ids}) for ids in self.wholes]
        # Written out, because preparing a thousand parameters takes longer than the query.
        parts += [
            Q(**{f"{prefix}{name}__in": RawSQL(",".join(f"{pk:d}" for pk in ids), [])})
            for name, ids in self.ids.items()
            if ids
        ]
        if self.columns:
            parts.append(has_word(listed, [prefix + column for column in self.columns], self.word))
        return Q(*parts, _connector=Q.OR)

    def few(self, condition: Q) -> list[int] | None:
        """None if they are very many."""
        ids = list(self.model._base_manager.filter(condition).order_by().values_list("pk", flat=True)[: _MOST_IDS + 1])
        return ids if len(ids) <= _MOST_IDS else None

    def _ask_index(self) -> None:
        table, asked = self.model._meta.db_table, set(self.columns)
        if connection.vendor != "postgresql" or not asked or not asked <= set(SEARCHED.get(table, ())):
            return
        # In the index's order, or the planner knows nothing of them.
        self.columns = [column for column in SEARCHED[table] if column in asked]
        rows, plain = self.model._base_manager.all(), has_word(self.model, self.columns, self.word)
        # Not as a filter, for which the planner might take the index and find them all.
        samples = (rows.annotate(found=plain).order_by(end)[:_SAMPLED] for end in ("-pk", "pk"))
        indexed = has_word_by_index(self.model, self.word) & (plain if asked != set(SEARCHED[table]) else Q())
        common = all(sum(sample.values_list("found", flat=True)) >= _COMMON for sample in samples)
        if common or (ids := self.few(indexed)) is None:
            self.is_common = True
        else:
            self.ids["pk"], self.columns = ids, []
