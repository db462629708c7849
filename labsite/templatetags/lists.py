"""The parts of `list.html`."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

register = template.Library()


@register.simple_tag(takes_context=True)
def sortable(context: template.Context, name: str, label: str, classes: str = "") -> SafeString:
    """A column's heading that sorts by it, and the other way at a second click. "-name" starts with the highest."""
    current, bare = context["sort"], name.removeprefix("-")
    direction = {bare: "ascending", f"-{bare}": "descending"}.get(current)
    query = context["request"].GET.copy()
    query.pop("page", None)
    query["sort"] = {"ascending": f"-{bare}", "descending": bare}.get(direction or "", name)
    state = format_html(' aria-sort="{}"', direction) if direction else ""
    markup = '<th class="sortable {}"{}><a href="?{}">{}</a></th>'
    return format_html(markup, classes, state, query.urlencode(), label)
