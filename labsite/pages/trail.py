"""The audit trail."""

from django import forms
from django.apps import apps
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import STAFF
from accounts.selectors import events
from accounts.services import check_trail
from audit.sealing import current_head
from labsite.pages.forms import Form, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.listing import page_of


class TrailFilter(forms.Form):
    kind = forms.CharField(required=False)
    record = forms.IntegerField(required=False)


@allowed(STAFF)
def index(request: Request) -> HttpResponse:
    found = events(request.user)
    names = {model._meta.model_name: capfirst(model._meta.verbose_name) for model in apps.get_models()}
    recorded = found.order_by("record_type").values_list("record_type", flat=True).distinct()
    kinds = {kind: names.get(kind, kind) for kind in recorded}
    chosen = TrailFilter(request.GET)
    chosen.is_valid()
    for name, column in {"kind": "record_type", "record": "record_id"}.items():
        if chosen.cleaned_data.get(name):
            found = found.filter(**{column: chosen.cleaned_data[name]})
    page = page_of(request, found, "actor", "action", "summary", "reason")
    rows = [(event, kinds.get(event.record_type)) for event in page]
    return render(
        request, "accounts/trail.html", {"page": page, "rows": rows, "kinds": kinds, "title": _("Audit trail")}
    )


class CheckForm(Form):
    head = forms.CharField(label=gettext_lazy("A head that you noted earlier"), required=False)


@allowed(STAFF)
def check(request: Request) -> HttpResponse:
    form, report = CheckForm(posted(request)), None
    if form.is_valid():
        with errors_at(form):
            report = check_trail(actor=request.user, **form.cleaned_data)
    context = {"form": form, "report": report, "head": current_head(), "title": _("Check the trail")}
    return render(request, "accounts/trail_check.html", context)
