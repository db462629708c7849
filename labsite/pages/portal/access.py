"""Invitations, and choosing a password with a link from an e-mail."""

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from accounts import invitations, mail, selectors
from accounts.access import ADMINISTRATORS
from labsite.pages.account import NewPasswordForm
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed


class InvitationForm(Form):
    name = forms.CharField(label=_("Full name"))
    email = forms.EmailField(label=_("E-mail"), help_text=_("It becomes their username."))


class ResetForm(Form):
    name = forms.CharField(
        label=_("Your username or e-mail address"), max_length=254, widget=forms.TextInput({"autocomplete": "username"})
    )


@allowed(ADMINISTRATORS)
def invite(request: Request, pk: int) -> HttpResponse:
    customer, form = get_object_or_404(selectors.customers(request.user), pk=pk), InvitationForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            user, message = invitations.invite(actor=request.user, customer=customer, **form.cleaned_data)
            if mail.can_send():
                return done(request, gettext("The invitation is on its way to %s.") % user.email, "customer", pk)
            return done(request, gettext("Copy the link below and send it to them yourself."), "message", message.pk)
    context = {
        "title": _("Invite someone from %s") % customer,
        "lead": _("They choose their own password, and see this customer’s instruments and certificates."),
        "button": _("Invite"),
    }
    return render(request, "form.html", context | {"form": form, "back": reverse("customer", args=[pk])})


@login_not_required
def reset(request: HttpRequest) -> HttpResponse:
    form = ResetForm(posted(request))
    if form.is_valid():
        invitations.request_reset(**form.cleaned_data)
        by_mail = gettext("If that account has an e-mail address, a link for a new password is on its way.")
        by_the_lab = gettext("This lab sends no e-mail. Ask its administrator for the link, or for a new password.")
        return done(request, by_mail if mail.can_send() else by_the_lab, "sign-in")
    return render(request, "portal/reset.html", {"form": form})


@login_not_required
@never_cache
@sensitive_post_parameters()
def choose(request: HttpRequest, user_id: int, token: str) -> HttpResponse:
    if not (user := invitations.user_of_link(user_id, token)):
        return render(request, "portal/reset.html", {"form": ResetForm(), "expired": True}, status=404)
    form = NewPasswordForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            invitations.choose_password(user_id=user_id, token=token, **form.cleaned_data)
            return done(request, gettext("Your password is set. Sign in as %s.") % user.username, "sign-in")
    return render(request, "portal/choose.html", {"form": form, "username": user.username})
