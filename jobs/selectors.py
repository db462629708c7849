from contextlib import suppress
from typing import Any

from celery import current_app
from django.db.models import Exists, ExpressionWrapper, OuterRef, Q, QuerySet, fields
from kombu.exceptions import ChannelError

from jobs import pace
from jobs.models import Job, Process


def latest_job(task: str, record_id: int) -> Job | None:
    return Job.objects.filter(task=task, record_id=record_id).order_by("id").last()


def failed_jobs() -> QuerySet[Job]:
    """Those that were given up, unless the same work has been queued again since."""
    later = Job.objects.filter(task=OuterRef("task"), record_id=OuterRef("record_id"), pk__gt=OuterRef("pk"))
    return Job.objects.filter(~Exists(later), state=Job.State.FAILED).order_by("-id")


def processes() -> QuerySet[Process]:
    """Each with `alive`: whether it has been heard from lately."""
    lately = Q(seen_at__gte=pace.ago(pace.dead_after()))
    return Process.objects.annotate(alive=ExpressionWrapper(lately, output_field=fields.BooleanField()))


def live_processes() -> QuerySet[Process]:
    return Process.objects.filter(seen_at__gte=pace.ago(pace.dead_after()))


def messages_waiting() -> int | None:
    """The length of the broker's queue, or None if the broker does not answer."""
    with suppress(Exception), current_app.connection_for_write() as broker:
        channel: Any = broker.default_channel
        try:
            queue = channel.queue_declare(current_app.conf.task_default_queue, passive=True)
        except ChannelError:
            return 0  # Redis keeps no empty list.
        return int(queue.message_count)
    return None
