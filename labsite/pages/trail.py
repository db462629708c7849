"""The audit trail, and its check."""

from dataclasses import replace

from django import forms
from django.apps import apps
from django.db.models import Q
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.access import STAFF
from accounts.selectors import events
from accounts.services import check_trail
from audit.sealing import current_head
from audit.selectors import record_types
from labsite.pages import trail_export
from labsite.pages.forms import Form, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.list_filters import Between, OneOf
from labsite.pages.listing import Listing, show_list

ACTIVITIES = {
    "sign-ins": (_("Sign-ins and sign-outs"), ("signed in", "password accepted", "signed out")),
    "failures": (_("Wrong passwords and codes"), ("sign-in failed", "wrong password", "wrong code")),
    "downloads": (_("Downloads"), ("downloaded",)),
}
_WHAT = {name: Q(action__in=actions) for name, (_label, actions) in ACTIVITIES.items()}
TRAIL = Listing(
    "audit-trail",
    searched=("actor", "action", "summary", "reason", "changes"),
    filters=[
        OneOf(
            "what",
            _("What happened"),
            _("Everything"),
            [("changes", _("Changes")), *((name, label) for name, (label, _actions) in ACTIVITIES.items())],
            {"changes": ~Q(*_WHAT.values(), _connector=Q.OR), **_WHAT},
        ),
        Between("at", _("When"), moments=True),
    ],
    sorts={"when": ("at",)},
    order="-when",
    exported=trail_export.COLUMNS,
    rows_of=trail_export.rows_of,
)


class CheckForm(Form):
    head = forms.CharField(label=_("A head that you noted earlier"), required=False)


@allowed(STAFF)
def index(request: Request) -> HttpResponseBase:
    found = events(request.user)
    record = request.GET.get("record", "")
    if one_record := record.isascii() and record.isdigit() and len(record) < 19:
        found = found.filter(record_id=int(record))
    names = {model._meta.model_name: str(capfirst(model._meta.verbose_name)) for model in apps.get_models()}
    kinds = {kind: names.get(kind, kind) for kind in record_types()}
    meaning = {kind: Q(record_type=kind) for kind in kinds}
    by_kind = OneOf("kind", _("Kind of record"), _("All records"), list(kinds.items()), meaning)
    context = {"title": _("Audit trail"), "kinds": kinds, "record": record if one_record else ""}
    return show_list(request, replace(TRAIL, filters=[by_kind, *TRAIL.filters]), found, "accounts/trail.html", context)


@allowed(STAFF)
def check(request: Request) -> HttpResponse:
    form, report = CheckForm(posted(request)), None
    if form.is_valid():
        with errors_at(form):
            report = check_trail(actor=request.user, **form.cleaned_data)
    context = {"form": form, "report": report, "head": current_head(), "title": _("Check the trail")}
    return render(request, "accounts/trail_check.html", context)
