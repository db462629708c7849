from dataclasses import replace

from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, MANAGERS
from accounts.models import Customer
from accounts.selectors import customers, the_lab
from instruments.control import due_checks
from instruments.due import due_instruments
from instruments.models import DuePolicy, Subscription
from instruments.selectors import check_plans
from instruments.services.reminders import save_due_policy, subscribe
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.instruments import INSTRUMENTS
from labsite.pages.listing import show_list

PERIODS = {"0": _("Due now"), "30": _("Within 30 days"), "90": _("Within 90 days"), "all": _("At any time")}
DUE = replace(INSTRUMENTS, name="due", filters=(), sorts={**INSTRUMENTS.sorts, "due": ("due_on",)}, order="due")


class PolicyForm(Form):
    model = DuePolicy
    names = ("month_end", "notice_days", "staff_digest", "customer_digest")
    subscribers = forms.ModelMultipleChoiceField(
        Customer.objects.all(),
        label=_("Customers who want the digest"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("A customer's user can also turn it on or off, under Due."),
    )


@allowed(EVERYONE)
def index(request: Request) -> HttpResponseBase:
    user, today = request.user, the_lab().today()
    period = asked if (asked := request.GET.get("within")) in PERIODS else "90"
    listed = due_instruments(user, None if period == "all" else int(period))
    if (whose := request.GET.get("whose")) in ("own", "customers"):
        listed = listed.filter(owner__isnull=whose == "own")
    context = {
        "title": _("Due"),
        "today": today,
        "periods": PERIODS,
        "period": period,
        "checks": due_checks(check_plans(user), today),
        "subscribed": bool(user.customer_id) and Subscription.objects.filter(customer=user.customer).exists(),
    }
    return show_list(request, DUE, listed, "traceability/due.html", context)


@allowed(EVERYONE)
@require_POST
def reminders(request: Request) -> HttpResponse:
    customer, wanted = get_object_or_404(customers(request.user), users=request.user), "wanted" in request.POST
    subscribe(actor=request.user, customer=customer, wanted=wanted)
    return done(request, gettext("Reminders are on.") if wanted else gettext("Reminders are off."), "due")


@allowed(MANAGERS)
def policy(request: Request) -> HttpResponse:
    subscribed = set(customers(request.user).filter(subscription__isnull=False))
    form = PolicyForm(posted(request), record=DuePolicy.current(), initial={"subscribers": list(subscribed)})
    if form.is_valid():
        with errors_at(form), transaction.atomic():
            wanted = set(form.cleaned_data.pop("subscribers"))
            save_due_policy(actor=request.user, **form.cleaned_data)
            for customer in wanted ^ subscribed:
                subscribe(actor=request.user, customer=customer, wanted=customer in wanted)
            return done(request, gettext("The policy is saved."), "due")
    return render(request, "form.html", {"form": form, "title": _("Due dates and reminders"), "back": reverse("due")})
