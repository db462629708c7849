"""One signed call, by the Standard Webhooks specification."""

import base64
import hmac
import secrets
import socket
import ssl
import threading
import time
from contextlib import closing, suppress
from datetime import UTC, timedelta
from email.utils import parsedate_to_datetime
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlsplit

from django.utils import timezone
from django.utils.translation import gettext as _

from webhooks.addresses import is_forbidden

PREFIX = "whsec_"
CONNECT_SECONDS = 5
# The specification advises 15 to 30.
ANSWER_SECONDS = 20
LONGEST_WAIT = timedelta(days=7)


class NoAnswer(Exception):
    pass


class AskedToWait(Exception):
    """The receiver did not take the message, and said in Retry-After when to come back."""

    def __init__(self, status: int, wait: timedelta) -> None:
        super().__init__(status, wait)
        self.status, self.wait = status, wait


def new_secret() -> str:
    return PREFIX + base64.b64encode(secrets.token_bytes(24)).decode()


def signature(secret: str, message_id: str, timestamp: int, body: str) -> str:
    key = base64.b64decode(secret.removeprefix(PREFIX))
    return "v1," + base64.b64encode(hmac.digest(key, f"{message_id}.{timestamp}.{body}".encode(), "sha256")).decode()


def call(url: str, secret: str, message_id: str, body: str) -> int:
    """The status of the answer. No redirect is followed, and no proxy used."""
    parts, now = urlsplit(url), int(time.time())
    host, port = parts.hostname or "", parts.port or (443 if parts.scheme == "https" else 80)
    headers = {
        "Host": parts.netloc,
        "User-Agent": "Etalon",
        "Content-Type": "application/json",
        "Connection": "close",
        "webhook-id": message_id,
        "webhook-timestamp": str(now),
        "webhook-signature": signature(secret, message_id, now, body),
    }
    began = time.monotonic()
    try:
        with _connect(host, port) as line, line.dup() as handle, closing(HTTPConnection(host, port)) as connection:
            # A socket's time-out holds for each read, and an answer that trickles in would never meet it.
            deadline = threading.Timer(ANSWER_SECONDS, _cut, [handle])
            began = time.monotonic()
            deadline.start()
            try:
                line.settimeout(ANSWER_SECONDS)
                secure = parts.scheme == "https"
                connection.sock = (
                    ssl.create_default_context().wrap_socket(line, server_hostname=host) if secure else line
                )
                connection.request(
                    "POST", (parts.path or "/") + (f"?{parts.query}" if parts.query else ""), body.encode(), headers
                )
                with connection.getresponse() as answer:
                    if answer.status >= 400 and (wait := _wait_asked(answer.headers.get("Retry-After", "").strip())):
                        raise AskedToWait(answer.status, wait)
                    return answer.status
            finally:
                deadline.cancel()
    except ssl.SSLCertVerificationError as error:
        raise NoAnswer(_("Its TLS certificate is not trusted: %s.") % error.verify_message) from None
    except socket.gaierror:
        raise NoAnswer(_("The host's name is not known.")) from None
    except (OSError, HTTPException) as error:
        if isinstance(error, TimeoutError) or time.monotonic() - began >= ANSWER_SECONDS:
            raise NoAnswer(_("It did not answer in time.")) from None
        raise NoAnswer(_("The call failed: %s.") % (getattr(error, "strerror", "") or _("no HTTP answer"))) from None


def _wait_asked(retry_after: str) -> timedelta | None:
    """It is a number of seconds or a date (RFC 9110, 10.2.3). One that is neither, or is past, asks for nothing."""
    try:
        if retry_after.isascii() and retry_after.isdigit():
            seconds = float(retry_after)
        else:
            moment = parsedate_to_datetime(retry_after)
            seconds = (moment.replace(tzinfo=moment.tzinfo or UTC) - timezone.now()).total_seconds()
    except (ValueError, OverflowError):
        return None
    return timedelta(seconds=min(seconds, LONGEST_WAIT.total_seconds())) if seconds > 0 else None


def _connect(host: str, port: int) -> socket.socket:
    """To the very address that was judged, so that a second look-up cannot give another."""
    found = [str(entry[4][0]) for entry in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)]
    if any(map(is_forbidden, found)):
        raise NoAnswer(_("The host's name stands for an address that Etalon does not call."))
    # The first of each family, since a name often has an IPv6 address that nothing listens on.
    *others, last = {":" in address: address for address in reversed(found)}.values()
    for address in others:
        with suppress(OSError):
            return socket.create_connection((address, port), CONNECT_SECONDS)
    return socket.create_connection((last, port), CONNECT_SECONDS)


def _cut(line: socket.socket) -> None:
    with suppress(OSError):
        line.shutdown(socket.SHUT_RDWR)
