"""An instrument's interval over REST: `interval` with `interval_unit`, or `interval_months`."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from instruments.intervals import LONGEST_MONTHS, Interval, IntervalUnit
from labsite.api.fields import Record


class WithInterval(Record):
    interval = serializers.IntegerField(
        source="interval.count", min_value=1, required=False, allow_null=True, help_text="In `interval_unit`."
    )
    interval_unit = serializers.ChoiceField(
        IntervalUnit.choices, source="interval.unit", required=False, allow_null=True, help_text="Needs `interval`."
    )
    interval_months = serializers.IntegerField(
        min_value=1,
        max_value=LONGEST_MONTHS,
        required=False,
        allow_null=True,
        help_text="For days and weeks, the nearest whole months and at least 1. Sending that back changes nothing.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        """A client may send back all three with one of them edited. The edited one counts."""
        stored = getattr(self.instance, "interval", None)
        if (wanted := _interval(attrs.pop("interval", {}), stored)) == stored:
            return attrs
        shown = stored and stored.whole_months
        if attrs.pop("interval_months", shown) not in (shown, wanted and wanted.whole_months):
            raise serializers.ValidationError({"interval_months": _("This differs from `interval`. Send only one.")})
        return attrs | {"interval": wanted}


def _interval(sent: dict[str, Any], stored: Interval | None) -> Interval | None:
    if "count" not in sent:
        if sent.get("unit") and not (stored and stored.unit == sent["unit"]):
            raise serializers.ValidationError({"interval": _("Give the number together with its unit.")})
        return stored
    if sent["count"] is None:
        return None
    if not (unit := sent.get("unit") or (stored and stored.unit)):
        raise serializers.ValidationError({"interval_unit": _("Choose from: %s.") % ", ".join(IntervalUnit.values)})
    return Interval(sent["count"], unit)
