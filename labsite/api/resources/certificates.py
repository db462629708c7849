from collections.abc import Callable
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django_filters import BaseInFilter, ChoiceFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.errors import Conflict
from accounts.mail import public_url
from audit.models import Document
from calibration.models import Session
from certificates import amendments, correction, exports, labels, own_standards, retraction, selectors, services
from certificates.files import file_name
from certificates.glyphs import why_not_printable
from certificates.models import Certificate
from certificates.record import readable
from jobs.models import Job
from jobs.selectors import latest_job
from labsite.api.fields import Record, Strict
from labsite.api.listing import Filters, IdFilter, MomentFilter, check_query
from labsite.api.problems import problem_for
from labsite.api.resources import certificate_shapes as shapes
from labsite.api.resources.session_fields import SessionSerializer
from labsite.api.resources.standard_certificates import StandardCertificateSerializer
from labsite.api.stepped import SteppedRoute
from labsite.api.versions import etag, if_match, seen_version
from labsite.api.views import Versioned, download
from labsite.pages.certificates.certificate import CERTIFICATES
from sheets.export import CSV_TYPE


class CertificateSerializer(Record):
    performed_on = serializers.DateField(source="session.performed_on")
    verdict = serializers.CharField(source="session.verdict", help_text="Empty where no conformity is stated.")
    pdf_ready = serializers.SerializerMethodField()
    pdf_url = serializers.SerializerMethodField()
    dcc_url = serializers.SerializerMethodField()
    verify_url = serializers.SerializerMethodField(help_text="The public page that its QR code leads to.")
    replaced_by = serializers.IntegerField(source="seen_successor.pk", allow_null=True)
    status = serializers.ChoiceField(
        Certificate.Status.choices,
        source="seen_status",
        required=False,
        help_text="To a customer it is withdrawn, with no `replaced_by`, if its amendment went to another customer.",
    )
    retraction_reason = serializers.CharField(source="seen_reason", required=False, allow_blank=True)

    class Meta:
        model = Certificate
        fields = [
            *("id", "number", "kind", "status", "session", "instrument", "customer", "performed_on", "issued_at"),
            *("verdict", "pdf_ready", "pdf_url", "dcc_url", "verify_url"),
            *("replaces", "replaced_by", "retracted_at", "retraction_reason"),
        ]

    def get_pdf_ready(self, certificate: Certificate) -> bool:
        return certificate.pdf_id is not None

    def get_pdf_url(self, certificate: Certificate) -> str:
        return self.link("certificates-pdf", certificate.pk)

    def get_dcc_url(self, certificate: Certificate) -> str:
        return self.link("certificates-dcc", certificate.pk)

    def get_verify_url(self, certificate: Certificate) -> str:
        return self.site + reverse("verify", args=[certificate.token])

    @cached_property
    def site(self) -> str:
        return public_url()


class IdsFilter(BaseInFilter, IdFilter):  # type: ignore[misc]
    pass


class CertificateFilters(Filters):
    ids = IdsFilter(field_name="id")
    status = ChoiceFilter("seen_status", choices=Certificate.Status.choices)
    since = MomentFilter("issued_at", "gte")
    before = MomentFilter("issued_at", "lt")

    class Meta:
        model = Certificate
        fields = ["number", "kind", "status", "session", "instrument", "customer"]


