"""Quantity symbols and formulas, set as ISO 80000 asks: symbols in italics, and a value kept with its unit."""

import re
from decimal import Decimal

from django import template
from django.utils.html import conditional_escape, escape, format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from calibration import wording
from certificates.templatetags.typesetting import with_mark

register = template.Library()

_GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon eta theta kappa lambda mu nu pi rho sigma tau phi omega Delta".split(),  # noqa: SIM905
        "αβγδεηθκλμνπρστφωΔ",
        strict=True,
    )
)
# K and s are units too, so they count as symbols only where our sentences use them so.
_LETTERS = r"[Ukuwx]|t(?=-distribution)|K(?=\(| in )|s(?= is the standard|²)|(?<=Repeatability )s|(?<=largest )s"
_SYMBOL = re.compile(rf"(?<![\w&#;])(?:{_LETTERS})(?![^\W⁰¹²³⁴⁵⁶⁷⁸⁹])")
_TOGETHER = re.compile(r"(?:[\d–]+ for )?\bk = [\d.,]*\d|[\d.,]*\d %|\bt-distribution")
_VALUE = re.compile(r"[±−+]?\d[\d.,]* [^\s;]+")
_TOKEN = re.compile(r"(?P<number>[\d.]+(?:[eE][-+]?\d+)?)|(?P<function>\w+(?=\s*\())|(?P<name>\w+)|\*\*|\S")
_OPERATORS = {"*": "·", "**": "^", "+": " + ", "-": " − ", ",": "; "}


@register.filter
def sentence(text: str) -> SafeString:
    """For words that Etalon wrote, never a user's."""
    kept = _TOGETHER.sub(r'<span class="whole">\g<0></span>', conditional_escape(text))
    return mark_safe(_SYMBOL.sub(r"<i>\g<0></i>", kept))


@register.filter
def specification(notation: str) -> SafeString:
    """An MPE, with a line for each of its intervals."""
    lines = (_VALUE.sub(r'<span class="whole">\g<0></span>', escape(line)) for line in with_mark(notation).split("; "))
    return mark_safe("<br>".join(lines))


@register.filter
def symbol(name: str) -> SafeString:
    """An input's name: `alpha_s` is α with the subscript s."""
    first, *rest = (_GREEK.get(part, part) for part in name.split("_"))
    if not (first and rest and all(rest)):
        return format_html("<i>{}</i>", _GREEK.get(name, name))
    return format_html("<i>{}</i><sub>{}</sub>", first, ",".join(rest))


@register.filter
def equation(model: str) -> SafeString:
    def set_in_type(token: re.Match[str]) -> str:
        if token["name"]:
            return symbol(token[0])
        if token[0] == "-" and not re.search(r"[\w.)]\s*$", model[: token.start()]):
            return "−"
        if token["number"]:
            digits = with_mark(wording.scientific(Decimal(token[0])))
            return f"({digits})" if "·" in digits else digits
        return _OPERATORS.get(token[0], token[0])

    return format_html_join("", "{}", ((set_in_type(token),) for token in _TOKEN.finditer(model)))
