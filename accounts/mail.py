"""E-mail. A message is a row first, written in the caller's transaction, and a worker sends it."""

import re
from collections.abc import Iterable

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import ADMINISTRATORS, require
from accounts.errors import Conflict
from accounts.models import Customer, Lab, Message, User
from accounts.smtp import Recipient, hand_over
from audit.services import record_event
from jobs.models import Job
from jobs.selectors import latest_job
from jobs.services import Progress, enqueue

SEND_TASK = "accounts.send_message"
_PASSWORD_LINK = re.compile(r"^\S*/password/[0-9]+/\S+$", re.MULTILINE)
_TO_BE_TRIED = (Recipient.State.UNSENT, Recipient.State.DEFERRED)
NO_SERVER = gettext_lazy("No mail server is set. Name one in ETALON_SMTP_URL and start Etalon again.")


class NotSent(Exception):
    pass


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
    """For a worker. The job fails, and so is tried again, for as long as the server puts a recipient off."""
    if not (message := Message.objects.filter(pk=message_id, sent_at=None).first()):
        return
    if not (waiting := [each.address for each in message.recipients if each.state in _TO_BE_TRIED]):
        return
    if not can_send():
        raise NotSent(NO_SERVER)
    lab = Lab.objects.get()
    sender = settings.ETALON_MAIL_FROM or lab.email or "etalon@localhost"
    email = EmailMessage(message.subject, message.body, sender, message.to, reply_to=[lab.email] if lab.email else [])
    answers = hand_over(email, waiting)
    _record(message_id, answers)
    if deferred := [each for each in answers if each.state == Recipient.State.DEFERRED]:
        raise NotSent("; ".join(f"{each.address}: {each.reply}" for each in deferred))


@transaction.atomic
def _record(message_id: int, answers: list[Recipient]) -> None:
    message = Message.objects.select_for_update().get(pk=message_id)
    reached = {each.address for each in message.recipients if each.state == Recipient.State.SENT}
    for each in answers:
        if each.at and each.address not in reached:
            message.answers[each.address] = [each.state.value, each.at.isoformat(), each.reply]
    if message.state == Message.State.SENT:
        message.sent_at = timezone.now()
        # With the link an administrator could become the user, and the trail would name only the user.
        message.body = _PASSWORD_LINK.sub(_("(The link is not kept.)"), message.body)
    message.save()


def is_queued(message: Message) -> bool:
    """Whether a worker has yet to try it, or to try it again."""
    job = latest_job(SEND_TASK, message.pk)
    return job is not None and job.state in (Job.State.QUEUED, Job.State.RUNNING)


def cancel_message(actor: User | None, message: Message, reason: str) -> None:
    """For a service that holds the transaction. Its text and the server's answers are kept."""
    if Message.objects.filter(pk=message.pk, sent_at=None, cancelled_at=None).update(cancelled_at=timezone.now()):
        record_event(actor=actor, action="cancelled", about=message, reason=reason)


def messages(actor: User) -> QuerySet[Message]:
    """Until they are sent, some hold a link that sets a password, so they are for those who may set any anyway."""
    return Message.objects.all() if actor.has(*ADMINISTRATORS) else Message.objects.none()


@transaction.atomic
def send_again(*, actor: User, message: Message) -> None:
    """To those who do not have it yet: the server failed or refused them, or there was no mail server."""
    require(actor, ADMINISTRATORS)
    if not can_send():
        raise Conflict(NO_SERVER)
    message.refresh_from_db(from_queryset=Message.objects.select_for_update())
    if message.sent_at:
        raise Conflict(_("This message has been sent already."))
    if message.cancelled_at:
        raise Conflict(_("This message was cancelled, because it is out of date."))
    # Two workers, each with a job for it, would both send it.
    if (
        (job := latest_job(SEND_TASK, message.pk))
        and job.state in (Job.State.QUEUED, Job.State.RUNNING)
        and not job.error
    ):
        return
    refused = {each.address: each.reply for each in message.recipients if each.state == Recipient.State.REFUSED}
    message.answers = {address: answer for address, answer in message.answers.items() if address not in refused}
    message.save(update_fields=["answers"])
    changes = {address: [reply, None] for address, reply in refused.items()}
    record_event(actor=actor, action="sent again", about=message, changes=changes)
    enqueue(SEND_TASK, message.pk)
