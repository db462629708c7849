"""What is sent to a certificate's routes, and what its calculator answers."""

from typing import Any

from rest_framework import serializers

from certificates.correction import MOST_REPEATS
from labsite.api.fields import DecimalText, Strict, reason_field
from labsite.api.resources.results import CalculationSerializer, RemarkSerializer


class AmendSerializer(Strict):
    reason = reason_field(help_text="Printed on the new certificate.")
    keep_results = serializers.BooleanField(
        default=False,
        help_text="True keeps every figure as issued, to correct an address or a serial number. False recomputes.",
    )


class WithdrawSerializer(Strict):
    reason = reason_field(help_text="The customer is told it.")


class ChangeSerializer(Strict):
    what = serializers.CharField()
    old = serializers.CharField()
    new = serializers.CharField()


class AmendmentSerializer(Strict):
    replaces = serializers.CharField(help_text="The number of the certificate that this one replaces.")
    reason = serializers.CharField()
    changes = ChangeSerializer(source="listed", many=True)
    more = serializers.IntegerField(help_text="How many results changed besides those listed.")


class SheetSerializer(serializers.Serializer[Any]):
    skip = serializers.IntegerField(default=0, help_text="Places to leave empty at the start of the first sheet.")


class IndicationSerializer(Strict):
    indication = DecimalText(help_text="What the instrument shows, or the mean of `repeats` readings, in its unit.")
    repeats = serializers.IntegerField(default=1, min_value=1, max_value=MOST_REPEATS)
    section = serializers.IntegerField(
        default=None, allow_null=True, help_text="Its place in `results/`, from 0. Needed where there are several."
    )
    label: Any = serializers.CharField(
        default="", allow_blank=True, help_text="Needed where the points' labels differ."
    )
    direction = serializers.CharField(
        default="", allow_blank=True, help_text="`rising` or `falling`. Without it, the hysteresis joins U."
    )
    u_use = DecimalText(default="", allow_blank=True, help_text="The standard uncertainty that conditions of use add.")


class CorrectedSerializer(Strict):
    """All figures are in `unit`."""

    section = serializers.IntegerField()
    unit = serializers.CharField()
    indication = serializers.CharField()
    repeats = serializers.IntegerField()
    correction = serializers.CharField()
    value = serializers.CharField(help_text="The indication plus the correction.")
    U = serializers.CharField(help_text="Of `value`.")
    value_uncorrected = serializers.CharField(help_text="The indication, rounded to `U_uncorrected`.")
    U_uncorrected = serializers.CharField(help_text="Of the indication, for a user who does not correct it.")
    k = serializers.CharField()
    method = serializers.CharField(help_text="`curve` or `interpolation`.")
    low = serializers.CharField(help_text="The start of the calibrated range.")
    high = serializers.CharField()
    u_interpolation = serializers.CharField(help_text="The standard uncertainty of interpolating between two points.")
    u_hysteresis = serializers.CharField(help_text="That of not knowing the direction.")
    warnings = RemarkSerializer(many=True)
    calculation = CalculationSerializer(help_text="In the certificate's `result_unit`.")
