from django.db.models import Count, Q, QuerySet

from accounts.access import ADMINISTRATORS
from accounts.models import User
from webhooks.models import Delivery, Webhook


def webhooks(actor: User) -> QuerySet[Webhook]:
    return Webhook.objects.all() if actor.has(*ADMINISTRATORS) else Webhook.objects.none()


def with_counts(hooks: QuerySet[Webhook]) -> QuerySet[Webhook]:
    counts = {state: Count("deliveries", filter=Q(deliveries__state=state)) for state in Delivery.State.values}
    return hooks.annotate(**counts).order_by("name", "id")


def deliveries(actor: User) -> QuerySet[Delivery]:
    return Delivery.objects.prefetch_related("attempts") if actor.has(*ADMINISTRATORS) else Delivery.objects.none()
