"""A calibration interval in a form and in an export."""

from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from instruments.intervals import Interval, IntervalUnit
from instruments.models import Instrument


class IntervalInput(forms.MultiWidget):
    """A number, and its unit beside it."""

    use_fieldset = False

    def __init__(self) -> None:
        unit = forms.Select({"aria-label": _("Unit of the interval")}, IntervalUnit.choices)
        super().__init__({"": forms.NumberInput({"min": 1}), "unit": unit})

    def decompress(self, value: Interval | None) -> list[object]:
        return [value.count, value.unit] if isinstance(value, Interval) else [None, IntervalUnit.MONTHS]

    def id_for_label(self, id_: str) -> str:
        return f"{id_}_0"

    def render(self, *args: Any, **options: Any) -> Any:
        return format_html('<div class="with-button">{}</div>', super().render(*args, **options))


class IntervalField(forms.MultiValueField):
    widget = IntervalInput

    def __init__(self) -> None:
        parts = [forms.IntegerField(required=False), forms.ChoiceField(choices=IntervalUnit.choices, required=False)]
        super().__init__(parts, label=_("Calibration interval"), required=False, require_all_fields=False)

    def compress(self, data_list: list[Any]) -> Interval | None:
        count, unit = data_list or (None, "")
        return None if count is None else Interval(count, unit or "months")


def exported_interval(instrument: Instrument) -> int | Interval | None:
    """Under the heading "Interval in months": a number of months, or an interval that names its own unit."""
    return instrument.interval if instrument.interval_unit else instrument.interval_months
