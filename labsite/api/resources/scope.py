from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.models import ScopeLine
from calibration.selectors.procedures import scope_lines
from calibration.services import scope
from labsite.api.fields import Record, reason_field
from labsite.api.listing import Filters
from labsite.api.versions import if_match, seen_version
from labsite.api.views import EditableCollection, Versioned
from labsite.pages.scope import SCOPE


class ScopeLineSerializer(Record):
    quantity = serializers.CharField(read_only=True)
    reason = reason_field(write_only=True, required=False)

    class Meta:
        model = ScopeLine
        fields = [
            *("id", "name", "quantity", "unit", "low", "high", "capability", "capability_unit", "procedure"),
            *("function", "reason"),
        ]


class ScopeLineFilters(Filters):
    class Meta:
        model = ScopeLine
        fields = ["unit", "procedure"]


class ScopeLines(Versioned, EditableCollection):
    """The accredited scope: the least U that the lab may report over a span."""

    selector = scope_lines
    serializer_class = ScopeLineSerializer
    filterset_class = ScopeLineFilters
    listing = SCOPE
    search_fields = list(SCOPE.searched)

    def save(self, record: ScopeLine | None, values: dict[str, Any]) -> ScopeLine:
        return scope.save_scope_line(actor=self.actor, line=record, version=seen_version(self.request), **values)

    @extend_schema(parameters=[if_match()])
    def partial_update(self, request: Request, id: str) -> Response:
        return super().partial_update(request, id)

    @extend_schema(parameters=[if_match()])
    def destroy(self, request: Request, id: str) -> Response:
        scope.remove_scope_line(actor=self.actor, line=self.get_object(), version=seen_version(request))
        return Response(status=204)
