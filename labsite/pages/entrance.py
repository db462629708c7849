"""Getting in: setting up an empty lab, and signing in."""

from typing import Any

from django import forms
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from accounts.models import Lab, Role, User
from accounts.passwords import identify
from accounts.services import set_up_lab, setup_key
from labsite.pages.account import NewPasswordForm
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.sign_ins import known_browser


class FirstProfileForm(Form):
    model = Lab
    names = ("name", "time_zone", "address")

    def __init__(self, data: Any) -> None:
        super().__init__(data, prefix="lab")
        self.fields["name"].label = _("Name of the lab")
        self.fields["time_zone"].widget.attrs["data-local-zone"] = data is None


class FirstUserForm(NewPasswordForm):
    model = User
    names = ("name", "username", "password", "again", "roles")

    roles = forms.MultipleChoiceField(
        label=_("Your roles besides administrator"),
        choices=[(role.value, role.label) for role in (Role.TECHNICIAN, Role.QA)],
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text=_("A technician enters readings. A QA manager approves them, and owns procedures and standards."),
    )


class SignInForm(AuthenticationForm):
    def clean(self) -> dict[str, Any]:
        username, password = self.cleaned_data.get("username"), self.cleaned_data.get("password")
        if username and password and self.request:
            browser = known_browser(self.request, username)
            self.user_cache = identify(username=username, password=password, known_browser=browser)
        return self.cleaned_data


@login_not_required
@never_cache
@sensitive_post_parameters()
def setup(request: HttpRequest, key: str) -> HttpResponse:
    if not constant_time_compare(key, setup_key()):
        raise Http404
    if Lab.objects.exists():
        return redirect("sign-in")
    profile, form = FirstProfileForm(posted(request)), FirstUserForm(posted(request))
    if all([profile.is_valid(), form.is_valid()]):
        with errors_at(form):
            user = set_up_lab(lab=profile.cleaned_data, **form.cleaned_data)
            login(request, user, "django.contrib.auth.backends.ModelBackend")
            return done(request, str(_("Your lab is set up.")), "home")
    return render(request, "accounts/setup.html", {"profile": profile, "form": form})


@login_not_required
def sign_in(request: HttpRequest) -> HttpResponseBase:
    if not Lab.objects.exists():
        return render(request, "accounts/not_set_up.html")
    return LoginView.as_view(template_name="accounts/sign_in.html", authentication_form=SignInForm)(request)