class Certificates(SteppedRoute, Versioned):
    """What approval issued. A customer sees only those that were issued to them."""

    selector = selectors.certificates
    serializer_class = CertificateSerializer
    filterset_class = CertificateFilters
    listing = CERTIFICATES
    search_fields = list(CERTIFICATES.searched)

    def once(self, act: Callable[[], Response]) -> HttpResponse:
        """Only an amendment has a session recomputed."""
        return super().once(act) if self.action == "amend" else Versioned.once(self, act)

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def pdf(self, request: Request, id: str) -> HttpResponse:
        """While a worker is still making it, the answer is 409 with Retry-After."""
        return self.file(services.download_pdf)

    @extend_schema(responses={(200, "application/xml"): OpenApiTypes.BINARY})
    @action(detail=True)
    def dcc(self, request: Request, id: str) -> HttpResponse:
        """The digital calibration certificate (DCC 3.3.0) that is inside the PDF, and is ready when that is."""
        return self.file(services.download_dcc)

    def file(self, service: Callable[..., Document]) -> HttpResponse:
        certificate = self.get_object()
        try:
            document = service(actor=self.actor, certificate=certificate)
        except Conflict as not_yet:
            job = latest_job(services.RENDER_TASK, certificate.pk)
            if job and job.state == Job.State.FAILED:
                raise Conflict(_("The PDF could not be made. A QA manager can try again with retry/.")) from None
            response = problem_for(not_yet)
            response["Retry-After"] = "1"
            return response
        return download(document.name, document.media_type, document.content)

    @extend_schema(responses=shapes.PrintedResultsSerializer)
    @action(detail=True)
    def results(self, request: Request, id: str) -> Response:
        """The figures that the certificate prints, digit for digit."""
        return Response(shapes.PrintedResultsSerializer(readable(self.get_object().snapshot)).data)

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.BINARY})
    @action(detail=True)
    def csv(self, request: Request, id: str) -> HttpResponse:
        """The printed figures, one row a point."""
        certificate = self.get_object()
        return download(file_name(certificate.number, "csv"), CSV_TYPE, exports.results_csv(certificate))

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def chain(self, request: Request, id: str) -> Response:
        """The standards and certificates that lead from the SI to these results, as they were at its issue."""
        return Response(readable(self.get_object().snapshot)["chain"])

    @extend_schema(request=shapes.IndicationSerializer, responses=shapes.CorrectedSerializer)
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, id: str) -> Response:
        """Turn an indication into a value ± U. Outside the calibrated range the answer is 422. Nothing is stored."""
        certificate = self.get_object()
        answer = correction.correct(certificate, **self.sent(shapes.IndicationSerializer))
        return Response(shapes.CorrectedSerializer(answer).data)

    @extend_schema(request=shapes.AmendSerializer, responses={201: SessionSerializer}, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def amend(self, request: Request, id: str) -> Response:
        """Open a session that is a copy of this one's. Its approval issues the replacement and supersedes this."""
        certificate = self.get_object()
        values, version = self.sent(shapes.AmendSerializer), seen_version(request)
        session = self.steps.take(
            Session,
            lambda: amendments.start_amendment(actor=self.actor, certificate=certificate, version=version, **values),
        )
        place = request.build_absolute_uri(reverse("api:sessions-detail", args=[session.pk]))
        shown = SessionSerializer(session, context={"request": request}).data
        # Release 0.1.0 accepted it, and a font may yet be added.
        if why_not := why_not_printable(session.amendment_reason):
            shown["warnings"] = [{"code": "unprintable", "field": "reason", "detail": why_not}]
        return Response(shown, 201, headers={"Location": place, "ETag": etag(session.version)})

    @extend_schema(request=shapes.WithdrawSerializer, responses=CertificateSerializer, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, id: str) -> Response:
        """For good. For a QA manager."""
        certificate = self.get_object()
        retraction.withdraw(
            actor=self.actor,
            certificate=certificate,
            version=seen_version(request),
            **self.sent(shapes.WithdrawSerializer),
        )
        return self.present(certificate)

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def label(self, request: Request, id: str) -> HttpResponse:
        """For a label printer, 62 × 29 mm. For the lab's staff."""
        certificate = self.get_object()
        content = labels.labels_pdf(actor=self.actor, certificates=self.get_queryset().filter(pk=certificate.pk))
        return download(file_name(f"label-{certificate.number}", "pdf"), "application/pdf", content)

    @extend_schema(
        responses={(200, "application/pdf"): OpenApiTypes.BINARY}, parameters=[shapes.SheetSerializer], filters=True
    )
    @action(detail=False, pagination_class=None)
    def labels(self, request: Request) -> HttpResponse:
        """Sheets of labels for the certificates in force that the filters find. For the lab's staff."""
        sheet = shapes.SheetSerializer(data=request.query_params)
        sheet.is_valid(raise_exception=True)
        content = labels.labels_pdf(
            actor=self.actor, certificates=self.found("skip"), sheet=True, **sheet.validated_data
        )
        return download("labels.pdf", "application/pdf", content)

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY}, filters=True)
    @action(detail=False, pagination_class=None)
    def zip(self, request: Request) -> FileResponse:
        """The PDF, DCC and CSV of the certificates that the filters find, at most 500."""
        file = exports.archive(actor=self.actor, certificates=self.found())
        return FileResponse(file, as_attachment=True, filename="certificates.zip")

    def found(self, *options: str) -> QuerySet[Any]:
        check_query(self.request, [*self.filterset_class.base_filters, "search", *options])
        return self.filter_queryset(self.get_queryset())

    @extend_schema(request=None, responses={202: CertificateSerializer})
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, id: str) -> Response:
        """Queue the PDF again, after it has failed."""
        certificate = self.get_object()
        self.sent(Strict)
        services.render_again(actor=self.actor, certificate=certificate)
        return self.present(certificate, 202)

    @extend_schema(
        request=shapes.UseAsStandardSerializer, responses={201: StandardCertificateSerializer}, parameters=[if_match()]
    )
    @action(detail=True, methods=["post"], url_path="use-as-standard")
    def use_as_standard(self, request: Request, id: str) -> Response:
        """Make an instrument of the lab's own a standard, with this as its certificate."""
        certificate = self.get_object()
        made = own_standards.use_as_standard(
            actor=self.actor,
            certificate=certificate,
            version=seen_version(request),
            **self.sent(shapes.UseAsStandardSerializer),
        )
        place = request.build_absolute_uri(reverse("api:standard-certificates-detail", args=[made.pk]))
        shown = StandardCertificateSerializer(made, context={"request": request})
        return Response(shown.data, 201, headers={"Location": place})
