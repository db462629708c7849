"""The certificates that a standard has received."""

from contextlib import suppress
from io import BytesIO
from typing import Any

from django import forms
from django.core import signing
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import FileResponse, Http404, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import REVIEWERS, STAFF, require
from accounts.selectors import the_lab
from audit.models import Document
from audit.services import record_download
from certificates.chain import chain_of_standard
from instruments import outlook, selectors, services
from instruments.models import Incident, Standard, StandardCertificate
from instruments.recalibration import changes
from labsite.pages.forms import Form, done, errors_as_messages, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.rows import Rows
from labsite.pages.standard_certificate_forms import CURVE, MEANINGS, CertificateForm, CurveForm, Outcome, ValueForm
from labsite.pages.standards import stated, validity

SOURCES = signing.Signer(salt="the file that a standard's certificate was read from")
State = StandardCertificate.State


class WithdrawalForm(Form):
    reason = forms.CharField(label=_("Reason"), widget=forms.Textarea)


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponse:
    certificate = get_object_or_404(selectors.standard_certificates(request.user), pk=pk)
    released = certificate.standard.certificates.filter(state=State.RELEASED, applies_from=None).exclude(pk=pk)
    earlier = (
        None if certificate.applies_from else released.filter(calibrated_on__lte=certificate.calibrated_on).first()
    )
    context = stated(certificate) | {
        "title": certificate.number,
        "present": validity(certificate, the_lab().today()),
        "chain": chain_of_standard(certificate),
        "earlier": earlier,
        "changes": changes(earlier, certificate) if earlier else [],
        "foreseen": " ".join(outlook.of_release(certificate)),
    }
    return render(request, "instruments/standard_certificate.html", context)


@allowed(STAFF)
def download(request: Request, pk: int) -> FileResponse:
    certificate = get_object_or_404(selectors.standard_certificates(request.user), pk=pk)
    if (document := certificate.document) is None:
        raise Http404
    record_download(actor=request.user, about=certificate, document=document)
    content = BytesIO(document.content)
    return FileResponse(content, as_attachment=True, filename=document.name, content_type=document.media_type)


@allowed(STAFF)
def add(request: Request, standard_pk: int) -> HttpResponse:
    standard = get_object_or_404(selectors.standards(request.user), pk=standard_pk)
    return enter(request, standard, None, posted(request), like_the_last(standard))


@allowed(STAFF)
def edit(request: Request, pk: int) -> HttpResponse:
    certificate = get_object_or_404(selectors.standard_certificates(request.user), pk=pk)
    require(request.user, STAFF if certificate.state == State.DRAFT else REVIEWERS)
    stored = {name: getattr(certificate, name) for name in ("values", "as_found", "curves")}
    return enter(request, certificate.standard, certificate, posted(request), stored)


@allowed(STAFF)
@require_POST
def preview(request: Request) -> HttpResponse:
    """The true values, while the form is being filled in."""
    values, as_found = (Rows(ValueForm, request.POST, name) for name in ("values", "as_found"))
    meaning, outcome = request.POST.get("meaning", ""), None
    if meaning in MEANINGS and values.is_valid() and as_found.is_valid():
        with suppress(ValidationError):
            outcome = Outcome.of(meaning, request.POST.get("figure_unit", "").strip(), values, as_found)
    return render(request, "instruments/_outcome.html", {"outcome": outcome})


@allowed(REVIEWERS)
@require_POST
def release(request: Request, pk: int) -> HttpResponse:
    certificate = get_object_or_404(selectors.standard_certificates(request.user), pk=pk)
    with errors_as_messages(request):
        services.release_standard_certificate(actor=request.user, certificate=certificate)
        return _onward(request, certificate, gettext("Certificate %s is released.") % certificate.number)
    return redirect("standard-certificate", pk)


@allowed(STAFF)
def withdraw(request: Request, pk: int) -> HttpResponse:
    certificate = get_object_or_404(selectors.standard_certificates(request.user), pk=pk)
    require(request.user, STAFF if certificate.state == State.DRAFT else REVIEWERS)
    form = WithdrawalForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            services.withdraw_standard_certificate(actor=request.user, certificate=certificate, **form.cleaned_data)
            return _onward(request, certificate, gettext("Certificate %s is withdrawn.") % certificate.number)
    lead = _("This quarantines the standard, and lists all work that rests on this certificate.")
    context = {"form": form, "title": gettext("Withdraw %s") % certificate.number, "button": _("Withdraw")}
    context |= {"lead": lead if certificate.is_released else "", "back": reverse("standard-certificate", args=[pk])}
    return render(request, "form.html", context)


