from rest_framework import serializers

from labsite.api.fields import Record
from labsite.api.listing import Filters
from labsite.api.resources.mail import RecipientSerializer
from labsite.api.views import Collection
from traceability.models import Notice
from traceability.selectors import notices


class IncidentNoticeSerializer(Record):
    certificates = serializers.ListField(child=serializers.IntegerField())
    state = serializers.CharField(help_text="`told` by other means, or the `state` of its message.")
    told_on = serializers.DateField(allow_null=True, help_text="Null for an e-mail that has reached nobody.")
    recipients = RecipientSerializer(many=True)

    class Meta:
        model = Notice
        exclude = ["findings", "day"]


class IncidentNoticeFilters(Filters):
    class Meta:
        model = Notice
        fields = ["incident", "customer"]


class IncidentNotices(Collection):
    """What a customer was told about an incident, or was written and has not reached them."""

    selector = notices
    serializer_class = IncidentNoticeSerializer
    filterset_class = IncidentNoticeFilters
    search_fields = ["customer__name"]
