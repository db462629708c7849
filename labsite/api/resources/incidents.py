from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import STAFF, require
from instruments import selectors
from instruments.models import Incident
from instruments.services import incidents
from jobs.selectors import latest_job
from labsite.api.fields import DecimalText, Id, Record, Reference, Strict, reason_field
from labsite.api.listing import Filters
from labsite.api.views import Collection, download
from labsite.pages.traceability.incidents import INCIDENTS
from sheets.export import CSV_TYPE, write_csv
from traceability import services
from traceability.export import export_rows
from traceability.models import Effect
from traceability.selectors import effects, tally


class IncidentSerializer(Record):
    number = serializers.CharField()
    is_assessed = serializers.BooleanField(help_text="Whether the worker has recomputed all affected certificates.")
    percent = serializers.SerializerMethodField()
    outcomes = serializers.SerializerMethodField(help_text="How many certificates have each outcome.")

    class Meta:
        model = Incident
        exclude = ["revision", "assessed_revision"]

    def get_percent(self, incident: Incident) -> int:
        job = None if incident.is_assessed else latest_job(incidents.ASSESS_TASK, incident.pk)
        return job.percent if job else 100

    @extend_schema_field(serializers.DictField(child=serializers.IntegerField()))
    def get_outcomes(self, incident: Incident) -> dict[str, int]:
        return tally(incident)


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


class IncidentFilters(Filters):
    class Meta:
        model = Incident
        fields = ["standard", "cause", "decision", "quarantines"]


class Incidents(Collection):
    """Standards that came into doubt. `effects/?incident=` lists what each has touched."""

    selector = selectors.incidents
    serializer_class = IncidentSerializer
    filterset_class = IncidentFilters
    listing = INCIDENTS
    search_fields = ["standard__name", "detail"]

    @extend_schema(request=NewIncidentSerializer, responses={201: IncidentSerializer})
    def create(self, request: Request) -> Response:
        """Quarantine a standard."""
        require(self.actor, STAFF)
        return self.created(incidents.report_incident(actor=self.actor, **self.sent(NewIncidentSerializer)))

    @extend_schema(request=IncidentChangeSerializer)
    def partial_update(self, request: Request, id: str) -> Response:
        """Until it is decided. The work is found and recomputed anew."""
        return self.present(self._do(incidents.change_incident, IncidentChangeSerializer))

    @extend_schema(request=IncidentDecisionSerializer)
    @action(detail=True, methods=["post"])
    def decide(self, request: Request, id: str) -> Response:
        """Record the decision of ISO/IEC 17025 7.10."""
        return self.present(self._do(incidents.decide_incident, IncidentDecisionSerializer))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="lift-quarantine")
    def lift_quarantine(self, request: Request, id: str) -> Response:
        return self.present(incidents.end_quarantine(actor=self.actor, incident=self.get_object()))

    @extend_schema(request=AffectedSerializer, responses=StartedSerializer)
    @action(detail=True, methods=["post"])
    def amend(self, request: Request, id: str) -> Response:
        """Start amendments, after the decision to amend."""
        sessions = [session.pk for session in self._do(services.start_amendments, AffectedSerializer)]
        return Response({"sessions": sessions, "left": services.to_amend(self.get_object()).count()})

    @extend_schema(request=CustomerNoticeSerializer, responses=NotifiedSerializer)
    @action(detail=True, methods=["post"])
    def notify(self, request: Request, id: str) -> Response:
        """Write to the customers. Each hears of a certificate once."""
        told, unreachable = self._do(services.notify_customers, CustomerNoticeSerializer)
        return Response({"notified": [each.pk for each in told], "without_address": [each.pk for each in unreachable]})

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.BINARY})
    @action(detail=True)
    def export(self, request: Request, id: str) -> HttpResponse:
        """A line for each point of each affected certificate."""
        incident = self.get_object()
        return download(f"{incident.number}.csv", CSV_TYPE, b"".join(write_csv(export_rows(self.actor, incident))))

    def _do(self, service: Any, form: type[Strict]) -> Any:
        return service(actor=self.actor, incident=self.get_object(), **self.sent(form))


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

    class Meta:
        model = Effect
        exclude = ["revision", "rank"]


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
