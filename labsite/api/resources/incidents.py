from collections.abc import Callable
from datetime import datetime
from functools import cache, cached_property, partial
from typing import Any

from django.http import HttpResponse
from django_filters import BooleanFilter
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import STAFF, require
from accounts.selectors import customers
from calibration.models import Session
from instruments import selectors
from instruments.models import Incident
from instruments.services import incidents
from jobs.selectors import latest_job
from labsite.api.fields import DecimalText, Id, Record, Reference, Strict, reason_field
from labsite.api.listing import Filters
from labsite.api.resources.incident_notices import IncidentNoticeSerializer
from labsite.api.stepped import SteppedRoute
from labsite.api.versions import if_match, seen_version
from labsite.api.views import Collection, Route, Versioned, download
from labsite.pages.traceability.incidents import INCIDENTS
from sheets.export import CSV_TYPE, write_csv
from traceability import closing, missed_incidents, notifying, services
from traceability.export import export_rows
from traceability.models import Effect
from traceability.selectors import effects, tally
from traceability.telling import last_told


class IncidentSerializer(Record):
    number = serializers.CharField()
    is_assessed = serializers.BooleanField(help_text="Whether the worker has recomputed all affected certificates.")
    percent = serializers.SerializerMethodField()
    outcomes = serializers.SerializerMethodField(help_text="How many certificates have each outcome.")
    left_to_do = serializers.SerializerMethodField(help_text="What keeps it from being closed.")

    class Meta:
        model = Incident
        exclude = ["revision", "assessed_revision"]

    def get_percent(self, incident: Incident) -> int:
        job = None if incident.is_assessed else latest_job(incidents.ASSESS_TASK, incident.pk)
        return job.percent if job else 100

    @extend_schema_field(serializers.DictField(child=serializers.IntegerField()))
    def get_outcomes(self, incident: Incident) -> dict[str, int]:
        return tally(incident)

    def get_left_to_do(self, incident: Incident) -> list[str]:
        return list(closing.left_to_do(incident))


class NewIncidentSerializer(Strict):
    standard = Reference(selectors.standards)
    reason = reason_field(help_text="What happened.")
    since = serializers.DateField(required=False, help_text="Its last calibration or vouching check, unless given.")


class IncidentChangeSerializer(Strict):
    since = serializers.DateField(required=False)
    corrected = Reference(selectors.standard_certificates, required=False, allow_null=True)
    reason = reason_field()


class IncidentDecisionSerializer(Strict):
    decision = serializers.CharField(help_text="`accepted`, `amend` or `recall`.")
    grounds = serializers.CharField()
    lift_quarantine = serializers.BooleanField(default=False)


class AffectedSerializer(Strict):
    certificates = serializers.ListField(
        child=Id(), required=False, max_length=10_000, help_text="Those whose results change, unless given."
    )


class CustomerNoticeSerializer(AffectedSerializer):
    message = serializers.CharField(default="", allow_blank=True, max_length=4000)


class StartedSerializer(Strict):
    sessions = serializers.ListField(child=serializers.IntegerField())
    left = serializers.IntegerField(help_text="A call starts at most 50. Call again while some are left.")


class NotifiedSerializer(Strict):
    notified = serializers.ListField(child=serializers.IntegerField())
    without_address = serializers.ListField(child=serializers.IntegerField())


class TellingSerializer(Strict):
    customer = Reference(customers)
    text = serializers.CharField(help_text="Who was told what, and how.")
    day = serializers.DateField(required=False, help_text="Today, unless given.")


class IncidentClosingSerializer(Strict):
    note = reason_field(help_text="What was done in the end.")


class IncidentReopeningSerializer(Strict):
    reason = reason_field()


class MissedWorkSerializer(Strict):
    standard = serializers.IntegerField(source="standard.pk")
    incident = serializers.IntegerField(source="incident.pk", allow_null=True, help_text="Null if none is open yet.")
    certificates = serializers.SerializerMethodField()
    why = serializers.CharField()
    consequences = serializers.CharField(help_text="What taking it up will do.")

    def get_certificates(self, missed: missed_incidents.Missed) -> list[int]:
        return [certificate.pk for certificate in missed.certificates]


class MissedSerializer(Strict):
    missed = MissedWorkSerializer(many=True)


class TakeUpSerializer(Strict):
    standard = Reference(selectors.standards)


class TakenUpSerializer(Strict):
    incidents = serializers.ListField(child=serializers.IntegerField())


class IncidentFilters(Filters):
    is_closed = BooleanFilter("closed_at", "isnull", exclude=True)

    class Meta:
        model = Incident
        fields = ["standard", "cause", "decision", "quarantines"]


