"""What the collections of records that can have twins share: their warnings, removing, and merging."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import REVIEWERS, STAFF, require
from accounts.errors import Conflict
from accounts.twins import Mergeable, Named, by_any_id
from labsite.api.fields import Id, OptionalReason, Strict, reason_field
from labsite.api.listing import check_query
from labsite.api.problems import Problem
from labsite.api.versions import etag, if_match, seen_version
from labsite.api.views import EditableCollection, Versioned
from labsite.api.warnings import WarningSerializer
from labsite.pages.named import name_of, zeros_warning
from twins import merging, removing


@extend_schema_field(WarningSerializer(many=True))
class NoWarnings(serializers.ReadOnlyField):
    """The place for those that `NamedCollection` adds."""

    def __init__(self) -> None:
        super().__init__(source="*", help_text="Codes `twin` and `merged`. Empty in a list.")

    def to_representation(self, record: Named) -> list[dict[str, str]]:
        return []


class IntoSerializer(Strict):
    into = Id(help_text="The id of the record that is kept.")


class MergeSerializer(IntoSerializer):
    reason = reason_field()


class MergePreviewSerializer(Strict):
    consequences = serializers.ListField(child=serializers.CharField(), read_only=True)
    obstacles = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="While there is one, merging answers 409."
    )
    version = serializers.IntegerField(read_only=True, help_text="As the ETag, for If-Match.")


class NamedCollection(EditableCollection, Versioned):
    def present(self, record: Named, status: int = 200) -> Response:
        response = super().present(record, status)
        if self.actor.has(*STAFF):
            response.data["warnings"] = [*response.data["warnings"], *self._warnings(record)]
        return response

    @extend_schema(parameters=[OptionalReason, if_match()])
    def destroy(self, request: Request, id: str) -> Response:
        """Remove a record that nothing refers to. Otherwise the answer is 409, and says what does."""
        record = self.get_object()
        require(self.actor, STAFF)
        check_query(request, ["reason"], paged=False)
        reason = request.query_params.get("reason", "")
        removing.remove(actor=self.actor, record=self._unmerged(record), reason=reason, version=seen_version(request))
        return Response(status=204)

    def _unmerged(self, record: Named) -> Any:
        """A client that does not know of a merge must not remove or merge the record that was kept."""
        if record.pk != int(self.kwargs["id"]):
            raise Conflict(_("This record has been merged into %(name)s, id %(id)d.") % _names(record))
        return record

    def _warnings(self, record: Named) -> list[dict[str, str]]:
        field = record.NAME_FIELDS[-1]
        twin = _("%(name)s, id %(id)d, differs from this only in case, spacing or accents.")
        found = [("twin", field, twin % _names(each)) for each in self.get_queryset().filter(pk__in=record.twins())]
        found += [("leading_zeros", field, zeros_warning(each)) for each in record.lookalikes()]
        if self.action != "merge" and int(self.kwargs.get("id", record.pk)) != record.pk:
            found.append(("merged", "id", _("The record has been merged into %(name)s, id %(id)d.") % _names(record)))
        return [{"code": code, "field": field, "detail": detail} for code, field, detail in found]


class MergeableCollection(NamedCollection):
    @extend_schema(parameters=[IntoSerializer], responses=MergePreviewSerializer)
    @action(detail=True, url_path="merge")
    def preview_merge(self, request: Request, id: str) -> Response:
        """What merging this record into another would do. For QA managers."""
        twin = self._twin()
        check_query(request, ["into"], paged=False)
        asked = IntoSerializer(data=request.query_params.dict())
        asked.is_valid(raise_exception=True)
        preview = merging.preview_merge(actor=self.actor, twin=twin, into=self._kept(asked.validated_data["into"]))
        return Response(MergePreviewSerializer(preview).data, headers={"ETag": etag(preview.version)})

    @extend_schema(request=MergeSerializer, parameters=[if_match()])
    @preview_merge.mapping.post
    def merge(self, request: Request, id: str) -> Response:
        """Merge it, for good. If-Match is the ETag of the preview. The answer is the record that is kept."""
        twin, sent = self._twin(), self.sent(MergeSerializer)
        kept = self._kept(sent["into"])
        merging.merge(actor=self.actor, twin=twin, into=kept, reason=sent["reason"], version=seen_version(request))
        return self.present(kept)

    def _twin(self) -> Any:
        record = self.get_object()
        require(self.actor, REVIEWERS)
        return self._unmerged(record)

    def _kept(self, id: int) -> Mergeable:
        kept: Mergeable | None = by_any_id(self.get_queryset(), id)
        if kept is None:
            raise Problem(422, _("There is no record with the id %s.") % id, "into")
        return kept


def _names(record: Named) -> dict[str, object]:
    return {"name": f"“{name_of(record)}”", "id": record.pk}
