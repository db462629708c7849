"""Setting up an authenticator app, and giving its code at sign-in."""

import segno
from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.safestring import mark_safe
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from accounts import totp
from accounts.access import EVERYONE
from accounts.selectors import the_lab
from labsite.pages.account import CURRENT_PASSWORD
from labsite.pages.forms import Form, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.sign_ins import owes_code, pass_second_step

OFFERED = "offered_key"


class CodeForm(Form):
    code = forms.CharField(
        label=_("Code from your app"),
        max_length=20,
        widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "one-time-code", "autofocus": True}),
    )


class SwitchOnForm(CodeForm):
    password = forms.CharField(label=_("Your password"), strip=False, widget=CURRENT_PASSWORD)


@never_cache
@sensitive_post_parameters()
@allowed(EVERYONE)
def code(request: Request) -> HttpResponse:
    if not owes_code(request, request.user):
        return _onward(request, "home")
    form = CodeForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            totp.confirm_code(actor=request.user, **form.cleaned_data)
            pass_second_step(request, request.user, signing_in=True)
            return _onward(request, "home")
    return render(request, "accounts/code.html", {"form": form})


@never_cache
@sensitive_post_parameters()
@allowed(EVERYONE)
def switch_on(request: Request) -> HttpResponse:
    if request.user.totp_key:
        return redirect("account")
    key, lab = request.session.setdefault(OFFERED, totp.new_key()), the_lab()
    form = SwitchOnForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            user = totp.switch_on(actor=request.user, key=key, **form.cleaned_data)
            del request.session[OFFERED]
            pass_second_step(request, user, signing_in=False)
            messages.success(request, gettext("Two-step sign-in is on."))
            return _onward(request, "account")
    picture = segno.make(totp.app_link(key, request.user, lab), error="m", micro=False)
    context = {
        "form": form,
        "key": " ".join(key[start : start + 4] for start in range(0, len(key), 4)),
        "picture": mark_safe(picture.svg_inline(scale=4, light="#fff", title=gettext("The key as a QR code"))),
        "required": totp.is_required(request.user, lab),
    }
    return render(request, "accounts/two_step.html", context)


def _onward(request: Request, otherwise: str) -> HttpResponse:
    wanted = request.GET.get("next", "")
    return redirect(wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else otherwise)
