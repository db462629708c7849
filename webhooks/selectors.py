from django.db.models import Count, F, FilteredRelation, Q, QuerySet

from accounts.access import ADMINISTRATORS
from accounts.models import User
from webhooks.models import Delivery, Webhook


def webhooks(actor: User) -> QuerySet[Webhook]:
    return Webhook.objects.all() if actor.has(*ADMINISTRATORS) else Webhook.objects.none()


def with_counts(hooks: QuerySet[Webhook]) -> QuerySet[Webhook]:
    """Of the `queued` and the `failed`. Those that were delivered are as many as the certificates, and are not read."""
    states = [Delivery.State.QUEUED.value, Delivery.State.FAILED.value]
    undelivered = FilteredRelation("deliveries", condition=Q(deliveries__state__in=states))
    counts = {state: Count("undelivered", filter=Q(undelivered__state=state)) for state in states}
    return hooks.annotate(undelivered=undelivered).annotate(**counts).order_by("name", "id")


def gone() -> QuerySet[Webhook]:
    """Switched off by their receiver's 410, and not saved by an administrator since."""
    answered = Q(deliveries__attempts__status=410, deliveries__attempts__at__gte=F("since"))
    return Webhook.objects.filter(answered, is_active=False, deliveries__state=Delivery.State.FAILED).distinct()


def deliveries(actor: User) -> QuerySet[Delivery]:
    return Delivery.objects.prefetch_related("attempts") if actor.has(*ADMINISTRATORS) else Delivery.objects.none()
