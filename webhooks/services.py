from typing import Any
from urllib.parse import urlsplit

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import ADMINISTRATORS, require
from accounts.errors import Conflict
from accounts.models import User
from audit.sealing import current_head
from audit.services import record_event, save_recorded
from jobs.services import enqueue
from webhooks.calling import new_secret
from webhooks.deliveries import DELIVER_TASK, LEASE, add_delivery
from webhooks.models import Delivery, Webhook

TEST_TOPIC = "webhook.test"


@transaction.atomic
def save_webhook(*, actor: User, webhook: Webhook | None = None, **values: Any) -> Webhook:
    """It hears of what happens while it is switched on. Show a new one's `secret` once."""
    require(actor, ADMINISTRATORS)
    before = Webhook.objects.select_for_update().get(pk=webhook.pk) if webhook else None
    if not (before and before.is_active):
        values |= {"position": current_head().position, "since": timezone.now()}
    saved = save_recorded(
        actor=actor, record=before or Webhook(secret=new_secret()), values=values | {"rests_until": timezone.now()}
    )
    if not before or saved.url != before.url:
        changes = {"host": [urlsplit(before.url).netloc if before else None, urlsplit(saved.url).netloc]}
        record_event(actor=actor, action="changed", about=saved, changes=changes, reason=_("The address was set."))
    return saved


@transaction.atomic
def renew_secret(*, actor: User, webhook: Webhook) -> Webhook:
    require(actor, ADMINISTRATORS)
    webhook.secret = new_secret()
    webhook.save(update_fields=["secret"])
    record_event(actor=actor, action="secret renewed", about=webhook)
    return webhook


@transaction.atomic
def remove_webhook(*, actor: User, webhook: Webhook) -> None:
    require(actor, ADMINISTRATORS)
    record_event(actor=actor, action="removed", about=webhook)
    webhook.delete()


@transaction.atomic
def send_test(*, actor: User, webhook: Webhook) -> Delivery:
    require(actor, ADMINISTRATORS)
    return _send_now(add_delivery(webhook, record_event(actor=actor, action="tested", about=webhook), TEST_TOPIC, {}))


@transaction.atomic
def send_again(*, actor: User, delivery: Delivery) -> Delivery:
    require(actor, ADMINISTRATORS)
    record_event(actor=actor, action="sent again", about=delivery.webhook, summary=str(delivery))
    return _send_now(delivery)


def _send_now(delivery: Delivery) -> Delivery:
    if not Webhook.objects.filter(pk=delivery.webhook_id, is_active=True).update(rests_until=timezone.now()):
        raise Conflict(_("This webhook is switched off. Switch it on first."))
    delivery.state, delivery.failures, delivery.due_at = Delivery.State.QUEUED, 0, timezone.now() + LEASE
    delivery.save(update_fields=["state", "failures", "due_at"])
    enqueue(DELIVER_TASK, delivery.pk)
    return delivery
