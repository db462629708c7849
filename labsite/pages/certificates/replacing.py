"""Amending and withdrawing."""

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import BENCH, REVIEWERS
from calibration.models import Session
from calibration.selectors.sessions import sessions
from calibration.services.results import bring_up_to_date
from certificates import retraction, selectors
from certificates.amendments import change_amendment, start_amendment, why_not_amendable, why_not_in_force
from certificates.glyphs import why_not_printable
from instruments import outlook
from labsite.pages.foreseen import Foreseen, as_foreseen
from labsite.pages.forms import Form, done, errors_at, posted, seen_version, with_version
from labsite.pages.guards import Request, allowed


def _printable(text: str) -> None:
    if why_not := why_not_printable(text):
        raise ValidationError(why_not)


def _printed_reason() -> forms.CharField:
    help_text = _("Printed on the new certificate.")
    return forms.CharField(label=_("Why"), widget=forms.Textarea, help_text=help_text, validators=[_printable])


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
    reason = _printed_reason()


class ReasonForm(Form):
    amendment_reason = _printed_reason()


class WithdrawForm(Form):
    reason = forms.CharField(label=_("Why"), widget=forms.Textarea, help_text=_("The customer is told this."))


@allowed(BENCH)
def amend(request: Request, pk: int) -> HttpResponse:
    certificate, version = with_version(selectors.certificates(request.user), pk)
    if request.method != "POST" and (why_not := why_not_amendable(certificate)):
        return _turned_back(request, why_not, "certificate", pk)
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


@allowed(BENCH)
def reword(request: Request, pk: int) -> HttpResponse:
    """The reason of the amendment that is the session `pk`."""
    session = bring_up_to_date(get_object_or_404(sessions(request.user).exclude(amends=None), pk=pk))
    if request.method != "POST" and session.state != Session.State.DRAFT:
        return _turned_back(request, gettext("The reason can be edited only in a draft."), "session", pk)
    form = ReasonForm(posted(request), initial={"amendment_reason": session.amendment_reason})
    if form.is_valid():
        with errors_at(form):
            change_amendment(actor=request.user, session=session, version=seen_version(request), **form.cleaned_data)
            return done(request, gettext("The reason is saved."), "session", pk)
    context = {
        "title": _("Reason for the amendment in %s") % session.number,
        "lead": _("The trail keeps the earlier words."),
        "version": session.version,
    }
    return render(request, "form.html", context | {"form": form, "back": reverse("session", args=[pk])})


@allowed(REVIEWERS)
def withdraw(request: Request, pk: int) -> HttpResponse:
    certificate, version = with_version(selectors.certificates(request.user), pk)
    if request.method != "POST" and (why_not := why_not_in_force(certificate)):
        return _turned_back(request, why_not, "certificate", pk)
    form = WithdrawForm(posted(request))
    if not certificate.customer:
        form.fields["reason"].help_text = ""

    def foresee() -> list[str]:
        return outlook.of_withdrawal(certificate.as_standard) if certificate.as_standard else []

    if form.is_valid():
        with errors_at(form):
            with as_foreseen(request, foresee):
                retraction.withdraw(
                    actor=request.user, certificate=certificate, version=seen_version(request), **form.cleaned_data
                )
            return done(request, gettext("%s is withdrawn.") % certificate, "certificate", pk)
    context = {
        "title": _("Withdraw %s") % certificate,
        "lead": _("This cannot be undone. If a corrected certificate is to follow, start its amendment first."),
        "version": version,
        "button": _("Withdraw it"),
        "foreseen": Foreseen(foresee()),
        "back": reverse("certificate", args=[pk]),
    }
    return render(request, "instruments/withdrawal.html", context | {"form": form})


def _turned_back(request: Request, why: str, url_name: str, pk: int) -> HttpResponse:
    """In place of a form that could only be refused. One that was sent already is shown again, with its typing."""
    messages.error(request, why)
    return redirect(url_name, pk)
