from django.db import models
from django.db.models.functions import Now
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from jobs import tracing


class Job(models.Model):
    """One piece of work for a worker. The broker's message only says "look at this row"."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting for a worker")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    task = models.CharField(max_length=100)
    record_id = models.BigIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    percent = models.PositiveSmallIntegerField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    queued_at = models.DateTimeField(db_default=Now())
    touched_at = models.DateTimeField(default=timezone.now)
    worker = models.CharField(max_length=300, blank=True, db_default="")
    request_id = models.CharField(max_length=tracing.MAX_LENGTH, blank=True, db_default="")

    class Meta:
        indexes = [models.Index(fields=["task", "record_id"]), models.Index(fields=["state", "touched_at"])]

    def __str__(self) -> str:
        return f"{self.task} {self.record_id}"


class Routine(models.Model):
    """A task that the schedule calls for again and again, such as sealing the trail."""

    task = models.CharField(max_length=100, unique=True)
    # Both are null unless it waits for a worker.
    due_since = models.DateTimeField(null=True)
    sent_at = models.DateTimeField(null=True)
    # Of its last run.
    error = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.task


class Process(models.Model):
    """A worker or a schedule that is running, or that ended without saying so."""

    class Role(models.TextChoices):
        WORKER = "worker", _("Worker")
        SCHEDULE = "schedule", _("Schedule")

    name = models.CharField(max_length=300, unique=True)
    host = models.CharField(max_length=255)
    role = models.CharField(max_length=10, choices=Role)
    version = models.CharField(max_length=40)
    started_at = models.DateTimeField(default=timezone.now)
    seen_at = models.DateTimeField()
    hung_task = models.CharField(max_length=100, blank=True, db_default="")

    class Meta:
        ordering = ["-role", "id"]

    def __str__(self) -> str:
        return self.name
