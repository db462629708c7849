"""What an import would do, worked out without changing anything; and doing it."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models
from django.utils.translation import gettext as _

from accounts.models import User
from audit.models import Event
from audit.services import Record, new_event
from instruments.due import work_out_dates
from instruments.intervals import Interval
from instruments.models import Instrument
from jobs.services import Progress
from moving_in import bulk
from moving_in.rows import Row, tidy, tidy_lines

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Item = TypeVar("Item")
Pairs = Mapping[str, list[Any]]
_REPORTED_EVERY = 500


@dataclass(frozen=True)
class Note:
    row: int | None
    field: str
    detail: str


@dataclass(frozen=True)
class Change:
    """`changes` has the old and new value of each field that is written, and `results` of what follows from them."""

    row: int
    record: models.Model
    changes: dict[str, list[Any]]
    is_new: bool
    part_of: models.Model | None = None
    results: Pairs = field(default_factory=dict)

    @cached_property
    def pairs(self) -> dict[str, list[Any]]:
        """All that it stores. The dry run and the trail both list this."""
        if not self.is_new:
            return {**self.changes, **self.results}
        names = [each.name for each in self.record._meta.concrete_fields if each.editable and not each.primary_key]
        values = {name: getattr(self.record, name, None) for name in names}
        stated = {name: [None, value] for name, value in values.items() if value not in (None, "", [], {})}
        return {**stated, **self.results}


@dataclass(frozen=True)
class Step:
    """Work that goes through the services. `adds` says what for `Plan.digests`, and `listed` for the report."""

    run: Callable[[], object]
    adds: object
    listed: Sequence[Change]


class Plan:
    def __init__(self, actor: User, progress: Progress, options: Mapping[str, str]) -> None:
        self.actor, self.progress, self.options = actor, progress, options
        self.errors: list[Note] = []
        self.warnings: list[Note] = []
        self.changes: list[Change] = []
        self.steps: list[Step] = []
        self.added: Counter[str] = Counter()
        # The numbers of the rows that state something which is stored already.
        self.known_rows: set[int] = set()
        self._statements: list[bulk.Statement] = []

    def each(self, items: Sequence[Item]) -> Iterator[Item]:
        for index, item in enumerate(items):
            if index % _REPORTED_EVERY == 0:
                self.progress(100 * index // len(items))
            yield item

    @contextmanager
    def checking(self, row: Row, renamed: Mapping[str, str] | None = None) -> Iterator[None]:
        """A refusal inside becomes errors of the row, and the next row is checked."""
        faults = dict(row.faults)
        try:
            yield
        except ValidationError as error:
            found = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
            for name, messages in found.items():
                faults.setdefault(
                    "" if name == NON_FIELD_ERRORS else (renamed or {}).get(name, name), " ".join(messages)
                )
        self.errors += [Note(row.number, name, detail) for name, detail in faults.items()]

    def warn(self, row: Row | None, field: str, detail: "StrOrPromise") -> None:
        """Without a row, it is about the whole column."""
        self.warnings.append(Note(row.number if row else None, field, str(detail)))

    def add(
        self, row: Row, record: Record, part_of: models.Model | None = None, results: Pairs | None = None
    ) -> Record:
        check(record)
        self.changes.append(Change(row.number, record, {}, is_new=True, part_of=part_of, results=results or {}))
        self.added[record._meta.model_name or ""] += 1
        return record

    def change(self, row: Row, record: models.Model, values: Mapping[str, Any], results: Pairs | None = None) -> None:
        changes = {name: [old, new] for name, new in values.items() if not is_stored(new, old := getattr(record, name))}
        if not changes:
            self.known_rows.add(row.number)
            return
        for name, (_old, new) in changes.items():
            setattr(record, name, new)
        check(record)
        self.changes.append(Change(row.number, record, changes, is_new=False, results=results or {}))

    @property
    def unchanged(self) -> int:
        """How many rows bring nothing new."""
        return len(self.known_rows - {change.row for change in self.changes})

    def digests(self) -> dict[str, str]:
        """Of all that it adds and of all that it changes, since a report lists only the first of each."""
        added: list[object] = [step.adds for step in self.steps]
        changed: list[object] = []
        for change in self.changes:
            (added if change.is_new else changed).append([change.row, change.record, change.pairs])
        texts = {"added": json.dumps(added, default=_identity), "changed": json.dumps(changed, default=_identity)}
        return {name: hashlib.sha256(text.encode()).hexdigest() for name, text in texts.items()}

    def prepare(self, reason: str) -> None:
        """All of `carry_out` that can be done before its transaction: the ids, the events and the SQL."""
        alike: dict[tuple[type[models.Model], tuple[str, ...]], list[models.Model]] = defaultdict(list)
        for change in self.changes:
            alike[type(change.record), tuple(change.changes)].append(change.record)
        for (model, changed), records in alike.items():
            if not changed:
                for record, id in zip(records, bulk.reserve_ids(model, len(records)), strict=True):
                    record.pk = id
        for change in self.changes:
            _follow_links(change.record)
        # Foreign keys are checked at the commit, so any order will do.
        self._statements = [
            each for (_model, changed), records in alike.items() for each in bulk.statements(records, changed)
        ]
        if events := [self._event(change, reason) for change in self.changes]:
            self._statements += bulk.statements(events)

    def carry_out(self) -> None:
        """In the caller's transaction. On SQLite nobody else can write meanwhile."""
        bulk.execute(self._statements)
        ids = [change.record.pk for change in self.changes if isinstance(change.record, Instrument)]
        for start in range(0, len(ids), bulk.BATCH):
            work_out_dates(Instrument.objects.filter(pk__in=ids[start : start + bulk.BATCH]))
        for step in self.steps:
            step.run()

    def _event(self, change: Change, reason: str) -> Event:
        return new_event(
            actor=self.actor,
            action="changed" if not change.is_new else "added" if change.part_of else "created",
            about=change.part_of or change.record,
            summary=str(change.record),
            changes={name: [_named(old), _named(new)] for name, (old, new) in change.pairs.items()},
            reason=reason,
        )


