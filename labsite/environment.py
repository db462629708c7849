"""Reading settings from environment variables. A refusal names the variable, and never repeats its value."""

import os

from django.core.exceptions import ImproperlyConfigured


def text(name: str) -> str:
    """Empty if it is not set. Space around it, such as the CR of a Windows line end, is no part of it."""
    value = os.environ.get(name, "").strip()
    try:
        value.encode()
    except UnicodeEncodeError:
        raise ImproperlyConfigured(f"{name} must be UTF-8 text. Save the file that sets it as UTF-8.") from None
    return value


def whole_number(name: str, default: int) -> int:
    value = text(name) or str(default)
    if not (value.isascii() and value.isdigit() and len(value) < 100):
        raise ImproperlyConfigured(f"{name} must be a whole number, such as {default or 1}.")
    return int(value)
