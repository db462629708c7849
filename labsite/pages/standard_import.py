"""From a digital calibration certificate or a spreadsheet to a form that is filled in, for a person to confirm."""

from dataclasses import asdict
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import STAFF
from audit.services import store_document
from instruments import selectors
from instruments.importing import Offer, Proposal, read_certificate
from instruments.models import Standard
from instruments.services import MAX_DOCUMENT_BYTES
from labsite.pages.forms import Form, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.standard_certificates import SOURCES, enter, like_the_last, source_of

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
    decimal_mark = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[("", _("As the figures show")), (".", _("Point")), (",", _("Comma"))],
    )


@allowed(STAFF)
def read(request: Request, standard_pk: int) -> HttpResponse:
    """With `?source=` and `?offer=`, the form for one of the offers in a file that has been read."""
    standard = get_object_or_404(selectors.standards(request.user), pk=standard_pk)
    form = SourceForm(posted(request), request.FILES)
    if token := request.GET.get("source"):
        return _chosen(request, standard, token)
    if form.is_valid():
        upload, mark = form.cleaned_data["file"], form.cleaned_data["decimal_mark"]
        content = upload.read(MAX_DOCUMENT_BYTES + 1) if upload else form.cleaned_data["text"].encode(errors="replace")
        name = upload.name if upload else "pasted"
        with errors_at(form):
            proposal = read_certificate(content, name, decimal_mark=mark, field="file" if upload else "text")
            if not proposal.is_dcc and len(proposal.offers) == 1:
                return enter(request, standard, None, None, _initial(standard, proposal, proposal.offers[0]))
            media_type = "application/xml" if proposal.is_dcc else "application/octet-stream"
            source = SOURCES.sign(str(store_document(name=name, media_type=media_type, content=content).pk))
            context = {"standard": standard, "proposal": proposal, "source": source, "mark": mark}
            context |= {"notes": _notes(standard, proposal), "title": _("What the file states")}
            return render(request, "instruments/standard_certificate_offers.html", context)
    context = {"form": form, "title": _("Read a certificate"), "button": _("Read it")}
    lead = gettext("For %s. You see what was understood before anything is saved.") % standard
    return render(request, "form.html", context | {"lead": lead, "back": reverse("standard", args=[standard.pk])})


def _chosen(request: Request, standard: Standard, token: str) -> HttpResponse:
    if not (document := source_of(token)):
        raise Http404
    mark = {",": ",", ".": "."}.get(request.GET.get("mark", ""), "")
    try:
        proposal = read_certificate(bytes(document.content), document.name, decimal_mark=mark)
    except ValidationError:
        raise Http404 from None
    if not (
        offer := {str(index): each for index, each in enumerate(proposal.offers)}.get(request.GET.get("offer", ""))
    ):
        raise Http404
    initial = _initial(standard, proposal, offer) | ({"source": token} if proposal.is_dcc else {})
    return enter(request, standard, None, None, initial)


def _initial(standard: Standard, proposal: Proposal, offer: Offer) -> dict[str, Any]:
    stated = {name: getattr(proposal, name) for name in _STATED} if proposal.is_dcc else like_the_last(standard)
    interval, day = standard.instrument.interval, proposal.calibrated_on
    if day and interval and not proposal.valid_until and day.year < 9000:
        stated["valid_until"] = interval.after(day)
    offered = {name: value for name, value in asdict(offer).items() if value or name == "meaning"}
    return stated | offered | {"notes": [*_notes(standard, proposal), *offer.notes]}


def _notes(standard: Standard, proposal: Proposal) -> list[str]:
    serial = standard.instrument.serial_number
    if proposal.identifications and not any(serial.casefold() == each.casefold() for each in proposal.identifications):
        other = gettext("The file does not name the serial number %s. Make sure that it is this standard's.") % serial
        return [other, *proposal.notes]
    return proposal.notes
