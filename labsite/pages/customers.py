from typing import Any

from django import forms
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts import selectors
from accounts.access import STAFF
from accounts.models import Customer
from accounts.rules import Rule
from accounts.services import save_customer
from instruments.selectors import instruments
from labsite.pages.exports import figure
from labsite.pages.forms import Form, done, errors_at, posted, resumed
from labsite.pages.guards import Request, allowed
from labsite.pages.instruments import some_of
from labsite.pages.list_filters import OneOf
from labsite.pages.listing import Listing, show_list


class CustomerForm(Form):
    model = Customer
    names = ("name", "email", "address", "prints_due_date", "decision_rule", "guard_band", "minimum_probability")

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["decision_rule"].widget = forms.Select(choices=[("", _("As the procedure says")), *Rule.choices])


CUSTOMERS = Listing(
    "customers",
    searched=("name", "address", "email"),
    filters=[OneOf("decision_rule", _("Agreed decision rule"), _("Any decision rule"), Rule.choices)],
    sorts={"name": ("name",), "email": ("email",), "rule": ("decision_rule", "name")},
    order="name",
    exported={
        _("Name"): "name",
        _("Address"): "address",
        _("E-mail"): "email",
        _("Decision rule"): "get_decision_rule_display",
        _("Guard band"): figure("guard_band"),
        _("Minimum probability"): figure("minimum_probability"),
        _("Agreed to due dates"): "prints_due_date",
    },
)


@allowed(STAFF)
def index(request: Request) -> HttpResponseBase:
    found = selectors.customers(request.user)
    return show_list(request, CUSTOMERS, found, "accounts/customers.html", {"title": _("Customers")})


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponse:
    customer = get_object_or_404(selectors.customers(request.user), pk=pk)
    owned = some_of(instruments(request.user).filter(owner=customer))
    return render(request, "accounts/customer.html", {"customer": customer, "title": customer, **owned})


@allowed(STAFF)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    customer = None if pk is None else get_object_or_404(selectors.customers(request.user), pk=pk)
    form = CustomerForm(posted(request), record=customer)
    if form.is_valid():
        with errors_at(form):
            saved = save_customer(actor=request.user, customer=customer, refuse_twins=True, **form.cleaned_data)
            onward = resumed(request, owner=saved.pk) or reverse("customer", args=[saved.pk])
            return done(request, _("%s is saved.") % saved, onward)
    back = reverse("customer", args=[pk]) if customer else reverse("customers")
    context = {"form": form, "title": customer or _("New customer"), "back": resumed(request) or back}
    return render(request, "accounts/customer_form.html", context)
