from typing import Any

from django.db import models

from accounts.fields import Text, refusals_at
from metrology.units import unit


class UnitField(Text):
    """A unit from the closed list, stored in its one spelling however it was typed."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_length": 40, **kwargs})

    def clean(self, value: Any, model_instance: models.Model | None) -> Any:
        text = super().clean(value, model_instance)
        with refusals_at():
            return unit(text).symbol if text else ""
