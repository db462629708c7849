"""Numbers are stored as decimal text: SQLite's decimals keep only 15 digits, and no float keeps a trailing zero."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ValidationError
from django.db import models

from metrology import Refusal
from metrology.decimal_text import MAX_LENGTH, decimal_text
from metrology.sentences import capitalised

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
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_length": MAX_LENGTH, **kwargs})

    def clean(self, value: Any, model_instance: models.Model | None) -> Any:
        with refusals_at():
            return super().clean(decimal_text(str(value)) if value not in (None, "") else "", model_instance)
