"""Starting work as the pages do: from what was done last time, and for several instruments at once."""

from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.urls import path, re_path
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import BENCH, require
from accounts.selectors import the_lab
from calibration.models import Session
from calibration.proposals import proposed_sections
from calibration.services.sessions import MAX_AT_ONCE, open_sessions
from instruments.selectors import instruments
from labsite.api.fields import Reference, Strict
from labsite.api.resources.session_fields import NewSessionSerializer, SessionSummarySerializer
from labsite.api.stepped import SteppedRoute
from labsite.api.views import Route, record_or_404


class ProposedSectionSerializer(Strict):
    range = serializers.IntegerField(source="range.pk")
    procedure = serializers.IntegerField(source="procedure.pk")
    standards = serializers.SerializerMethodField(help_text="By role. One that has no clear choice is left out.")

    def get_standards(self, section: dict[str, Any]) -> dict[str, int]:
        return {role: standard.pk for role, standard in section["standards"].items()}


class SessionProposalSerializer(Strict):
    instrument = serializers.IntegerField()
    sections = ProposedSectionSerializer(many=True)


class StartSerializer(NewSessionSerializer):
    instrument = None  # type: ignore[assignment]
    instruments = serializers.ListField(child=Reference(instruments), min_length=1, max_length=MAX_AT_ONCE)

    class Meta(NewSessionSerializer.Meta):
        fields = ["instruments", *(name for name in NewSessionSerializer.Meta.fields if name != "instrument")]


class StartedSessionsSerializer(Strict):
    sessions = SessionSummarySerializer(many=True)


class ProposalView(Route):
    @extend_schema(operation_id="instruments_proposal", responses=SessionProposalSerializer)
    def get(self, request: Request, id: str) -> Response:
        """The ranges, procedures and standards that a session would start with today, as `sessions/` takes them."""
        instrument = record_or_404(instruments(self.actor), int(id))
        require(self.actor, BENCH)
        sections = proposed_sections(instrument, the_lab().today())
        return Response(SessionProposalSerializer({"instrument": instrument.pk, "sections": sections}).data)


class StartView(SteppedRoute):
    @extend_schema(operation_id="sessions_start", request=StartSerializer, responses={201: StartedSessionsSerializer})
    def post(self, request: Request) -> Response:
        """Open a session for each instrument of one type. Without `sections`, they get the first one's proposal."""
        require(self.actor, BENCH)
        values = self.sent(StartSerializer)
        values["instruments"] = chosen = list(dict.fromkeys(values["instruments"]))
        if "sections" not in values:
            values["sections"] = proposed_sections(chosen[0], values.get("performed_on") or the_lab().today())
            if not values["sections"]:
                advice = _("There is nothing to propose. Give the type's ranges a procedure, or send sections.")
                raise ValidationError({"sections": advice})
        opened = open_sessions(actor=self.actor, step=partial(self.steps.take, Session), **values)
        return Response(StartedSessionsSerializer({"sessions": opened}, context={"request": request}).data, 201)


urlpatterns = [
    re_path(r"^instruments/(?P<id>[0-9]{1,18})/proposal/$", ProposalView.as_view(), name="instruments-proposal"),
    path("sessions/start/", StartView.as_view(), name="sessions-start"),
]
