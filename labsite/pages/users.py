from typing import Any

from django import forms
from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters

from accounts import selectors
from accounts.access import ADMINISTRATORS
from accounts.models import Role, User
from accounts.services import save_user
from labsite.pages.account import NEW_PASSWORD, PASSWORD_ADVICE
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.listing import page_of


class UserForm(Form):
    model = User
    names = ("name", "username", "email", "roles", "customer", "is_active")

    roles = forms.MultipleChoiceField(label=_("Roles"), choices=Role.choices, widget=forms.CheckboxSelectMultiple)
    password = forms.CharField(label=_("Password"), strip=False, widget=NEW_PASSWORD, help_text=PASSWORD_ADVICE)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["customer"].label = _("Works for")
        self.fields["customer"].help_text = _("For a customer’s user: whose instruments and certificates they see.")
        self.fields["username"].widget.attrs["autocomplete"] = "off"
        if self.record:
            self.fields["password"].required = False
            self.fields["password"].help_text = _("Leave this empty to keep the present one.")


@allowed(ADMINISTRATORS)
def index(request: Request) -> HttpResponse:
    page = page_of(request, selectors.users(request.user), "name", "username", "email", "customer__name")
    return render(request, "accounts/users.html", {"page": page, "title": _("Users")})


@sensitive_post_parameters()
@allowed(ADMINISTRATORS)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    user = None if pk is None else get_object_or_404(selectors.users(request.user), pk=pk)
    customer = None if user else request.GET.get("customer")
    initial = {"customer": customer, "roles": [Role.CUSTOMER]} if customer else {}
    form = UserForm(posted(request), record=user, initial=initial)
    if form.is_valid():
        with errors_at(form):
            saved = save_user(actor=request.user, user=user, **form.cleaned_data)
            if saved == request.user:
                request.user = saved
                update_session_auth_hash(request, saved)
            return done(request, gettext("%s is saved.") % saved, "users")
    context = {"form": form, "title": user or _("New user"), "back": reverse("users")}
    return render(request, "accounts/user_form.html", context)
