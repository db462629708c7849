"""What the routes of a session share: its version, and the whole session as the answer to a change."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.db.models import Prefetch, prefetch_related_objects
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.response import Response

from calibration.models import Section, Session
from calibration.services.gate import reasons_optional
from calibration.services.locking import check_version
from calibration.services.results import bring_up_to_date
from labsite.api.resources import session_fields as whole
from labsite.api.stepped import SteppedRoute
from labsite.api.versions import etag, if_match, seen_version
from labsite.api.views import Collection

View = TypeVar("View", bound=Callable[..., Any])


def changes_session(
    body: Any, status: int = 200, *more: OpenApiParameter, required: bool = False
) -> Callable[[View], View]:
    return extend_schema(
        request=body, responses={status: whole.SessionSerializer}, parameters=[if_match(required=required), *more]
    )


class SessionRoute(SteppedRoute, Collection):
    def present(self, record: Session, status: int = 200) -> Response:
        # The version is read before the parts, so that an ETag is never newer than what it came with.
        session = self.get_queryset().get(pk=record.pk)
        if session.awaits_results:
            session = self.get_queryset().get(pk=bring_up_to_date(session).pk)
        light = Section.objects.select_related("range").defer(*Section.COMPUTED)
        prefetch_related_objects(
            [session], Prefetch("sections", light), "sections__standards", "sections__points__readings"
        )
        return Response(self.get_serializer(session).data, status, headers={"ETag": etag(session.version)})

    def change(self, service: Callable[..., object], status: int = 200, /, **arguments: object) -> Response:
        """Calls `service` with the actor and the version in If-Match, and answers with the session as it then is.

        Release 0.1.0 demanded a reason only for some changes. Any other passes without one, with a warning.
        """
        session: Session = self.get_object()
        version = seen_version(self.request)

        def step() -> Session:
            check_version(session, version)
            service(actor=self.actor, version=version, **arguments)
            return session

        with reasons_optional() as unexplained:
            self.steps.take(Session, step)
        response = self.present(session, status)
        if unexplained:
            detail = _("This work has been submitted before. Send a reason: the reviewer is told that none was given.")
            response.data["warnings"] = [{"code": "no_reason", "field": "reason", "detail": detail}]
        return response
