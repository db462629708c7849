from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.models import ScopeLine
from comparisons import selectors
from comparisons.models import Comparison
from comparisons.services import reports, workflow
from comparisons.services.adoption import adopt_capability
from comparisons.services.editing import save_comparison
from labsite.api.fields import Record, Strict
from labsite.api.listing import Filters
from labsite.api.resources import comparison_shapes as shapes
from labsite.api.resources.scope import ScopeLineSerializer
from labsite.api.versions import etag, if_match, needed_version, seen_version
from labsite.api.views import EditableCollection, Versioned, download
from labsite.pages.comparisons import COMPARISONS

_PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


class AdoptionSerializer(Record):
    class Meta:
        model = ScopeLine
        fields = ["name", "unit", "low", "high", "capability", "capability_unit", "procedure", "function"]


class ComparisonFilters(Filters):
    class Meta:
        model = Comparison
        fields = ["kind", "state", "machine_type"]


class Comparisons(Versioned, EditableCollection):
    """Link-ups of force calibration machines, and interlaboratory comparisons. A draft may be incomplete."""

    selector = selectors.comparisons
    serializer_class = shapes.ComparisonSerializer
    filterset_class = ComparisonFilters
    listing = COMPARISONS
    search_fields = ["title", "item", "reference_laboratory", "report__number"]

    def save(self, record: Comparison | None, values: dict[str, Any]) -> Comparison:
        version = needed_version(self.request) if record else None
        return save_comparison(actor=self.actor, comparison=record, version=version, **values)

    def version(self, record: Comparison) -> int:
        return record.version

    @extend_schema(parameters=[if_match(required=True)])
    def partial_update(self, request: Request, id: str) -> Response:
        """Change a draft. Once it has been submitted and returned, changing a figure needs a `reason`."""
        return super().partial_update(request, id)

    @extend_schema(responses=shapes.ComparisonResultSerializer)
    @action(detail=True)
    def results(self, request: Request, id: str) -> Response:
        """The figures that the page and the report show, as far as the data allow."""
        comparison = self.get_object()
        return Response(shapes.ComparisonResultSerializer(comparison).data, headers={"ETag": etag(comparison.version)})

    @extend_schema(request=None, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, id: str) -> Response:
        """Hand a complete draft in for review."""
        return self.present(workflow.submit_comparison(**self._step(Strict), version=seen_version(request)))

    @extend_schema(request=shapes.ComparisonReturnSerializer, parameters=[if_match()])
    @action(detail=True, methods=["post"], url_path="return")
    def send_back(self, request: Request, id: str) -> Response:
        """Make it a draft again."""
        step = self._step(shapes.ComparisonReturnSerializer)
        return self.present(workflow.return_comparison(**step, version=seen_version(request)))

    @extend_schema(request=shapes.ComparisonReasonSerializer, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, id: str) -> Response:
        """End it for good. It stays on record."""
        step = self._step(shapes.ComparisonReasonSerializer)
        return self.present(workflow.cancel_comparison(**step, version=seen_version(request)))

    @extend_schema(request=None, parameters=[if_match(required=True)])
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, id: str) -> Response:
        """Approve the version that you saw. The report takes its number, and a worker makes its PDF."""
        report = workflow.approve_comparison(**self._step(Strict), version=needed_version(request))
        return self.present(report.comparison)

    @extend_schema(request=shapes.ComparisonReasonSerializer, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, id: str) -> Response:
        """Withdraw the report for good. The comparison stays approved, and its `report` has the status."""
        step = self._step(shapes.ComparisonReasonSerializer)
        return self.present(reports.withdraw_report(**step, version=seen_version(request)).comparison)

    @extend_schema(responses=_PDF)
    @action(detail=True)
    def pdf(self, request: Request, id: str) -> HttpResponse:
        """The signed report. The answer is 409 until it is ready."""
        file = reports.download_pdf(actor=self.actor, comparison=self.get_object())
        return download(file.name, file.media_type, file.content)

    @extend_schema(responses=_PDF)
    @action(detail=True)
    def preview(self, request: Request, id: str) -> HttpResponse:
        """The report that approval would issue, marked as a draft."""
        content = reports.preview_pdf(actor=self.actor, comparison=self.get_object())
        return download(f"draft-comparison-{id}.pdf", "application/pdf", content)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="render")
    def render_again(self, request: Request, id: str) -> Response:
        """Queue the PDF again after it has failed."""
        step = self._step(Strict)
        reports.render_again(**step)
        return self.present(step["comparison"])

    @extend_schema(request=AdoptionSerializer, responses={201: ScopeLineSerializer}, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def adopt(self, request: Request, id: str) -> Response:
        """Add a scope line, if this approved comparison supports it at every step. `results` proposes some."""
        line = adopt_capability(**self._step(AdoptionSerializer), version=seen_version(request))
        return Response(ScopeLineSerializer(line).data, 201)

    def _step(self, form: type[Strict]) -> dict[str, Any]:
        return {"actor": self.actor, "comparison": self.get_object(), **self.sent(form)}
