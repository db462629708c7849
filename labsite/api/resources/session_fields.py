"""A session as it is sent and shown."""

from rest_framework import serializers

from calibration.models import Session
from calibration.services.sections import MAX_SECTIONS
from instruments.selectors import instruments
from labsite.api.fields import Record, Reference, Strict, reason_field
from labsite.api.resources.customers import AGREED_RULE
from labsite.api.resources.sections import NewSectionSerializer, SectionSerializer, reason_for_change
from labsite.api.resources.users import password_field
from labsite.api.warnings import WarningSerializer

_ENTERED = [
    *("performed_on", "received_on", "place", "item_condition", "temperature", "humidity", "pressure", "departures"),
    *("remarks", "mark_number", "annex", *AGREED_RULE),
]

# Far more than a session of the most sections can have.
MOST_FINDINGS = 100_000


class SessionChangeSerializer(Record):
    reason = reason_for_change()
    amendment_reason = reason_field(required=False, help_text="Of an amendment. It is printed on the new certificate.")

    class Meta:
        model = Session
        fields = [*_ENTERED, "reason", "amendment_reason"]


class NewSessionSerializer(Record):
    instrument = Reference(instruments)
    sections = serializers.ListField(child=NewSectionSerializer(), required=False, max_length=MAX_SECTIONS)

    class Meta:
        model = Session
        fields = ["instrument", *_ENTERED, "sections"]
        extra_kwargs = {"performed_on": {"required": False, "help_text": "Today, unless given."}}


class SessionSummarySerializer(Record):
    number = serializers.CharField(read_only=True)
    returned = serializers.BooleanField(source="is_returned", read_only=True, help_text="`comment` says why.")
    opened_by = serializers.CharField(source="opened_by.username")
    submitted_by = serializers.CharField(source="submitted_by.username", allow_null=True)
    approved_by = serializers.CharField(source="approved_by.username", allow_null=True)
    certificate = serializers.IntegerField(source="certificate.pk", allow_null=True)

    class Meta:
        model = Session
        fields = [
            *("id", "number", "state", "version", "verdict", "returned", "comment", "instrument", *_ENTERED),
            *("opened_by", "submitted_by", "submitted_at", "approved_by", "approved_at", "certificate"),
            *("amends", "amendment_reason", "keeps_results"),
        ]


class SessionSerializer(SessionSummarySerializer):
    sections = SectionSerializer(many=True)
    warnings = WarningSerializer(many=True, required=False, help_text="About the change that this answers.")

    class Meta:
        model = Session
        fields = [*SessionSummarySerializer.Meta.fields, "sections", "warnings"]


class ReturnSerializer(Strict):
    comment = reason_field(help_text="What the technician should mend.")


class CancellationSerializer(Strict):
    reason = reason_field()


class ApprovalSerializer(Strict):
    acknowledge = serializers.ListField(
        child=serializers.CharField(),
        max_length=MOST_FINDINGS,
        default=list,
        help_text="The `id` of every finding in `results/`.",
    )
    password = password_field(required=False, help_text="Needed with a browser's sign-in, and not with a token.")
