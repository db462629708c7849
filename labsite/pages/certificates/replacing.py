"""Amending and withdrawing."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import BENCH, REVIEWERS
from certificates import retraction, selectors
from certificates.amendments import start_amendment
from labsite.pages.forms import Form, done, errors_at, posted, seen_version, with_version
from labsite.pages.guards import Request, allowed


class AmendForm(Form):
    keep_results = forms.TypedChoiceField(
        label=_("What is wrong?"),
        choices=[
            ("yes", _("Only the wording, such as an address, a serial number or a remark. Every figure stays.")),
            ("no", _("A reading, a condition, a limit or a standard. The results are computed again.")),
        ],
        coerce=lambda choice: choice == "yes",
        widget=forms.RadioSelect({"class": "stacked"}),
    )
    reason = forms.CharField(label=_("Why"), widget=forms.Textarea, help_text=_("Printed on the new certificate."))


class WithdrawForm(Form):
    reason = forms.CharField(label=_("Why"), widget=forms.Textarea, help_text=_("The customer is told this."))


@allowed(BENCH)
def amend(request: Request, pk: int) -> HttpResponse:
    certificate, version = with_version(selectors.certificates(request.user), pk)
    form = AmendForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            session = start_amendment(
                actor=request.user, certificate=certificate, version=seen_version(request), **form.cleaned_data
            )
            return done(request, gettext("Make the change, then submit it for review."), "session", session.pk)
    context = {
        "title": _("Amend %s") % certificate,
        "lead": _("The amendment is a copy that goes through review. Until it is approved, this certificate holds."),
        "version": version,
        "button": _("Start the amendment"),
    }
    return render(request, "form.html", context | {"form": form, "back": reverse("certificate", args=[pk])})


@allowed(REVIEWERS)
def withdraw(request: Request, pk: int) -> HttpResponse:
    certificate, version = with_version(selectors.certificates(request.user), pk)
    form = WithdrawForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            retraction.withdraw(
                actor=request.user, certificate=certificate, version=seen_version(request), **form.cleaned_data
            )
            return done(request, gettext("%s is withdrawn.") % certificate, "certificate", pk)
    context = {
        "title": _("Withdraw %s") % certificate,
        "lead": _("This cannot be undone. If a corrected certificate is to follow, start its amendment first."),
        "version": version,
        "button": _("Withdraw it"),
    }
    return render(request, "form.html", context | {"form": form, "back": reverse("certificate", args=[pk])})
