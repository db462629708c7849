"""A session's sections and points, as they are sent and shown."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calibration.models import Point, Procedure, Section
from calibration.procedures.definition import MAX_POINTS
from calibration.selectors.procedures import procedures
from instruments.selectors import ranges, standards
from labsite.api.fields import DecimalText, Record, Reference, Strict, reason_field
from labsite.api.resources.readings import CellSerializer, FirstReadings

_OF_A_POINT = ["nominal", "label", "direction", "stack", "conditions", "choices"]
_OF_A_SECTION = [
    *("procedure", "standards", "phase", "repeats", "conditions", "checks", "pooled", "curve_degree", "curve_method"),
    *("guidance", "statement", "statement_low", "statement_high", "choices"),
]


def reason_for_change() -> serializers.CharField:
    return reason_field(required=False, help_text="Due once the session has been submitted, and in an amendment.")


def _conditions() -> serializers.DictField:
    figure = DecimalText(allow_blank=True, allow_null=True)
    return serializers.DictField(child=figure, required=False, help_text="By the input's name. Null removes one.")


def _choices() -> serializers.DictField:
    meaning = "By the `key` of one of the results' `questions`, one of its `options`. Null removes one."
    name = serializers.CharField(allow_blank=True, allow_null=True)
    return serializers.DictField(child=name, required=False, help_text=meaning)


@extend_schema_field({"type": ["integer", "string"]})
class ProcedureReference(Reference):
    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, str):
            return super().to_internal_value(data)
        procedure = self.get_queryset().filter(code=data, state=Procedure.State.APPROVED).first()
        if procedure is None:
            raise serializers.ValidationError(_("No approved procedure has the code “%s”.") % data[:60])
        return procedure


class NewPointSerializer(Record):
    conditions = _conditions()
    choices = _choices()
    readings = FirstReadings(required=False, help_text="A list; or lists by column, where the procedure has several.")

    class Meta:
        model = Point
        fields = [*_OF_A_POINT, "readings"]


class NewPointsSerializer(Strict):
    points = serializers.ListField(child=NewPointSerializer(), min_length=1, max_length=MAX_POINTS)
    reason = reason_for_change()


class PointChangeSerializer(Record):
    conditions = _conditions()
    choices = _choices()
    reason = reason_for_change()

    class Meta:
        model = Point
        fields = [*_OF_A_POINT, "skip_reason", "reason"]


class PointSerializer(Record):
    conditions = serializers.DictField(child=serializers.CharField())
    choices = serializers.DictField(child=serializers.CharField())
    readings = serializers.SerializerMethodField(help_text="What each cell holds now.")

    class Meta:
        model = Point
        fields = ["id", *_OF_A_POINT, "skip_reason", "readings"]

    @extend_schema_field(CellSerializer(many=True))
    def get_readings(self, point: Point) -> Any:
        newest = {(reading.column, reading.repeat): reading for reading in point.readings.all()}
        cells = [newest[cell] for cell in sorted(newest) if newest[cell].text or newest[cell].excluded]
        return CellSerializer(cells, many=True).data


class PooledSerializer(Strict):
    sd = DecimalText(help_text="In the column's unit.")
    dof = DecimalText(required=False, allow_blank=True, help_text="Infinite if left out.")
    sessions = serializers.ListField(
        child=serializers.IntegerField(), read_only=True, default=list, help_text="Those that it was pooled from."
    )


class SectionChangeSerializer(Record):
    procedure = ProcedureReference(procedures, required=False, help_text="An id, or a code for its approved version.")
    standard = Reference(standards, required=False, help_text="Where the procedure has one role.")
    standards = serializers.DictField(child=Reference(standards), required=False, help_text="By role.")
    conditions = _conditions()
    choices = _choices()
    checks = serializers.DictField(
        child=serializers.BooleanField(allow_null=True),
        required=False,
        help_text="By the check's text, or by its place in the procedure's list, from 0.",
    )
    pooled = serializers.DictField(
        child=PooledSerializer(allow_null=True), required=False, help_text="A known standard deviation, by column."
    )
    reason = reason_for_change()

    class Meta:
        model = Section
        fields = ["standard", *_OF_A_SECTION, "skip_reason", "reason"]


class NewSectionSerializer(SectionChangeSerializer):
    """What is left out comes from the range and the procedure."""

    range = Reference(ranges)
    reason = None  # type: ignore[assignment]
    points = serializers.ListField(child=NewPointSerializer(), required=False, max_length=MAX_POINTS)

    class Meta:
        model = Section
        fields = ["range", "standard", *_OF_A_SECTION, "points"]
        extra_kwargs = {"repeats": {"required": False}}


class AddedSectionSerializer(NewSectionSerializer):
    """What is left out comes from the range and the procedure."""

    reason = reason_for_change()  # type: ignore[assignment]

    class Meta(NewSectionSerializer.Meta):
        fields = [*NewSectionSerializer.Meta.fields, "reason"]


class SectionSerializer(Record):
    unit = serializers.CharField(source="range.unit")
    standards = serializers.SerializerMethodField()
    conditions = serializers.DictField(child=serializers.CharField())
    choices = serializers.DictField(child=serializers.CharField())
    checks = serializers.DictField(child=serializers.BooleanField())
    pooled = serializers.DictField(child=PooledSerializer())
    points = PointSerializer(many=True)

    class Meta:
        model = Section
        fields = ["id", "range", "unit", *_OF_A_SECTION, "skip_reason", "points"]

    def get_standards(self, section: Section) -> dict[str, int]:
        return {use.role: use.standard_id for use in section.standards.all()}


class PoolingSerializer(Strict):
    column = serializers.CharField(default="", help_text="The procedure's first, unless given.")
    reason = reason_for_change()
