from typing import Any

from django import forms
from django.contrib.auth import update_session_auth_hash
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from accounts import lockout, selectors, tokens, totp
from accounts.access import ADMINISTRATORS
from accounts.models import Role, User
from accounts.services import save_user, unlock_user
from labsite.pages.account import NEW_PASSWORD, PASSWORD_ADVICE
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.list_filters import OneOf
from labsite.pages.listing import Listing, show_list
from labsite.pages.long_select import long_choice


class UserForm(Form):
    model = User
    names = ("name", "username", "email", "roles", "customer", "is_active")

    roles = forms.MultipleChoiceField(label=_("Roles"), choices=Role.choices, widget=forms.CheckboxSelectMultiple)
    customer = long_choice("customers", label=_("Works for"), required=False)
    password = forms.CharField(label=_("Password"), strip=False, widget=NEW_PASSWORD, help_text=PASSWORD_ADVICE)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["customer"].help_text = _("For a customer’s user: whose instruments and certificates they see.")
        self.fields["username"].widget.attrs["autocomplete"] = "off"
        if self.record:
            self.fields["password"].required = False
            self.fields["password"].help_text = _("Leave this empty to keep the present one.")


USERS = Listing(
    "users",
    searched=("name", "username", "email", "customer__name"),
    filters=[
        OneOf(
            "role",
            gettext_lazy("Role"),
            gettext_lazy("Any role"),
            Role.choices,
            {role: Q(roles__icontains=role) for role in Role.values},
        ),
        OneOf(
            "access",
            gettext_lazy("Access"),
            gettext_lazy("With or without access"),
            [("yes", gettext_lazy("May sign in")), ("no", gettext_lazy("Cannot sign in"))],
            {"yes": Q(is_active=True), "no": Q(is_active=False)},
        ),
    ],
    sorts={"name": ("name",), "username": ("username",), "seen": ("last_login",)},
    order="name",
    exported={
        gettext_lazy("Name"): "name",
        gettext_lazy("Username"): "username",
        gettext_lazy("E-mail"): "email",
        gettext_lazy("Roles"): "role_names",
        gettext_lazy("Customer"): "customer",
        gettext_lazy("May sign in"): "is_active",
        gettext_lazy("Last signed in"): "last_login",
    },
)


@allowed(ADMINISTRATORS)
def index(request: Request) -> HttpResponseBase:
    context = {"title": _("Users"), "locked": lockout.Locked()}
    return show_list(request, USERS, selectors.users(request.user), "accounts/users.html", context)


@sensitive_post_parameters()
@allowed(ADMINISTRATORS)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    user = None if pk is None else get_object_or_404(selectors.users(request.user), pk=pk)
    customer = None if user else request.GET.get("customer")
    initial = {"customer": customer, "roles": [Role.CUSTOMER]} if customer else {}
    form = UserForm(posted(request), record=user, initial=initial)
    if form.is_valid():
        with errors_at(form):
            saved = save_user(actor=request.user, user=user, refuse_twins=True, **form.cleaned_data)
            if saved == request.user:
                request.user = saved
                update_session_auth_hash(request, saved)
            return done(request, gettext("%s is saved.") % saved, "users")
    context: dict[str, Any] = {"form": form, "title": user or _("New user"), "back": reverse("users")}
    if user:
        context |= {"locked": user.username in lockout.Locked(), "tokens": tokens.tokens(user).count()}
    return render(request, "accounts/user_form.html", context)


@require_POST
@allowed(ADMINISTRATORS)
def access(request: Request, pk: int) -> HttpResponse:
    user = get_object_or_404(selectors.users(request.user), pk=pk)
    match request.POST.get("action"):
        case "unlock":
            unlock_user(actor=request.user, user=user)
            return done(request, gettext("%s is unlocked.") % user, "user", pk)
        case "two-step":
            totp.reset(actor=request.user, user=user)
            return done(request, gettext("Two-step sign-in is reset for %s.") % user, "user", pk)
        case "tokens":
            tokens.revoke_tokens(actor=request.user, user=user)
            return done(request, gettext("The tokens of %s no longer work.") % user, "user", pk)
    raise Http404
