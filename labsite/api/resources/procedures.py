from decimal import Decimal
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import STAFF, require
from accounts.errors import errors_under
from calibration.evaluation.trial import trial_budget
from calibration.models import Procedure
from calibration.procedures.definition import Definition
from calibration.procedures.files import read_definition, write_file
from calibration.selectors import procedures as selectors
from calibration.services import procedures as services
from labsite.api.fields import DecimalText, OptionalReason, Record, Strict, Upload
from labsite.api.listing import Filters
from labsite.api.problems import Problem
from labsite.api.resources.results import PointResultSerializer
from labsite.api.schema import component
from labsite.api.versions import if_match, seen_version
from labsite.api.views import EditableCollection, Versioned, download
from labsite.pages.procedures.versions import PROCEDURES
from metrology.decimal_text import decimal_text


@extend_schema_field(component("ProcedureDefinition"))
class DefinitionField(serializers.DictField):
    pass


class ProcedureSerializer(Record):
    definition = DefinitionField()
    approved_by = serializers.CharField(read_only=True, allow_null=True, help_text="Null for one that Etalon ships.")

    class Meta:
        model = Procedure
        fields = ["id", "code", "version", "title", "state", "approved_by", "approved_at", "definition"]
        read_only_fields = ["code", "version", "title", "state", "approved_at"]


class TrialSerializer(Strict):
    values = serializers.DictField(child=DecimalText(), default=dict, help_text="Replace `assumed` figures, by name.")


class UnsavedTrialSerializer(TrialSerializer):
    definition = DefinitionField()


class AssumedSerializer(Strict):
    name = serializers.CharField()
    title = serializers.CharField()
    unit = serializers.CharField()
    value = serializers.CharField()


class TrialResultSerializer(PointResultSerializer):
    id: Any = None
    unit = serializers.CharField()
    result_unit = serializers.CharField()
    assumed = AssumedSerializer(many=True)


class DifferencesSerializer(Strict):
    lines = serializers.ListField(child=serializers.CharField(), help_text="A unified diff of the two files.")


class ProcedureFilters(Filters):
    class Meta:
        model = Procedure
        fields = ["code", "version", "state"]


class Procedures(Versioned, EditableCollection):
    """Each record is one version. A QA manager writes it as a draft; once approved, it never changes."""

    selector = selectors.procedures
    serializer_class = ProcedureSerializer
    filterset_class = ProcedureFilters
    listing = PROCEDURES
    search_fields = ["code", "title"]

    def save(self, record: Procedure | None, values: dict[str, Any]) -> Procedure:
        definition, version = values.get("definition", {}), seen_version(self.request) if record else None
        with errors_under("definition"):
            return services.save_draft(actor=self.actor, procedure=record, definition=definition, version=version)

    @extend_schema(parameters=[if_match()])
    def partial_update(self, request: Request, id: str) -> Response:
        return super().partial_update(request, id)

    @extend_schema(parameters=[if_match()])
    def destroy(self, request: Request, id: str) -> Response:
        """Discard a draft."""
        services.discard_draft(actor=self.actor, procedure=self.get_object(), version=seen_version(request))
        return Response(status=204)

    @extend_schema(request=Upload, responses={201: ProcedureSerializer})
    @action(detail=False, methods=["post"], url_path="import", parser_classes=[MultiPartParser])
    def import_file(self, request: Request) -> Response:
        """Start a draft from a YAML or JSON file."""
        require(self.actor, STAFF)
        return self.created(services.import_procedure(actor=self.actor, content=self.sent(Upload)["file"].read()))

    @extend_schema(responses={(200, "application/yaml"): component("ProcedureDefinition")})
    @action(detail=True)
    def export(self, request: Request, id: str) -> HttpResponse:
        """This version as a file that any lab can import."""
        procedure = self.get_object()
        name = f"{procedure.code}-v{procedure.version}.yaml"
        return download(name, "application/yaml; charset=utf-8", write_file(procedure.parsed))

    @extend_schema(request=None, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, id: str) -> Response:
        """Approve a draft. The version that was approved until now is retired."""
        procedure = self.get_object()
        self.sent(Strict)
        return self.present(
            services.approve_procedure(actor=self.actor, procedure=procedure, version=seen_version(request))
        )

    @extend_schema(request=OptionalReason, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def retire(self, request: Request, id: str) -> Response:
        """No new work may use it."""
        procedure = self.get_object()
        return self.present(
            services.retire_procedure(
                actor=self.actor, procedure=procedure, version=seen_version(request), **self.sent(OptionalReason)
            )
        )

    @extend_schema(request=None, responses={201: ProcedureSerializer})
    @action(detail=True, methods=["post"], url_path="new-version")
    def new_version(self, request: Request, id: str) -> Response:
        """Start the next version as a copy of this one."""
        procedure = self.get_object()
        self.sent(Strict)
        return self.created(services.new_version(actor=self.actor, procedure=procedure))

    @extend_schema(responses=DifferencesSerializer)
    @action(detail=True, url_path="compare/(?P<other>[0-9]{1,18})")
    def compare(self, request: Request, id: str, other: str) -> Response:
        """What changes from this version to the other."""
        old, new = self.get_object(), get_object_or_404(self.get_queryset(), pk=other)
        return Response({"lines": selectors.differences(old, new)})

    @extend_schema(request=TrialSerializer, responses=TrialResultSerializer)
    @action(detail=True, methods=["post"])
    def trial(self, request: Request, id: str) -> Response:
        """A budget from made-up readings and a made-up standard. No record is made."""
        return _trial(self.get_object().parsed, self.sent(TrialSerializer)["values"])

    @extend_schema(request=UnsavedTrialSerializer, responses=TrialResultSerializer, operation_id="procedures_try")
    @action(detail=False, methods=["post"], url_path="trial")
    def unsaved_trial(self, request: Request) -> Response:
        """Check a definition and try it, without saving it."""
        require(self.actor, STAFF)
        sent = self.sent(UnsavedTrialSerializer)
        with errors_under("definition"):
            definition = read_definition(sent["definition"])
        return _trial(definition, sent["values"])


def _trial(definition: Definition, typed: dict[str, str]) -> Response:
    values = {name: Decimal(decimal_text(text, f"values.{name}")) for name, text in typed.items()}
    result = trial_budget(definition, values)
    names = [assumed["name"] for assumed in result["assumed"]]
    if unknown := [name for name in values if name not in names]:
        raise Problem(422, _("This trial assumes only: %s.") % ", ".join(names), f"values.{unknown[0]}")
    return Response(TrialResultSerializer(result).data)
