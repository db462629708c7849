from celery import shared_task

from jobs.services import perform
from webhooks import deliveries


@shared_task(name="webhooks.dispatch")
def dispatch() -> None:
    deliveries.dispatch()


@shared_task(name=deliveries.DELIVER_TASK)
def deliver(job_id: int) -> None:
    perform(job_id, deliveries.deliver, lane=deliveries.lane_of)
