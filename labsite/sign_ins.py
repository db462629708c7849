"""The life of a sign-in: its second step, its idle time-out, and its events.

These are a middleware and Django's signals, so that they hold however the sign-in was made.
"""

import hashlib
import secrets
from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.models import AnonymousUser
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import totp
from accounts.models import Lab, User
from accounts.selectors import user_signing_in
from audit.services import record_event
from labsite.monitoring import storage
from labsite.visits import Handler, client_address

ACTIVE_AT = "active_at"
SECOND_STEP = "second_step"
# Each note of activity is a write, which the grid cannot afford for every cell.
NOTED_EVERY = 30
BROWSER_KNOWN_FOR = 365 * 24 * 3600
_WHY = "etalon.signed_out"


def guard_sign_ins(get_response: Handler) -> Handler:
    def handle(request: HttpRequest) -> HttpResponseBase:
        before = request.session.get(auth.HASH_SESSION_KEY)
        if isinstance(request.user, User) and (detour := _examine(request, request.user)):
            return detour
        response = get_response(request)
        if request.session.get(auth.HASH_SESSION_KEY) != before and isinstance(request.user, User):
            _know_browser(response, request.user)
        return response

    return handle


def signed_in(request: HttpRequest, user: User, **_signal: Any) -> None:
    request.session[ACTIVE_AT] = _now()
    request.session.pop(SECOND_STEP, None)
    _record(request, user, "password accepted" if user.totp_key else "signed in")


def signed_out(request: HttpRequest, user: User | None, **_signal: Any) -> None:
    if user:
        _record(request, user, "signed out", request.META.get(_WHY, ""))


def pass_second_step(request: HttpRequest, user: User, *, signing_in: bool) -> None:
    request.session.cycle_key()
    request.session[SECOND_STEP] = _mark(user.totp_key)
    if signing_in:
        _record(request, user, "signed in")


def owes_code(request: HttpRequest, user: User) -> bool:
    return bool(user.totp_key) and request.session.get(SECOND_STEP) != _mark(user.totp_key)


def known_browser(request: HttpRequest, username: str) -> str:
    """This browser's name, if the user has signed in from it with their present password. Else empty."""
    user = user_signing_in(username)
    cookie, salt = _cookie(user) if user else ("", "")
    return request.get_signed_cookie(cookie, "", salt, BROWSER_KNOWN_FOR) or ""


def _examine(request: HttpRequest, user: User) -> HttpResponseBase | None:
    lab: Lab = getattr(request, "lab", None) or Lab.objects.get()
    idle = _now() - request.session.get(ACTIVE_AT, 0)
    if idle > lab.idle_minutes * 60:
        request.META[_WHY] = _("Idle for more than %d minutes.") % lab.idle_minutes
        auth.logout(request)
        messages.info(request, _("You were signed out after %d idle minutes.") % lab.idle_minutes)
        return None
    # A page that fetches its parts, or waits for a worker, is no sign that someone sits before it.
    if idle > NOTED_EVERY and (request.method == "POST" or "HX-Request" not in request.headers) and _has_room():
        request.session[ACTIVE_AT] = _now()
    if owes_code(request, user):
        step = reverse("sign-in-code")
    elif not user.totp_key and totp.is_required(user, lab):
        step = reverse("two-step")
    else:
        return None
    if request.path_info.startswith("/api/"):
        request.user = AnonymousUser()
    elif request.path not in (step, reverse("sign-in"), reverse("sign-out")):
        return redirect_to_login(request.get_full_path(), step)
    return None


def _has_room() -> bool:
    """On a full disk the note of activity is left out, so that whoever is signed in can still read."""
    try:
        return not storage.is_full()
    except OSError:
        return False


def _know_browser(response: HttpResponseBase, user: User) -> None:
    cookie, salt = _cookie(user)
    kept: dict[str, Any] = {"httponly": True, "samesite": "Lax", "secure": settings.SESSION_COOKIE_SECURE}
    response.set_signed_cookie(
        cookie, secrets.token_hex(8), salt, max_age=BROWSER_KNOWN_FOR, path=reverse("sign-in"), **kept
    )


def _cookie(user: User) -> tuple[str, str]:
    return f"known-to-{user.pk}", user.get_session_auth_hash()


def _record(request: HttpRequest, user: User, action: str, reason: str = "") -> None:
    changes = {"from": [None, address]} if (address := client_address(request)) else {}
    record_event(actor=user, action=action, about=user, changes=changes, reason=reason)


def _mark(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()


def _now() -> int:
    return int(timezone.now().timestamp())
