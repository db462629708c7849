from datetime import date
from typing import Any

from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.selectors import the_lab
from certificates.chain import chain_of_standard
from instruments import selectors, services
from instruments.models import Standard
from instruments.usable import certificate_on, why_unusable
from labsite.api.bare_numbers import LimitWarnings
from labsite.api.fields import Record, Reference
from labsite.api.listing import NameFilters, check_query
from labsite.api.named import MergeableCollection
from labsite.api.resources.chain_shapes import RestingPageSerializer, RestingSerializer, StandardChainSerializer
from labsite.pages.standards import STANDARDS, listing_today
from traceability.selectors import resting_on

_IDENTITY = ("maker", "model", "serial_number")


class StandardSerializer(Record):
    instrument = Reference(
        selectors.instruments,
        required=False,
        help_text="One of the lab's own. Or give `maker`, `model` and `serial_number`, and it is registered.",
    )
    maker = serializers.CharField(source="instrument.type.maker", read_only=True)
    model = serializers.CharField(source="instrument.type.model", read_only=True)
    serial_number = serializers.CharField(source="instrument.serial_number", read_only=True)
    certificates: Any = serializers.PrimaryKeyRelatedField(many=True, read_only=True)
    is_quarantined = serializers.BooleanField(read_only=True)
    warnings = LimitWarnings()

    class Meta:
        model = Standard
        fields = [
            *("id", "name", "instrument", *_IDENTITY, "drift", "drift_is_yearly", "drift_rate", "follows_history"),
            *("certificates", "is_quarantined", "warnings"),
        ]


class NewStandardSerializer(StandardSerializer):
    maker = serializers.CharField(required=False)
    model = serializers.CharField(required=False)
    serial_number = serializers.CharField(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if faults := [name for name in _IDENTITY if (name in attrs) == ("instrument" in attrs)]:
            advice = _("Give either an instrument, or maker, model and serial_number.")
            raise serializers.ValidationError(dict.fromkeys(faults, advice))
        return attrs


class DaySerializer(serializers.Serializer[Any]):
    on = serializers.DateField(required=False, help_text="The day of the work. Today unless given.")


class SinceSerializer(serializers.Serializer[Any]):
    since = serializers.DateField(default=date.min, help_text="Only what rests on its use from this day on.")


class StandardFilters(NameFilters):
    class Meta:
        model = Standard
        fields = ["name", "instrument"]


class Standards(MergeableCollection):
    """The lab's own instruments that others are compared with."""

    selector = selectors.standards
    serializer_class = StandardSerializer
    filterset_class = StandardFilters
    listing = STANDARDS
    search_fields = list(STANDARDS.searched)

    def list(self, request: Request) -> HttpResponseBase:
        self.listing = listing_today()
        return super().list(request)

    @extend_schema(request=NewStandardSerializer)
    def create(self, request: Request) -> Response:
        return self.add(NewStandardSerializer)

    def save(self, record: Standard | None, values: dict[str, Any]) -> Standard:
        return services.save_standard(actor=self.actor, standard=record, **values)

    @extend_schema(parameters=[DaySerializer], responses=StandardChainSerializer)
    @action(detail=True)
    def chain(self, request: Request, id: str) -> Response:
        """What it rests on, up to the SI: the chain of the certificate that holds on a day."""
        standard = self.get_object()
        day = self._asked(DaySerializer).get("on") or the_lab().today()
        chain = chain_of_standard(certificate_on(standard, day)) | {"obstacle": why_unusable(standard, day)}
        return Response(StandardChainSerializer(chain).data)

    @extend_schema(parameters=[SinceSerializer], responses=RestingPageSerializer)
    @action(detail=True)
    def impact(self, request: Request, id: str) -> Response:
        """What rests on it: the certificates in force, through any number of levels, and its incidents."""
        standard = self.get_object()
        listed = resting_on(self.actor, standard, self._asked(SinceSerializer)["since"])
        response = self.get_paginated_response(RestingSerializer(self.paginate_queryset(listed), many=True).data)
        response.data |= {"count": listed.count(), "incidents": [incident.pk for incident in standard.incidents.all()]}
        return response

    def _asked(self, form: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        query = form(data=self.request.query_params)
        check_query(self.request, list(query.fields))
        query.is_valid(raise_exception=True)
        return dict(query.validated_data)
