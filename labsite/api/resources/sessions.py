from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import Prefetch, prefetch_related_objects
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django_filters import DateFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.authentication import SessionAuthentication
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import STAFF, require
from calibration.models import Point, Section, Session
from calibration.selectors import sessions as selectors
from calibration.selectors.files import readings_files
from calibration.services import background, points, pooling, readings, sections, sessions, workflow
from calibration.services.files import download_file
from calibration.services.results import bring_up_to_date, check_version, locked
from certificates.services import approve_session, preview_pdf
from labsite.api.bodies import DigitsParser
from labsite.api.fields import OptionalReason, Strict
from labsite.api.listing import Filters, IdFilter, check_query
from labsite.api.problems import renamed
from labsite.api.resources import readings_files as files
from labsite.api.resources import sections as parts
from labsite.api.resources import session_fields as whole
from labsite.api.resources.certificates import CertificateSerializer
from labsite.api.resources.readings import EntriesSerializer, ReadingSerializer, entries_from
from labsite.api.resources.results import ResultsSerializer, results_of
from labsite.api.versions import etag, if_match, needed_version, seen_version
from labsite.api.views import Collection, download
from labsite.signing_password import confirm_signature

View = TypeVar("View", bound=Callable[..., Any])

_SECTION = "sections/(?P<section>[0-9]{1,18})"
_POINT = "points/(?P<point>[0-9]{1,18})"
_REASON = OpenApiParameter("reason", str, description="Needed once it has readings: it is then kept, and left out.")


class SessionFilters(Filters):
    customer = IdFilter("instrument__owner")
    since = DateFilter("performed_on", "gte")
    before = DateFilter("performed_on", "lt")

    class Meta:
        model = Session
        fields = ["instrument", "state", "verdict"]


def _change(body: Any, status: int = 200, *more: OpenApiParameter, required: bool = False) -> Callable[[View], View]:
    return extend_schema(
        request=body, responses={status: whole.SessionSerializer}, parameters=[if_match(required=required), *more]
    )


