from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts import selectors, services
from accounts.access import STAFF, require
from audit.models import Event
from audit.sealing import current_head
from labsite.api.fields import Record, Strict
from labsite.api.listing import Filters, MomentFilter
from labsite.api.views import Collection
from labsite.pages.trail import TRAIL


class AuditEventSerializer(Record):
    changes = serializers.DictField(help_text="For each field, its old and its new value.")

    class Meta:
        model = Event
        fields = [
            *("id", "at", "actor", "actor_id", "action", "record_type", "record_id", "summary", "changes", "reason"),
            *("digest", "position", "link"),
        ]


class TrailHeadSerializer(Strict):
    head = serializers.CharField(allow_null=True, help_text="Keep it elsewhere. Null until something is sealed.")


class TrailCheckSerializer(TrailHeadSerializer):
    faults = serializers.ListField(child=serializers.CharField(), help_text="Empty if all is untouched.")
    events = serializers.IntegerField()
    documents = serializers.IntegerField()
    records = serializers.IntegerField(help_text="Readings, certificates and reports.")


class NotedHeadSerializer(Strict):
    head = serializers.CharField(required=False, max_length=100, help_text="One that the trail must still hold.")


class EventFilters(Filters):
    since = MomentFilter("at", "gte")
    before = MomentFilter("at", "lt")

    class Meta:
        model = Event
        fields = ["actor", "action", "record_type", "record_id"]


class AuditEvents(Collection):
    """Who did what to which record, and why. For the lab's staff; nobody can change it."""

    selector = selectors.events
    serializer_class = AuditEventSerializer
    filterset_class = EventFilters
    listing = TRAIL
    search_fields = ["summary", "reason", "actor", "action", "changes"]

    @extend_schema(responses=TrailHeadSerializer)
    @action(detail=False, url_path="head")
    def chain_head(self, request: Request) -> Response:
        """The end of the hash chain."""
        require(self.actor, STAFF)
        return Response(_head())

    @extend_schema(responses=TrailCheckSerializer, parameters=[NotedHeadSerializer])
    @action(detail=False)
    def check(self, request: Request) -> Response:
        """What `etalon audit` does. A fault is a 200 with `faults`."""
        noted = NotedHeadSerializer(data=request.query_params.dict())
        noted.is_valid(raise_exception=True)
        report = services.check_trail(actor=self.actor, **noted.validated_data)
        return Response(TrailCheckSerializer(vars(report) | _head()).data)


def _head() -> dict[str, str | None]:
    head = current_head()
    return {"head": str(head) if head.position else None}
