from contextlib import suppress
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import EVERYONE, STAFF
from accounts.models import Customer
from instruments import selectors
from instruments.models import Instrument, InstrumentType, Range
from instruments.services import save_instrument
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.listing import page_of

SHOWN_WITH_ANOTHER_RECORD = 10


class TypeChoice(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, type: Any) -> str:
        return f"{type} · {type.description}"


class InstrumentForm(Form):
    """Has one more field for each range of the chosen type, for the instrument's own MPE."""

    model = Instrument
    names = ("type", "serial_number", "asset_tag", "owner", "interval_months", "status")

    type = TypeChoice(InstrumentType.objects.all())

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["type"].label = _("Type")
        self.fields["type"].widget.attrs.update(
            {"hx-get": "?", "hx-target": "#own-mpe", "hx-select": "#own-mpe", "hx-swap": "outerHTML"}
        )
        self.ranges: list[Range] = []
        with suppress(ValidationError):
            self.ranges = list(self.fields["type"].clean(self["type"].value()).ranges.all())
        own = self.record.mpe_overrides.all() if isinstance(self.record, Instrument) else ()
        self.initial.update({_override(override.range_id): override.mpe for override in own})
        for range in self.ranges:
            advice = _("The type’s is %s.") % range.mpe if range.mpe else _("The type has none.")
            self.fields[_override(range.pk)] = forms.CharField(label=range.name, required=False, help_text=advice)

    @property
    def overrides(self) -> list[forms.BoundField]:
        return [self[_override(range.pk)] for range in self.ranges]

    def values(self) -> dict[str, Any]:
        own = {range.pk: self.cleaned_data[_override(range.pk)] for range in self.ranges}
        return {**{name: self.cleaned_data[name] for name in self.names}, "mpe_overrides": own}


class InstrumentFilter(forms.Form):
    status = forms.ChoiceField(choices=Instrument.Status.choices)
    owner = forms.ModelChoiceField(Customer.objects.all())
    type = forms.ModelChoiceField(InstrumentType.objects.all())


def some_of(instruments: QuerySet[Instrument]) -> dict[str, Any]:
    """Context for `instruments/_some.html`."""
    return {"instruments": instruments[:SHOWN_WITH_ANOTHER_RECORD], "instrument_count": instruments.count()}


@allowed(EVERYONE)
def index(request: Request) -> HttpResponse:
    chosen = InstrumentFilter(request.GET)
    chosen.is_valid()
    # A customer could otherwise read other customers' names off the filter.
    filters = {
        name: value for name, value in chosen.cleaned_data.items() if name == "status" or request.user.has(*STAFF)
    }
    found = selectors.instruments(request.user).filter(**filters)
    searched = ("serial_number", "asset_tag", "type__maker", "type__model", "type__description", "owner__name")
    context = {"page": page_of(request, found, *searched), "filters": filters, "statuses": Instrument.Status.choices}
    return render(request, "instruments/instruments.html", {**context, "title": _("Instruments")})


@allowed(EVERYONE)
def detail(request: Request, pk: int) -> HttpResponse:
    instrument = get_object_or_404(selectors.instruments(request.user).prefetch_related("mpe_overrides"), pk=pk)
    own = {override.range_id for override in instrument.mpe_overrides.all()}
    ranges = [
        {**instrument.range_facts(range), "quantity": range.quantity, "own": range.pk in own}
        for range in instrument.type.ranges.all()
    ]
    return render(
        request, "instruments/instrument.html", {"instrument": instrument, "ranges": ranges, "title": instrument}
    )


@allowed(STAFF)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    instrument = None if pk is None else get_object_or_404(selectors.instruments(request.user), pk=pk)
    proposed = {name: request.GET[name] for name in ("type", "owner", "serial_number") if name in request.GET}
    form = InstrumentForm(posted(request), record=instrument, initial=proposed)
    if form.is_valid():
        with errors_at(form, {f"{field.name}.mpe": field.name for field in form.overrides}):
            saved = save_instrument(actor=request.user, instrument=instrument, **form.values())
            return done(request, _("%s is saved.") % saved, "instrument", saved.pk)
    back = reverse("instrument", args=[pk]) if instrument else reverse("instruments")
    context = {"form": form, "title": instrument or _("New instrument"), "back": back}
    return render(request, "instruments/instrument_form.html", context)


def _override(range_id: int) -> str:
    return f"mpe_overrides.{range_id}"
