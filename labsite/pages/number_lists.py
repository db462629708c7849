"""Several numbers in one field, where a comma may be a decimal mark or may stand between two of them."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

# A second number does not begin with a zero.
_EITHER = re.compile(r"([-−]?[0-9]+),([1-9][0-9]*)")


def check_commas(text: str) -> None:
    """Refuses "49,98" unless the rest of the text shows that something else parts the numbers."""
    words = text.replace(";", " ").split()
    is_shown = (len(words) > 1 or ";" in text) and not any("." in word or word.endswith(",") for word in words)
    alone = {cell.strip() for cell in text.split(";")} if ";" in text and "." not in text else set()
    for word in [] if is_shown else words:
        if word not in alone and (parts := _EITHER.fullmatch(word.removesuffix(","))):
            detail = _("“%(a)s,%(b)s” can be one point or two. Write %(a)s.%(b)s for one, or %(a)s; %(b)s for two.")
            raise ValidationError(detail % {"a": parts[1], "b": parts[2]})
