"""The certificates that a standard has received."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from typing import Any

from django import forms
from django.contrib import messages
from django.core import signing
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction
from django.db.models import Q
from django.http import FileResponse, Http404, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import REVIEWERS, STAFF
from accounts.selectors import the_lab
from audit.models import Document
from audit.services import record_download
from certificates.chain import chain_of_standard
from instruments import outlook, selectors, services
from instruments.locking import lock_standards
from instruments.models import Incident, Standard, StandardCertificate
from instruments.recalibration import changes
from instruments.releasing import objections
from instruments.services.certificates import why_unchangeable
from labsite.pages.foreseen import Foreseen, as_foreseen
from labsite.pages.forms import (
    Form,
    done,
    errors_as_messages,
    errors_at,
    posted,
    problems_of,
    seen_version,
    with_version,
)
from labsite.pages.guards import Request, allowed
from labsite.pages.standard_certificate_forms import CURVE, MEANINGS, CertificateForm, CurveForm, Outcome
from labsite.pages.standards import MOST_ROWS_SHOWN, stated, validity
from labsite.pages.value_rows import ValueRows

SOURCES = signing.Signer(salt="the file that a standard's certificate was read from")
State = StandardCertificate.State


class WithdrawalForm(Form):
    reason = forms.CharField(label=_("Reason"), widget=forms.Textarea)


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponse:
    certificate, version = with_version(selectors.standard_certificates(request.user), pk)
    others = certificate.standard.certificates.filter(state=State.RELEASED, applies_from=None).exclude(pk=pk)
    earlier = None if certificate.applies_from else others.filter(calibrated_on__lt=certificate.calibrated_on).first()
    changed = changes(earlier, certificate) if earlier else []
    if len(changed) > MOST_ROWS_SHOWN:
        changed.sort(key=lambda change: not change.is_excessive)
    context = stated(certificate) | {
        "title": certificate.number,
        "version": version,
        "present": validity(certificate, the_lab().today()),
        "chain": chain_of_standard(certificate),
        "earlier": earlier,
        "changes": changed,
        "most": None if "all" in request.GET else MOST_ROWS_SHOWN,
        "foreseen": Foreseen(outlook.of_release(certificate)),
        "objections": objections(certificate) if certificate.state == State.DRAFT or certificate.is_released else [],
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
    if request.method != "POST" and (why_not := why_unchangeable(request.user, certificate)):
        messages.error(request, why_not)
        return redirect("standard-certificate", pk)
    stored = {name: getattr(certificate, name) for name in ("values", "as_found", "curves")}
    return enter(request, certificate.standard, certificate, posted(request), stored)


@allowed(STAFF)
@require_POST
def preview(request: Request) -> HttpResponse:
    """The true values, while the form is being filled in."""
    values, as_found = (ValueRows(request.POST, name) for name in ("values", "as_found"))
    meaning, outcome = request.POST.get("meaning", ""), None
    if meaning in MEANINGS and values.is_valid() and as_found.is_valid():
        with suppress(ValidationError):
            outcome = Outcome.of(meaning, request.POST.get("figure_unit", "").strip(), values, as_found)
    return render(request, "instruments/_outcome.html", {"outcome": outcome, "most": MOST_ROWS_SHOWN})


@allowed(REVIEWERS)
@require_POST
def release(request: Request, pk: int) -> HttpResponse:
    certificate = get_object_or_404(selectors.standard_certificates(request.user), pk=pk)
    with errors_as_messages(request):
        with as_foreseen(request, lambda: outlook.of_release(certificate)):
            services.release_standard_certificate(
                actor=request.user, certificate=certificate, version=seen_version(request)
            )
        return _onward(request, certificate, gettext("Certificate %s is released.") % certificate.number)
    return redirect("standard-certificate", pk)


@allowed(STAFF)
def withdraw(request: Request, pk: int) -> HttpResponse:
    certificate, version = with_version(selectors.standard_certificates(request.user), pk)
    form = WithdrawalForm(posted(request))
    if certificate.state != State.DRAFT and not request.user.has(*REVIEWERS):
        why_not = gettext("%s is no longer a draft, so only a QA manager can withdraw it.") % certificate.number
        messages.error(request, why_not)
        return redirect("standard-certificate", pk)
    if form.is_valid():
        with errors_at(form):
            with as_foreseen(request, lambda: outlook.of_withdrawal(certificate)):
                services.withdraw_standard_certificate(
                    actor=request.user, certificate=certificate, version=seen_version(request), **form.cleaned_data
                )
            return _onward(request, certificate, gettext("Certificate %s is withdrawn.") % certificate.number)
    context = {"form": form, "title": gettext("Withdraw %s") % certificate.number, "button": _("Withdraw")}
    context |= {"version": version, "foreseen": Foreseen(outlook.of_withdrawal(certificate))}
    return render(
        request, "instruments/withdrawal.html", context | {"back": reverse("standard-certificate", args=[pk])}
    )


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
    rows = ValueRows(data, "values", initial.get("values", ()), least=3)
    as_found = ValueRows(data, "as_found", initial.get("as_found", ()))
    kind = form["form"].value()
    curve = CurveForm(data if kind == "curve" else None, initial.get("curves", []))
    has_rows, outcome, unseen = kind in ("set", "table"), None, False
    foreseen = Foreseen([])
    parts: list[Any] = [form, *([rows, as_found] if has_rows else [curve] if kind == "curve" else [])]
    if data is not None and certificate and (why_not := why_unchangeable(request.user, certificate)):
        # Saving again would not help, so this stands in place of the message that says so.
        form.errors[NON_FIELD_ERRORS] = form.error_class([gettext("Nothing was saved."), why_not])
    elif data is not None and not [part for part in parts if not part.is_valid()]:
        with errors_at(form, rows=[rows, as_found]), _errors_at_the_curve(curve):
            figures: dict[str, Any] = {"values": [], "as_found": [], "curves": []}
            if has_rows:
                outcome = Outcome.of(form.cleaned_data["meaning"], form.cleaned_data["figure_unit"], rows, as_found)
                figures |= {"values": outcome.values, "as_found": outcome.as_found}
                unseen = outcome.needs_a_look and data.get("shown") != outcome.digest
            elif kind == "curve":
                # The values that came with a curve stay with it.
                figures = {"curves": curve.curves()} | ({} if initial.get("curves") else {"values": []})
            if not unseen:
                source = source_of(form.cleaned_data["source"])
                values = form.values() | figures | ({"document": source} if source else {})
                if values.get("release") or (certificate and certificate.is_released):
                    outlook.rehearse(certificate, values | {"standard": standard})
                saved, foreseen = _save(request, standard, certificate, values)
                if saved:
                    return _onward(request, saved, gettext("Certificate %s is saved.") % saved.number)
    if data is not None and request.FILES and "file" not in form.errors:
        form.add_error("file", _("Choose the file again. A browser does not keep it when a form comes back."))
    context = {"form": form, "rows": rows, "as_found": as_found, "curve": curve, "outcome": outcome, "unseen": unseen}
    context |= {"foreseen": foreseen, "most": MOST_ROWS_SHOWN}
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


@transaction.atomic
def _save(
    request: Request, standard: Standard, certificate: StandardCertificate | None, values: dict[str, Any]
) -> tuple[StandardCertificate | None, Foreseen]:
    """What touches an incident is shown first: a correction is not saved yet, and a new certificate stays a draft."""
    lock_standards()
    if certificate and certificate.is_released and values["reason"]:
        foreseen = Foreseen(outlook.of_storing(outlook.with_values(certificate, values)))
        if not foreseen.was_shown(request):
            return None, foreseen
    wants_release = values.pop("release", False)
    saved = services.save_standard_certificate(actor=request.user, certificate=certificate, standard=standard, **values)
    if wants_release and outlook.of_release(saved) and not objections(saved):
        messages.warning(request, gettext("It is not released yet. Read what releasing it will do, then release it."))
    elif wants_release:
        saved = services.release_standard_certificate(actor=request.user, certificate=saved)
    return saved, Foreseen([])


@contextmanager
def _errors_at_the_curve(curve: CurveForm) -> Iterator[None]:
    try:
        yield
    except ValidationError as refusal:
        problems = problems_of(refusal)
        if not (at_the_curve := [name for name in CURVE if f"curves.0.{name}" in problems]):
            raise
        curve.add_error(at_the_curve[0], problems[f"curves.0.{at_the_curve[0]}"][0])


def _onward(request: Request, certificate: StandardCertificate, message: str) -> HttpResponse:
    """To the incident, where this step has opened one or given it its corrected values."""
    certificate.refresh_from_db()
    about = Q(corrected=certificate) | Q(found_by=certificate) | Q(suspect=certificate, cause=Incident.Cause.WITHDRAWN)
    if incident := Incident.objects.filter(about, decision="", closed_at=None).first():
        return done(request, message, "incident", incident.pk)
    if certificate.state == State.DRAFT:
        return done(request, message, "standard-certificate", certificate.pk)
    return done(request, message, "standard", certificate.standard_id)
