"""The list of twins, merging two records, and removing one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import REVIEWERS, STAFF, require
from accounts.models import Customer, User
from accounts.selectors import customers, users
from accounts.twins import Mergeable, Named, by_any_id
from calibration.models.session import REASON_LENGTH
from instruments.models import Instrument, InstrumentType, Standard
from instruments.selectors import instrument_types, instruments, standards
from labsite.pages.forms import Form, done, errors_at, posted, seen_version, with_version
from labsite.pages.guards import Request, allowed
from labsite.pages.named import KINDS, address_of, name_of
from labsite.search.everywhere import INSTRUMENT_FIELDS, STANDARD_FIELDS
from labsite.search.words import containing
from twins import merging, removing
from twins.finding import all_twins

MOST_OFFERED = 20
View = Callable[..., HttpResponseBase]
_SELECTORS: dict[type[Named], Callable[[User], QuerySet[Any]]] = {
    Customer: customers,
    InstrumentType: instrument_types,
    Instrument: instruments,
    Standard: standards,
    User: users,
}
_SEARCHED: dict[type[Named], Sequence[str]] = {
    Customer: ("name", "address", "email"),
    InstrumentType: ("maker", "model", "description"),
    Instrument: INSTRUMENT_FIELDS,
    Standard: STANDARD_FIELDS,
}


class MergeForm(Form):
    reason = forms.CharField(label=_("Why they are one"), max_length=REASON_LENGTH, widget=forms.Textarea)


class RemovalForm(Form):
    reason = forms.CharField(label=_("Reason"), max_length=REASON_LENGTH, required=False)


@dataclass(frozen=True)
class Shown:
    record: Named

    @property
    def name(self) -> str:
        return name_of(self.record)

    @property
    def url(self) -> str:
        return address_of(self.record)

    @property
    def merge_url(self) -> str:
        return reverse(f"{KINDS[type(self.record)].page}-merge", args=[self.record.pk])

    @property
    def details(self) -> str:
        """What helps to tell it from its twin."""
        match record := self.record:
            case Customer():
                parts: list[object] = [", ".join(record.address.splitlines()), record.email]
            case InstrumentType():
                parts = [record.description]
            case Instrument():
                parts = [record.owner or _("The lab"), record.asset_tag, record.get_status_display()]
            case User():
                parts = [record.name, record.customer or ", ".join(record.role_names)]
            case _:
                parts = []
        return " · ".join(str(part) for part in [f"#{record.pk}", *parts] if part)


@allowed(STAFF)
def index(request: Request) -> HttpResponse:
    kinds = [
        {
            "title": KINDS[kind.model].title,
            "count": kind.count,
            "sets": [list(map(Shown, twins)) for twins in kind.sets],
            "are_users": kind.model is User,
        }
        for kind in all_twins(request.user)
        if kind.count
    ]
    return render(request, "twins/list.html", {"title": _("Twins"), "kinds": kinds})


@allowed(REVIEWERS)
def merge(request: Request, pk: int, model: type[Mergeable]) -> HttpResponse:
    records = _SELECTORS[model](request.user)
    if (twin := by_any_id(records, pk)) is None:
        raise Http404
    if twin.pk != pk:
        return done(request, _("This record has been merged into %s.") % twin, address_of(twin))
    context = {"title": _("Merge %s") % twin, "twin": Shown(twin), "kind": KINDS[model]}
    asked = request.GET.get("into", "")
    kept = by_any_id(records, int(asked)) if asked.isascii() and asked.isdigit() and len(asked) < 19 else None
    if kept is None:
        words = request.GET.get("q", "").strip()
        found = containing(records.exclude(pk=pk), words, _SEARCHED[model])[:MOST_OFFERED] if words else None
        offered = [*twin.twins(), *twin.lookalikes()] if found is None else found
        return render(request, "twins/choose.html", context | {"offered": list(map(Shown, offered)), "words": words})
    form = MergeForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            reason = form.cleaned_data["reason"]
            merging.merge(actor=request.user, twin=twin, into=kept, reason=reason, version=seen_version(request))
            return done(
                request, _("%(twin)s is merged into %(kept)s.") % {"twin": twin, "kept": kept}, address_of(kept)
            )
    preview = merging.preview_merge(actor=request.user, twin=twin, into=kept)
    return render(request, "twins/merge.html", context | {"kept": Shown(kept), "form": form, "preview": preview})


@allowed(STAFF)
def remove(request: Request, pk: int, model: type[Named]) -> HttpResponse:
    require(request.user, removing.MAY_REMOVE[model])
    record, version = with_version(_SELECTORS[model](request.user), pk)
    form = RemovalForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            removing.remove(actor=request.user, record=record, version=seen_version(request), **form.cleaned_data)
            return done(request, _("%s is removed.") % record, KINDS[model].plural)
    context = {"title": _("Remove %s") % record, "shown": Shown(record), "kind": KINDS[model], "form": form}
    refusal = removing.why_not_removable(record)
    return render(request, "twins/remove.html", context | {"version": version, "refusal": refusal})


def following_merges(model: type[Mergeable], view: View) -> View:
    """A record's page, whose old address leads on once it is merged: certificates and bookmarks still have that."""

    @wraps(view)
    def followed(request: Request, pk: int) -> HttpResponseBase:
        try:
            return view(request, pk)
        except Http404:
            if (kept := by_any_id(_SELECTORS[model](request.user), pk)) is None or kept.pk == pk:
                raise
            return redirect(address_of(kept))

    return followed


urlpatterns: list[URLPattern] = [
    path("twins/", index, name="twins"),
    *(
        path(f"{kind.plural}/<int:pk>/{step}/", view, {"model": model}, name=f"{kind.page}-{step}")
        for model, kind in KINDS.items()
        for step, view in {"merge": merge, "remove": remove}.items()
        if step == "remove" or issubclass(model, Mergeable)
    ),
]
