"""Searching, filtering, sorting, paging and exporting a list. `list.html` shows the result.

    CUSTOMERS = Listing("customers", searched=("name",), sorts={"name": ("name",)}, exported={_("Name"): "name"})
    return show_list(request, CUSTOMERS, customers(request.user), "accounts/customers.html", {"title": …})

A page costs the same few queries however long the list is, and nothing is counted to its end.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic

from django.db.models import CharField, F, OrderBy, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render

from audit.keys import Key, field_at
from audit.services import Record
from labsite.pages.exports import FORMATS, Columns, export
from labsite.pages.guards import Request
from labsite.pages.list_filters import Filter
from labsite.search.words import containing

PAGE_SIZE = 50
COUNTED_AHEAD = 200
LAST_PAGE = 10_000
EXPORTED_AT_A_TIME = 1000


@dataclass(frozen=True)
class Listing:
    """`sorts` maps a name in `?sort=` to its fields, and `order` is the name that holds without one."""

    name: str
    searched: Sequence[str] = ()
    filters: Sequence[Filter] = ()
    sorts: Mapping[str, Sequence[str]] = field(default_factory=dict)
    order: str = ""
    exported: Columns = field(default_factory=dict)
    # What a record becomes in an export and in the template's `rows`: several rows, or one with more in it.
    rows_of: Callable[[Any], Iterable[object]] = lambda record: (record,)

    def export(self, form: str, *parts: QuerySet[Any]) -> HttpResponseBase:
        records = (record for part in parts for record in part.iterator(EXPORTED_AT_A_TIME))
        return export(self.name, form, self.exported, (row for record in records for row in self.rows_of(record)))


@dataclass(frozen=True)
class Page(Generic[Record]):
    """`counted` is the length of the list, or as far as it was counted if it `goes_on`."""

    records: list[Record]
    number: int
    counted: int
    goes_on: bool

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __len__(self) -> int:
        return len(self.records)

    @property
    def start_index(self) -> int:
        return (self.number - 1) * PAGE_SIZE + 1

    @property
    def end_index(self) -> int:
        return self.start_index + len(self) - 1

    @property
    def has_next(self) -> bool:
        return self.end_index < self.counted


def show_list(
    request: Request, listing: Listing, records: QuerySet[Any], template: str, context: Mapping[str, Any]
) -> HttpResponseBase:
    """The page, or with `?export=` all that passes the filters. `records` are scoped to the user already."""
    whole = records
    records, controls = filtered(request, listing, whole)
    sort = request.GET.get("sort", "")
    sort = sort if sort.removeprefix("-") in listing.sorts else listing.order
    parts = _sorted(records, listing.sorts[sort.removeprefix("-")], sort.startswith("-")) if sort else [records]
    if listing.exported and request.GET.get("export") in FORMATS:
        return listing.export(request.GET["export"], *parts)
    narrowed = bool(request.GET.get("q", "").strip()) or any(control["chosen"] for control in controls)
    page = _page(request, parts, whole)
    rows = (row for record in page for row in listing.rows_of(record))
    shown = {"page": page, "rows": rows, "listing": listing, "sort": sort}
    return render(request, template, {**shown, "controls": controls, "narrowed": narrowed, **context})


def filtered(
    request: Request, listing: Listing, records: QuerySet[Record]
) -> tuple[QuerySet[Record], list[dict[str, Any]]]:
    """The records that pass the filters and the search, and the filters' controls."""
    controls = []
    for each in listing.filters:
        records, control = each.apply(request, records)
        controls += [control] if control else []
    return containing(records, request.GET.get("q", ""), listing.searched), controls


def page_of(request: HttpRequest, records: QuerySet[Record], *searched: str) -> Page[Record]:
    """The page that `?page=` names, or the first."""
    return _page(request, [containing(records, request.GET.get("q", ""), searched)], records)


def _sorted(records: QuerySet[Record], fields: Sequence[str], descending: bool) -> list[QuerySet[Record]]:
    """In parts that follow each other.

    No index gives the order of a name that some records lack, such as an owner's. So those are a part of their own.
    """

    def order(name: str) -> OrderBy:
        column = field_at(records.model, name)
        is_a_name = isinstance(column, CharField) and not column.choices
        return OrderBy(Key(name) if is_a_name else F(name), descending=descending)

    ordered = records.order_by(*map(order, (*fields, "pk")))
    relation, _separator, beyond = (fields[0] if fields else "").partition("__")
    if not beyond or not records.model._meta.get_field(relation).null:
        return [ordered]
    rest = (name for name in (*fields, "pk") if not name.startswith(f"{relation}__"))
    without = records.filter(**{relation: None}).order_by(*map(order, rest))
    parts = [ordered.filter(**{f"{fields[0]}__isnull": False}), without]
    return parts[::-1] if descending else parts


def _page(request: HttpRequest, parts: Sequence[QuerySet[Record]], whole: QuerySet[Record]) -> Page[Record]:
    """Only ids are sorted and counted, since rows are wide. Those that are shown are then taken from the `whole`."""
    asked = request.GET.get("page", "")[:9]
    number = min(max(int(asked), 1), LAST_PAGE) if asked.isascii() and asked.isdigit() else 1
    start = (number - 1) * PAGE_SIZE
    ids = _ids(parts, start)
    if not ids and start:
        number, start, ids = 1, 0, _ids(parts, 0)
    found = {record.pk: record for record in whole.filter(pk__in=ids[:PAGE_SIZE]).order_by()}
    shown = [found[pk] for pk in ids[:PAGE_SIZE] if pk in found]
    return Page(shown, number, start + len(ids[:COUNTED_AHEAD]), goes_on=len(ids) > COUNTED_AHEAD)


def _ids(parts: Sequence[QuerySet[Any]], start: int) -> list[int]:
    ids: list[int] = []
    for part in parts:
        if wanted := COUNTED_AHEAD + 1 - len(ids):
            found = list(part.values_list("pk", flat=True)[start : start + wanted])
            ids += found
            start = start - part.count() if start and not found and part is not parts[-1] else 0
    return ids
