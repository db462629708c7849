"""The routes of a session's readings, and of the files that they came from."""

from dataclasses import asdict

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.file_plan import Notice
from calibration.selectors import sessions as selectors
from calibration.selectors.files import readings_files
from calibration.services import readings
from calibration.services.files import download_file
from calibration.services.results import bring_up_to_date
from labsite.api.bodies import DigitsParser
from labsite.api.listing import check_query
from labsite.api.problems import renamed
from labsite.api.resources import readings_files as files
from labsite.api.resources.readings import EntriesSerializer, ReadingSerializer, entries_from
from labsite.api.resources.session_route import SessionRoute, changes_session
from labsite.api.versions import etag, needed_version
from labsite.api.views import download


class ReadingRoutes(SessionRoute):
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

    @changes_session(
        {"application/json": EntriesSerializer, "multipart/form-data": files.FileEntrySerializer}, required=True
    )
    @history.mapping.post
    def enter_readings(self, request: Request, id: str) -> Response:
        """Enter, change, clear or exclude readings: all of them, or none. Earlier values stay on record.

        They may come as a file, which is kept with the session.
        """
        session = self.get_object()
        needed_version(request)
        if request.content_type.startswith(MultiPartParser.media_type):
            notices: list[Notice] = []
            sent = self.sent(files.FileEntrySerializer)
            response = self.change(files.enter_file, session=session, sent=sent, notices=notices)
            if notices:
                response.data["warnings"] = [*response.data.get("warnings", []), *map(asdict, notices)]
            return response
        entries, names = entries_from(self.sent(EntriesSerializer))
        with renamed(names):
            return self.change(readings.enter_readings, session=session, entries=entries)

    @extend_schema(request=files.FileSerializer, responses=files.PreviewSerializer)
    @action(detail=True, methods=["post"], url_path="readings/preview", parser_classes=[MultiPartParser])
    def preview_file(self, request: Request, id: str) -> Response:
        """What entering this file would do. Nothing is stored but `save_profile`."""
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
