"""What the routes of a session share: its version, and the whole session as the answer to a change."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import Prefetch, prefetch_related_objects
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.response import Response

from calibration.models import Section, Session
from calibration.services.results import check_version, locked
from labsite.api.resources import session_fields as whole
from labsite.api.versions import etag, if_match, seen_version
from labsite.api.views import Collection

View = TypeVar("View", bound=Callable[..., Any])


def changes_session(
    body: Any, status: int = 200, *more: OpenApiParameter, required: bool = False
) -> Callable[[View], View]:
    return extend_schema(
        request=body, responses={status: whole.SessionSerializer}, parameters=[if_match(required=required), *more]
    )


class SessionRoute(Collection):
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
