from celery import shared_task

from certificates.key_warnings import send_key_warnings
from certificates.services import RENDER_TASK, render_certificate
from jobs.services import perform


@shared_task(name=RENDER_TASK)
def render(job_id: int) -> None:
    perform(job_id, render_certificate)


@shared_task(name="certificates.warn_of_key")
def warn_of_key() -> None:
    send_key_warnings()
