"""Setting figures in a PDF. Nothing here rounds."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from calibration.wording import figure as set_figure
from metrology.units import unit

register = template.Library()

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


@register.filter
def figure(text: object, places: int = 0) -> SafeString:
    """With a true minus, and with room on its right for the decimal places that others in its column have."""
    _whole, mark, fraction = str(text).partition(".")
    missing = places - len(fraction) if text and "/" not in str(text) else 0
    padding = ("" if mark else ".") + "0" * missing if missing > 0 else ""
    return format_html('<span class="figure" data-pad="{}">{}</span>', padding, set_figure(text))


@register.filter
def printed_unit(text: str) -> str:
    return "" if text in ("", "1") else unit(text).printed


@register.filter
def word(name: str) -> str:
    """For a verdict or a distribution."""
    return str(_WORDS[name])
