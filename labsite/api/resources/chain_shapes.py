"""Chains and what rests on them, as the API shows them."""

from rest_framework import serializers

from certificates.models import Certificate
from labsite.api.fields import DecimalText, Record, Strict


class UncertaintySpanSerializer(Strict):
    low = DecimalText()
    high = DecimalText()
    unit = serializers.CharField()


class StandardLinkSerializer(Strict):
    id = serializers.IntegerField(help_text="Of the standard's certificate.")
    level = serializers.IntegerField(help_text="1 at the bottom.")
    rests_on = serializers.ListField(child=serializers.IntegerField())
    ends_chain = serializers.BooleanField()
    standard_id = serializers.IntegerField()
    name = serializers.CharField()
    type = serializers.CharField()
    serial_number = serializers.CharField()
    number = serializers.CharField()
    issuer = serializers.CharField()
    issuer_kind = serializers.CharField()
    accreditation = serializers.CharField()
    calibrated_on = serializers.CharField()
    valid_until = serializers.CharField()
    U = UncertaintySpanSerializer(many=True, help_text="One span for each quantity. None for a verification.")
    mpe = serializers.CharField()
    state = serializers.CharField()
    fault = serializers.CharField(help_text="Why this link does not hold. Empty if it does.")


class StandardChainSerializer(Strict):
    links = StandardLinkSerializer(many=True, help_text="From the SI downwards.")
    is_unbroken = serializers.BooleanField()
    obstacle = serializers.CharField(help_text="Why the standard cannot be used on that day. Empty if it can.")


class RestingSerializer(Record):
    performed_on = serializers.DateField(source="session.performed_on")
    verdict = serializers.CharField(source="session.verdict")

    class Meta:
        model = Certificate
        fields = ["id", "number", "instrument", "customer", "performed_on", "verdict"]


class RestingPageSerializer(Strict):
    results = RestingSerializer(many=True)
    next = serializers.URLField(allow_null=True)
    count = serializers.IntegerField()
    incidents = serializers.ListField(
        child=serializers.IntegerField(), help_text="Their effects hold recomputed results."
    )
