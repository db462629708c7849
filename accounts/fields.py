"""Numbers are stored as decimal text: SQLite's decimals keep only 15 digits, and no float keeps a trailing zero."""

from collections.abc import Iterator
from contextlib import contextmanager
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ValidationError
from django.db import models

from metrology import Refusal
from metrology.decimal_text import MAX_LENGTH, decimal_text
from metrology.sentences import capitalised
from metrology.units.angles import figure_text

if TYPE_CHECKING:
    Text = models.CharField[str, str]
else:
    Text = models.CharField


@contextmanager
def refusals_at(field: str | None = None) -> Iterator[None]:
    """Turn a refusal by the mathematics into Django's kind of error, at `field` if one is named."""
    try:
        yield
    except Refusal as refusal:
        detail = capitalised(refusal.detail)
        raise ValidationError({field: detail} if field else detail) from None


class DecimalTextField(Text):
    """`unit_at` is the path from the record to the figure's unit. In an angle's, 12°30′15″ is taken too."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self.unit_at: str = kwargs.pop("unit_at", "")
        super().__init__(*args, **{"max_length": MAX_LENGTH, **kwargs})

    def clean(self, value: Any, model_instance: models.Model | None) -> Any:
        with refusals_at():
            text = self._text(str(value), model_instance) if value not in (None, "") else ""
            return super().clean(text, model_instance)

    def _text(self, typed: str, record: models.Model | None) -> str:
        try:
            return decimal_text(typed)
        except Refusal:
            if not self.unit_at or record is None:
                raise
        return figure_text(typed, attrgetter(self.unit_at)(record))
