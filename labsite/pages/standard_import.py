"""From a digital calibration certificate or a spreadsheet to a form that is filled in, for a person to confirm."""

from dataclasses import asdict
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import STAFF
from audit.services import store_document
from calibration.models import MappingProfile
from calibration.profiles import attempt_certificate
from instruments import selectors
from instruments.importing import Offer, Proposal, examine_certificate, refusal_of, table_roles
from instruments.models import Standard
from instruments.services import MAX_DOCUMENT_BYTES
from labsite.pages.forms import Form, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.mapping import MappingForm, Step, choice_field
from labsite.pages.standard_certificates import SOURCES, enter, like_the_last, source_of
from sheets.sameness import key_of

_STATED = ("number", "issuer", "issuer_kind", "accreditation", "calibrated_on", "valid_until", "out_of_tolerance")


class SourceForm(Form):
    file = forms.FileField(
        label=_("A file"),
        required=False,
        help_text=_("A digital calibration certificate (DCC, XML), or a workbook or CSV file."),
    )
    text = forms.CharField(
        label=_("Or a block from a spreadsheet"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 8, "class": "mono"}),
        help_text=_("With its headings, such as: Nominal (mm), Deviation (µm), U (µm), k."),
    )


class OptionsForm(MappingForm):
    decimal_mark = choice_field(_("Decimal mark"), (".", _("Point")), (",", _("Comma")))

    def clean_decimal_mark(self) -> str:
        return {",": ",", ".": "."}.get(self.cleaned_data["decimal_mark"], "")


@allowed(STAFF)
def read(request: Request, standard_pk: int) -> HttpResponse:
    """With `?source=`, how a file that has been sent is read. With `?offer=` too, the form for one of its offers."""
    standard = get_object_or_404(selectors.standards(request.user), pk=standard_pk)
    if token := request.GET.get("source"):
        return _stored(request, standard, token)
    form = SourceForm(posted(request), request.FILES)
    if form.is_valid():
        upload = form.cleaned_data["file"]
        content = upload.read(MAX_DOCUMENT_BYTES + 1) if upload else form.cleaned_data["text"].encode(errors="replace")
        name = upload.name if upload else "pasted"
        with errors_at(form):
            proposal = examine_certificate(content, name)
            if not proposal.offers and not proposal.mapping:
                raise refusal_of(proposal.fault, "file" if upload else "text")
            media_type = "application/xml" if proposal.is_dcc else "application/octet-stream"
            source = SOURCES.sign(str(store_document(name=name, media_type=media_type, content=content).pk))
            if not proposal.is_dcc:
                return redirect(f"{request.path}?{urlencode({'source': source})}")
            context = {"standard": standard, "proposal": proposal, "source": source}
            context |= {"notes": _notes(standard, proposal), "title": _("What the file states")}
            return render(request, "instruments/standard_certificate_offers.html", context)
    context = {"form": form, "title": _("Read a certificate"), "button": _("Read it")}
    lead = gettext("For %s. You see what was understood before anything is saved.") % standard
    return render(request, "form.html", context | {"lead": lead, "back": reverse("standard", args=[standard.pk])})


def _stored(request: Request, standard: Standard, token: str) -> HttpResponse:
    if not (document := source_of(token)):
        raise Http404
    options = OptionsForm(request.GET)
    attempt = attempt_certificate(bytes(document.content), document.name, options.answers)
    proposal = attempt.result or Proposal([])
    # Of a table, only the values that are shown may be taken, and none that rest on a guess.
    offers = {
        str(index): offer
        for index, offer in enumerate(proposal.offers)
        if proposal.is_dcc or (offer.title == proposal.sheet and not attempt.fault)
    }
    if offer := offers.get(request.GET.get("offer", "")):
        initial = _initial(standard, proposal, offer) | ({"source": token} if proposal.is_dcc else {})
        return enter(request, standard, None, None, initial)
    if proposal.is_dcc:
        raise Http404
    options.offer_sheets(proposal.sheets)
    context: dict[str, object] = {"standard": standard, "title": _("What the table states")}
    for index, offer in offers.items():
        figure = table_roles.role_labels().get(offer.meaning) or _("Figure")
        context |= {"index": index, "offer": offer, "figure": figure, "notes": [*offer.notes, *proposal.notes]}
    step = Step(request, MappingProfile.Kind.CERTIFICATE, options, attempt, attempt.fault, {"source": token})
    return step.respond("instruments/standard_table.html", context)


def _initial(standard: Standard, proposal: Proposal, offer: Offer) -> dict[str, Any]:
    stated = {name: getattr(proposal, name) for name in _STATED} if proposal.is_dcc else like_the_last(standard)
    interval, day = standard.instrument.interval, proposal.calibrated_on
    if day and interval and not proposal.valid_until and day.year < 9000:
        stated["valid_until"] = interval.after(day)
    offered = {name: value for name, value in asdict(offer).items() if value or name == "meaning"}
    return stated | offered | {"notes": [*_notes(standard, proposal), *offer.notes]}


def _notes(standard: Standard, proposal: Proposal) -> list[str]:
    serial = standard.instrument.serial_number
    if proposal.identifications and not any(key_of(serial) == key_of(each) for each in proposal.identifications):
        other = gettext("The file does not name the serial number %s. Make sure that it is this standard's.") % serial
        return [other, *proposal.notes]
    return proposal.notes
