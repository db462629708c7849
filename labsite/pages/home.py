"""What needs doing, for each role."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from accounts.access import EVERYONE, REVIEWERS, STAFF
from accounts.models import User
from accounts.selectors import customers, users
from calibration.models import Session
from calibration.selectors.sessions import review_queue, sessions
from certificates.selectors import certificates
from instruments.selectors import instrument_types, instruments, standard_certificates
from labsite.pages.guards import Request, allowed

SHOWN = 8


@allowed(EVERYONE)
def home(request: Request) -> HttpResponse:
    user = request.user
    issued = certificates(user)
    drafts = sessions(user).filter(state=Session.State.DRAFT)
    context = {
        "title": _("Home"),
        "returned": drafts.exclude(submitted_at=None)[:SHOWN],
        "drafts": drafts.filter(submitted_at=None)[:SHOWN],
        "queue": review_queue(user)[:SHOWN] if user.has(*REVIEWERS) else [],
        "certificates": issued[:SHOWN],
        "steps": _first_steps(user) if user.has(*STAFF) and not issued.exists() else [],
    }
    return render(request, "home.html", context)


def _first_steps(user: User) -> list[tuple[str, str, bool]]:
    """The way to a lab's first certificate: what to do, where, and whether it is done."""
    return [
        (_("Add a technician and a QA manager"), "users", users(user).count() != 1 or not user.has("administrator")),
        (_("Enter a standard with its certificate"), "standards", standard_certificates(user).exists()),
        (_("Add a customer"), "customers", customers(user).exists()),
        (_("Describe an instrument type, with its ranges and MPE"), "instrument-types", _has_ranges(user)),
        (_("Register an instrument"), "instruments", instruments(user).filter(standard=None).exists()),
        (_("Open a session, enter readings and submit it"), "sessions", review_queue(user).exists()),
        (_("As the QA manager, review and approve it"), "sessions", False),
    ]


def _has_ranges(user: User) -> bool:
    return instrument_types(user).exclude(ranges=None).exists()
