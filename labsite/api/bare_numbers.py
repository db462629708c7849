from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from instruments.bare_numbers import Limited, in_record
from labsite.api.warnings import WarningSerializer


@extend_schema_field(WarningSerializer(many=True))
class LimitWarnings(serializers.ReadOnlyField):
    """A record's limits whose bare number is read in the range's unit, where a data sheet may mean counts."""

    def __init__(self) -> None:
        codes = "Code `bare_number`: a limit like `0.09 % + 2`, whose 2 may be counts."
        super().__init__(source="*", help_text=f"{codes} Also `twin`, `leading_zeros` and `merged`.")

    def to_representation(self, record: Limited) -> list[dict[str, str]]:
        return [{"code": each.code, "field": each.field, "detail": each.detail} for each in in_record(record)]
