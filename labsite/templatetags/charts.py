"""Charts on pages. A chart that is as wide as a certificate would shrink on a phone until nobody could read it."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from calibration.charts import Chart

register = template.Library()

# static/etalon.js sets it to "narrow" or "wide".
SCREEN_COOKIE = "screen"


@register.simple_tag(takes_context=True)
def fitted(context: template.Context, chart: Chart | str | None) -> SafeString:
    """`{% fitted chart %}` draws it again for a narrow screen. While the screen is unknown, the chart scrolls."""
    if not isinstance(chart, Chart):
        return SafeString()
    request = getattr(context, "request", None)
    if request and request.COOKIES.get(SCREEN_COOKIE) == "narrow":
        return format_html('<div class="narrow-chart">{}</div>', chart.narrow())
    return format_html('<div class="scroll wide-chart">{}</div>', chart)
