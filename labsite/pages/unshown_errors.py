"""No refusal goes unseen: an error that its page does not show is put at the top of that page."""

from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.template.loader import render_to_string
from django.utils.html import escape
from django.utils.translation import gettext as _

from labsite.visits import Handler

# In parts/messages.html, which every page includes.
PLACE = "<!-- unshown errors -->"
_refused: ContextVar[dict[int, "WatchedForm"] | None] = ContextVar("refused_forms", default=None)


class WatchedForm(forms.Form):
    # Fields whose errors the page puts in words of its own.
    reworded: ClassVar[tuple[str, ...]] = ()

    def add_error(self, field: str | None, error: Any) -> None:
        super().add_error(field, error)
        if (refused := _refused.get()) is not None:
            refused[id(self)] = self


def show_every_error(get_response: Handler) -> Handler:
    def handle(request: HttpRequest) -> HttpResponseBase:
        refused: dict[int, WatchedForm] = {}
        token = _refused.set(refused)
        try:
            response = get_response(request)
        finally:
            _refused.reset(token)
        failed = [form for form in refused.values() if form.errors]
        if failed and isinstance(response, HttpResponse) and PLACE.encode() in response.content:
            page = response.text
            problems = [problem for form in failed for problem in _unshown(form, page)]
            problems += _files_to_choose_again(request, failed)
            notice = render_to_string("parts/form_errors.html", {"failed": problems, "problems": problems})
            response.content = page.replace(PLACE, notice, 1)
        return response

    return handle


def _unshown(form: WatchedForm, page: str) -> Iterator[str]:
    for name, problems in form.errors.items():
        if name in form.reworded or (name != NON_FIELD_ERRORS and f'id="{form[name].auto_id}_error"' in page):
            continue
        label = "" if name == NON_FIELD_ERRORS else f"{form[name].label}: "
        yield from (f"{label}{problem}" for problem in problems if escape(problem) not in page)


def _files_to_choose_again(request: HttpRequest, failed: list[WatchedForm]) -> list[str]:
    """A browser empties the file inputs of a refused form, so its second sending would succeed without the files."""
    at_fault = {form.add_prefix(name) for form in failed for name in form.errors}
    names = [str(file) for field in request.FILES if field not in at_fault for file in request.FILES.getlist(field)]
    return [_("Choose “%s” again: a file is not kept when its form is refused.") % name for name in names]
