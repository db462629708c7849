"""Lists: pages that follow the ids, so that none is missed or repeated while records are added; and filters."""

from datetime import UTC, datetime
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q, QuerySet
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from rest_framework import serializers
from rest_framework.filters import SearchFilter
from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from accounts.twins import of_record
from audit.keys import field_at, same
from labsite.api.problems import Problem
from labsite.pages.exports import FORMATS
from labsite.pages.listing import Listing
from labsite.search.words import containing

LARGEST_ID = 2**63 - 1
MAX_PARAMETER_LENGTH = 200
DEFAULT_LIMIT = 100
MAX_LIMIT = 500


class _Window(serializers.Serializer[Any]):
    limit = serializers.IntegerField(min_value=1, max_value=MAX_LIMIT, default=DEFAULT_LIMIT)
    after = serializers.IntegerField(min_value=0, max_value=LARGEST_ID, required=False)
    order = serializers.ChoiceField(["oldest", "newest"], default="oldest")


def _window(request: Request, records: QuerySet[Any]) -> tuple[QuerySet[Any], int]:
    """The records from `after` on, in their `order`; and the `limit`."""
    window = _Window(data=request.query_params)
    window.is_valid(raise_exception=True)
    after, newest_first = window.validated_data.get("after"), window.validated_data["order"] == "newest"
    if after is not None:
        records = records.filter(pk__lt=after) if newest_first else records.filter(pk__gt=after)
    return records.order_by("-pk" if newest_first else "pk"), window.validated_data["limit"]


def exported(request: Request, listing: Listing, records: QuerySet[Any]) -> HttpResponseBase:
    """`?export=`: the file that the list's page gives."""
    if (form := request.query_params["export"]) not in FORMATS:
        raise Problem(422, _("Choose from: %s.") % ", ".join(FORMATS), "export")
    if "limit" in request.query_params:
        raise Problem(422, _("An export has all that passes the filters. Leave this out."), "limit")
    return listing.export(form, _window(request, records)[0])


class Pages(BasePagination):
    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        ordered, limit = _window(request, queryset)
        # The ids first: an index can give them, and the database then joins and reads only the rows that are sent.
        ids = list(ordered.values_list("pk", flat=True)[: limit + 1])
        more = len(ids) > limit
        self.next = replace_query_param(request.build_absolute_uri(), "after", ids[-2]) if more else None
        whole = view.get_queryset() if getattr(view, "action", "") == "list" else queryset
        return list(whole.filter(pk__in=ids[:limit]).order_by(*ordered.query.order_by))

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.next})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        next_page = {"type": ["string", "null"], "format": "uri", "description": "The next page; null on the last."}
        return {"type": "object", "required": ["results", "next"], "properties": {"results": schema, "next": next_page}}

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        described = {
            "limit": ("Records a page.", {"type": "integer", "minimum": 1, "maximum": MAX_LIMIT}),
            "after": ("Start after the record with this id.", {"type": "integer", "minimum": 0}),
            "order": ("Which come first.", {"type": "string", "enum": ["oldest", "newest"], "default": "oldest"}),
        }
        if getattr(view, "listing", None):
            described["export"] = ("All of them as a file, with no pages.", {"type": "string", "enum": list(FORMATS)})
        return [
            {"name": name, "in": "query", "required": False, "description": description, "schema": schema}
            for name, (description, schema) in described.items()
        ]


class Search(SearchFilter):
    """As the pages search."""

    def filter_queryset(self, request: Request, queryset: Any, view: Any) -> Any:
        return containing(queryset, request.query_params.get("search", ""), getattr(view, "search_fields", ()))


class IdFilter(filters.NumberFilter):  # type: ignore[misc]
    """Takes any id, so that it tells no one which records exist. Ids of records that were merged are one."""

    field_class = forms.IntegerField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, min_value=0, max_value=LARGEST_ID, **kwargs)

    def filter(self, records: QuerySet[Any], value: int | None) -> QuerySet[Any]:
        related = getattr(field_at(records.model, self.field_name), "related_model", None)
        if value is None or related is None or self.lookup_expr != "exact":
            return super().filter(records, value)  # type: ignore[no-any-return]
        return records.filter(of_record(self.field_name, related, value))


class MomentFilter(filters.IsoDateTimeFilter):  # type: ignore[misc]
    """Keeps away from the ends of the calendar, where a time zone's offset would overflow."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        first, last = datetime(1900, 1, 1, tzinfo=UTC), datetime(9999, 1, 1, tzinfo=UTC)
        super().__init__(*args, validators=[MinValueValidator(first), MaxValueValidator(last)], **kwargs)


class _TrueOrFalse(forms.TypedChoiceField):
    def __init__(self, **kwargs: Any) -> None:
        kwargs["widget"] = forms.Select
        choices = [("true", "true"), ("false", "false")]
        super().__init__(choices=choices, coerce=lambda text: text == "true", empty_value=None, **kwargs)


class FlagFilter(filters.BooleanFilter):  # type: ignore[misc]
    """Refuses a value that is neither true nor false, which django-filter would ignore."""

    field_class = _TrueOrFalse


class Filters(filters.FilterSet):  # type: ignore[misc]
    @classmethod
    def filter_for_lookup(cls, field: Any, lookup_type: str) -> Any:
        if isinstance(field, models.ForeignKey | models.IntegerField):
            return IdFilter, {}
        if isinstance(field, models.BooleanField):
            return FlagFilter, {}
        return super().filter_for_lookup(field, lookup_type)


class NameFilters(Filters):
    """Where nothing is spelt exactly as asked, a name finds the records with the same name."""

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        asked = self.form.cleaned_data
        names = {name: text for name, text in asked.items() if text and type(self.filters[name]) is filters.CharFilter}
        for name in asked.keys() - names.keys():
            queryset = self.filters[name].filter(queryset, asked[name])
        exact = queryset.filter(**names)
        if not names or exact.exists():
            return exact
        return queryset.filter(Q(*(same(text, name) for name, text in names.items())))


def check_query(request: Request, filter_names: list[str], *, paged: bool = True) -> None:
    """A misspelt or empty filter would list everything, and a script would take the first record for the right one."""
    known = [*filter_names, *(_Window().fields if paged else ())]
    for name, values in request.query_params.lists():
        if name not in known:
            raise Problem(422, _("There is no such filter. Use: %s.") % ", ".join(known), name[:80])
        if len(values) > 1 or not (values[0].strip() or name == "search"):
            raise Problem(422, _("Give this once, with a value."), name)
        if len(values[0]) > MAX_PARAMETER_LENGTH or "\x00" in values[0]:
            raise Problem(422, _("Use at most %d characters, and no NUL.") % MAX_PARAMETER_LENGTH, name)
