from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.errors import Conflict
from certificates import selectors, services
from certificates.models import Certificate
from jobs.models import Job
from jobs.selectors import latest_job
from labsite.api.fields import Record, Strict
from labsite.api.listing import Filters, MomentFilter
from labsite.api.problems import problem_for
from labsite.api.resources.results import PrintedCurveSerializer, PrintedPointSerializer
from labsite.api.resources.standards import StandardCertificateSerializer
from labsite.api.views import Collection, download


class CertificateSerializer(Record):
    performed_on = serializers.DateField(source="session.performed_on")
    verdict = serializers.CharField(source="session.verdict", help_text="Empty where no conformity is stated.")
    pdf_ready = serializers.SerializerMethodField()
    pdf_url = serializers.SerializerMethodField()

    class Meta:
        model = Certificate
        fields = [
            *("id", "number", "kind", "status", "session", "instrument", "customer", "performed_on", "issued_at"),
            *("verdict", "pdf_ready", "pdf_url"),
        ]

    def get_pdf_ready(self, certificate: Certificate) -> bool:
        return certificate.pdf_id is not None

    def get_pdf_url(self, certificate: Certificate) -> str:
        return self.link("certificates-pdf", certificate.pk)


class PrintedSectionSerializer(Strict):
    name = serializers.CharField(source="basis.range.name")
    phase = serializers.CharField()
    unit = serializers.CharField(source="result.unit")
    result_unit = serializers.CharField(source="result.result_unit")
    mpe = serializers.CharField(source="result.mpe")
    rule = serializers.DictField(source="result.rule", allow_null=True)
    verdict = serializers.CharField(source="result.verdict", allow_null=True)
    points = PrintedPointSerializer(source="result.points", many=True)
    curve = PrintedCurveSerializer(source="fit", allow_null=True)


class PrintedResultsSerializer(Strict):
    number = serializers.CharField()
    verdict = serializers.CharField()
    valid_until = serializers.CharField(allow_null=True, help_text="The last day of a verification.")
    sections = PrintedSectionSerializer(many=True)


class UseAsStandardSerializer(Strict):
    range_name = serializers.CharField(default="", help_text="Needed where several ranges were verified.")


class CertificateFilters(Filters):
    since = MomentFilter("issued_at", "gte")
    before = MomentFilter("issued_at", "lt")

    class Meta:
        model = Certificate
        fields = ["number", "kind", "status", "session", "instrument", "customer"]


class Certificates(Collection):
    """What approval issued. A customer sees only those that were issued to them."""

    selector = selectors.certificates
    serializer_class = CertificateSerializer
    filterset_class = CertificateFilters
    search_fields = ["number", "instrument__serial_number", "instrument__asset_tag", "customer__name"]

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def pdf(self, request: Request, id: str) -> HttpResponse:
        """While a worker is still making it, the answer is 409 with Retry-After."""
        certificate = self.get_object()
        try:
            document = services.download_pdf(actor=self.actor, certificate=certificate)
        except Conflict as not_yet:
            job = latest_job(services.RENDER_TASK, certificate.pk)
            if job and job.state == Job.State.FAILED:
                raise Conflict(_("The PDF could not be made. A QA manager can try again with retry/.")) from None
            response = problem_for(not_yet)
            response["Retry-After"] = "1"
            return response
        return download(document.name, document.media_type, document.content)

    @extend_schema(responses=PrintedResultsSerializer)
    @action(detail=True)
    def results(self, request: Request, id: str) -> Response:
        """The figures that the certificate prints, digit for digit."""
        return Response(PrintedResultsSerializer(self.get_object().snapshot).data)

    @extend_schema(request=None, responses={202: CertificateSerializer})
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, id: str) -> Response:
        """Queue the PDF again, after it has failed."""
        certificate = self.get_object()
        self.sent(Strict)
        services.render_again(actor=self.actor, certificate=certificate)
        return self.present(certificate, 202)

    @extend_schema(request=UseAsStandardSerializer, responses={201: StandardCertificateSerializer})
    @action(detail=True, methods=["post"], url_path="use-as-standard")
    def use_as_standard(self, request: Request, id: str) -> Response:
        """Make a verified instrument of the lab's own a standard, with this as its certificate."""
        certificate = self.get_object()
        made = services.use_as_standard(actor=self.actor, certificate=certificate, **self.sent(UseAsStandardSerializer))
        place = request.build_absolute_uri(reverse("api:standard-certificates-detail", args=[made.pk]))
        shown = StandardCertificateSerializer(made, context={"request": request})
        return Response(shown.data, 201, headers={"Location": place})
