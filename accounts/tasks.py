from celery import shared_task

from accounts.mail import SEND_TASK, send_message
from jobs.services import perform


@shared_task(name=SEND_TASK)
def send(job_id: int) -> None:
    perform(job_id, send_message)
