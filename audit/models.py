from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone


class Event(models.Model):
    """Who did what to which record, and why. The database refuses to change or delete one."""

    at = models.DateTimeField(default=timezone.now)
    actor_id = models.BigIntegerField(null=True)
    actor = models.CharField(max_length=150, blank=True)
    action = models.CharField(max_length=40)
    record_type = models.CharField(max_length=40)
    record_id = models.BigIntegerField()
    summary = models.TextField()
    changes = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    reason = models.TextField(blank=True)
    # Hashes of rows that must never change, from `hashing.vouch`.
    vouches = models.JSONField(default=list)

    # `digest` is the hash of these, and is written with them. The sealer adds `position` and `link` soon after.
    CONTENT = (
        "at",
        "actor_id",
        "actor",
        "action",
        "record_type",
        "record_id",
        "summary",
        "changes",
        "reason",
        "vouches",
    )
    digest = models.CharField(max_length=64, blank=True)
    position = models.PositiveBigIntegerField(null=True, unique=True)
    link = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["record_id", "record_type"]),
            models.Index(fields=["record_type", "id"]),
            models.Index(fields=["at", "id"]),
            # For a span of days in the order of the ids, without reading the rows outside it.
            models.Index(fields=["id", "at"]),
            models.Index(fields=["action", "id"]),
            models.Index(fields=["actor", "id"]),
            models.Index(fields=["id"], condition=models.Q(position=None), name="unsealed_events"),
        ]

    def __str__(self) -> str:
        return f"{self.action} {self.summary}"


class Head(models.Model):
    """The end of the chain. Its hash depends on every sealed event, so a copy kept elsewhere vouches for them all."""

    position = models.PositiveBigIntegerField(default=0)
    link = models.CharField(max_length=64, blank=True)
    sealed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_head")]

    def __str__(self) -> str:
        return f"{self.position}:{self.link}"


class Document(models.Model):
    """A file. It is a row, so that one transaction and one backup cover it with the record that it belongs to."""

    name = models.CharField(max_length=200)
    media_type = models.CharField(max_length=100)
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()
    stored_at = models.DateTimeField(default=timezone.now)

    VOUCHED = ("name", "media_type", "sha256")

    def __str__(self) -> str:
        return self.name
