"""What holds for every request at either door: the content policy, and that each download is in the trail."""

import ipaddress
from collections.abc import Callable
from contextlib import suppress
from email.message import Message

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from accounts.models import User
from audit.services import VISITOR, record_event
from audit.visits import visit_from

Handler = Callable[[HttpRequest], HttpResponseBase]


def with_content_policy(get_response: Handler) -> Handler:
    def handle(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        # A browser's PDF viewer is a plug-in, which the policy would block.
        if response.get("Content-Type") != "application/pdf":
            response.setdefault("Content-Security-Policy", settings.ETALON_CONTENT_POLICY)
        return response

    return handle


def watched(get_response: Handler) -> Handler:
    """A view records a download on the record that it belongs to. Any other is recorded here, so none is missed."""

    def handle(request: HttpRequest) -> HttpResponseBase:
        with visit_from(client_address(request)) as visit:
            response = get_response(request)
            if response.status_code == 200 and "downloaded" not in visit.actions and (name := _file_name(response)):
                _record_download(request, name)
            return response

    return handle


def client_address(request: HttpRequest) -> str:
    """Each proxy appends the address that it saw; whatever stands before theirs is the client's own claim."""
    forwarded, proxies = request.headers.get("X-Forwarded-For", "").split(","), settings.ETALON_PROXIES
    claimed = [forwarded[-proxies]] if 0 < proxies <= len(forwarded) else []
    for text in [*claimed, request.META.get("REMOTE_ADDR", "")]:
        if not (address := _address_in(text)):
            continue
        if isinstance(address, ipaddress.IPv6Address) and not address.is_loopback:
            # One subscriber has a whole /64.
            return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
        return str(address)
    return ""


def _address_in(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    """Some proxies add the client's port: 192.0.2.1:51234, or [2001:db8::1]:51234 with or without its brackets."""
    text = text.strip().strip('"')
    for candidate in (text, text.rpartition(":")[0]):
        with suppress(ValueError):
            return ipaddress.ip_address(candidate.removeprefix("[").removesuffix("]"))
    return None


def _file_name(response: HttpResponseBase) -> str:
    disposition = response.get("Content-Disposition", "")
    if not disposition.startswith("attachment") and response.get("Content-Type") != "application/pdf":
        return ""
    parsed = Message()
    parsed["Content-Disposition"] = disposition
    return parsed.get_filename() or "file"


def _record_download(request: HttpRequest, name: str) -> None:
    user = request.user if isinstance(request.user, User) else None
    # A visitor's address may hold the secret that let them in.
    changes = {"from": [None, request.get_full_path()[:500] if user else client_address(request)]}
    record_event(actor=user or VISITOR, action="downloaded", about=user, summary=name, changes=changes)
