"""Handing a message to the mail server, which accepts, puts off or refuses each recipient by itself."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from smtplib import SMTP, SMTPDataError, SMTPRecipientsRefused

from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.smtp import EmailBackend
from django.core.mail.message import sanitize_address
from django.db.models import TextChoices
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


@dataclass(frozen=True)
class Recipient:
    class State(TextChoices):
        UNSENT = "unsent", _("Not sent")
        SENT = "sent", _("Sent")
        DEFERRED = "deferred", _("Put off")
        REFUSED = "refused", _("Refused")
        CANCELLED = "cancelled", _("Cancelled")

    address: str
    state: State = State.UNSENT
    # When the server answered, and its words if it did not accept.
    at: datetime | None = None
    reply: str = ""


def hand_over(email: EmailMessage, addresses: list[str]) -> list[Recipient]:
    """Sends to `addresses` alone, whomever the headers name. Django's own `send()` drops the server's refusals."""
    backend = get_connection()
    if not isinstance(backend, EmailBackend):
        backend.send_messages([email])
        return [_answered(address, None) for address in addresses]
    try:
        backend.open()
        assert backend.connection
        return _send(backend.connection, email, addresses)
    finally:
        # What the server has accepted stays accepted, however the conversation ends.
        with suppress(OSError):
            backend.close()


def _send(server: SMTP, email: EmailMessage, addresses: list[str]) -> list[Recipient]:
    envelope = {address: sanitize_address(address, "utf-8") for address in addresses}
    sender = sanitize_address(email.from_email, "utf-8")
    content = email.message().as_bytes(linesep="\r\n")  # type: ignore[call-arg]
    refusals: Mapping[str, tuple[int, bytes | str]]
    try:
        refusals = server.sendmail(sender, list(envelope.values()), content)
    except SMTPRecipientsRefused as error:
        # Nobody got it. After a 421 the server hangs up, and names only the recipients that it had come to.
        farewell = [*error.recipients.values()][-1]
        refusals = {name: error.recipients.get(name, farewell) for name in envelope.values()}
    except SMTPDataError as error:
        refusals = dict.fromkeys(envelope.values(), (error.smtp_code, error.smtp_error))
    return [_answered(address, refusals.get(name)) for address, name in envelope.items()]


def _answered(address: str, refusal: tuple[int, bytes | str] | None) -> Recipient:
    if refusal is None:
        return Recipient(address, Recipient.State.SENT, timezone.now())
    code, words = refusal
    text = words.decode(errors="replace") if isinstance(words, bytes) else words
    # RFC 5321, 4.2.1: a 5yz reply is permanent, and a 4yz one is worth another try.
    state = Recipient.State.REFUSED if 500 <= code < 600 else Recipient.State.DEFERRED
    return Recipient(address, state, timezone.now(), " ".join(f"{code} {text}".replace("\0", "").split())[:300])
