"""The menu, and what else every page's frame needs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy as _

from accounts.access import ADMINISTRATORS, BENCH, EVERYONE, MANAGERS, REVIEWERS, STAFF, Roles
from accounts.models import User
from calibration.selectors.sessions import review_queue
from instruments.selectors import incidents

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Entry:
    url_name: str
    label: "StrOrPromise"
    icon: str
    roles: Roles
    count: Callable[[User], int] | None = None


MENU: dict["StrOrPromise", tuple[Entry, ...]] = {
    "": (
        Entry("home", _("Home"), "home", EVERYONE),
        Entry("sessions", _("Sessions"), "grid", STAFF),
        Entry("review-queue", _("Review"), "inbox", REVIEWERS, lambda user: review_queue(user).count()),
        Entry("certificates", _("Certificates"), "certificate", EVERYONE),
        Entry("due", _("Due"), "clock", EVERYONE),
        Entry(
            "incidents", _("Incidents"), "warning", STAFF, lambda user: incidents(user).filter(closed_at=None).count()
        ),
        Entry("comparisons", _("Comparisons"), "compare", STAFF),
    ),
    _("Records"): (
        Entry("instruments", _("Instruments"), "gauge", EVERYONE),
        Entry("instrument-types", _("Instrument types"), "layers", STAFF),
        Entry("standards", _("Standards"), "weight", STAFF),
        Entry("customers", _("Customers"), "building", STAFF),
        Entry("twins", _("Twins"), "compare", STAFF),
        Entry("imports", _("Import"), "upload", STAFF),
    ),
    _("Methods"): (
        Entry("procedures", _("Procedures"), "book", STAFF),
        Entry("scope", _("Accredited scope"), "target", STAFF),
        Entry("mapping-profiles", _("Mapping profiles"), "grid", STAFF),
        Entry("calculator", _("Calculator"), "sigma", EVERYONE),
        Entry("validation", _("Validation"), "shield", STAFF),
    ),
    _("Lab"): (
        Entry("users", _("Users"), "users", ADMINISTRATORS),
        Entry("lab", _("Profile and policies"), "sliders", ADMINISTRATORS),
        Entry("certificate-settings", _("Certificate settings"), "certificate", ADMINISTRATORS),
        Entry("audit", _("Audit trail"), "clock", STAFF),
        Entry("mail", _("E-mail"), "inbox", ADMINISTRATORS),
        Entry("webhooks", _("Webhooks"), "compare", ADMINISTRATORS),
        Entry("status", _("System status"), "gauge", ADMINISTRATORS),
    ),
}


def frame(request: HttpRequest) -> dict[str, Any]:
    """Context for every template. It is lazy, so that a fragment pays nothing for it."""
    user = getattr(request, "user", None)
    return {
        "lab": getattr(request, "lab", None),
        "menu": SimpleLazyObject(lambda: _groups(user, request.path) if isinstance(user, User) else []),
        "may": SimpleLazyObject(lambda: _powers(user) if isinstance(user, User) else {}),
    }


def _powers(user: User) -> dict[str, bool]:
    """For showing or hiding a button: `{% if may.review %}`. The service decides."""
    sets = {"staff": STAFF, "bench": BENCH, "review": REVIEWERS, "manage": MANAGERS, "administer": ADMINISTRATORS}
    return {name: user.has(*roles) for name, roles in sets.items()}


def _groups(user: User, path: str) -> list[dict[str, Any]]:
    groups = {
        title: [_link(entry, user, path) for entry in entries if user.has(*entry.roles)]
        for title, entries in MENU.items()
    }
    return [{"title": title if user.has(*STAFF) else "", "links": links} for title, links in groups.items() if links]


def _link(entry: Entry, user: User, path: str) -> dict[str, Any]:
    url = reverse(entry.url_name)
    return {
        "url": url,
        "label": entry.label,
        "icon": entry.icon,
        "count": entry.count(user) if entry.count else 0,
        "current": path == url or (url != "/" and path.startswith(url)),
    }
