from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import STAFF, require
from jobs.models import Job
from labsite.api.bodies import DigitsParser
from labsite.api.fields import Record, Strict, Upload
from labsite.api.listing import Filters
from labsite.api.versions import if_match, seen_version
from labsite.api.views import Versioned, download
from labsite.pages.imports import IMPORTS
from moving_in import selectors, services
from moving_in.kinds import IMPORTERS
from moving_in.models import Import
from sheets.export import CSV_TYPE, XLSX_TYPE

_REPORT = (
    "Of the last dry run, or of the import: `columns`, `file_columns`, `sheets`, `question`, `errors` and `warnings`"
    " (each `row`, `column`, `field`, `detail`), `added`, `additions`, `changed`, `changes`, `unchanged` (rows)."
    " `overtaken` is"
    " true if nothing was imported because the records changed after the dry run; the report is then the new one."
)


def _answer(about: str) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, trim_whitespace=False, help_text=about)


class ImportSerializer(Record):
    report = serializers.DictField(read_only=True, help_text=_REPORT)
    column_keys = serializers.SerializerMethodField(help_text="The keys of `columns` for this kind.")
    work = serializers.SerializerMethodField(help_text="`state`, `percent` and `error`, while a worker has it.")

    class Meta:
        model = Import
        fields = [
            *("id", "kind", "file_name", "uploaded_at", "state", "version"),
            *("work", "options", "column_keys", "report"),
        ]
        read_only_fields = fields

    def get_column_keys(self, job: Import) -> list[str]:
        return [field.name for field in IMPORTERS[job.kind].fields]

    def get_work(self, job: Import) -> dict[str, Any] | None:
        work: Job | None = selectors.work_on(job)
        return {"state": work.state, "percent": work.percent, "error": work.error} if work else None


class AnswersSerializer(Strict):
    sheet = _answer("The name of the workbook's sheet.")
    date_order = _answer("dmy, mdy or ymd.")
    decimal_mark = _answer("point or comma.")
    interval_unit = _answer("Of intervals that name none: days, weeks, months or years.")
    uncertainty = _answer("What a doubtful column of uncertainties holds: standard or expanded.")
    closing_lines = _answer("skip or keep a last row such as “Total”.")
    encoding = _answer("Of a text file, such as cp1252.")
    separator = _answer("Of a text file.")


class NewImportSerializer(Upload, AnswersSerializer):
    kind = serializers.ChoiceField(Import.Kind.choices)


class ImportChangeSerializer(AnswersSerializer):
    columns = serializers.DictField(
        child=serializers.CharField(allow_blank=True),
        required=False,
        help_text="A column's letter for a field, or an empty text to leave the field out.",
    )


class TemplateQuerySerializer(Strict):
    kind = serializers.ChoiceField(Import.Kind.choices)
    type = serializers.ChoiceField(["csv", "xlsx"], default="csv")


class ImportFilters(Filters):
    class Meta:
        model = Import
        fields = ["kind", "state"]


class Imports(Versioned):
    """Spreadsheets of customers, instrument types, instruments or standards. Poll one while it has `work`."""

    selector = selectors.imports
    serializer_class = ImportSerializer
    filterset_class = ImportFilters
    listing = IMPORTS
    search_fields = ["file_name"]
    parser_classes = [DigitsParser, MultiPartParser]

    def filter_queryset(self, queryset: Any) -> Any:
        return selectors.listed(super().filter_queryset(queryset), self.request.query_params.get("state"))

    def version(self, record: Import) -> int:
        return record.version

    @extend_schema(request={"multipart/form-data": NewImportSerializer})
    def create(self, request: Request) -> Response:
        """Upload a file. A worker makes its dry run, which changes nothing."""
        require(self.actor, STAFF)
        options = self.sent(NewImportSerializer)
        file, kind = options.pop("file"), options.pop("kind")
        return self.created(
            services.upload(actor=self.actor, kind=kind, name=file.name, content=file.read(), options=options)
        )

    @extend_schema(request={"application/json": ImportChangeSerializer}, parameters=[if_match()])
    def partial_update(self, request: Request, id: str) -> Response:
        """Answer its question or match other columns, and repeat the dry run."""
        job = self.get_object()
        options = self.sent(ImportChangeSerializer)
        columns = options.pop("columns", None)
        return self.present(
            services.check_again(
                actor=self.actor, job=job, options=options, columns=columns, version=seen_version(request)
            )
        )

    @extend_schema(parameters=[if_match()])
    def destroy(self, request: Request, id: str) -> Response:
        """Discard it. It is then listed only with `state=discarded`. What it imported stays."""
        services.discard(actor=self.actor, job=self.get_object(), version=seen_version(request))
        return Response(status=204)

    @extend_schema(request=None, responses={202: ImportSerializer}, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def run(self, request: Request, id: str) -> Response:
        """Import all rows, or none. Its state must be `ready`. `If-Match` takes the `version` whose report you read."""
        job = self.get_object()
        self.sent(Strict)
        return self.present(services.start_import(actor=self.actor, job=job, version=seen_version(request)), 202)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, id: str) -> HttpResponse:
        """The file as it was uploaded."""
        document = services.download(actor=self.actor, job=self.get_object())
        return download(document.name, document.media_type, document.content)

    @extend_schema(parameters=[TemplateQuerySerializer], responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=False, filter_backends=[], pagination_class=None)
    def template(self, request: Request) -> HttpResponse:
        """An empty file with the headings of one kind."""
        require(self.actor, STAFF)
        query = TemplateQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        kind, type = query.validated_data["kind"], query.validated_data["type"]
        content = b"".join(services.template(kind, type))
        return download(f"{kind}-template.{type}", CSV_TYPE if type == "csv" else XLSX_TYPE, content)
