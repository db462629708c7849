from django.db import models
from django.utils import timezone


class StoredReply(models.Model):
    """The answer to a POST that carried an Idempotency-Key, kept so that a repeat gets it without acting again."""

    user_id = models.BigIntegerField(help_text="0 for the request that sets up the lab.")
    key = models.CharField(max_length=200)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    headers = models.JSONField(default=dict)
    body = models.BinaryField(null=True, help_text="Null where the answer held a secret.")
    stored_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user_id", "key"], name="one_reply_a_key")]

    def __str__(self) -> str:
        return self.key


class SentForm(models.Model):
    """A form that has made its change, kept so that a repeat leads to the same page without acting again."""

    key = models.CharField(max_length=64, unique=True, help_text="A hash of the form's key and its user.")
    sending = models.CharField(max_length=32, help_text="Names the request that made the change.")
    fingerprint = models.CharField(max_length=64)
    leads_to = models.TextField(blank=True, help_text="Empty until that request has ended.")
    messages = models.JSONField(default=list)
    sent_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.key