def like_the_last(standard: Standard) -> dict[str, Any]:
    last = standard.certificates.filter(is_derived=False).first()
    return {name: getattr(last, name) for name in ("issuer", "issuer_kind", "accreditation", "form")} if last else {}


def enter(
    request: Request,
    standard: Standard,
    certificate: StandardCertificate | None,
    data: QueryDict | None,
    initial: dict[str, Any],
) -> HttpResponse:
    """`initial` may also hold rows under `values` and `as_found`, `curves`, and `notes` to show."""
    may_release = request.user.has(*REVIEWERS)
    form = CertificateForm(
        data, request.FILES, record=certificate, initial=initial, standard=standard, may_release=may_release
    )
    rows = Rows(ValueForm, data, "values", stored=initial.get("values", ()), least=3)
    as_found = Rows(ValueForm, data, "as_found", stored=initial.get("as_found", ()))
    kind = form["form"].value()
    curve = CurveForm(data if kind == "curve" else None, initial.get("curves", []))
    has_rows, outcome, unseen = kind in ("set", "table"), None, False
    parts: list[Any] = [form, *([rows, as_found] if has_rows else [curve] if kind == "curve" else [])]
    if data is not None and not [part for part in parts if not part.is_valid()]:
        with errors_at(form, rows=[rows, as_found]):
            figures: dict[str, Any] = {"values": [], "as_found": [], "curves": []}
            if has_rows:
                outcome = Outcome.of(form.cleaned_data["meaning"], form.cleaned_data["figure_unit"], rows, as_found)
                figures |= {"values": outcome.values, "as_found": outcome.as_found}
                unseen = outcome.needs_a_look and data.get("shown") != outcome.digest
            elif kind == "curve":
                # The values that came with a curve stay with it.
                figures = {"curves": curve.curves()} | ({} if initial.get("curves") else {"values": []})
            if not unseen and (saved := _save(request, standard, certificate, form, curve, figures)):
                return _onward(request, saved, gettext("Certificate %s is saved.") % saved.number)
    if data is not None and request.FILES and "file" not in form.errors:
        form.add_error("file", _("Choose the file again. A browser does not keep it when a form comes back."))
    context = {"form": form, "rows": rows, "as_found": as_found, "curve": curve, "outcome": outcome, "unseen": unseen}
    context |= {"standard": standard, "notes": initial.get("notes"), "back": reverse("standard", args=[standard.pk])}
    title = certificate.number if certificate else _("New certificate")
    action = reverse("standard-certificate-edit", args=[certificate.pk]) if certificate else None
    action = action or reverse("standard-certificate-new", args=[standard.pk])
    return render(request, "instruments/standard_certificate_form.html", {**context, "title": title, "action": action})


def source_of(token: str) -> Document | None:
    try:
        return Document.objects.filter(pk=SOURCES.unsign(token)).first()
    except signing.BadSignature:
        return None


def _save(
    request: Request,
    standard: Standard,
    certificate: StandardCertificate | None,
    form: CertificateForm,
    curve: CurveForm,
    figures: dict[str, Any],
) -> StandardCertificate | None:
    """None where the curve was refused."""
    source = source_of(form.cleaned_data["source"])
    values: dict[str, Any] = form.values() | figures | ({"document": source} if source else {})
    try:
        return services.save_standard_certificate(
            actor=request.user, certificate=certificate, standard=standard, **values
        )
    except ValidationError as refusal:
        if not (at_the_curve := [name for name in CURVE if f"curves.0.{name}" in refusal.message_dict]):
            raise
        curve.add_error(at_the_curve[0], refusal.message_dict[f"curves.0.{at_the_curve[0]}"][0])
        return None


def _onward(request: Request, certificate: StandardCertificate, message: str) -> HttpResponse:
    """To the incident, where this step has opened one or given it its corrected values."""
    certificate.refresh_from_db()
    about = Q(corrected=certificate) | Q(suspect=certificate, cause=Incident.Cause.WITHDRAWN)
    if incident := Incident.objects.filter(about, decision="").first():
        return done(request, message, "incident", incident.pk)
    if certificate.state == State.DRAFT:
        return done(request, message, "standard-certificate", certificate.pk)
    return done(request, message, "standard", certificate.standard_id)
