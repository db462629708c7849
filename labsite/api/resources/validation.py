from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import STAFF, require
from accounts.selectors import the_lab
from labsite.api.views import Route, download
from labsite.validation_report import Report, run_validation
from metrology.validation import Outcome


class ValidationFigureSerializer(serializers.Serializer[object]):
    path = serializers.CharField(help_text="Where the figure stands in the answer; or `warning`, or `refusal`.")
    expected = serializers.JSONField(allow_null=True)
    obtained = serializers.JSONField(allow_null=True)
    tolerance = serializers.FloatField(allow_null=True, help_text="Null where the figure must match exactly.")
    basis = serializers.CharField(help_text="`published`, `recomputed` or `by definition`.")
    passed = serializers.BooleanField()


class ValidationExampleSerializer(serializers.Serializer[Outcome]):
    title = serializers.CharField()
    source = serializers.CharField()  # type: ignore[assignment]
    note = serializers.CharField(source="example.note", allow_blank=True)
    kind = serializers.CharField()
    request = serializers.JSONField(source="example.request", help_text="As `compute/KIND/` takes it.")
    passed = serializers.BooleanField()
    error = serializers.CharField(allow_blank=True, help_text="Why there was no answer to compare, or empty.")
    figures = ValidationFigureSerializer(many=True)


class ValidationReportSerializer(serializers.Serializer[Report]):
    passed = serializers.BooleanField()
    at = serializers.DateTimeField()
    versions = serializers.DictField(child=serializers.CharField())
    examples = ValidationExampleSerializer(source="outcomes", many=True)


class ValidationView(Route):
    @extend_schema(operation_id="validation_run", responses=ValidationReportSerializer)
    def get(self, request: Request) -> Response:
        """Run the published examples on this installation. A failure is a 200 with `passed` false."""
        require(self.actor, STAFF)
        return Response(ValidationReportSerializer(run_validation()).data)


class ValidationPdfView(Route):
    @extend_schema(operation_id="validation_pdf", responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: Request) -> HttpResponse:
        """The same run as a report to sign and file."""
        require(self.actor, STAFF)
        report = run_validation()
        return download(report.file_name, "application/pdf", report.pdf(the_lab().name))


urlpatterns = [
    path("validation/", ValidationView.as_view(), name="validation"),
    path("validation/pdf/", ValidationPdfView.as_view(), name="validation-pdf"),
]
