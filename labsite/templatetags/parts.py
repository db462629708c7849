"""The parts that pages are made of. Their markup is in templates/parts/."""

from typing import Any

from django import forms, template
from django.db import models
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from audit import selectors
from labsite.pages.rows import Rows
from labsite.pages.units import units_by_quantity
from labsite.templatetags.icons import icon

register = template.Library()

VERDICTS = {
    "pass": (_("Pass"), "good"),
    "conditional_pass": (_("Conditional pass"), "warning"),
    "undecided": (_("Undecided"), "neutral"),
    "conditional_fail": (_("Conditional fail"), "warning"),
    "fail": (_("Fail"), "bad"),
}
STATES = {
    "good": ("approved", "issued", "done", "valid", "active", "in_service"),
    "info": ("submitted", "ready", "running", "queued"),
    "warning": ("returned", "question", "superseded", "stale", "due"),
    "bad": ("withdrawn", "refused", "failed", "expired", "overdue", "out_of_service"),
}
NOTICE_ICONS = {"info": "info", "good": "pass", "warning": "warning", "bad": "fail"}
MESSAGE_TONES = {"success": "good", "error": "bad"}
EVENTS_SHOWN = 100


@register.simple_tag
def verdict(name: str | None) -> str:
    if name not in VERDICTS:
        return "—"
    word, tone = VERDICTS[name]
    return format_html('<span class="badge verdict {}">{}{}</span>', tone, icon(name), word)


@register.simple_tag
def state(name: str, label: str) -> SafeString:
    """`{% state session.state session.get_state_display %}`. A state that has no colour is grey."""
    tone = next((tone for tone, names in STATES.items() if name in names), "neutral")
    return format_html('<span class="badge state {}">{}</span>', tone, capfirst(label))


@register.simple_block_tag
def notice(content: str, tone: str = "info") -> SafeString:
    """`{% notice "warning" %}…{% endnotice %}`; the tones are info, good, warning and bad."""
    tone = MESSAGE_TONES.get(tone, tone)
    role = "alert" if tone == "bad" else "status"
    markup = '<div class="notice {}" role="{}">{}<div>{}</div></div>'
    return format_html(markup, tone, role, icon(NOTICE_ICONS[tone]), content)


@register.simple_block_tag
def empty_state(content: str, title: str, picture: str = "inbox") -> SafeString:
    """The content says what to do next."""
    return format_html('<div class="empty">{}<strong>{}</strong><div>{}</div></div>', icon(picture), title, content)


@register.simple_tag
def field(bound: forms.BoundField, size: str = "", *, optional: bool = True) -> str:
    """Label, input, help and errors. In a `.fields` grid, `size` is "wide", "two-thirds", "third" or "quarter".

    With `optional=False`, a field that is needed only sometimes is not labelled as optional.
    """
    widget = bound.field.widget
    if not size and (isinstance(widget, forms.Textarea | forms.CheckboxInput) or bound.use_fieldset):
        size = "wide"
    when = getattr(bound.form, "when", {}).get(bound.name)
    optional = optional and not (bound.field.required or hasattr(bound.form, "when"))
    return render_to_string("parts/field.html", {"field": bound, "size": size, "when": when, "optional": optional})


@register.simple_tag
def fields(form: forms.BaseForm, names: str = "") -> str:
    """A grid of the named fields, or of all: `{% fields form "name address" %}`."""
    chosen = [form[name] for name in names.split()] or list(form)
    return render_to_string("parts/fields.html", {"chosen": chosen})


@register.inclusion_tag("parts/form_errors.html")
def form_errors(*given: forms.BaseForm | Rows | str) -> dict[str, Any]:
    """What stopped these forms, for the top of the page."""
    failed = [form for form in given if not isinstance(form, str) and _failed(form)]
    return {"failed": failed, "problems": [problem for form in failed for problem in form.non_field_errors()]}


@register.simple_tag
def cell(bound: forms.BoundField) -> SafeString:
    """An input in a table, which its column's heading names."""
    return bound.as_widget(attrs={"aria-label": str(bound.label)})


@register.filter
def row_key(form: forms.BaseForm) -> str:
    return (form.prefix or "").rpartition("-")[2]


@register.inclusion_tag("parts/unit_list.html")
def unit_list() -> dict[str, Any]:
    return {"quantities": units_by_quantity()}


@register.inclusion_tag("parts/history.html")
def history(record: models.Model) -> dict[str, Any]:
    events = selectors.history(record)
    return {"events": events[:EVENTS_SHOWN], "count": events.count(), "record": record, "kind": record._meta.model_name}


def _failed(form: forms.BaseForm | Rows) -> bool:
    return form.is_bound and bool(form.errors or not form.is_valid())
