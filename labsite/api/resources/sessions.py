from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django_filters import DateFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.authentication import SessionAuthentication
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import STAFF, require
from calibration.models import Session
from calibration.selectors import sessions as selectors
from calibration.services import background, sessions, workflow
from calibration.services.results import bring_up_to_date
from certificates.amendments import change_amendment
from certificates.models import Certificate
from certificates.services import approve_session, preview_pdf
from labsite.api.fields import Strict
from labsite.api.listing import Filters, IdFilter
from labsite.api.resources import session_fields as whole
from labsite.api.resources.certificates import CertificateSerializer
from labsite.api.resources.results import ResultsSerializer, results_of
from labsite.api.resources.session_parts import PartRoutes
from labsite.api.resources.session_readings import ReadingRoutes
from labsite.api.resources.session_route import changes_session
from labsite.api.versions import etag, if_match, needed_version
from labsite.api.views import download
from labsite.pages.sessions.lists import SESSIONS
from labsite.signing_password import confirm_signature


class SessionFilters(Filters):
    customer = IdFilter("instrument__owner")
    since = DateFilter("performed_on", "gte")
    before = DateFilter("performed_on", "lt")

    class Meta:
        model = Session
        fields = ["instrument", "state", "verdict"]


@extend_schema_view(list=extend_schema(responses=whole.SessionSummarySerializer))
class Sessions(PartRoutes, ReadingRoutes):
    """The calibration of one instrument. Every change is answered with the whole session and its new ETag."""

    selector = selectors.sessions
    serializer_class = whole.SessionSerializer
    filterset_class = SessionFilters
    listing = SESSIONS
    search_fields = list(SESSIONS.searched)

    def get_queryset(self) -> Any:
        return (
            super()
            .get_queryset()
            .select_related("submitted_by", "approved_by", "certificate")
            .defer("certificate__snapshot")
        )

    def get_serializer_class(self) -> Any:
        return whole.SessionSummarySerializer if self.action == "list" else whole.SessionSerializer

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.present(bring_up_to_date(self.get_object()))

    @extend_schema(request=whole.NewSessionSerializer)
    def create(self, request: Request) -> Response:
        """Open a session. Its sections, points and readings may all come in this one request."""
        require(self.actor, STAFF)
        values = self.sent(whole.NewSessionSerializer)
        return self.created(self.steps.take(Session, lambda: sessions.open_session(actor=self.actor, **values)))

    @changes_session(whole.SessionChangeSerializer)
    def partial_update(self, request: Request, id: str) -> Response:
        session = self.get_object()
        values = self.sent(whole.SessionChangeSerializer, session)
        service = change_amendment if "amendment_reason" in values else sessions.change_session
        return self.change(service, session=session, **values)

    @extend_schema(responses=ResultsSerializer)
    @action(detail=True)
    def results(self, request: Request, id: str) -> Response:
        """Deviations, uncertainties, verdicts, budgets, curves and findings, and how far the workers are."""
        session = bring_up_to_date(self.get_object())
        return Response(results_of(session), headers={"ETag": etag(session.version)})

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def preview(self, request: Request, id: str) -> HttpResponse:
        """The certificate that approval would issue, marked as a draft."""
        session = self.get_object()
        content = preview_pdf(actor=self.actor, session=session)
        return download(f"{session.number}-draft.pdf", "application/pdf", content)

    @changes_session(None)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, id: str) -> Response:
        """Hand it in for review. A refusal lists all that is missing."""
        self.sent(Strict)
        return self.change(workflow.submit_session, session=self.get_object())

    @changes_session(whole.ReturnSerializer)
    @action(detail=True, methods=["post"], url_path="return")
    def send_back(self, request: Request, id: str) -> Response:
        """Make it a draft again. For a QA manager, or whoever submitted it."""
        return self.change(workflow.return_session, session=self.get_object(), **self.sent(whole.ReturnSerializer))

    @changes_session(whole.CancellationSerializer)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, id: str) -> Response:
        """End it without a certificate. Its readings stay on record."""
        return self.change(
            workflow.cancel_session, session=self.get_object(), **self.sent(whole.CancellationSerializer)
        )

    @extend_schema(
        request=whole.ApprovalSerializer, responses={201: CertificateSerializer}, parameters=[if_match(required=True)]
    )
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, id: str) -> Response:
        """Issue the certificate for the version that you reviewed. Whoever did any of the work cannot."""
        session, version = self.get_object(), needed_version(request)
        sent = self.sent(whole.ApprovalSerializer)
        password = sent.pop("password", "")
        if isinstance(request.successful_authenticator, SessionAuthentication):
            confirm_signature(self.actor, password)
        certificate = self.steps.take(
            Certificate, lambda: approve_session(actor=self.actor, session=session, version=version, **sent)
        )
        place = request.build_absolute_uri(reverse("api:certificates-detail", args=[certificate.pk]))
        return Response(
            CertificateSerializer(certificate, context={"request": request}).data, 201, headers={"Location": place}
        )

    @extend_schema(request=None, responses={202: ResultsSerializer})
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, id: str) -> Response:
        """Queue the workers' part again, after a job has failed."""
        session = self.get_object()
        self.sent(Strict)
        background.retry_background_work(actor=self.actor, session=session)
        return Response(results_of(session), 202)
