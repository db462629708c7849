from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts import selectors
from accounts.access import STAFF
from accounts.models import Customer
from accounts.rules import Rule
from accounts.services import save_customer
from instruments.selectors import instruments
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.instruments import some_of
from labsite.pages.listing import page_of


class CustomerForm(Form):
    model = Customer
    names = ("name", "email", "address", "decision_rule", "guard_band", "minimum_probability")

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["decision_rule"].widget = forms.Select(choices=[("", _("As the procedure says")), *Rule.choices])


@allowed(STAFF)
def index(request: Request) -> HttpResponse:
    page = page_of(request, selectors.customers(request.user), "name", "address", "email")
    return render(request, "accounts/customers.html", {"page": page, "title": _("Customers")})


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
            saved = save_customer(actor=request.user, customer=customer, **form.cleaned_data)
            return done(request, _("%s is saved.") % saved, "customer", saved.pk)
    back = reverse("customer", args=[pk]) if customer else reverse("customers")
    context = {"form": form, "title": customer or _("New customer"), "back": back}
    return render(request, "accounts/customer_form.html", context)
