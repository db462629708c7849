"""The routes that change a session's sections and points."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.models import Point, Section
from calibration.selectors import sessions as selectors
from calibration.services import points, pooling, sections
from calibration.services.entries import needed_reason
from labsite.api.fields import OptionalReason
from labsite.api.resources import sections as parts
from labsite.api.resources.session_route import SessionRoute, changes_session

_SECTION = "sections/(?P<section>[0-9]{1,18})"
_POINT = "points/(?P<point>[0-9]{1,18})"
_REASON = OpenApiParameter("reason", str, description="Needed once it has readings: it is then kept, and left out.")


class PartRoutes(SessionRoute):
    @changes_session(parts.AddedSectionSerializer, 201)
    @action(detail=True, methods=["post"], url_path="sections")
    def add_section(self, request: Request, id: str) -> Response:
        """The new section is the last in the answer."""
        session = self.get_object()
        return self.change(sections.add_section, 201, session=session, **self.sent(parts.AddedSectionSerializer))

    @changes_session(parts.SectionChangeSerializer)
    @action(detail=True, methods=["patch"], url_path=_SECTION)
    def change_section(self, request: Request, id: str, section: str) -> Response:
        """`standards`, `conditions`, `checks` and `pooled` are merged into what is there."""
        part = self.section_of(section)
        return self.change(sections.change_section, section=part, **self.sent(parts.SectionChangeSerializer, part))

    @changes_session(None, 200, _REASON)
    @change_section.mapping.delete
    def remove_section(self, request: Request, id: str, section: str) -> Response:
        """Remove a section, or leave it out."""
        return self.change(sections.remove_section, section=self.section_of(section), **self.reason())

    @changes_session(OptionalReason, 201)
    @action(detail=True, methods=["post"], url_path=f"{_SECTION}/as-left")
    def repeat_as_left(self, request: Request, id: str, section: str) -> Response:
        """Add the same section again, for the readings after an adjustment."""
        return self.change(sections.repeat_as_left, 201, section=self.section_of(section), **self.sent(OptionalReason))

    @changes_session(parts.PoolingSerializer)
    @action(detail=True, methods=["post"], url_path=f"{_SECTION}/pool")
    def pool(self, request: Request, id: str, section: str) -> Response:
        """Take a pooled standard deviation from the lab's approved work on this range."""
        part = self.section_of(section)
        return self.change(pooling.pool_from_history, section=part, **self.sent(parts.PoolingSerializer))

    @changes_session(parts.NewPointsSerializer, 201)
    @action(detail=True, methods=["post"], url_path=f"{_SECTION}/points")
    def add_points(self, request: Request, id: str, section: str) -> Response:
        """Add points, with or without their readings."""
        part = self.section_of(section)
        return self.change(points.add_points, 201, section=part, **self.sent(parts.NewPointsSerializer))

    @changes_session(parts.PointChangeSerializer)
    @action(detail=True, methods=["patch"], url_path=_POINT)
    def change_point(self, request: Request, id: str, point: str) -> Response:
        """A `skip_reason` skips the point, and an empty one brings it back."""
        part = self.point_of(point)
        sent = self.sent(parts.PointChangeSerializer, part)
        if part.section.session.needs_reasons and sent.keys() & {"nominal", "stack", "conditions"}:
            needed_reason(sent.get("reason", ""))  # as release 0.1.0 did
        return self.change(points.change_point, point=part, **sent)

    @changes_session(None, 200, _REASON)
    @change_point.mapping.delete
    def remove_point(self, request: Request, id: str, point: str) -> Response:
        """Remove a point, or skip it."""
        return self.change(points.remove_point, point=self.point_of(point), **self.reason())

    def section_of(self, id: str) -> Section:
        return get_object_or_404(
            selectors.sections(self.actor).defer(*Section.COMPUTED), session=self.get_object(), pk=id
        )

    def point_of(self, id: str) -> Point:
        return get_object_or_404(selectors.points(self.actor), section__session=self.get_object(), pk=id)

    def reason(self) -> dict[str, str]:
        """A DELETE has no body, so its reason is in the query."""
        form = OptionalReason(data=self.request.query_params)
        form.is_valid(raise_exception=True)
        return dict(form.validated_data)
