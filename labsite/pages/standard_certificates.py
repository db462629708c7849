"""The certificates that a standard has received."""

from io import BytesIO
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import MANAGERS, STAFF
from accounts.selectors import the_lab
from instruments import selectors
from instruments.models import Standard, StandardCertificate
from instruments.services import MAX_DOCUMENT_BYTES, save_standard_certificate
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.rows import Rows
from labsite.pages.standards import validity
from labsite.pages.units import unit_input

VERIFICATION = ("mpe", "low", "high", "unit", "resolution", "verified")
FIGURE = forms.TextInput({"class": "numeric", "autocomplete": "off"})


class CertificateForm(Form):
    model = StandardCertificate
    names = (
        "number",
        "issuer",
        "issuer_kind",
        "accreditation",
        "calibrated_on",
        "valid_until",
        "form",
        "correlated",
        *VERIFICATION,
    )

    file = forms.FileField(
        label=_("The issuer’s document"), required=False, help_text=_("A PDF or a scan, up to 20 MB.")
    )
    reason = forms.CharField(label=_("Reason for the change"), required=False, max_length=1000)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["form"].widget = forms.RadioSelect(choices=StandardCertificate.Form.choices)
        for name in ("mpe", "low", "high", "unit"):
            self.fields[name].required = self["form"].data == StandardCertificate.Form.VERIFIED or not self.is_bound

    def values(self) -> dict[str, Any]:
        """What was typed in the part of the page that is now hidden does not count."""
        values = dict(self.cleaned_data)
        if values["form"] != StandardCertificate.Form.VERIFIED:
            values.update(dict.fromkeys(VERIFICATION, ""), verified=StandardCertificate.Verified.IN_SERVICE)
        upload = values["file"]
        return {**values, "file": upload and (upload.name, upload.read(MAX_DOCUMENT_BYTES + 1))}


class ValueForm(Form):
    nominal = forms.CharField(label=_("Nominal value"), widget=FIGURE, required=False)
    value = forms.CharField(label=_("True value"), widget=FIGURE, required=False)
    U = forms.CharField(label="U", widget=FIGURE, required=False)
    k = forms.CharField(label="k", widget=FIGURE, required=False)
    unit = forms.CharField(label=_("Unit"), widget=unit_input(), required=False)
    label = forms.CharField(label=_("Label"), required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["k"].label = "k"


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponse:
    certificate = get_object_or_404(selectors.standard_certificates(request.user), pk=pk)
    context = {"certificate": certificate, "present": validity(certificate, the_lab().today())}
    return render(request, "instruments/standard_certificate.html", {**context, "title": certificate.number})


@allowed(STAFF)
def download(request: Request, pk: int) -> FileResponse:
    document = get_object_or_404(selectors.standard_certificates(request.user), pk=pk).document
    if document is None:
        raise Http404
    content = BytesIO(document.content)
    return FileResponse(content, as_attachment=True, filename=document.name, content_type=document.media_type)


@allowed(MANAGERS)
def add(request: Request, standard_pk: int) -> HttpResponse:
    return _enter(request, get_object_or_404(selectors.standards(request.user), pk=standard_pk), None)


@allowed(MANAGERS)
def edit(request: Request, pk: int) -> HttpResponse:
    certificate = get_object_or_404(selectors.standard_certificates(request.user), pk=pk)
    return _enter(request, certificate.standard, certificate)


def _enter(request: Request, standard: Standard, certificate: StandardCertificate | None) -> HttpResponse:
    form = CertificateForm(posted(request), request.FILES, record=certificate)
    rows = Rows(ValueForm, posted(request), "values", stored=certificate.values if certificate else (), least=3)
    verification = form["form"].value() == StandardCertificate.Form.VERIFIED
    if form.is_valid() and (verification or rows.is_valid()):
        with errors_at(form, rows=[rows]):
            try:
                saved = save_standard_certificate(
                    actor=request.user,
                    certificate=certificate,
                    standard=standard,
                    release=True,
                    values=[] if verification else _filled_down(rows.cleaned_data),
                    **form.values(),
                )
            except ValidationError as refusal:
                raise _at_cells(refusal) from None
            return done(request, gettext("Certificate %s is saved.") % saved.number, "standard", standard.pk)
    if request.FILES and "file" not in form.errors:
        form.add_error("file", _("Choose the file again. A browser does not keep it when a form comes back."))
    title = certificate.number if certificate else _("New certificate")
    context = {"form": form, "rows": rows, "standard": standard, "back": reverse("standard", args=[standard.pk])}
    return render(request, "instruments/standard_certificate_form.html", {**context, "title": title})


def _filled_down(rows: list[dict[str, str]]) -> list[dict[str, str]]:
    """A certificate prints its k and its unit once, so an empty one is that of the row above."""
    filled: list[dict[str, str]] = []
    for row in rows:
        above = filled[-1] if filled else row
        filled.append({**row, **{name: row[name] or above[name] for name in ("k", "unit")}})
    return filled


def _at_cells(refusal: ValidationError) -> ValidationError:
    for error in getattr(refusal, "error_dict", {}).get("values", ()):
        if place := error.params:
            return ValidationError({f"values.{place['row'] - 1}.{place['column']}": place["detail"]})
    return refusal
