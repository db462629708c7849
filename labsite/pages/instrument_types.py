from typing import Any

from django import forms
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import STAFF
from instruments import selectors
from instruments.models import InstrumentType, Range
from instruments.services import save_type
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.instruments import some_of
from labsite.pages.listing import page_of
from labsite.pages.procedures.choices import offer_codes, procedure_codes
from labsite.pages.rows import Rows


class TypeForm(Form):
    model = InstrumentType
    names = ("maker", "model", "description")


class RangeForm(Form):
    model = Range
    names = ("name", "low", "high", "unit", "resolution", "mpe", "procedure")

    id = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, codes: dict[str, bool], **options: Any) -> None:
        super().__init__(*args, **options)
        offer_codes(self, codes, "—")
        for field in self.fields.values():
            field.help_text = ""


@allowed(STAFF)
def index(request: Request) -> HttpResponse:
    types = selectors.instrument_types(request.user).annotate(count=Count("instruments")).order_by("maker", "model")
    page = page_of(request, types, "maker", "model", "description")
    return render(request, "instruments/types.html", {"page": page, "title": _("Instrument types")})


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponse:
    type = get_object_or_404(selectors.instrument_types(request.user), pk=pk)
    registered = some_of(selectors.instruments(request.user).filter(type=type))
    return render(request, "instruments/type.html", {"type": type, "title": type, **registered})


@allowed(STAFF)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    type = None if pk is None else get_object_or_404(selectors.instrument_types(request.user), pk=pk)
    form = TypeForm(posted(request), record=type)
    stored = type.ranges.values() if type else ()
    ranges = Rows(RangeForm, posted(request), "ranges", stored=stored, codes=procedure_codes(request.user))
    if form.is_valid() and ranges.is_valid():
        with errors_at(form, rows=[ranges]):
            saved = save_type(actor=request.user, type=type, ranges=ranges.cleaned_data, **form.cleaned_data)
            return done(request, _("%s is saved.") % saved, "instrument-type", saved.pk)
    back = reverse("instrument-type", args=[pk]) if type else reverse("instrument-types")
    context = {"form": form, "ranges": ranges, "title": type or _("New instrument type"), "back": back}
    return render(request, "instruments/type_form.html", context)
