"""What an import would do, worked out without changing anything; and doing it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models
from django.utils.translation import gettext as _

from accounts.models import User
from audit.services import Record, new_event, record_events
from instruments.due import work_out_dates
from instruments.models import Instrument
from jobs.services import Progress
from moving_in.rows import Row

Item = TypeVar("Item")
_BATCH = 500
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


class Plan:
    def __init__(self, actor: User, progress: Progress) -> None:
        self.actor, self.progress = actor, progress
        self.errors: list[Note] = []
        self.warnings: list[Note] = []
        self.changes: list[Change] = []
        # Work that goes through the services one record at a time, with what each step adds.
        self.steps: list[Callable[[], object]] = []
        self.added: Counter[str] = Counter()
        self.unchanged = 0
        self._for_the_trail: list[tuple[str, dict[str, list[Any]]]] = []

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
            self.unchanged += 1
            return
        for name, (_old, new) in changes.items():
            setattr(record, name, new)
        check(record)
        self.changes.append(Change(row.number, record, changes, is_new=False))

    def prepare(self) -> None:
        """All of `carry_out` that needs neither the database nor the new records' ids."""
        self._for_the_trail = [(str(change.record), _pairs(change)) for change in self.changes]

    def carry_out(self, reason: str) -> None:
        """In the caller's transaction, in bulk: on SQLite nobody else can write meanwhile."""
        by_model: dict[type[models.Model], list[Change]] = defaultdict(list)
        for change in self.changes:
            by_model[type(change.record)].append(change)
        # What others point to is stored first.
        for model in sorted(by_model, key=lambda model: len(_links(model))):
            _store(model, by_model[model])
        ids = [change.record.pk for change in by_model[Instrument]]
        for start in range(0, len(ids), _BATCH):
            work_out_dates(Instrument.objects.filter(pk__in=ids[start : start + _BATCH]))
        events = [
            new_event(
                actor=self.actor,
                action="changed" if not change.is_new else "added" if change.part_of else "created",
                about=change.part_of or change.record,
                summary=summary,
                changes={name: [_named(old), _named(new)] for name, (old, new) in pairs.items()},
                reason=reason,
            )
            for change, (summary, pairs) in zip(self.changes, self._for_the_trail, strict=True)
        ]
        record_events(events)
        for step in self.steps:
            step()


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


def _store(model: type[models.Model], changes: Iterable[Change]) -> None:
    new = [change.record for change in changes if change.is_new]
    model._base_manager.bulk_create(new, batch_size=_BATCH)
    by_fields: dict[tuple[str, ...], list[models.Model]] = defaultdict(list)
    for change in changes:
        if not change.is_new:
            by_fields[tuple(change.changes)].append(change.record)
    for names, records in by_fields.items():
        # Far quicker than bulk_update, which builds a CASE with a branch for each row.
        model._base_manager.bulk_create(
            records, batch_size=_BATCH, update_conflicts=True, update_fields=names, unique_fields=["id"]
        )


def _pairs(change: Change) -> dict[str, list[Any]]:
    if not change.is_new:
        return change.changes
    names = [field.name for field in change.record._meta.concrete_fields if field.editable and not field.primary_key]
    return {name: [None, value] for name in names if (value := getattr(change.record, name)) not in (None, "")}


def _named(value: object) -> object:
    return f"{value} (#{value.pk})" if isinstance(value, models.Model) else value
