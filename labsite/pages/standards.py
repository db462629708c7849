from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from types import SimpleNamespace
from typing import Any

from django import forms
from django.db.models import Max, Q
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import MANAGERS, STAFF
from accounts.selectors import the_lab
from certificates.chain import chain_of_standard
from instruments import bare_numbers, selectors
from instruments.curves import correction_at
from instruments.models import Incident, Instrument, Standard, StandardCertificate
from instruments.services import save_standard
from instruments.usable import in_force_on, why_unusable
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.list_filters import OneOf
from labsite.pages.listing import Listing, show_list
from labsite.pages.long_select import long_choice
from labsite.pages.named import warn_of_lookalikes
from labsite.pages.standard_certificate_forms import with_corrections
from labsite.search.everywhere import STANDARD_FIELDS
from metrology.rounding import plain, significant, to_place

WARNING_PERIOD = timedelta(days=30)
MOST_ROWS_SHOWN = 100
IDENTITY = ("maker", "model", "serial_number")


class StandardForm(Form):
    model = Standard
    names = ("name", "drift", "drift_is_yearly", "drift_rate", "follows_history")

    def clean(self) -> dict[str, Any]:
        standard = self.record if isinstance(self.record, Standard) else None
        for name in {"drift", "drift_rate"}.intersection(self.changed_data, self.cleaned_data):
            if question := bare_numbers.of_drift(self.cleaned_data[name], standard):
                self.add_error(name, question)
        return super().clean()


class NewStandardForm(StandardForm):
    instrument = long_choice("own-instruments", label=_("Or one that is registered already"), required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        # Declared here, because `model` is also the name of the form's own attribute.
        for name, label in zip(IDENTITY, (_("Maker"), _("Model"), _("Serial number")), strict=True):
            self.fields[name] = forms.CharField(label=label, required=not self["instrument"].data)
            self.fields[name].error_messages["required"] = _("Fill this in, or choose a registered instrument.")


@dataclass(frozen=True)
class Validity:
    certificate: StandardCertificate | None
    state: str
    label: str


def validity(certificate: StandardCertificate | None, today: date) -> Validity:
    if certificate is None:
        return Validity(None, "due", gettext("No certificate"))
    if not certificate.is_released:
        state = "due" if certificate.state == StandardCertificate.State.DRAFT else certificate.state
        return Validity(certificate, state, certificate.get_state_display())
    if any(incident.decision != Incident.Decision.ACCEPTED for incident in certificate.held_by.all()):
        return Validity(certificate, "due", gettext("On hold"))
    if certificate.applies_from:
        return Validity(certificate, "past", gettext("For amendments"))
    if today < certificate.calibrated_on:
        return Validity(certificate, "waiting", gettext("Not yet valid"))
    if today > certificate.valid_until:
        return Validity(certificate, "expired", gettext("Expired"))
    if in_force_on(certificate.standard.certificates.all(), today) != certificate:
        return Validity(certificate, "past", gettext("Replaced"))
    if certificate.valid_until - today <= WARNING_PERIOD:
        return Validity(certificate, "due", gettext("Expires soon"))
    return Validity(certificate, "valid", gettext("Valid"))


def stated(certificate: StandardCertificate) -> dict[str, Any]:
    """Context for `instruments/_certified.html`."""
    rows = {name: with_corrections(getattr(certificate, name)) for name in ("values", "as_found")}
    curves = [(curve, [_on_the_curve(curve, step) for step in range(5)]) for curve in certificate.curves]
    return {"certificate": certificate, **rows, "curves": curves}


def _on_the_curve(curve: dict[str, Any], quarter: int) -> dict[str, str]:
    at = Decimal(curve["low"]) + (Decimal(curve["high"]) - Decimal(curve["low"])) * quarter / 4
    correction, u = correction_at(curve, at)
    U = significant(u * Decimal(curve["k"]), 2)
    place = int(Decimal(U).as_tuple().exponent) if u else -9
    figures = {"value": to_place(at + correction, place), "correction": to_place(correction, place), "U": U}
    return {"nominal": plain(at), **figures, **{name: curve[name] for name in ("k", "unit", "label")}}


STANDARDS = Listing(
    "standards",
    searched=STANDARD_FIELDS,
    filters=[
        OneOf(
            "status",
            _("Status"),
            _("Any status"),
            Instrument.Status.choices,
            {status: Q(instrument__status=status) for status in Instrument.Status.values},
        )
    ],
    sorts={"name": ("name",), "valid": ("last_day",)},
    order="name",
    exported={
        _("Name"): "standard.name",
        _("Maker"): "standard.instrument.type.maker",
        _("Model"): "standard.instrument.type.model",
        _("Serial number"): "standard.instrument.serial_number",
        _("Drift"): "standard.drift",
        _("Certificate number"): "present.certificate.number",
        _("Issuer"): "present.certificate.issuer",
        _("Calibrated on"): "present.certificate.calibrated_on",
        _("Valid until"): "present.certificate.valid_until",
        _("State"): "present.label",
        _("In quarantine"): "standard.is_quarantined",
    },
)


def listing_today() -> Listing:
    today = the_lab().today()
    return replace(STANDARDS, rows_of=lambda each: [SimpleNamespace(standard=each, present=_present(each, today))])


@allowed(STAFF)
def index(request: Request) -> HttpResponseBase:
    released = Q(certificates__state=StandardCertificate.State.RELEASED)
    found = selectors.standards(request.user).alias(last_day=Max("certificates__valid_until", filter=released))
    return show_list(request, listing_today(), found, "instruments/standards.html", {"title": _("Standards")})


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponse:
    standard, today = get_object_or_404(selectors.standards(request.user), pk=pk), the_lab().today()
    certificates = [validity(certificate, today) for certificate in standard.certificates.all()]
    present = _present(standard, today)
    context = {
        "standard": standard,
        "present": present,
        "certificates": certificates,
        "chain": chain_of_standard(present.certificate),
        "obstacle": why_unusable(standard, today) if present.state in ("valid", "due") and present.certificate else "",
        "most": MOST_ROWS_SHOWN,
        "plans": [(plan, plan.checks.last()) for plan in standard.check_plans.all()],
        **(stated(present.certificate) if present.certificate else {}),
    }
    return render(request, "instruments/standard.html", {**context, "title": standard})


@allowed(MANAGERS)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    standard = None if pk is None else get_object_or_404(selectors.standards(request.user), pk=pk)
    form = StandardForm(posted(request), record=standard) if standard else NewStandardForm(posted(request))
    if form.is_valid():
        with errors_at(form, {"description": "name", "type": "model"}):
            saved = save_standard(actor=request.user, standard=standard, refuse_twins=True, **form.cleaned_data)
            warn_of_lookalikes(request, saved.instrument)
            return done(request, gettext("%s is saved.") % saved, "standard", saved.pk)
    back = reverse("standard", args=[pk]) if standard else reverse("standards")
    context = {"form": form, "title": standard or _("New standard"), "back": back}
    return render(request, "instruments/standard_form.html", context)


def _present(standard: Standard, today: date) -> Validity:
    """The certificate that holds today, else the newest."""
    newest_first = list(standard.certificates.all())
    own = (certificate for certificate in newest_first if not certificate.applies_from)
    return validity(in_force_on(newest_first, today) or next(own, None), today)
