"""A customer's home page: their instruments, what falls due, and their latest certificates."""

from datetime import timedelta
from typing import Any

from django.db.models import Count, OuterRef, Q, Subquery
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from accounts.selectors import the_lab
from accounts.twins import with_merged
from certificates.models import Certificate
from certificates.selectors import certificates
from instruments.due import falling_due
from instruments.models import Instrument
from instruments.selectors import instruments
from labsite.pages.guards import Request
from labsite.pages.listing import Listing, show_list
from labsite.pages.sessions.lists import VERDICT_WORDS

SOON_DAYS = 60
LATEST = 5
_OF_THE_LATEST = {
    "latest_id": "pk",
    "latest_number": "number",
    "latest_kind": "kind",
    "latest_pdf": "pdf_id",
    "latest_verdict": "session__verdict",
}

INSTRUMENTS = Listing(
    "instruments",
    searched=("serial_number", "asset_tag", "type__maker", "type__model", "type__description"),
    sorts={
        "instrument": ("type__description", "serial_number"),
        "calibrated": ("calibrated_on",),
        "due": ("is_undated", "due_on"),
    },
    order="due",
    exported={
        _("Description"): "type.description",
        _("Maker"): "type.maker",
        _("Model"): "type.model",
        _("Serial number"): "serial_number",
        _("Asset tag"): "asset_tag",
        _("Status"): lambda each: _("Rejected") if _is_rejected(each) else each.get_status_display(),
        _("Calibrated"): "calibrated_on",
        _("Due"): "due_on",
        _("Certificate"): "latest_number",
        _("Verdict"): lambda each: VERDICT_WORDS.get(each.latest_verdict),
    },
)


def home(request: Request) -> HttpResponseBase:
    issued, own, today = certificates(request.user), instruments(request.user), the_lab().today()
    of_this_instrument = with_merged(Instrument, OuterRef(OuterRef("pk")))
    in_force = issued.filter(instrument__in=of_this_instrument, status=Certificate.Status.ISSUED)
    latest = in_force.order_by("-session__performed_on", "-id")
    listed = own.alias(is_undated=Q(due_on=None)).annotate(
        **{name: Subquery(latest.values(field)[:1]) for name, field in _OF_THE_LATEST.items()}
    )
    counts = falling_due(own, SOON_DAYS).aggregate(
        overdue=Count("pk", filter=Q(due_on__lt=today)), due_soon=Count("pk", filter=Q(due_on__gte=today))
    )
    context = {
        "title": request.user.customer,
        "today": today,
        "soon": today + timedelta(days=SOON_DAYS),
        "soon_days": SOON_DAYS,
        "instrument_count": own.count(),
        **counts,
        "certificates": issued[:LATEST],
    }
    return show_list(request, INSTRUMENTS, listed, "portal/home.html", context)


def _is_rejected(instrument: Any) -> bool:
    return bool(instrument.latest_kind == Certificate.Kind.REJECTION)
