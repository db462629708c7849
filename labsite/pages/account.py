"""A user's own password, second step and API tokens."""

from typing import Any

from django import forms
from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from accounts import services, tokens, totp
from accounts.access import EVERYONE
from accounts.selectors import the_lab
from labsite.pages.forms import Form, done, errors_at
from labsite.pages.guards import Request, allowed

NEW_PASSWORD = forms.PasswordInput({"autocomplete": "new-password"})
CURRENT_PASSWORD = forms.PasswordInput({"autocomplete": "current-password"})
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

    current = forms.CharField(label=_("Current password"), strip=False, widget=CURRENT_PASSWORD)
    password = forms.CharField(label=_("New password"), strip=False, widget=NEW_PASSWORD, help_text=PASSWORD_ADVICE)


class TokenForm(Form):
    name = forms.CharField(label=_("What it is for"), required=False, max_length=100)
    days = forms.TypedChoiceField(
        label=_("Holds for"),
        choices=[(365, _("A year")), (90, _("90 days")), (30, _("30 days")), (1, _("A day"))],
        coerce=int,
    )


class SwitchOffForm(Form):
    password = forms.CharField(label=_("Your password"), strip=False, widget=CURRENT_PASSWORD)


@never_cache
@sensitive_post_parameters()
@allowed(EVERYONE)
def account(request: Request) -> HttpResponse:
    actor, action = request.user, request.POST.get("action")
    form = ChangePasswordForm(request.POST if action == "password" else None)
    if form.is_valid():
        with errors_at(form):
            request.user = services.change_password(actor=actor, **form.cleaned_data)
            update_session_auth_hash(request, request.user)
            return done(request, gettext("Your password is changed."), "account")
    switch_off = SwitchOffForm(request.POST if action == "two-step" else None, prefix="off")
    if switch_off.is_valid():
        with errors_at(switch_off):
            totp.switch_off(actor=actor, **switch_off.cleaned_data)
            return done(request, gettext("Your authenticator app is forgotten."), "account")
    if action == "revoke":
        tokens.revoke_tokens(actor=actor)
        return done(request, gettext("Your tokens no longer work."), "account")
    held = tokens.tokens(actor)
    if "revoke" in request.POST:
        for row in [row for row in held if str(row.pk) == request.POST["revoke"]]:
            tokens.revoke_token(actor=actor, token=row)
        return done(request, gettext("That token no longer works."), "account")
    wish = TokenForm(request.POST if action == "token" else None)
    # The token goes into this one response, and not into a message, which would be stored.
    token = tokens.new_token(actor=actor, user=actor, **wish.cleaned_data)[1] if wish.is_valid() else None
    context = {
        "form": form,
        "switch_off": switch_off,
        "required": totp.is_required(actor, the_lab()),
        "wish": TokenForm() if token else wish,
        "token": token,
        "tokens": held,
    }
    return render(request, "accounts/account.html", context)


@require_POST
@allowed(EVERYONE)
def active(request: Request) -> HttpResponse:
    """Someone is typing. Any POST puts off the idle time-out, so there is nothing more to do."""
    return HttpResponse(status=204)
