"""The accredited scope."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import REVIEWERS, STAFF
from calibration.models import ScopeLine
from calibration.selectors.procedures import scope_lines
from calibration.services.scope import remove_scope_line, save_scope_line
from labsite.pages.exports import figure
from labsite.pages.forms import Form, done, errors_as_messages, errors_at, posted, seen_version, with_version
from labsite.pages.guards import Request, allowed
from labsite.pages.listing import Listing, show_list
from labsite.pages.procedures.choices import offer_codes, procedure_codes


class LineForm(Form):
    model = ScopeLine
    names = ("name", "low", "high", "unit", "capability", "capability_unit", "procedure", "function")

    reason = forms.CharField(label=_("Reason for the change"), required=False, max_length=1000)

    def __init__(self, *args: Any, codes: dict[str, str], **options: Any) -> None:
        super().__init__(*args, **options)
        offer_codes(self, codes, _("Any procedure"))


SCOPE = Listing(
    "scope",
    searched=("name", "unit", "procedure", "function"),
    sorts={"name": ("name",), "for": ("procedure", "function")},
    order="name",
    exported={
        gettext_lazy("Line"): "name",
        gettext_lazy("Quantity"): "quantity",
        gettext_lazy("From"): figure("low"),
        gettext_lazy("To"): figure("high"),
        gettext_lazy("Unit"): "unit",
        gettext_lazy("Capability"): "capability",
        gettext_lazy("Unit of the capability"): lambda line: line.capability_unit or line.unit,
        gettext_lazy("Procedure"): "procedure",
        gettext_lazy("Function"): "function",
    },
)


@allowed(STAFF)
def index(request: Request) -> HttpResponseBase:
    context = {"title": _("Accredited scope")}
    return show_list(request, SCOPE, scope_lines(request.user), "procedures/scope.html", context)


@allowed(REVIEWERS)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    line, version = (None, None) if pk is None else with_version(scope_lines(request.user), pk)
    form = LineForm(posted(request), record=line, codes=procedure_codes(request.user))
    if form.is_valid():
        with errors_at(form):
            saved = save_scope_line(actor=request.user, line=line, **form.cleaned_data)
            return done(request, gettext("%s is saved.") % saved, "scope")
    context = {"form": form, "title": line.name if line else _("New capability line"), "back": reverse("scope")}
    return render(request, "procedures/scope_form.html", context | {"line_version": version})


@require_POST
@allowed(REVIEWERS)
def remove(request: Request, pk: int) -> HttpResponse:
    line = get_object_or_404(scope_lines(request.user), pk=pk)
    with errors_as_messages(request):
        remove_scope_line(actor=request.user, line=line, version=seen_version(request))
        return done(request, gettext("%s is removed from the scope.") % line, "scope")
    return redirect("scope-line", pk)