class Repeats:
    """Finds the rows that name one record twice."""

    def __init__(self) -> None:
        self.first: dict[object, tuple[int, object]] = {}

    def seen(self, plan: Plan, row: Row, identity: object, values: object, field: str) -> bool:
        number, earlier = self.first.setdefault(identity, (row.number, values))
        if earlier != values:
            raise ValidationError({field: _("Row %d has this one too, with other values. Keep one.") % number})
        if number != row.number:
            plan.warn(row, field, _("This repeats row %d, and is left out.") % number)
        return number != row.number


def is_stored(value: object, stored: object) -> bool:
    """Whether a cell says what is stored. Cells are tidied as they are read, and stored text may be untidy."""
    return value == stored or (isinstance(stored, str) and value in (tidy(stored), tidy_lines(stored)))


def require_cells(row: Row, *names: str) -> None:
    if missing := [name for name in names if not row[name]]:
        raise ValidationError(dict.fromkeys(missing, _("Fill this in.")))


def check(record: models.Model) -> None:
    """The record's own rules. Links and doubles are the importer's to check, since it knows the other rows."""
    record.clean_fields(exclude=_links(type(record)))
    record.clean()


def _links(model: type[models.Model]) -> list[str]:
    return [field.name for field in model._meta.concrete_fields if field.is_relation]


def _follow_links(record: models.Model) -> None:
    """A link that was set before its target had an id does not hold that id yet."""
    for link in record._meta.concrete_fields:
        if isinstance(link, models.ForeignKey) and link.is_cached(record):
            setattr(record, link.name, getattr(record, link.name))


def _identity(value: object) -> str:
    return str(_named(value))


def _named(value: object) -> object:
    if isinstance(value, Interval):
        return str(value)
    return f"{value} (#{value.pk})" if isinstance(value, models.Model) else value
