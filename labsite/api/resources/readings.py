"""Readings as they are sent and shown."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calibration.models import Reading
from calibration.procedures.definition import MAX_REPEATS
from calibration.services.readings import MAX_ENTRIES, Entry
from labsite.api.fields import DecimalText, Id, Record, Strict, reason_field
from labsite.api.sizes import ListOrMapping

_SERIES_SCHEMA = {"type": "array", "items": {"type": ["string", "number", "null"]}, "maxItems": MAX_REPEATS}


def _series(**options: Any) -> serializers.ListField:
    return serializers.ListField(
        child=DecimalText(allow_blank=True, allow_null=True), max_length=MAX_REPEATS, **options
    )


@extend_schema_field({"oneOf": [_SERIES_SCHEMA, {"type": "object", "additionalProperties": _SERIES_SCHEMA}]})
class FirstReadings(ListOrMapping):
    def __init__(self, **options: Any) -> None:
        super().__init__(_series(), serializers.DictField(child=_series()), **options)


class CellSerializer(Strict):
    column = serializers.CharField()
    repeat = serializers.IntegerField()
    value = serializers.CharField(source="text")
    excluded = serializers.BooleanField()


class ReadingSerializer(Record):
    value = serializers.CharField(source="text", help_text="Empty where a cell was cleared.")
    original = serializers.CharField(allow_null=True, help_text="As it was entered, if `value` is converted from it.")
    entered_by = serializers.CharField(source="entered_by.username")

    class Meta:
        model = Reading
        fields = [
            "id",
            "point",
            "column",
            "repeat",
            "value",
            "original",
            "excluded",
            "reason",
            "entered_by",
            "entered_at",
        ]


class EntrySerializer(Strict):
    """Either a point's `values`, or one cell by its `repeat`."""

    point = Id()
    column = serializers.CharField(default="", help_text="Needed where the procedure has several.")
    values = _series(required=False, min_length=1, help_text="From the first reading, or from `repeat`.")
    repeat = serializers.IntegerField(required=False, min_value=1, max_value=MAX_REPEATS)
    value = DecimalText(required=False, allow_blank=True, help_text="Empty clears the cell.")
    excluded = serializers.BooleanField(required=False, help_text="It stays on record but does not count.")
    reason = reason_field(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("values" in attrs) == ("value" in attrs or "excluded" in attrs):
            raise serializers.ValidationError({"values": _("Give either values, or one cell's value or excluded.")})
        if "values" not in attrs and "repeat" not in attrs:
            raise serializers.ValidationError({"repeat": _("Say which of the point's readings this is, from 1.")})
        return attrs


class EntriesSerializer(Strict):
    readings = serializers.ListField(child=EntrySerializer(), min_length=1, max_length=MAX_ENTRIES)
    reason = reason_field(default="", help_text="For entries without their own. Needed to change submitted readings.")


def entries_from(sent: dict[str, Any]) -> tuple[list[Entry], dict[str, str]]:
    """One entry a cell, and what the request calls each field that the service may name."""
    entries: list[Entry] = []
    names = {}
    for index, item in enumerate(sent["readings"]):
        common = {"point": item["point"], "column": item["column"], "reason": item.get("reason", sent["reason"])}
        for offset, text in enumerate(item.get("values", [item.get("value")])):
            here, there = f"readings.{index}", f"readings.{len(entries)}"
            names[there] = here
            names[f"{there}.text"] = f"{here}.values.{offset}" if "values" in item else f"{here}.value"
            entries.append(
                Entry(repeat=item.get("repeat", 1) + offset, text=text, excluded=item.get("excluded"), **common)
            )
    return entries, names
