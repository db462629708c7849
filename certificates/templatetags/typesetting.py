"""Setting figures in a PDF. Nothing here rounds."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from calibration import wording
from metrology.units import difference_unit, unit
from metrology.units.angles import is_cut, sexagesimal, shown_figure

register = template.Library()
# A filter cannot see the template's context.
_DECIMAL_MARK = ContextVar("decimal_mark", default=".")
register.filter("angle", shown_figure)

_WORDS = {
    "pass": _("Pass"),
    "conditional_pass": _("Conditional pass"),
    "undecided": _("Undecided"),
    "conditional_fail": _("Conditional fail"),
    "fail": _("Fail"),
    "normal": _("normal"),
    "t": _("Student's t"),
    "rectangular": _("rectangular"),
    "triangular": _("triangular"),
    "arcsine": _("arcsine"),
    "trapezoidal": _("trapezoidal"),
    "": _("exact"),
}


@contextmanager
def figures_with(decimal_mark: str) -> Iterator[None]:
    token = _DECIMAL_MARK.set(decimal_mark)
    try:
        yield
    finally:
        _DECIMAL_MARK.reset(token)


@register.filter
def figure(text: object, places: int = 0) -> SafeString:
    """With a true minus, and with room on its right for the decimal places that others in its column have."""
    _whole, mark, fraction = str(text).partition(".")
    missing = places - len(fraction) if text and "/" not in str(text) else 0
    padding = ("" if mark else ".") + "0" * missing if missing > 0 else ""
    printed = wording.figure(text, _DECIMAL_MARK.get())
    return (
        format_html('<span class="figure" data-pad="{}">{}</span>', padding, printed)
        if padding
        else format_html("{}", printed)
    )


@register.filter
def with_mark(notation: str) -> str:
    return wording.with_mark(notation, _DECIMAL_MARK.get())


@register.filter
def printed_unit(text: str) -> str:
    return "" if text in ("", "1") else unit(text).printed


@register.filter
def in_unit(text: str, symbol: str) -> str:
    """A stored figure with its unit; an angle that has no finite decimal as 12°30′15″."""
    if is_cut(text, symbol):
        return wording.figure(sexagesimal(text, symbol), _DECIMAL_MARK.get())
    return f"{wording.figure(text, _DECIMAL_MARK.get())} {symbol}"


@register.filter
def of_differences(symbol: str) -> str:
    return difference_unit(symbol).printed


@register.filter
def word(name: str) -> str:
    """For a verdict or a distribution."""
    return str(_WORDS[name])
