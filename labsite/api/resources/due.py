"""Due dates, reminders and an instrument's history."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import STAFF, require
from accounts.selectors import customers
from instruments.due import due_instruments
from instruments.models import DuePolicy, Instrument, Subscription
from instruments.selectors import instruments
from instruments.services.reminders import save_due_policy, subscribe
from labsite.api.fields import DecimalText, Record, Strict
from labsite.api.intervals import WithInterval
from labsite.api.listing import Pages, check_query
from labsite.api.views import Route, record_or_404
from traceability.history import history_of


class DueSerializer(WithInterval):
    due_on = serializers.DateField()

    class Meta:
        model = Instrument
        fields = [
            *("id", "type", "serial_number", "asset_tag", "owner", "interval", "interval_unit", "interval_months"),
            *("calibrated_on", "due_on", "due_is_fixed"),
        ]


class DuePageSerializer(Strict):
    results = DueSerializer(many=True)
    next = serializers.URLField(allow_null=True)


class WithinSerializer(serializers.Serializer[Any]):
    within_days = serializers.IntegerField(min_value=0, max_value=36_600, required=False)


class DueView(Route):
    @extend_schema(parameters=[WithinSerializer], responses=DuePageSerializer, operation_id="due_list")
    def get(self, request: Request) -> Response:
        """Instruments in service with their due dates. `within_days` keeps the overdue and those due by then."""
        check_query(request, ["within_days"])
        query, pages = WithinSerializer(data=request.query_params), Pages()
        query.is_valid(raise_exception=True)
        listed = pages.paginate_queryset(due_instruments(self.actor, query.validated_data.get("within_days")), request)
        return pages.get_paginated_response(DueSerializer(listed, many=True).data)


class DuePolicySerializer(Record):
    class Meta:
        model = DuePolicy
        fields = ["month_end", "notice_days", "staff_digest", "customer_digest"]


class DuePolicyView(Route):
    serializer_class = DuePolicySerializer

    def get(self, request: Request) -> Response:
        """The lab's policy on due dates and reminders."""
        require(self.actor, STAFF)
        return Response(DuePolicySerializer(DuePolicy.current()).data)

    def patch(self, request: Request) -> Response:
        require(self.actor, STAFF)
        sent = self.sent(DuePolicySerializer, DuePolicy.current())
        return Response(DuePolicySerializer(save_due_policy(actor=self.actor, **sent)).data)


class RemindersSerializer(Strict):
    wanted = serializers.BooleanField()


class RemindersView(Route):
    serializer_class = RemindersSerializer

    def get(self, request: Request, id: int) -> Response:
        """Whether the customer gets the digest of what falls due."""
        customer = record_or_404(customers(self.actor), id)
        return Response({"wanted": Subscription.objects.filter(customer=customer).exists()})

    def post(self, request: Request, id: int) -> Response:
        customer = record_or_404(customers(self.actor), id)
        subscribe(actor=self.actor, customer=customer, **self.sent(RemindersSerializer))
        return self.get(request, id)


class HistoryEntrySerializer(Strict):
    day = serializers.DateField()
    number = serializers.CharField()
    deviation = DecimalText(help_text="As found.")
    as_left = DecimalText(help_text="Empty without an adjustment.")
    U = DecimalText()


class DriftRateSerializer(Strict):
    value = DecimalText()
    U = DecimalText(help_text="At k = 2.")
    significant = serializers.BooleanField()


class HistorySeriesSerializer(Strict):
    name = serializers.CharField()
    unit = serializers.CharField()
    lower = serializers.FloatField(allow_null=True)
    upper = serializers.FloatField(allow_null=True)
    entries = HistoryEntrySerializer(many=True)
    drift_per_year = DriftRateSerializer(source="rate", allow_null=True, help_text="Null below three calibrations.")
    leaves_on = serializers.DateField(allow_null=True, help_text="When a significant drift reaches a limit.")
    safe_until = serializers.DateField(allow_null=True, help_text="When the band of the fitted line does.")


class IntervalSerializer(Strict):
    """In months (ILAC G24). Null where there is too little history, and `reason` then says so."""

    present = serializers.IntegerField(allow_null=True)
    staircase = serializers.IntegerField(allow_null=True)
    control_chart = serializers.IntegerField(allow_null=True)
    suggested = serializers.IntegerField(allow_null=True)
    reason = serializers.CharField()


class InstrumentHistorySerializer(Strict):
    series = HistorySeriesSerializer(many=True)
    leaves_on = serializers.DateField(allow_null=True)
    interval = IntervalSerializer()


class HistoryView(Route):
    @extend_schema(responses=InstrumentHistorySerializer, operation_id="instruments_drift")
    def get(self, request: Request, id: int) -> Response:
        """Deviations over time, the fitted drift and a suggested interval. For a standard, ask at its instrument."""
        instrument = record_or_404(instruments(self.actor), id)
        return Response(InstrumentHistorySerializer(history_of(self.actor, instrument)).data)


urlpatterns = [
    path("due/", DueView.as_view(), name="due"),
    path("due-policy/", DuePolicyView.as_view(), name="due-policy"),
    path("customers/<int:id>/reminders/", RemindersView.as_view(), name="reminders"),
    path("instruments/<int:id>/history/", HistoryView.as_view(), name="instrument-history"),
]
