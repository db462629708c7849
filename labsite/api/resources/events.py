from rest_framework import serializers

from accounts import selectors
from audit.models import Event
from labsite.api.fields import Record
from labsite.api.listing import Filters, MomentFilter
from labsite.api.views import Collection


class AuditEventSerializer(Record):
    changes = serializers.DictField(help_text="For each field, its old and its new value.")

    class Meta:
        model = Event
        fields = ["id", "at", "actor", "actor_id", "action", "record_type", "record_id", "summary", "changes", "reason"]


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
    search_fields = ["summary", "reason", "actor"]
