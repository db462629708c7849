from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError


class Conflict(Exception):
    """The record is not in the state that this step needs. The message says what to do."""


class Stale(Conflict):
    """The record has changed since the version that the caller saw."""


@contextmanager
def errors_under(path: str) -> Iterator[None]:
    """Name a part's errors from its whole: `unit` of the second range becomes `ranges.1.unit`."""
    try:
        yield
    except ValidationError as error:
        fields = error.error_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.error_list}
        raise ValidationError(
            {path if name == NON_FIELD_ERRORS else f"{path}.{name}": errors for name, errors in fields.items()}
        ) from None
