"""A comparison as it is sent and answered. Each answered figure is text with the digits that the report prints."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from comparisons.entries import MAX_POINTS, MAX_POSITIONS, MAX_STEPS, MAX_TRANSFER_STANDARDS
from comparisons.models import DESCRIPTION, MACHINE, Comparison
from comparisons.selectors import supported_lines
from comparisons.services.reports import RENDER_TASK
from jobs.selectors import latest_job
from labsite.api.fields import DecimalText, Record, Strict, reason_field
from labsite.api.sizes import list_of

_MAY_BE_EMPTY: dict[str, Any] = {"required": False, "allow_blank": True, "allow_null": True}


def _positions(help_text: str) -> serializers.ListField:
    cell = DecimalText(allow_blank=True, allow_null=True)
    return serializers.ListField(child=cell, max_length=MAX_POSITIONS, required=False, help_text=help_text)


class ForceStepSerializer(Strict):
    force = DecimalText(**_MAY_BE_EMPTY)
    standard = _positions("Rising readings in the standard machine, one a rotational position.")
    machine = _positions("Rising readings in the machine under test, one a rotational position.")
    standard_return = DecimalText(**_MAY_BE_EMPTY, help_text="The falling reading, in the first position.")
    machine_return = DecimalText(**_MAY_BE_EMPTY, help_text="The falling reading, in the first position.")


class TransferStandardSerializer(Strict):
    name = serializers.CharField()
    reading_unit = serializers.CharField(**_MAY_BE_EMPTY)
    transfer_drift = DecimalText(**_MAY_BE_EMPTY, help_text="The relative half-width of its drift.")
    w_realization = DecimalText(**_MAY_BE_EMPTY, help_text="The standard machine's relative standard uncertainty.")
    steps = list_of(ForceStepSerializer, MAX_STEPS, required=False)


class ComparedPointSerializer(Strict):
    label = serializers.CharField(**_MAY_BE_EMPTY)  # type: ignore[assignment]
    value = DecimalText(**_MAY_BE_EMPTY)
    U = DecimalText(**_MAY_BE_EMPTY)
    reference = DecimalText(**_MAY_BE_EMPTY)
    U_reference = DecimalText(**_MAY_BE_EMPTY)
    unit = serializers.CharField(**_MAY_BE_EMPTY)
    nominal = DecimalText(**_MAY_BE_EMPTY, help_text="Only where `value` and `reference` are deviations from it.")


class ComparisonReportSerializer(Strict):
    number = serializers.CharField()
    status = serializers.CharField(help_text="issued or withdrawn.")
    issued_at = serializers.DateTimeField()
    retracted_at = serializers.DateTimeField(allow_null=True)
    retraction_reason = serializers.CharField(allow_blank=True)
    approved_by = serializers.IntegerField(source="approved_by_id")
    pdf_url = serializers.SerializerMethodField(help_text="Null until a worker has made it.")
    pdf_state = serializers.SerializerMethodField(help_text="queued, running, done or failed.")

    def get_pdf_url(self, report: Any) -> str | None:
        return self.link("comparisons-pdf", report.comparison_id) if report.pdf_id else None

    def get_pdf_state(self, report: Any) -> str:
        job = None if report.pdf_id else latest_job(RENDER_TASK, report.pk)
        return job.state if job else "done"


class ComparisonSerializer(Record):
    transfer_standards = list_of(
        TransferStandardSerializer, MAX_TRANSFER_STANDARDS, required=False, help_text="Replaces the whole list."
    )
    points = list_of(ComparedPointSerializer, MAX_POINTS, required=False, help_text="Replaces the whole list.")
    reason = reason_field(write_only=True, required=False)
    verdict = serializers.CharField(
        source="result.verdict", read_only=True, allow_null=True, help_text="satisfactory or unsatisfactory."
    )
    report = ComparisonReportSerializer(read_only=True, allow_null=True)

    class Meta:
        model = Comparison
        fields = [
            *("id", "kind", *DESCRIPTION, *MACHINE, "transfer_standards", "points", "reason"),
            *("state", "version", "comment", "verdict", "report"),
        ]
        # These check decimal text, which the service makes from what was sent.
        extra_kwargs: dict[str, dict[str, Any]] = {name: {"validators": []} for name in MACHINE}


class ComparisonResultSerializer(Strict):
    verdict = serializers.CharField(source="result.verdict", allow_null=True)
    least_capability = serializers.CharField(source="result.least_capability", allow_null=True)
    limiting_step = serializers.DictField(source="result.limiting_step", allow_null=True)
    transfer_standards = serializers.ListField(
        source="result.transfer_standards",
        child=serializers.DictField(),
        default=list,
        help_text="As entered; each complete one with its steps' figures, and its `force_machine` `calculation`.",
    )
    points = serializers.ListField(
        source="result.points",
        child=serializers.DictField(),
        default=list,
        help_text="As entered; each complete one with `difference`, `U_difference`, `En` and `verdict`.",
    )
    obstacles = serializers.ListField(
        source="result.obstacles", child=serializers.DictField(), help_text="What is needed before it is submitted."
    )
    warnings = serializers.ListField(source="result.warnings", child=serializers.DictField())
    scope_lines = serializers.SerializerMethodField(help_text="Once it is approved: lines that `adopt` would take.")

    @extend_schema_field(serializers.ListField(child=serializers.DictField()))
    def get_scope_lines(self, comparison: Comparison) -> list[dict[str, Any]]:
        return supported_lines(comparison)


class ComparisonReturnSerializer(Strict):
    comment = reason_field()


class ComparisonReasonSerializer(Strict):
    reason = reason_field()
