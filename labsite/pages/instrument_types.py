from types import SimpleNamespace
from typing import Any

from django import forms
from django.db.models import Count, OuterRef, Q, Subquery
from django.forms import model_to_dict
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import STAFF
from instruments import bare_numbers, selectors
from instruments.models import Instrument, InstrumentType, Range
from instruments.services import save_type
from instruments.services.register import MAX_RANGES
from labsite.pages.exports import figure
from labsite.pages.forms import Form, done, errors_at, posted, resumed
from labsite.pages.guards import Request, allowed
from labsite.pages.instruments import some_of
from labsite.pages.list_filters import OneOf
from labsite.pages.listing import Listing, show_list
from labsite.pages.procedures.choices import offer_codes, procedure_codes
from labsite.pages.rows import Rows


class TypeForm(Form):
    model = InstrumentType
    names = ("maker", "model", "description")


class RangeForm(Form):
    model = Range
    names = ("name", "low", "high", "unit", "resolution", "mpe", "procedure")

    id = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, codes: dict[str, str], **options: Any) -> None:
        super().__init__(*args, **options)
        offer_codes(self, codes, "—")
        for field in self.fields.values():
            field.help_text = ""

    def clean(self) -> dict[str, Any]:
        typed = {name: self.cleaned_data.get(name, "") for name in ("mpe", "unit", "resolution")}
        stored = Range.objects.filter(pk=self.cleaned_data.get("id") or 0, mpe=typed["mpe"])
        if (question := bare_numbers.of_range(typed)) and not stored.exists():
            self.add_error("mpe", question)
        return super().clean()


TYPES = Listing(
    "instrument-types",
    searched=("maker", "model", "description"),
    filters=[
        OneOf(
            "ranges",
            _("Ranges"),
            _("With or without ranges"),
            [("none", _("Without ranges"))],
            {"none": Q(ranges=None)},
        )
    ],
    sorts={"type": ("maker", "model"), "description": ("description",)},
    order="type",
    exported={
        _("Maker"): "maker",
        _("Model"): "model",
        _("Description"): "description",
        _("Range"): "name",
        _("From"): figure("low"),
        _("To"): figure("high"),
        _("Unit"): "unit",
        _("Resolution"): figure("resolution"),
        _("MPE"): "mpe",
        _("Default procedure"): "procedure",
    },
    rows_of=lambda type: (
        [SimpleNamespace(**vars(type) | model_to_dict(range)) for range in type.ranges.all()] or [type]
    ),
)


@allowed(STAFF)
def index(request: Request) -> HttpResponseBase:
    registered = Instrument.objects.filter(type=OuterRef("pk")).order_by().values("type").annotate(count=Count("pk"))
    types = selectors.instrument_types(request.user).annotate(count=Subquery(registered.values("count")))
    return show_list(request, TYPES, types, "instruments/types.html", {"title": _("Instrument types")})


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
    ranges = Rows(
        RangeForm, posted(request), "ranges", stored=stored, most=MAX_RANGES, codes=procedure_codes(request.user)
    )
    if form.is_valid() and ranges.is_valid():
        with errors_at(form, rows=[ranges]):
            saved = save_type(
                actor=request.user, type=type, ranges=ranges.cleaned_data, refuse_twins=True, **form.cleaned_data
            )
            onward = resumed(request, type=saved.pk) or reverse("instrument-type", args=[saved.pk])
            return done(request, _("%s is saved.") % saved, onward)
    back = resumed(request) or (reverse("instrument-type", args=[pk]) if type else reverse("instrument-types"))
    context = {"form": form, "ranges": ranges, "title": type or _("New instrument type"), "back": back}
    return render(request, "instruments/type_form.html", context)
