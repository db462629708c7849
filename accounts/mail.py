"""E-mail. A message is a row first, written in the caller's transaction, and a worker sends it."""

import re
from collections.abc import Iterable

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import ADMINISTRATORS, require
from accounts.errors import Conflict
from accounts.models import Customer, Lab, Message, User
from audit.services import record_event
from jobs.services import Progress, enqueue

SEND_TASK = "accounts.send_message"
_PASSWORD_LINK = re.compile(r"^\S*/password/[0-9]+/\S+$", re.MULTILINE)


def can_send() -> bool:
    return bool(settings.EMAIL_HOST)


def public_url(path: str = "") -> str:
    """The address at which others reach this site. Never taken from a request, whose Host anyone can choose."""
    own = Lab.objects.values_list("public_url", flat=True).first()
    return str(own or settings.ETALON_URL).rstrip("/") + path


def addresses_of(customer: Customer) -> list[str]:
    """The customer's own address, and those of its users who may sign in."""
    return [customer.email, *customer.users.filter(is_active=True).values_list("email", flat=True)]


@transaction.atomic
def send_later(*, to: Iterable[str], subject: str, body: str, key: str) -> Message | None:
    """Once for each `key`. None if the key was used before, or if nobody in `to` has an address."""
    recipients = list({address.casefold(): address for address in to if address}.values())
    if not recipients:
        return None
    # A line break in a subject would start another header.
    values = {"to": recipients, "subject": " ".join(subject.split())[:250], "body": body}
    message, is_new = Message.objects.get_or_create(key=key, defaults=values)
    if is_new and can_send():
        enqueue(SEND_TASK, message.pk)
    return message if is_new else None


def send_message(message_id: int, progress: Progress) -> None:
    """For a worker."""
    unsent = Message.objects.filter(pk=message_id, sent_at=None)
    if not (message := unsent.first()):
        return
    lab = Lab.objects.get()
    sender = settings.ETALON_MAIL_FROM or lab.email or "etalon@localhost"
    EmailMessage(message.subject, message.body, sender, message.to, reply_to=[lab.email] if lab.email else []).send()
    # With the link an administrator could become the user, and the trail would name only the user.
    unsent.update(sent_at=timezone.now(), body=_PASSWORD_LINK.sub(_("(The link is not kept.)"), message.body))


def messages(actor: User) -> QuerySet[Message]:
    """Until they are sent, some hold a link that sets a password, so they are for those who may set any anyway."""
    return Message.objects.all() if actor.has(*ADMINISTRATORS) else Message.objects.none()


@transaction.atomic
def send_again(*, actor: User, message: Message) -> None:
    """For one that has failed, or that was kept because there was no mail server."""
    require(actor, ADMINISTRATORS)
    if not can_send():
        raise Conflict(_("No mail server is set. Name one in ETALON_SMTP_URL and start Etalon again."))
    if message.sent_at:
        raise Conflict(_("This message has been sent already."))
    record_event(actor=actor, action="sent again", about=message)
    enqueue(SEND_TASK, message.pk)
