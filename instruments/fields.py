from typing import Any

from django.db import models

from accounts.fields import Text, refusals_at
from metrology.units import dial_unit, unit


class UnitField(Text):
    """A unit from the closed list, stored in its one spelling however it was typed.

    It is read as dials print it, so kg/cm² is a pressure. A record that holds it as a mass per area keeps that.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_length": 40, **kwargs})

    def clean(self, value: Any, model_instance: models.Model | None) -> Any:
        text = super().clean(value, model_instance)
        with refusals_at():
            literal, meant = (unit(text).symbol, dial_unit(text).symbol) if text else ("", "")
        if literal == meant or model_instance is None or model_instance.pk is None:
            return meant
        is_stored = type(model_instance)._default_manager.filter(pk=model_instance.pk, **{self.name: literal}).exists()
        return literal if is_stored else meant
