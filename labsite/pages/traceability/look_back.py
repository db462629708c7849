"""The certificates that an earlier release may have got wrong, and the QA manager's record of having looked."""

from django import forms
from django.db.models import Q
from django.http.response import HttpResponseBase
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import STAFF
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.list_filters import OneOf
from labsite.pages.listing import PAGE_SIZE, Listing, show_list
from traceability.look_back import OPEN, look_backs, mark_looked_at, state_of_search

LOOK_BACKS = Listing(
    "look-back",
    searched=("certificate__number", "certificate__instrument__serial_number", "certificate__customer__name"),
    filters=[
        OneOf(
            "state",
            _("State"),
            _("Open and settled"),
            [("open", _("Open")), ("settled", _("Settled"))],
            {"open": OPEN, "settled": ~Q(OPEN)},
        )
    ],
    exported={
        _("Certificate"): "certificate.number",
        _("Instrument"): "certificate.instrument",
        _("Customer"): "certificate.customer",
        _("Status"): "certificate.status",
        _("Why it is listed"): "why",
        _("Looked at"): "looked_at",
        _("By"): "looked_by",
        _("Note"): "note",
    },
)


class LookedAtForm(Form):
    note = forms.CharField(
        label=_("What you found and decided"),
        widget=forms.Textarea,
        help_text=_("It goes into the trail of each ticked certificate."),
    )


@allowed(STAFF)
def index(request: Request) -> HttpResponseBase:
    form = LookedAtForm(posted(request))
    ticked = [int(id) for id in request.POST.getlist("ticked")[:PAGE_SIZE] if id.isdecimal() and len(id) < 19]
    if form.is_valid():
        with errors_at(form):
            mark_looked_at(actor=request.user, ids=ticked, note=form.cleaned_data["note"])
            return done(request, gettext("Your note is in the trail."), request.get_full_path())
    context = {"title": _("Certificates to look back at"), "form": form, "ticked": ticked, "search": state_of_search()}
    return show_list(request, LOOK_BACKS, look_backs(request.user), "traceability/look_back.html", context)
