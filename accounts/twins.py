"""Records with the same name (`sheets.sameness`), and what is left of one that was merged into another."""

from collections.abc import Mapping
from copy import copy
from typing import Any, ClassVar, Self, TypeVar, cast

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q, QuerySet

Record = TypeVar("Record", bound=models.Model)


class Named(models.Model):
    """A record that people know by its name, so that another with the same name is its twin."""

    # The fields that make up its name. A form shows `TWIN_MESSAGE` at the last.
    NAME_FIELDS: ClassVar[tuple[str, ...]]
    TWIN_MESSAGE: ClassVar[object]

    class Meta:
        abstract = True

    def namesakes(self) -> QuerySet[Self]:
        """All that have its name, itself too once it is stored."""
        raise NotImplementedError

    def twins(self) -> QuerySet[Self]:
        return self.namesakes().exclude(pk=self.pk).order_by("pk")

    def lookalikes(self) -> list[Self]:
        """Those that are no twins, but would be without the leading zeros of their serial numbers."""
        return []


class TwinRefused(ValidationError):
    def __init__(self, twin: Named, message: object = None, *, field: str = "") -> None:
        super().__init__({field or twin.NAME_FIELDS[-1]: str(message or twin.TWIN_MESSAGE)})
        self.twin = twin


def is_spelt_alike(one: Named, other: Named) -> bool:
    return all(getattr(one, name) == getattr(other, name) for name in one.NAME_FIELDS)


def check_name(record: Named, values: Mapping[str, object], *, refuse_twins: bool) -> None:
    """Before `values` are saved on it. No two records are ever spelt alike, and a twin may always keep its name."""
    changed = copy(record)
    for name in values.keys() & set(record.NAME_FIELDS):
        setattr(changed, name, values[name])
    if not all(getattr(changed, name, None) for name in record.NAME_FIELDS):
        return
    twins = list(changed.twins())
    for twin in twins:
        if is_spelt_alike(twin, changed):
            raise TwinRefused(twin)
    if refuse_twins and twins and not changed.namesakes().filter(pk=record.pk).exists():
        raise TwinRefused(twins[0])


class _Unmerged(models.Manager[Any]):
    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().filter(merged_into=None)


class Mergeable(Named):
    """A merged record leaves `objects` but keeps its row, since certificates and approved sessions name it for ever."""

    # Always a record that is not merged itself. Only the rows that have one are indexed: see `merged_index`.
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, editable=False, db_index=False, related_name="merged_records"
    )

    merged_into_id: int | None

    objects: ClassVar[models.Manager[Self]] = _Unmerged()

    class Meta:
        abstract = True

    @property
    def present(self) -> Self:
        """Itself, or the record that it was merged into."""
        return cast(Self, self.merged_into or self)

    @property
    def present_id(self) -> int:
        return int(self.merged_into_id or self.pk)


def merged_index(model_name: str) -> models.Index:
    """With its many empty values, an index on the column would tempt SQLite to read every list through it."""
    return models.Index(fields=["merged_into"], condition=Q(merged_into__isnull=False), name=f"merged_{model_name}")


def _rows(model: type[models.Model]) -> QuerySet[Any]:
    """The merged ones too."""
    return model._base_manager.all()


def with_merged(model: type[Mergeable], pk: Any) -> QuerySet[Any, int]:
    """The ids under which frozen rows may name a record: its own, and those of all that were merged into it."""
    return _rows(model).filter(Q(pk=pk) | Q(merged_into=pk)).order_by().values_list("pk", flat=True)


def present_id(model: type[models.Model], pk: int) -> int:
    """The id itself, unless its record was merged into another."""
    if not issubclass(model, Mergeable):
        return pk
    return _rows(model).filter(pk=pk).values_list("merged_into", flat=True).first() or pk


def by_any_id(records: QuerySet[Record], pk: int) -> Record | None:
    """The one among them that has this id, or into which the record with this id was merged."""
    return records.filter(pk=pk).first() or records.filter(pk=present_id(records.model, pk)).first()


def of_record(path: str, model: type[models.Model], pk: int) -> Q:
    """The rows whose `path` leads to the record with this id, or to one that is merged with it."""
    if not issubclass(model, Mergeable):
        return Q(**{path: pk})
    # As a list, so that the database knows how many rows to expect.
    return Q(**{f"{path}__in": list(with_merged(model, present_id(model, pk)))})
