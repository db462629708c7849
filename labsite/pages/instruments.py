from contextlib import suppress
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.access import EVERYONE, STAFF
from accounts.selectors import customers
from instruments import bare_numbers, selectors
from instruments.models import Instrument, Range
from instruments.services import save_instrument
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.intervals import IntervalField, exported_interval
from labsite.pages.list_filters import Of, OneOf
from labsite.pages.listing import Listing, show_list
from labsite.pages.long_select import long_choice
from labsite.pages.named import warn_of_lookalikes
from labsite.search.everywhere import INSTRUMENT_FIELDS

SHOWN_WITH_ANOTHER_RECORD = 10


class RegistrationForm(Form):
    """For `instruments/_type_and_owner.html`."""

    model = Instrument
    type = long_choice("types", label=_("Type"))
    owner = long_choice("customers", label=_("Owner"), required=False, empty_label=_("The lab"))
    interval = IntervalField()


class InstrumentForm(RegistrationForm):
    """Has one more field for each range of the chosen type, for the instrument's own MPE."""

    names = (
        "type",
        "serial_number",
        "asset_tag",
        "owner",
        "interval",
        "status",
        "earlier_calibration_on",
        "earlier_due_on",
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["type"].widget.attrs.update(
            {"hx-get": "?", "hx-target": "#own-mpe", "hx-select": "#own-mpe", "hx-swap": "outerHTML"}
        )
        self.ranges: list[Range] = []
        with suppress(ValidationError):
            self.ranges = list(self.fields["type"].clean(self["type"].value()).ranges.all())
        if isinstance(self.record, Instrument):
            self.initial = {"interval": self.record.interval, **self.initial}
        own = self.record.mpe_overrides.all() if isinstance(self.record, Instrument) else ()
        self.initial = {_override(override.range_id): override.mpe for override in own} | dict(self.initial)
        for range in self.ranges:
            advice = _("The type’s is %s.") % range.mpe if range.mpe else _("The type has none.")
            self.fields[_override(range.pk)] = forms.CharField(label=range.name, required=False, help_text=advice)

    def clean(self) -> dict[str, Any]:
        for range in self.ranges:
            name = _override(range.pk)
            typed = self.cleaned_data.get(name, "") if name in self.changed_data else ""
            if question := bare_numbers.of_range(range.facts() | {"mpe": typed}):
                self.add_error(name, question)
        return super().clean()

    @property
    def overrides(self) -> list[forms.BoundField]:
        return [self[_override(range.pk)] for range in self.ranges]

    def values(self) -> dict[str, Any]:
        own = {range.pk: self.cleaned_data[_override(range.pk)] for range in self.ranges}
        return {**{name: self.cleaned_data[name] for name in self.names}, "mpe_overrides": own}


def some_of(instruments: QuerySet[Instrument]) -> dict[str, Any]:
    """Context for `instruments/_some.html`."""
    return {"instruments": instruments[:SHOWN_WITH_ANOTHER_RECORD], "instrument_count": instruments.count()}


INSTRUMENTS = Listing(
    "instruments",
    searched=INSTRUMENT_FIELDS,
    filters=[
        OneOf("status", _("Status"), _("Any status"), Instrument.Status.choices),
        OneOf(
            "due_is_fixed",
            _("Due date"),
            _("Any due date"),
            [("true", _("Fixed due date")), ("false", _("Not fixed"))],
            {"true": Q(due_is_fixed=True), "false": Q(due_is_fixed=False)},
        ),
        Of("owner", "owner", customers),
        Of("type", "type", selectors.instrument_types),
    ],
    sorts={
        "serial": ("serial_number",),
        "type": ("type__maker", "type__model", "serial_number"),
        "owner": ("owner__name",),
        "tag": ("asset_tag",),
        "status": ("status",),
    },
    order="serial",
    exported={
        _("Serial number"): "serial_number",
        _("Maker"): "type.maker",
        _("Model"): "type.model",
        _("Description"): "type.description",
        _("Owner"): "owner",
        _("Asset tag"): "asset_tag",
        _("Status"): "get_status_display",
        _("Interval in months"): exported_interval,
        _("Last calibrated"): "calibrated_on",
        _("Due"): "due_on",
        _("Due is fixed"): "due_is_fixed",
        # By this copy an import tells a date that was typed from one that was left alone.
        _("Due when exported"): "due_on",
    },
)


@allowed(EVERYONE)
def index(request: Request) -> HttpResponseBase:
    found = selectors.instruments(request.user)
    context = {"title": _("Instruments"), "today": timezone.localdate()}
    return show_list(request, INSTRUMENTS, found, "instruments/instruments.html", context)


@allowed(EVERYONE)
def detail(request: Request, pk: int) -> HttpResponse:
    instrument = get_object_or_404(selectors.instruments(request.user).prefetch_related("mpe_overrides"), pk=pk)
    own = {override.range_id for override in instrument.mpe_overrides.all()}
    ranges = [
        {**instrument.range_facts(range), "quantity": range.quantity, "own": range.pk in own}
        for range in instrument.type.ranges.all()
    ]
    context = {"instrument": instrument, "ranges": ranges, "title": instrument, "today": timezone.localdate()}
    return render(request, "instruments/instrument.html", context)


@allowed(STAFF)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    instrument = None if pk is None else get_object_or_404(selectors.instruments(request.user), pk=pk)
    form = InstrumentForm(posted(request), record=instrument, initial=request.GET.dict())
    if form.is_valid():
        with errors_at(form, {f"{field.name}.mpe": field.name for field in form.overrides}):
            saved = save_instrument(actor=request.user, instrument=instrument, refuse_twins=True, **form.values())
            warn_of_lookalikes(request, saved)
            return done(request, _("%s is saved.") % saved, "instrument", saved.pk)
    back = reverse("instrument", args=[pk]) if instrument else reverse("instruments")
    context = {"form": form, "title": instrument or _("New instrument"), "back": back}
    return render(request, "instruments/instrument_form.html", context)


def _override(range_id: int) -> str:
    return f"mpe_overrides.{range_id}"