@extend_schema_view(list=extend_schema(responses=whole.SessionSummarySerializer))
class Sessions(Collection):
    """The calibration of one instrument. Every change is answered with the whole session and its new ETag."""

    selector = selectors.sessions
    serializer_class = whole.SessionSerializer
    filterset_class = SessionFilters
    search_fields = [f"instrument__{name}" for name in ("serial_number", "asset_tag", "type__model", "owner__name")]

    def get_queryset(self) -> Any:
        return (
            super()
            .get_queryset()
            .select_related("submitted_by", "approved_by", "certificate")
            .defer("certificate__snapshot")
        )

    def get_serializer_class(self) -> Any:
        return whole.SessionSummarySerializer if self.action == "list" else whole.SessionSerializer

    def present(self, record: Session, status: int = 200) -> Response:
        # The version is read before the parts, so that an ETag is never newer than what it came with.
        session = self.get_queryset().get(pk=record.pk)
        light = Section.objects.select_related("range").defer("basis", "result", "fit", "simulation")
        prefetch_related_objects(
            [session], Prefetch("sections", light), "sections__standards", "sections__points__readings"
        )
        return Response(self.get_serializer(session).data, status, headers={"ETag": etag(session.version)})

    @contextmanager
    def as_seen(self) -> Iterator[Session]:
        """The session, held for one change; with If-Match, only if it is still as the caller saw it."""
        session = self.get_object()
        with transaction.atomic():
            check_version(locked(session), seen_version(self.request))
            yield session

    def section_of(self, session: Session, id: str) -> Section:
        return get_object_or_404(selectors.sections(self.actor), session=session, pk=id)

    def point_of(self, session: Session, id: str) -> Point:
        return get_object_or_404(selectors.points(self.actor), section__session=session, pk=id)

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.present(bring_up_to_date(self.get_object()))

    @extend_schema(request=whole.NewSessionSerializer)
    def create(self, request: Request) -> Response:
        """Open a session. Its sections, points and readings may all come in this one request."""
        require(self.actor, STAFF)
        return self.created(sessions.open_session(actor=self.actor, **self.sent(whole.NewSessionSerializer)))

    @_change(whole.SessionChangeSerializer)
    def partial_update(self, request: Request, id: str) -> Response:
        values = self.sent(whole.SessionChangeSerializer, self.get_object())
        with self.as_seen() as session:
            return self.present(sessions.change_session(actor=self.actor, session=session, **values))

    @_change(parts.NewSectionSerializer, 201)
    @action(detail=True, methods=["post"], url_path="sections")
    def add_section(self, request: Request, id: str) -> Response:
        """The new section is the last in the answer."""
        with self.as_seen() as session:
            sections.add_section(actor=self.actor, session=session, **self.sent(parts.NewSectionSerializer))
            return self.present(session, 201)

    @_change(parts.SectionChangeSerializer)
    @action(detail=True, methods=["patch"], url_path=_SECTION)
    def change_section(self, request: Request, id: str, section: str) -> Response:
        """`standards`, `conditions`, `checks` and `pooled` are merged into what is there."""
        with self.as_seen() as session:
            part = self.section_of(session, section)
            sections.change_section(actor=self.actor, section=part, **self.sent(parts.SectionChangeSerializer, part))
            return self.present(session)

    @_change(None, 200, _REASON)
    @change_section.mapping.delete
    def remove_section(self, request: Request, id: str, section: str) -> Response:
        """Remove a section, or leave it out."""
        with self.as_seen() as session:
            sections.remove_section(actor=self.actor, section=self.section_of(session, section), **self.reason())
            return self.present(session)

    @_change(None, 201)
    @action(detail=True, methods=["post"], url_path=f"{_SECTION}/as-left")
    def repeat_as_left(self, request: Request, id: str, section: str) -> Response:
        """Add the same section again, for the readings after an adjustment."""
        self.sent(Strict)
        with self.as_seen() as session:
            sections.repeat_as_left(actor=self.actor, section=self.section_of(session, section))
            return self.present(session, 201)

    @_change(parts.PoolingSerializer)
    @action(detail=True, methods=["post"], url_path=f"{_SECTION}/pool")
    def pool(self, request: Request, id: str, section: str) -> Response:
        """Take a pooled standard deviation from the lab's approved work on this range."""
        with self.as_seen() as session:
            part = self.section_of(session, section)
            pooling.pool_from_history(actor=self.actor, section=part, **self.sent(parts.PoolingSerializer))
            return self.present(session)

    @_change(parts.NewPointsSerializer, 201)
    @action(detail=True, methods=["post"], url_path=f"{_SECTION}/points")
    def add_points(self, request: Request, id: str, section: str) -> Response:
        """Add points, with or without their readings."""
        with self.as_seen() as session:
            part = self.section_of(session, section)
            points.add_points(actor=self.actor, section=part, **self.sent(parts.NewPointsSerializer))
            return self.present(session, 201)

    @_change(parts.PointChangeSerializer)
    @action(detail=True, methods=["patch"], url_path=_POINT)
    def change_point(self, request: Request, id: str, point: str) -> Response:
        """A `skip_reason` skips the point, and an empty one brings it back."""
        with self.as_seen() as session:
            part = self.point_of(session, point)
            points.change_point(actor=self.actor, point=part, **self.sent(parts.PointChangeSerializer, part))
            return self.present(session)

    @_change(None, 200, _REASON)
    @change_point.mapping.delete
    def remove_point(self, request: Request, id: str, point: str) -> Response:
        """Remove a point, or skip it."""
        with self.as_seen() as session:
            points.remove_point(actor=self.actor, point=self.point_of(session, point), **self.reason())
            return self.present(session)

    @extend_schema(responses=ReadingSerializer(many=True), filters=False)
    @action(detail=True, url_path="readings", url_name="readings", parser_classes=[DigitsParser, MultiPartParser])
    def history(self, request: Request, id: str) -> Response:
        """Every entry ever made. The newest in a cell is the one that counts."""
        check_query(request, [])
        session = bring_up_to_date(self.get_object())
        page = self.paginate_queryset(selectors.reading_history(session))
        response = self.get_paginated_response(ReadingSerializer(page, many=True).data)
        response["ETag"] = etag(session.version)
        return response

    @_change({"application/json": EntriesSerializer, "multipart/form-data": files.FileEntrySerializer}, required=True)
    @history.mapping.post
    def enter_readings(self, request: Request, id: str) -> Response:
        """Enter, change, clear or exclude readings: all of them, or none. Earlier values stay on record.

        They may come as a file, which is kept with the session.
        """
        if request.content_type.startswith(MultiPartParser.media_type):
            session, version = self.get_object(), needed_version(request)
            files.enter_file(self.actor, session, self.sent(files.FileEntrySerializer), version)
            return self.present(session)
        with self.as_seen() as session:
            needed_version(request)
            entries, names = entries_from(self.sent(EntriesSerializer))
            with renamed(names):
                return self.present(readings.enter_readings(actor=self.actor, session=session, entries=entries))

    @extend_schema(request=files.FileSerializer, responses=files.PreviewSerializer)
    @action(detail=True, methods=["post"], url_path="readings/preview", parser_classes=[MultiPartParser])
    def preview_file(self, request: Request, id: str) -> Response:
        """What entering this file would do. Nothing is stored."""
        session = bring_up_to_date(self.get_object())
        return Response(files.preview_of(self.actor, session, self.sent(files.FileSerializer)))

    @extend_schema(responses=files.KeptFileSerializer(many=True), filters=False)
    @action(detail=True, url_path="files")
    def kept_files(self, request: Request, id: str) -> Response:
        """The files that readings came from."""
        check_query(request, [])
        page = self.paginate_queryset(readings_files(self.actor).filter(section__session=self.get_object()))
        return self.get_paginated_response(files.KeptFileSerializer(page, many=True).data)

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True, url_path="files/(?P<file>[0-9]{1,18})")
    def kept_file(self, request: Request, id: str, file: str) -> HttpResponse:
        """One of those files, as it was uploaded."""
        kept = get_object_or_404(readings_files(self.actor), section__session=self.get_object(), pk=file)
        document = download_file(actor=self.actor, file=kept)
        return download(document.name, document.media_type, document.content)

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

    @_change(None)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, id: str) -> Response:
        """Hand it in for review. A refusal lists all that is missing."""
        self.sent(Strict)
        with self.as_seen() as session:
            return self.present(workflow.submit_session(actor=self.actor, session=session))

    @_change(whole.ReturnSerializer)
    @action(detail=True, methods=["post"], url_path="return")
    def send_back(self, request: Request, id: str) -> Response:
        """Make it a draft again. For a QA manager, or whoever submitted it."""
        with self.as_seen() as session:
            comment = self.sent(whole.ReturnSerializer)["comment"]
            return self.present(workflow.return_session(actor=self.actor, session=session, comment=comment))

    @_change(whole.CancellationSerializer)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, id: str) -> Response:
        """End it without a certificate. Its readings stay on record."""
        with self.as_seen() as session:
            reason = self.sent(whole.CancellationSerializer)["reason"]
            return self.present(workflow.cancel_session(actor=self.actor, session=session, reason=reason))

    @extend_schema(
        request=whole.ApprovalSerializer, responses={201: CertificateSerializer}, parameters=[if_match(required=True)]
    )
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, id: str) -> Response:
        """Issue the certificate for the version that you reviewed. Whoever entered readings cannot."""
        session, version = self.get_object(), needed_version(request)
        sent = self.sent(whole.ApprovalSerializer)
        password = sent.pop("password", "")
        if isinstance(request.successful_authenticator, SessionAuthentication):
            confirm_signature(self.actor, password)
        certificate = approve_session(actor=self.actor, session=session, version=version, **sent)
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

    def reason(self) -> dict[str, str]:
        """A DELETE has no body, so its reason is in the query."""
        form = OptionalReason(data=self.request.query_params)
        form.is_valid(raise_exception=True)
        return dict(form.validated_data)
