"""What an import would do, worked out without changing anything; and doing it."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models
from django.utils.translation import gettext as _

from accounts.models import User
from audit.models import Event
from audit.services import Record, new_event
from instruments.due import work_out_dates
from instruments.models import Instrument
from jobs.services import Progress
from moving_in import bulk
from moving_in.columns import key
from moving_in.rows import Row

Item = TypeVar("Item")
_REPORTED_EVERY = 500


@dataclass(frozen=True)
class Note:
    row: int | None
    field: str
    detail: str


@dataclass(frozen=True)
class Change:
    row: int
    record: models.Model
    changes: dict[str, list[Any]]
    is_new: bool
    part_of: models.Model | None = None


@dataclass(frozen=True)
class Step:
    """Work that goes through the services, one record at a time. `adds` says what, for `Plan.digests`."""

    run: Callable[[], object]
    adds: object


class Plan:
    def __init__(self, actor: User, progress: Progress) -> None:
        self.actor, self.progress = actor, progress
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

    def add(self, row: Row, record: Record, part_of: models.Model | None = None) -> Record:
        check(record)
        self.changes.append(Change(row.number, record, {}, is_new=True, part_of=part_of))
        self.added[record._meta.model_name or ""] += 1
        return record

    def change(self, row: Row, record: models.Model, values: Mapping[str, Any]) -> None:
        changes = {name: [getattr(record, name), new] for name, new in values.items() if getattr(record, name) != new}
        if not changes:
            self.known_rows.add(row.number)
            return
        for name, (_old, new) in changes.items():
            setattr(record, name, new)
        check(record)
        self.changes.append(Change(row.number, record, changes, is_new=False))

    @property
    def unchanged(self) -> int:
        """How many rows bring nothing new."""
        return len(self.known_rows - {change.row for change in self.changes})

    def digests(self) -> dict[str, str]:
        """Of all that it adds and of all that it changes, since a report lists only the first of each."""
        added: list[object] = [step.adds for step in self.steps]
        changed: list[object] = []
        for change in self.changes:
            (added if change.is_new else changed).append([change.row, change.record, _pairs(change)])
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
            changes={name: [_named(old), _named(new)] for name, (old, new) in _pairs(change).items()},
            reason=reason,
        )


class Known(Generic[Record]):
    """Stored records by a name, whatever its case and spacing, unless those are all that tells two of them apart."""

    def __init__(self, records: Iterable[Record], attribute: str) -> None:
        self.alike: dict[str, dict[str, Record]] = defaultdict(dict)
        for record in records:
            self.alike[key(getattr(record, attribute))][getattr(record, attribute)] = record

    def find(self, row: Row, field: str) -> Record | None:
        alike = self.alike.get(key(row[field]), {})
        if len(alike) > 1 and row[field] not in alike:
            message = _("This could be “%s”. Spell it exactly as one of them.")
            raise ValidationError({field: message % _("” or “").join(sorted(alike))})
        return alike.get(row[field]) or next(iter(alike.values()), None)


class Repeats:
    """Finds the rows that name one record twice."""

    def __init__(self) -> None:
        self.first: dict[object, tuple[int, object]] = {}

    def seen(self, plan: Plan, row: Row, identity: object, values: object, field: str) -> bool:
        number, earlier = self.first.setdefault(identity, (row.number, values))
        if earlier != values:
            raise ValidationError({field: _("Row %d has this one too, with other values. Keep one.") % number})
        if number != row.number:
            plan.warnings.append(Note(row.number, field, _("This repeats row %d, and is left out.") % number))
        return number != row.number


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
    for field in record._meta.concrete_fields:
        if isinstance(field, models.ForeignKey) and field.is_cached(record):
            setattr(record, field.name, getattr(record, field.name))


def _pairs(change: Change) -> dict[str, list[Any]]:
    if not change.is_new:
        return change.changes
    names = [field.name for field in change.record._meta.concrete_fields if field.editable and not field.primary_key]
    return {name: [None, value] for name in names if (value := getattr(change.record, name)) not in (None, "")}


def _identity(value: object) -> str:
    return str(_named(value))


def _named(value: object) -> object:
    return f"{value} (#{value.pk})" if isinstance(value, models.Model) else value
