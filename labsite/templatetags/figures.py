"""Setting numbers, dates and times. Nothing here rounds: a number keeps the digits that it came with."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal

from django import template
from django.template.defaultfilters import stringfilter
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString

from metrology.sentences import capitalised

register = template.Library()
NOTHING = "—"
register.filter("capitalised", stringfilter(capitalised))


@register.filter
def number(value: object, places: int | str = 0) -> SafeString:
    """With a true minus. `places`, from `{% places %}`, pads it so that a column's decimal marks line up."""
    text = _text(value)
    if not text:
        return format_html('<span class="number muted">{}</span>', NOTHING)
    _whole, mark, fraction = text.partition(".")
    missing = int(places or 0) - len(fraction)
    padding = ("" if mark else ".") + "0" * missing if missing > 0 else ""
    return format_html('<span class="number" data-pad="{}">{}</span>', padding, text.replace("-", "−"))


@register.simple_tag
def places(rows: Iterable[object], path: str) -> int:
    """The most decimal places in a column: `{% places points "result.U" as U_places %}`."""
    return max((len(_text(_follow(row, path)).partition(".")[2]) for row in rows), default=0)


@register.filter
def day(value: date | str | None) -> SafeString:
    if isinstance(value, datetime):
        value = timezone.localdate(value)
    return format_html('<time datetime="{0}">{0}</time>', str(value)) if value else format_html("{}", NOTHING)


@register.filter
def moment(value: datetime | None) -> SafeString:
    if not value:
        return format_html("{}", NOTHING)
    local = timezone.localtime(value)
    exact = local.isoformat(timespec="seconds")
    return format_html('<time datetime="{0}" title="{0}">{1}</time>', exact, local.strftime("%Y-%m-%d %H:%M"))


def _text(value: object) -> str:
    return format(value, "f") if isinstance(value, Decimal) else "" if value is None else str(value)


def _follow(row: object, path: str) -> object:
    for name in path.split("."):
        row = row.get(name) if isinstance(row, Mapping) else getattr(row, name, None)
    return row