class Incidents(SteppedRoute, Versioned):
    """Standards that came into doubt. `effects/?incident=` lists what each has touched."""

    selector = selectors.incidents
    serializer_class = IncidentSerializer
    filterset_class = IncidentFilters
    listing = INCIDENTS
    search_fields = ["standard__name", "detail"]

    def once(self, act: Callable[[], Response]) -> HttpResponse:
        """Only amendments have results to compute."""
        return super().once(act) if self.action == "amend" else Route.once(self, act)

    @extend_schema(request=NewIncidentSerializer, responses={201: IncidentSerializer})
    def create(self, request: Request) -> Response:
        """Quarantine a standard."""
        require(self.actor, STAFF)
        return self.created(incidents.report_incident(actor=self.actor, **self.sent(NewIncidentSerializer)))

    @extend_schema(request=IncidentChangeSerializer, parameters=[if_match()])
    def partial_update(self, request: Request, id: str) -> Response:
        """Until it is decided. The work is found and recomputed anew."""
        return self.present(self._do(incidents.change_incident, IncidentChangeSerializer))

    @extend_schema(request=IncidentDecisionSerializer, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def decide(self, request: Request, id: str) -> Response:
        """Record the decision of ISO/IEC 17025 7.10."""
        return self.present(self._do(incidents.decide_incident, IncidentDecisionSerializer))

    @extend_schema(request=None, parameters=[if_match()])
    @action(detail=True, methods=["post"], url_path="lift-quarantine")
    def lift_quarantine(self, request: Request, id: str) -> Response:
        incident, version = self.get_object(), seen_version(request)
        return self.present(incidents.end_quarantine(actor=self.actor, incident=incident, version=version))

    @extend_schema(request=AffectedSerializer, responses=StartedSerializer, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def amend(self, request: Request, id: str) -> Response:
        """Start amendments, after the decision to amend."""
        start = partial(services.start_amendments, step=partial(self.steps.take, Session))
        sessions = [session.pk for session in self._do(start, AffectedSerializer)]
        return Response({"sessions": sessions, "left": services.to_amend(self.get_object()).count()})

    @extend_schema(request=CustomerNoticeSerializer, responses=NotifiedSerializer, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def notify(self, request: Request, id: str) -> Response:
        """Write to the customers who have not heard the present decision and figures. See `incident-notices/`."""
        told, unreachable = self._do(notifying.notify_customers, CustomerNoticeSerializer)
        return Response({"notified": [each.pk for each in told], "without_address": [each.pk for each in unreachable]})

    @extend_schema(request=TellingSerializer, responses={201: IncidentNoticeSerializer}, parameters=[if_match()])
    @action(detail=True, methods=["post"], url_path="record-telling")
    def record_telling(self, request: Request, id: str) -> Response:
        """Record that a customer was told the present decision and figures by other means than Etalon's e-mail."""
        return Response(IncidentNoticeSerializer(self._do(notifying.record_telling, TellingSerializer)).data, 201)

    @extend_schema(request=IncidentClosingSerializer, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def close(self, request: Request, id: str) -> Response:
        """Once nothing is `left_to_do`. It reopens by itself when new work or new values fall into it."""
        return self.present(self._do(closing.close_incident, IncidentClosingSerializer))

    @extend_schema(request=IncidentReopeningSerializer, parameters=[if_match()])
    @action(detail=True, methods=["post"])
    def reopen(self, request: Request, id: str) -> Response:
        return self.present(self._do(closing.reopen_incident, IncidentReopeningSerializer))

    @extend_schema(responses=MissedSerializer)
    @action(detail=False, filter_backends=[], pagination_class=None)
    def missed(self, request: Request) -> Response:
        """Certificates in force that the records put in doubt, and that no incident lists."""
        require(self.actor, STAFF)
        return Response(MissedSerializer({"missed": list(missed_incidents.all_missed())}).data)

    @extend_schema(request=TakeUpSerializer, responses=TakenUpSerializer)
    @missed.mapping.post
    def take_up_missed(self, request: Request) -> Response:
        """Open or complete the incidents that one standard's missed work belongs in."""
        require(self.actor, STAFF)
        taken = missed_incidents.take_up_missed(actor=self.actor, **self.sent(TakeUpSerializer))
        return Response({"incidents": [each.pk for each in taken]})

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.BINARY})
    @action(detail=True)
    def export(self, request: Request, id: str) -> HttpResponse:
        """A line for each point of each affected certificate."""
        incident = self.get_object()
        return download(f"{incident.number}.csv", CSV_TYPE, b"".join(write_csv(export_rows(self.actor, incident))))

    def _do(self, service: Any, form: type[Strict]) -> Any:
        return service(
            actor=self.actor, incident=self.get_object(), version=seen_version(self.request), **self.sent(form)
        )


class ComparedResultSerializer(Strict):
    deviation = DecimalText()
    U = DecimalText()
    verdict = serializers.CharField(allow_null=True)


class RecomputedPointSerializer(Strict):
    range = serializers.CharField()
    phase = serializers.CharField()
    nominal = DecimalText()
    label: Any = serializers.CharField()
    direction = serializers.CharField()
    unit = serializers.CharField()
    result_unit = serializers.CharField()
    issued = ComparedResultSerializer()
    recomputed = ComparedResultSerializer()
    shift = DecimalText()
    beyond_U = serializers.BooleanField()
    widens = serializers.BooleanField(default=False, help_text="The U that was issued is more than 5 % too small.")
    flips = serializers.BooleanField()


class EffectSerializer(Record):
    number = serializers.CharField(source="certificate.number")
    points = RecomputedPointSerializer(many=True)
    notified_at = serializers.SerializerMethodField(help_text="When word of it last reached the customer.")

    class Meta:
        model = Effect
        exclude = ["revision", "rank", "digest"]

    @extend_schema_field(serializers.DateTimeField(allow_null=True))
    def get_notified_at(self, effect: Effect) -> str | None:
        told_at = self._told(effect.incident_id).get(effect.certificate_id)
        return serializers.DateTimeField().to_representation(told_at) if told_at else None

    @cached_property
    def _told(self) -> Callable[[int], dict[int, datetime]]:
        return cache(last_told)


class EffectFilters(Filters):
    class Meta:
        model = Effect
        fields = ["incident", "certificate", "outcome"]


class Effects(Collection):
    """An affected certificate's results, as issued and as recomputed with the corrected values."""

    selector = effects
    serializer_class = EffectSerializer
    filterset_class = EffectFilters
    search_fields = ["certificate__number"]
