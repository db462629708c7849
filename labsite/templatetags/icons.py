"""Line icons on a 20 by 20 grid. An icon never stands alone: a word goes with it."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

register = template.Library()

_RING = "M10 2.5a7.5 7.5 0 1 0 0 15a7.5 7.5 0 0 0 0-15z"
PATHS = {
    "home": "M3 9.5 10 3l7 6.5M5 8v9h3.5v-5h3v5H15V8",
    "grid": "M3 4h14v12H3zM3 8h14M3 12h14M8 4v12",
    "inbox": "M3 11l2-7h10l2 7v5H3zM3 11h4l1 2h4l1-2h4",
    "certificate": "M10 17H4V3h11v5M7 7h5M7 10h3M14.5 10a2.5 2.5 0 1 0 0 5a2.5 2.5 0 0 0 0-5zM13 15v3l1.5-1 1.5 1v-3",
    "compare": "M3 7h13l-3-3M17 13H4l3 3",
    "gauge": "M4.5 16a7.5 7.5 0 1 1 11 0zM10 12l3-4.5",
    "layers": "M10 3l7.5 4L10 11 2.5 7zM2.5 10.5l7.5 4 7.5-4M2.5 13.5l7.5 4 7.5-4",
    "weight": "M6 8h8l2 9H4zM10 3a2.5 2.5 0 1 0 0 5a2.5 2.5 0 0 0 0-5z",
    "building": "M4 17V3h8v14M12 8h4v9M2.5 17h15M7 7h2M7 10h2M7 13h2",
    "book": "M10 5C8 3.5 5 3.5 3 4v12c2-.5 5-.5 7 1 2-1.5 5-1.5 7-1V4c-2-.5-5-.5-7 1zM10 5v12",
    "target": _RING + "M10 7a3 3 0 1 0 0 6a3 3 0 0 0 0-6z",
    "sigma": "M15 6V4H5l5.5 6L5 16h10v-2",
    "shield": "M10 2.5 16 5v5c0 3.5-2.5 6-6 7.5C6.5 16 4 13.5 4 10V5zM7.5 10l2 2 3-4",
    "users": "M8 4a3 3 0 1 0 0 6a3 3 0 0 0 0-6zM2.5 17a5.5 4.5 0 0 1 11 0M13.5 4.5a3 3 0 0 1 0 5M15.5 13q2 1.5 2 4",
    "user": "M10 3a3.25 3.25 0 1 0 0 6.5A3.25 3.25 0 0 0 10 3zM4 17a6 4.5 0 0 1 12 0",
    "sliders": "M3 6h14M3 14h14M7 3.5v5M13 11.5v5",
    "clock": _RING + "M10 6v4l3 2",
    "menu": "M3 5h14M3 10h14M3 15h14",
    "leave": "M8 3H4v14h4M8 10h9l-3-3M17 10l-3 3",
    "search": "M9 3.5a5.5 5.5 0 1 0 0 11a5.5 5.5 0 0 0 0-11zM13 13l4 4",
    "plus": "M10 4v12M4 10h12",
    "download": "M10 3v10l-4-4M10 13l4-4M4 17h12",
    "upload": "M10 13V3L6 7M10 3l4 4M4 17h12",
    "check": "M4 10.5l4 4 8-9",
    "cross": "M5 5l10 10M15 5 5 15",
    "info": _RING + "M10 9.5V14M10 6.3v.2",
    "warning": "M10 3l8 14H2zM10 8.5V12M10 14.5v.1",
    "pass": _RING + "M6.5 10.3l2.5 2.5 4.5-5.3",
    "conditional_pass": "M4.5 3.5q-4 6.5 0 13M15.5 3.5q4 6.5 0 13M6.5 10.3l2.5 2.5 4.5-5.3",
    "undecided": _RING + "M7.8 8a2.2 2.2 0 1 1 3.2 2q-1 .5-1 1.5M10 14v.1",
    "conditional_fail": "M4.5 3.5q-4 6.5 0 13M15.5 3.5q4 6.5 0 13M7 7l6 6M13 7l-6 6",
    "fail": _RING + "M7.2 7.2l5.6 5.6M12.8 7.2l-5.6 5.6",
}


@register.simple_tag
def icon(name: str) -> SafeString:
    return format_html('<svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d="{}"/></svg>', PATHS[name])
