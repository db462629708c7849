from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import REVIEWERS, STAFF, require
from labsite.api.fields import Record, Strict, reason_field
from labsite.api.listing import Filters, FlagFilter
from labsite.api.views import Collection
from labsite.pages.traceability.look_back import LOOK_BACKS
from traceability.look_back import OPEN, look_backs, mark_looked_at, state_of_search
from traceability.models import LookBack


class LookBackReasonSerializer(Strict):
    code = serializers.CharField(help_text="`guessed_range`, `bare_number`, `wrong_model` or `missed_incident`.")
    detail = serializers.CharField()


class LookBackSerializer(Record):
    number = serializers.CharField(source="certificate.number")
    certificate_status = serializers.CharField(source="certificate.status")
    reasons = LookBackReasonSerializer(many=True)

    class Meta:
        model = LookBack
        fields = ["id", "certificate", "number", "certificate_status", "reasons", "looked_at", "looked_by", "note"]


class LookedAtSerializer(Strict):
    note = reason_field(help_text="What was found and decided. It goes into the certificate's trail.")


class LookBackSearchSerializer(Strict):
    state = serializers.CharField(help_text="The list is complete once this is `done`.")
    left = serializers.IntegerField(help_text="The certificates that are yet to be read.")
    error = serializers.CharField()


class LookBackFilters(Filters):
    open = FlagFilter(method="still_open", help_text="Neither looked at, recomputed in an amendment nor withdrawn.")

    class Meta:
        model = LookBack
        fields = ["certificate"]

    def still_open(self, rows: QuerySet[LookBack], _name: str, wanted: bool) -> QuerySet[LookBack]:
        return rows.filter(OPEN) if wanted else rows.exclude(OPEN)


class LookBacks(Collection):
    """Certificates that a fault of an earlier release may have touched."""

    selector = look_backs
    serializer_class = LookBackSerializer
    filterset_class = LookBackFilters
    listing = LOOK_BACKS
    search_fields = list(LOOK_BACKS.searched)

    @extend_schema(request=LookedAtSerializer, responses=LookBackSerializer)
    @action(detail=True, methods=["post"], url_path="looked-at")
    def looked_at(self, request: Request, id: str) -> Response:
        """Record that a QA manager has examined it. To correct it, amend the certificate."""
        row = self.get_object()
        require(self.actor, REVIEWERS)
        mark_looked_at(actor=self.actor, ids=[row.pk], **self.sent(LookedAtSerializer))
        return self.present(row)

    @extend_schema(responses=LookBackSearchSerializer)
    @action(detail=False, methods=["get"])
    def progress(self, request: Request) -> Response:
        """How far the search has come. It runs in the background after an upgrade."""
        require(self.actor, STAFF)
        return Response(LookBackSearchSerializer(state_of_search()).data)
