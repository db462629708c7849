"""A user's own password and API tokens."""

from typing import Any

from django import forms
from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from knox.models import AuthToken

from accounts import services
from accounts.access import EVERYONE
from labsite.pages.forms import Form, done, errors_at
from labsite.pages.guards import Request, allowed

NEW_PASSWORD = forms.PasswordInput({"autocomplete": "new-password"})
PASSWORD_ADVICE = _("At least 8 characters, and not a common one.")


class NewPasswordForm(Form):
    password = forms.CharField(label=_("Password"), strip=False, widget=NEW_PASSWORD, help_text=PASSWORD_ADVICE)
    again = forms.CharField(label=_("Repeat it"), strip=False, widget=NEW_PASSWORD)

    def clean(self) -> dict[str, Any]:
        password, again = self.cleaned_data.get("password"), self.cleaned_data.pop("again", None)
        if password and again and password != again:
            self.add_error("again", _("The two passwords differ. Type both again."))
        return super().clean()


class ChangePasswordForm(NewPasswordForm):
    field_order = ["current"]

    current = forms.CharField(
        label=_("Current password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )
    password = forms.CharField(label=_("New password"), strip=False, widget=NEW_PASSWORD, help_text=PASSWORD_ADVICE)


@never_cache
@sensitive_post_parameters()
@allowed(EVERYONE)
def account(request: Request) -> HttpResponse:
    action = request.POST.get("action")
    form = ChangePasswordForm(request.POST if action == "password" else None)
    if form.is_valid():
        with errors_at(form):
            request.user = services.change_password(actor=request.user, **form.cleaned_data)
            update_session_auth_hash(request, request.user)
            return done(request, gettext("Your password is changed."), "account")
    if action == "revoke":
        services.revoke_tokens(actor=request.user)
        return done(request, gettext("Your tokens no longer work."), "account")
    # The token goes into this one response, and not into a message, which would be stored.
    token = services.issue_token(actor=request.user, user=request.user) if action == "token" else None
    tokens = AuthToken.objects.filter(user=request.user).order_by("-created")
    return render(request, "accounts/account.html", {"form": form, "token": token, "tokens": tokens})
