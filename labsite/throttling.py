"""Rate limits: requests a minute, and for costly routes the seconds that they take."""

import math
import re
import time
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _

from accounts import counters
from accounts.access import STAFF
from accounts.models import User
from labsite.visits import Handler, client_address

# By the names of their routes. Whatever a visitor posts counts too, except a sign-in, which has the lock-out.
COSTLY = re.compile(
    r"compute-|calculator|validation|trial|preview|session-draft|certificates-zip|certificates-labels|correct|audit.*-check"
)
COMPUTE_WINDOW = 300
# Held while a costly request runs, so that many cannot be started before the first is paid for.
DEPOSIT = 10
_OWED = "etalon.compute"


class TooMany(Exception):
    def __init__(self, what: str, seconds: float) -> None:
        self.seconds = max(1, math.ceil(seconds))
        super().__init__(_("%(what)s Try again in %(seconds)d s.") % {"what": what, "seconds": self.seconds})


def admit(request: HttpRequest, user: object) -> None:
    if isinstance(user, User):
        kind, who = "staff" if user.has(*STAFF) else "customer", str(user.pk)
    else:
        kind, who = "visitor", client_address(request)
    if most := settings.ETALON_REQUESTS_A_MINUTE[kind]:
        count = counters.add(f"requests:{who}", 1, 60)
        if count.value > most:
            raise TooMany(_("That is more than %d requests in a minute.") % most, count.seconds_left)
    route = (request.resolver_match.url_name or "") if request.resolver_match else ""
    costly = COSTLY.search(route) or (kind == "visitor" and request.method == "POST" and route != "sign-in")
    if costly and (seconds := settings.ETALON_COMPUTE_SECONDS[kind]):
        count = counters.add(f"seconds:{who}", DEPOSIT, COMPUTE_WINDOW)
        request.META[_OWED] = (f"seconds:{who}", time.monotonic())
        if count.value - DEPOSIT >= seconds:
            what = _("Your calculations have had their %d s of these five minutes, or too many run at once.") % seconds
            raise TooMany(what, count.seconds_left)


class Limits:
    """Admits requests for pages. A REST route does that itself, once it knows whose token it has."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        try:
            return self.get_response(request)
        finally:
            if owed := request.META.pop(_OWED, None):
                key, began = owed
                counters.add(key, -DEPOSIT, COMPUTE_WINDOW)
                counters.add(key, time.monotonic() - began, COMPUTE_WINDOW)

    def process_view(self, request: HttpRequest, *_view: Any) -> HttpResponse | None:
        if not request.path_info.startswith(("/api/v1/", "/healthz")):
            try:
                admit(request, request.user)
            except TooMany as refusal:
                response = render(request, "429.html", {"refusal": refusal}, status=429)
                response["Retry-After"] = refusal.seconds
                return response
        return None
