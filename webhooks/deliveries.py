"""From the trail to the receiver. The chain has committed events in order and without gaps, so none is missed."""

import json
import secrets
from datetime import timedelta
from http import HTTPStatus
from typing import Any

from django.db import connection, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.mail import public_url
from audit.models import Event
from audit.sealing import seal
from audit.services import save_recorded
from certificates.models import PASSED_ON, Certificate
from jobs.services import Progress, enqueue
from webhooks.calling import AskedToWait, NoAnswer, call
from webhooks.models import Attempt, Delivery, Topic, Webhook

DELIVER_TASK = "webhooks.deliver"
BACK_OFF = [timedelta(minutes=minutes) for minutes in (1, 5, 30, 120, 300, 600, 1440)]
# A delivery that a worker was given and never finished is handed out again after this long.
LEASE = timedelta(minutes=15)
# A receiver that does not answer, or answers that it is overloaded, is left alone for a while.
REST = timedelta(seconds=50)
OVERLOADED = (HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.BAD_GATEWAY, HTTPStatus.GATEWAY_TIMEOUT)


def dispatch() -> None:
    """For the schedule."""
    if not (hooks := list(Webhook.objects.filter(is_active=True))):
        return
    head = seal(batches=10).position
    for hook in hooks:
        if hook.position < head:
            _catch_up(hook, head)
    now = timezone.now()
    due = Delivery.objects.filter(due_at__lte=now, webhook__is_active=True, webhook__rests_until__lte=now)
    for id in list(due.order_by("id").values_list("id", flat=True)[:100]):
        with transaction.atomic():
            if Delivery.objects.filter(id=id, due_at__lte=now).update(due_at=now + LEASE):
                enqueue(DELIVER_TASK, id)


def add_delivery(hook: Webhook, event: Event, topic: str, data: dict[str, Any]) -> Delivery:
    """The body is written once, so that every attempt sends the same."""
    body = json.dumps({"type": topic, "timestamp": event.at.isoformat(), "data": data})
    values = {"message_id": f"msg_{secrets.token_hex(16)}", "body": body, "subject": data.get("number", "")}
    return Delivery.objects.get_or_create(webhook=hook, event=event, topic=topic, defaults=values)[0]


def deliver(delivery_id: int, progress: Progress) -> None:
    """For a worker. A receiver's trouble is not the job's: it goes into the log, and the delivery waits its turn."""
    waiting = Delivery.objects.filter(id=delivery_id, state=Delivery.State.QUEUED)
    if not (delivery := waiting.select_related("webhook").first()):
        return
    hook = delivery.webhook
    if not hook.is_active or hook.rests_until > timezone.now():
        waiting.update(due_at=hook.rests_until)
        return
    attempt, rest = _attempt(delivery)
    with transaction.atomic():
        # Unless the address was changed during the call: the answer says nothing of the new one.
        same_receiver = Webhook.objects.select_for_update().filter(id=hook.pk, url=hook.url).first()
        if not waiting.select_for_update().exists():
            return
        attempt.save()
        now = timezone.now()
        if same_receiver and rest:
            same_receiver.rests_until = max(same_receiver.rests_until, now + rest)
            same_receiver.save(update_fields=["rests_until"])
        if attempt.status and 200 <= attempt.status < 300:
            waiting.update(state=Delivery.State.DONE, due_at=None)
        elif same_receiver and attempt.status == HTTPStatus.GONE:
            waiting.update(state=Delivery.State.FAILED, due_at=None)
            save_recorded(actor=None, record=same_receiver, values={"is_active": False}, reason=attempt.problem)
        elif delivery.failures < len(BACK_OFF):
            waiting.update(failures=delivery.failures + 1, due_at=now + max(BACK_OFF[delivery.failures], rest))
        else:
            waiting.update(state=Delivery.State.FAILED, due_at=None)


def lane_of(delivery_id: int) -> str:
    """Each receiver has its own, so that a slow one holds up no other."""
    return f"webhook {Delivery.objects.filter(id=delivery_id).values_list('webhook_id', flat=True).first()}"


def _attempt(delivery: Delivery) -> tuple[Attempt, timedelta]:
    """Makes the call. Gives its unsaved record, and for how long the receiver is to be left alone."""
    hook, attempt = delivery.webhook, Attempt(delivery=delivery)
    if not connection.in_atomic_block:
        connection.close()  # or a few slow receivers would hold all of the worker's connections
    try:
        attempt.status = call(hook.url, hook.secret, delivery.message_id, delivery.body)
        rest = REST if attempt.status in OVERLOADED else timedelta()
    except AskedToWait as asked:
        attempt.status, rest = asked.status, asked.wait
        attempt.problem = _("HTTP %(status)d. It asked for a pause of %(seconds)d s.") % {
            "status": asked.status,
            "seconds": round(rest.total_seconds()),
        }
    except NoAnswer as trouble:
        attempt.problem = str(trouble)[:200]
        return attempt, REST
    if 300 <= attempt.status < 400:
        attempt.problem = _("HTTP %d. Redirects are not followed: give the final address.") % attempt.status
    elif attempt.status == HTTPStatus.GONE:
        attempt.problem, rest = _("HTTP 410. The receiver wants no more, so the webhook was switched off."), timedelta()
    return attempt, rest


@transaction.atomic
def _catch_up(hook: Webhook, head: int) -> None:
    if not Webhook.objects.filter(id=hook.pk, position=hook.position).update(position=head):
        return
    events = Event.objects.filter(position__gt=hook.position, position__lte=head, at__gte=hook.since)
    for event in events.filter(record_type="certificate", action__in=("issued", "withdrawn")).order_by("position"):
        certificate = Certificate.objects.select_related("instrument").defer("snapshot").get(id=event.record_id)
        if event.action == "withdrawn":
            news = {Topic.WITHDRAWN: _described(certificate) | {"reason": event.reason}}
        else:
            news = {Topic.ISSUED: _described(certificate) | {"replaces": _named(certificate.replaces)}}
            if old := certificate.replaces:
                # The message is about the old certificate, so a receiver may pass it on to that one's customer.
                is_theirs = old.holder in (None, certificate.holder)
                reason = certificate.session.amendment_reason if is_theirs else str(PASSED_ON)
                amendment = {"replaced_by": _named(certificate), "reason": reason}
                news[Topic.AMENDED] = _described(old) | amendment
        for topic, data in news.items():
            if topic in hook.topics:
                add_delivery(hook, event, topic.value, data)


def _named(certificate: Certificate | None) -> dict[str, Any] | None:
    return {"id": certificate.pk, "number": certificate.number} if certificate else None


def _described(certificate: Certificate) -> dict[str, Any]:
    return {
        "id": certificate.pk,
        "number": certificate.number,
        "kind": certificate.kind,
        "issued_at": certificate.issued_at.isoformat(),
        "customer": certificate.customer_id,
        "instrument": certificate.instrument_id,
        "serial_number": certificate.instrument.serial_number,
        "url": public_url(f"/api/v1/certificates/{certificate.pk}/"),
    }
