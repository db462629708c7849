"""What is sent to a certificate's routes, and what they answer."""

from typing import Any

from rest_framework import serializers

from calibration import use_wording
from calibration.evaluation.setting import Json
from certificates.correction import MOST_REPEATS
from certificates.sections import was_adjusted
from certificates.statements import on_conformity, on_uncertainty
from labsite.api.fields import DecimalText, Strict, reason_field
from labsite.api.resources.results import (
    CalculationSerializer,
    PrintedCurveSerializer,
    PrintedPointSerializer,
    RemarkSerializer,
    SectionFiguresSerializer,
)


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


class SkippedPointSerializer(Strict):
    nominal = serializers.CharField()
    label: Any = serializers.CharField()
    skip_reason = serializers.CharField()


def _notes(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


class PointInUseSerializer(Strict):
    """For one reading in use, in `result_unit`."""

    repeatability = serializers.CharField(allow_null=True)
    U_corrected = serializers.CharField()
    U_uncorrected = serializers.CharField()
    U_linear = serializers.CharField()


class PrintedGuidanceSerializer(Strict):
    advice = serializers.CharField()
    points = PointInUseSerializer(many=True, help_text="In the order of the section's points.")
    chosen = serializers.CharField(allow_null=True, help_text="The statement that is certified for the whole range.")
    statement = serializers.SerializerMethodField(help_text="Its figures, as `compute/range/` names them.")
    low = serializers.CharField()
    high = serializers.CharField()
    notes = _notes("The sentences that the certificate prints with these figures.")

    def get_statement(self, guidance: dict[str, Any]) -> dict[str, str] | None:
        figures = guidance["statements"].get(guidance["chosen"])
        return figures and {name: figure for name, figure in figures.items() if name != "covers"}


class PrintedSectionSerializer(SectionFiguresSerializer):
    name = serializers.CharField(source="basis.range.name")
    is_final = serializers.BooleanField(help_text="Whether it counts in the certificate's verdict.")
    checks = serializers.DictField(source="basis.checks", child=serializers.BooleanField(), help_text="True if met.")
    points = PrintedPointSerializer(source="result.points", many=True)
    skipped = SkippedPointSerializer(many=True)
    curve = PrintedCurveSerializer(source="fit", allow_null=True)
    curve_notes = _notes("The sentences that the certificate prints with its curve.")
    guidance = PrintedGuidanceSerializer(allow_null=True)


class PrintedResultsSerializer(Strict):
    number = serializers.CharField()
    verdict = serializers.CharField()
    valid_until = serializers.CharField(allow_null=True, help_text="The last day of a verification.")
    due_on = serializers.CharField(allow_null=True, help_text="Only where the customer has agreed to one.")
    amendment = AmendmentSerializer(allow_null=True)
    sections = PrintedSectionSerializer(many=True)
    notes = _notes("The certificate's statements on uncertainty and on conformity.")

    def to_representation(self, snapshot: Json) -> Json:
        sections = snapshot["sections"]
        worded = [_with_notes(section, was_adjusted(sections, section)) for section in sections]
        notes = [*on_uncertainty(sections), on_conformity(sections)]
        return super().to_representation(snapshot | {"sections": worded, "notes": notes})


def _with_notes(section: Json, adjusted: bool) -> Json:
    result, fit, guidance = section["result"], section["fit"], None
    if result["guidance"]:
        text = use_wording.guidance_text(result, has_curve=bool(fit))
        notes = [use_wording.adjusted_warning()] if adjusted else []
        notes += [text.advice, *text.table_notes]
        notes += [f"{text.statement_lead} {text.statement}.", *text.statement_notes] if text.statement else []
        guidance = result["guidance"] | {"notes": notes}
    on_curve = [*use_wording.curve_warnings(fit, was_adjusted=adjusted), *use_wording.curve_notes(fit)] if fit else []
    return section | {"guidance": guidance, "curve_notes": on_curve}


class UseAsStandardSerializer(Strict):
    range_name = serializers.CharField(default="", help_text="Needed where several ranges were verified.")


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
    u_interpolation = serializers.CharField(
        help_text="The standard uncertainty of interpolating, or of a curve's misfit."
    )
    u_hysteresis = serializers.CharField(help_text="That of not knowing the direction.")
    warnings = RemarkSerializer(many=True)
    calculation = CalculationSerializer(help_text="In the certificate's `result_unit`.")
