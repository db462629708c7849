"""A customer's home page: their instruments, what falls due, and their latest certificates."""

from datetime import timedelta
from typing import Any

from django.db.models import F, OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import render

from accounts.selectors import the_lab
from certificates.models import Certificate
from certificates.selectors import certificates
from instruments.due import falling_due
from instruments.selectors import instruments
from labsite.pages.guards import Request
from labsite.pages.listing import page_of

SOON_DAYS = 60
LATEST = 5
SEARCHED = ("serial_number", "asset_tag", "type__maker", "type__model", "type__description")


def home(request: Request) -> HttpResponse:
    issued, own, today = certificates(request.user), instruments(request.user), the_lab().today()
    in_force = issued.filter(instrument=OuterRef("pk"), status=Certificate.Status.ISSUED)
    latest = Subquery(in_force.order_by("-session__performed_on", "-id").values("pk")[:1])
    listed: Any = own.annotate(latest_id=latest).order_by(F("due_on").asc(nulls_last=True), "id")
    page = page_of(request, listed, *SEARCHED)
    by_id = issued.in_bulk([instrument.latest_id for instrument in page if instrument.latest_id])
    overdue = falling_due(own, -1).count()
    context = {
        "title": request.user.customer,
        "page": page,
        "rows": [(instrument, by_id.get(instrument.latest_id)) for instrument in page],
        "today": today,
        "soon": today + timedelta(days=SOON_DAYS),
        "soon_days": SOON_DAYS,
        "instrument_count": own.count(),
        "overdue": overdue,
        "due_soon": falling_due(own, SOON_DAYS).count() - overdue,
        "certificates": issued[:LATEST],
    }
    return render(request, "portal/home.html", context)
