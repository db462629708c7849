from celery import shared_task

from jobs.services import perform
from moving_in import services


@shared_task(name=services.TASK)
def work(job_id: int) -> None:
    perform(job_id, services.work)
