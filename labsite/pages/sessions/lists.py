"""The list of sessions, and the queue of those that wait for review."""

from dataclasses import replace

from django.db.models import Q
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from accounts.access import REVIEWERS, STAFF
from accounts.selectors import customers
from calibration.models import Session
from calibration.selectors.sessions import review_queue, sessions
from instruments.selectors import instruments
from labsite.pages.guards import Request, allowed
from labsite.pages.list_filters import Between, Of, OneOf
from labsite.pages.listing import Listing, show_list
from labsite.search.everywhere import INSTRUMENT_FIELDS
from labsite.templatetags.parts import VERDICTS

RETURNED = Q(state=Session.State.DRAFT, submitted_at__isnull=False)
VERDICT_WORDS = {name: word for name, (word, _tone) in VERDICTS.items()}
_BY_VERDICT = OneOf("verdict", _("Verdict"), _("Any verdict"), list(VERDICT_WORDS.items()))

SESSIONS = Listing(
    "sessions",
    searched=[f"instrument__{field}" for field in INSTRUMENT_FIELDS],
    filters=[
        OneOf(
            "state",
            _("State"),
            _("Any state"),
            [*Session.State.choices, ("returned", _("Returned"))],
            {"returned": RETURNED},
        ),
        _BY_VERDICT,
        Between("performed_on", _("Day of the work")),
        Of("instrument", "instrument", instruments),
        Of("customer", "instrument__owner", customers),
    ],
    sorts={
        "number": (),
        "instrument": ("instrument__serial_number",),
        "day": ("performed_on",),
        "state": ("state",),
        "verdict": ("verdict",),
    },
    order="-number",
    exported={
        _("Session"): "number",
        _("Maker"): "instrument.type.maker",
        _("Model"): "instrument.type.model",
        _("Serial number"): "instrument.serial_number",
        _("Customer"): "instrument.owner",
        _("Day of the work"): "performed_on",
        _("State"): "get_state_display",
        _("Verdict"): lambda session: VERDICT_WORDS.get(session.verdict),
        _("Opened by"): "opened_by",
        _("Submitted"): "submitted_at",
        _("Approved"): "approved_at",
    },
)
QUEUE = replace(
    SESSIONS,
    name="review",
    filters=[_BY_VERDICT],
    sorts={**SESSIONS.sorts, "submitted": ("submitted_at",)},
    order="submitted",
)


@allowed(STAFF)
def index(request: Request) -> HttpResponseBase:
    found = sessions(request.user).defer("header", "recomputed")
    return show_list(request, SESSIONS, found, "sessions/list.html", {"title": _("Sessions")})


@allowed(REVIEWERS)
def queue(request: Request) -> HttpResponseBase:
    return show_list(request, QUEUE, review_queue(request.user), "sessions/queue.html", {"title": _("Review")})
