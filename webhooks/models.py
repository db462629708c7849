from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from audit.models import Event
from webhooks.addresses import check_url


class Topic(models.TextChoices):
    ISSUED = "certificate.issued", _("A certificate is issued")
    AMENDED = "certificate.amended", _("A certificate is replaced by its amendment")
    WITHDRAWN = "certificate.withdrawn", _("A certificate is withdrawn")


def all_topics() -> list[str]:
    return list(Topic.values)


class Webhook(models.Model):
    name = models.CharField(_("name"), max_length=100)
    # Not editable keeps these two out of the trail, which all staff read: an address often holds a secret too.
    url = models.CharField(_("address"), max_length=500, editable=False)
    secret = models.CharField(max_length=60, editable=False)
    topics = models.JSONField(_("sent when"), default=all_topics)
    is_active = models.BooleanField(_("switched on"), default=True)
    # It hears of events from this time on, and has been through the trail up to this position.
    since = models.DateTimeField(default=timezone.now, editable=False)
    position = models.PositiveBigIntegerField(default=0, editable=False)
    rests_until = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        check_url(self.url)
        if not (isinstance(self.topics, list) and self.topics and all(each in Topic.values for each in self.topics)):
            raise ValidationError({"topics": _("Choose one or more of: %s.") % ", ".join(Topic.values)})


class Delivery(models.Model):
    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        DONE = "done", _("Delivered")
        FAILED = "failed", _("Given up")

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    event = models.ForeignKey(Event, models.PROTECT, related_name="+")
    topic = models.CharField(max_length=40)
    subject = models.CharField(max_length=100, blank=True)
    message_id = models.CharField(max_length=40, unique=True)
    body = models.TextField()
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    failures = models.PositiveSmallIntegerField(default=0)
    made_at = models.DateTimeField(default=timezone.now)
    # When it is next handed to a worker. Null once it is delivered or given up.
    due_at = models.DateTimeField(null=True, default=timezone.now, db_index=True)

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "deliveries"
        indexes = [models.Index(fields=["state", "id"]), models.Index(fields=["topic", "id"])]
        constraints = [models.UniqueConstraint(fields=["webhook", "event", "topic"], name="one_delivery_an_event")]

    def __str__(self) -> str:
        return f"{self.topic} {self.subject}".strip()


class Attempt(models.Model):
    """The answer's body is never read, so a webhook cannot be used to look into the lab's network."""

    delivery = models.ForeignKey(Delivery, models.CASCADE, related_name="attempts")
    at = models.DateTimeField(default=timezone.now)
    status = models.PositiveSmallIntegerField(null=True)
    problem = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.problem or f"HTTP {self.status}"
