"""The page that a QR code leads to. It needs no sign-in, so it shows no figures and nothing of the customer."""

import hashlib

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from certificates import selectors, standing
from certificates.signers import signer_of
from labsite.pages.forms import Form, posted


class FileForm(Form):
    file = forms.FileField(
        label=_("The PDF or the DCC"),
        allow_empty_file=True,
        widget=forms.FileInput({"accept": ".pdf,.xml"}),
        help_text=_("It is compared with the original, and is not kept."),
    )


@login_not_required
@never_cache
def status(request: HttpRequest, token: str) -> HttpResponse:
    if not (certificate := selectors.certificate_with_token(token)):
        return render(request, "certificates/unknown.html", status=404)
    snapshot, hashes, form = (
        certificate.snapshot,
        selectors.hashes(certificate),
        FileForm(posted(request), request.FILES),
    )
    headline = standing.headline(certificate)
    context = {
        "number": certificate.number,
        "kind": certificate.get_kind_display(),
        "status": certificate.seen_status,
        "headline": headline,
        "icon_name": {"good": "pass", "neutral": "info", "warning": "warning", "bad": "fail"}[headline.tone],
        "valid_until": standing.valid_until(certificate),
        "issuer": snapshot["lab"]["name"],
        "issued_on": snapshot["issued_on"],
        "retracted_at": certificate.retracted_at,
        "successor": certificate.seen_successor,
        "replacement": standing.replacement_in_force(None, certificate),
        "signer": signer_of(certificate),
        "token": token,
        "sha256": hashes["pdf"],
        "form": form,
    }
    if form.is_valid() and hashes["pdf"]:
        digest = hashlib.sha256()
        for chunk in form.cleaned_data["file"].chunks():
            digest.update(chunk)
        context |= {"compared": True, "is_original": digest.hexdigest() in hashes.values()}
    response = render(request, "certificates/public.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response


@login_not_required
def signer(request: HttpRequest, token: str) -> HttpResponse:
    """The public certificate of the key, for `etalon verify --trust` and for PDF readers."""
    if not (certificate := selectors.certificate_with_token(token)):
        raise Http404
    headers = {"Content-Disposition": 'attachment; filename="laboratory.pem"'}
    return HttpResponse(signer_of(certificate)["certificate"], "application/x-pem-file", headers=headers)
