"""`{% guard %}`, which opens every form that posts. It needs no `{% load %}`."""

from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from labsite.pages.same_person import PERSON_FIELD
from labsite.pages.sending import KEY_FIELD, new_key

register = template.Library()


@register.simple_tag(takes_context=True)
def guard(context: template.Context, *, version: object = "", name: str = "seen", once: bool = True) -> SafeString:
    """The CSRF token, a key that makes the form act once, who opened it, and the `version` of the record it shows.

    `once=False` is for a form that changes no record, such as a calculator's.
    """
    # Not context["user"], which a page about a user may have replaced.
    person = getattr(getattr(context.get("request"), "user", None), "pk", None)
    hidden = {KEY_FIELD: new_key() if once else "", PERSON_FIELD: str(person or "") if once else "", name: str(version)}
    inputs = format_html_join("", '<input type="hidden" name="{}" value="{}">', (i for i in hidden.items() if i[1]))
    return format_html("{}{}", CsrfTokenNode().render(context), inputs)
