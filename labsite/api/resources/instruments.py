from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from accounts.selectors import customers
from instruments import selectors, services
from instruments.models import Instrument, InstrumentType, Range
from instruments.services.register import MAX_RANGES
from labsite.api.bare_numbers import LimitWarnings
from labsite.api.fields import Id, Record, Reference, Strict
from labsite.api.intervals import WithInterval
from labsite.api.listing import NameFilters
from labsite.api.named import MergeableCollection
from labsite.api.problems import renamed
from labsite.api.sizes import list_of
from labsite.pages.instrument_types import TYPES
from labsite.pages.instruments import INSTRUMENTS


class RangeSerializer(Record):
    id = Id(required=False, help_text="Give it to change a range; leave it out to add one.")

    class Meta:
        model = Range
        fields = ["id", "name", "unit", "low", "high", "resolution", "mpe", "procedure"]


class InstrumentTypeSerializer(Record):
    ranges = list_of(
        RangeSerializer, MAX_RANGES, required=False, help_text="The whole list: a range left out is removed."
    )
    warnings = LimitWarnings()

    class Meta:
        model = InstrumentType
        fields = ["id", "maker", "model", "description", "ranges", "warnings"]


class InstrumentTypeFilters(NameFilters):
    class Meta:
        model = InstrumentType
        fields = ["maker", "model"]


class InstrumentTypes(MergeableCollection):
    """A maker's model, with its ranges and their maximum permissible errors."""

    selector = selectors.instrument_types
    serializer_class = InstrumentTypeSerializer
    filterset_class = InstrumentTypeFilters
    listing = TYPES
    search_fields = ["maker", "model", "description"]

    def save(self, record: InstrumentType | None, values: dict[str, Any]) -> InstrumentType:
        return services.save_type(actor=self.actor, type=record, **values)


class MpeOverrideSerializer(Strict):
    range = Id(source="range_id")
    mpe = serializers.CharField()


class InstrumentSerializer(WithInterval):
    type = Reference(selectors.instrument_types)
    maker = serializers.CharField(source="type.maker", read_only=True)
    model = serializers.CharField(source="type.model", read_only=True)
    description = serializers.CharField(source="type.description", read_only=True)
    owner = Reference(customers, required=False, allow_null=True, help_text="A customer; null for the lab's own.")
    ranges = serializers.SerializerMethodField(help_text="Its type's, with the MPE that holds for this instrument.")
    mpe_overrides = list_of(
        MpeOverrideSerializer,
        MAX_RANGES,
        required=False,
        help_text="The whole list of MPEs that replace the type's for this instrument.",
    )
    warnings = LimitWarnings()

    class Meta:
        model = Instrument
        fields = [
            *("id", "type", "maker", "model", "description", "serial_number", "asset_tag", "owner", "status"),
            *("interval", "interval_unit", "interval_months", "earlier_calibration_on", "earlier_due_on"),
            *("calibrated_on", "due_on", "due_is_fixed"),
            *("ranges", "mpe_overrides", "warnings"),
        ]

    @extend_schema_field(RangeSerializer(many=True))
    def get_ranges(self, instrument: Instrument) -> list[dict[str, Any]]:
        ranges = instrument.type.ranges.all()
        return [{"id": range.pk, **instrument.range_facts(range), "procedure": range.procedure} for range in ranges]

    def validate_mpe_overrides(self, overrides: list[dict[str, Any]]) -> dict[int, str]:
        by_range = {override["range_id"]: override["mpe"] for override in overrides}
        if len(by_range) < len(overrides):
            raise serializers.ValidationError(_("A range is named twice. Keep one."))
        return by_range


class InstrumentFilters(NameFilters):
    class Meta:
        model = Instrument
        fields = ["type", "owner", "serial_number", "asset_tag", "status", "due_is_fixed"]


class Instruments(MergeableCollection):
    """A customer sees only their own."""

    selector = selectors.instruments
    serializer_class = InstrumentSerializer
    filterset_class = InstrumentFilters
    listing = INSTRUMENTS
    search_fields = ["serial_number", "asset_tag", "type__maker", "type__model", "type__description", "owner__name"]

    def get_queryset(self) -> QuerySet[Instrument]:
        return super().get_queryset().prefetch_related("mpe_overrides", "type__ranges")

    def save(self, record: Instrument | None, values: dict[str, Any]) -> Instrument:
        ranges = enumerate(values.get("mpe_overrides", ()))
        with renamed({f"mpe_overrides.{range_id}": f"mpe_overrides.{index}" for index, range_id in ranges}):
            return services.save_instrument(actor=self.actor, instrument=record, **values)
