"""Log lines carry the id of the request that caused them, and no secret."""

import logging
import re
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from urllib.parse import unquote, urlsplit

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import Resolver404, resolve

from jobs import tracing

logger = logging.getLogger(__name__)

HEADER = "X-Request-ID"
HIDDEN = "[hidden]"
_WELL_FORMED = re.compile(rf"[A-Za-z0-9._-]{{8,{tracing.MAX_LENGTH}}}")
_SECRETS = re.compile(
    r"(?P<address>://[^\s/:@]*:)[^\s/]+(?=@)"
    r"|(?P<token>\bBearer )[\w.~+/=-]{16,}"
    # PostgreSQL quotes the row that broke a constraint.
    r"|(?P<row>Failing row contains |DETAIL: +Key \([^)]*\)=).*"
)
# Keys and tokens in addresses are all longer than this.
_LONG_PART = re.compile(r"[^/]{20,}")

Handler = Callable[[HttpRequest], HttpResponse]


def with_request_id(get_response: Handler) -> Handler:
    """Takes a proxy's id or makes one, and sends it back with the answer."""

    def handle(request: HttpRequest) -> HttpResponse:
        given = request.headers.get(HEADER, "")
        id = request.META["etalon.request_id"] = given if _WELL_FORMED.fullmatch(given) else secrets.token_hex(8)
        began = time.monotonic()
        with tracing.traced(id):
            response = get_response(request)
            if logger.isEnabledFor(logging.INFO) and request.path != "/healthz":
                took = 1000 * (time.monotonic() - began)
                logger.info("%s %s %d %.0f ms", request.method, public_path(request), response.status_code, took)
        response[HEADER] = id
        return response

    return handle


def public_path(request: HttpRequest) -> str:
    """The path without its query, and without any part that could be a key: those that are not a record's number."""
    try:
        match = resolve(request.path_info)
    except Resolver404:
        path = _LONG_PART.sub(HIDDEN, request.path)
    else:
        keys = {text for text in map(str, [*match.args, *match.kwargs.values()]) if not text.isdigit()}
        path = "/".join(HIDDEN if part in keys else part for part in request.path.split("/"))
    return path.encode("unicode_escape").decode()[:300]


def without_secrets(text: str) -> str:
    known = [settings.SECRET_KEY, settings.EMAIL_HOST_PASSWORD, settings.DATABASES["default"].get("PASSWORD")]
    with suppress(ValueError):
        known.append(unquote(urlsplit(settings.CELERY_BROKER_URL).password or ""))
    # Hiding a very short password wherever its letters occur would give it away.
    for secret in (str(secret) for secret in known if secret and len(str(secret)) >= 8):
        text = text.replace(secret, HIDDEN)
    return _SECRETS.sub(lambda found: (found["address"] or found["token"] or found["row"]) + HIDDEN, text)


class Formatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s [%(request_id)s] %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        # Django reports some answers after the middleware has returned, and names their path.
        request = getattr(record, "request", None)
        if not isinstance(request, HttpRequest):
            record.request_id = tracing.request_id.get() or "-"
            return without_secrets(super().format(record))
        record.request_id = request.META.get("etalon.request_id", "-")
        text = super().format(record)
        for path in {request.path, request.path.encode("unicode_escape").decode()}:
            text = text.replace(path, public_path(request))
        return without_secrets(text)
