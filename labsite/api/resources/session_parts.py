"""The routes that change a session's sections and points."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.models import Point, Section, Session
from calibration.selectors import sessions as selectors
from calibration.services import points, pooling, sections
from labsite.api.fields import OptionalReason, Strict
from labsite.api.resources import sections as parts
from labsite.api.resources.session_route import SessionRoute, changes_session

_SECTION = "sections/(?P<section>[0-9]{1,18})"
_POINT = "points/(?P<point>[0-9]{1,18})"
_REASON = OpenApiParameter("reason", str, description="Needed once it has readings: it is then kept, and left out.")


class PartRoutes(SessionRoute):
    @changes_session(parts.NewSectionSerializer, 201)
    @action(detail=True, methods=["post"], url_path="sections")
    def add_section(self, request: Request, id: str) -> Response:
        """The new section is the last in the answer."""
        with self.as_seen() as session:
            sections.add_section(actor=self.actor, session=session, **self.sent(parts.NewSectionSerializer))
            return self.present(session, 201)

    @changes_session(parts.SectionChangeSerializer)
    @action(detail=True, methods=["patch"], url_path=_SECTION)
    def change_section(self, request: Request, id: str, section: str) -> Response:
        """`standards`, `conditions`, `checks` and `pooled` are merged into what is there."""
        with self.as_seen() as session:
            part = self.section_of(session, section)
            sections.change_section(actor=self.actor, section=part, **self.sent(parts.SectionChangeSerializer, part))
            return self.present(session)

    @changes_session(None, 200, _REASON)
    @change_section.mapping.delete
    def remove_section(self, request: Request, id: str, section: str) -> Response:
        """Remove a section, or leave it out."""
        with self.as_seen() as session:
            sections.remove_section(actor=self.actor, section=self.section_of(session, section), **self.reason())
            return self.present(session)

    @changes_session(None, 201)
    @action(detail=True, methods=["post"], url_path=f"{_SECTION}/as-left")
    def repeat_as_left(self, request: Request, id: str, section: str) -> Response:
        """Add the same section again, for the readings after an adjustment."""
        self.sent(Strict)
        with self.as_seen() as session:
            sections.repeat_as_left(actor=self.actor, section=self.section_of(session, section))
            return self.present(session, 201)

    @changes_session(parts.PoolingSerializer)
    @action(detail=True, methods=["post"], url_path=f"{_SECTION}/pool")
    def pool(self, request: Request, id: str, section: str) -> Response:
        """Take a pooled standard deviation from the lab's approved work on this range."""
        with self.as_seen() as session:
            part = self.section_of(session, section)
            pooling.pool_from_history(actor=self.actor, section=part, **self.sent(parts.PoolingSerializer))
            return self.present(session)

    @changes_session(parts.NewPointsSerializer, 201)
    @action(detail=True, methods=["post"], url_path=f"{_SECTION}/points")
    def add_points(self, request: Request, id: str, section: str) -> Response:
        """Add points, with or without their readings."""
        with self.as_seen() as session:
            part = self.section_of(session, section)
            points.add_points(actor=self.actor, section=part, **self.sent(parts.NewPointsSerializer))
            return self.present(session, 201)

    @changes_session(parts.PointChangeSerializer)
    @action(detail=True, methods=["patch"], url_path=_POINT)
    def change_point(self, request: Request, id: str, point: str) -> Response:
        """A `skip_reason` skips the point, and an empty one brings it back."""
        with self.as_seen() as session:
            part = self.point_of(session, point)
            points.change_point(actor=self.actor, point=part, **self.sent(parts.PointChangeSerializer, part))
            return self.present(session)

    @changes_session(None, 200, _REASON)
    @change_point.mapping.delete
    def remove_point(self, request: Request, id: str, point: str) -> Response:
        """Remove a point, or skip it."""
        with self.as_seen() as session:
            points.remove_point(actor=self.actor, point=self.point_of(session, point), **self.reason())
            return self.present(session)

    def section_of(self, session: Session, id: str) -> Section:
        return get_object_or_404(selectors.sections(self.actor), session=session, pk=id)

    def point_of(self, session: Session, id: str) -> Point:
        return get_object_or_404(selectors.points(self.actor), section__session=session, pk=id)

    def reason(self) -> dict[str, str]:
        """A DELETE has no body, so its reason is in the query."""
        form = OptionalReason(data=self.request.query_params)
        form.is_valid(raise_exception=True)
        return dict(form.validated_data)
