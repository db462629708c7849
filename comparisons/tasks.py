from celery import shared_task

from comparisons.services.reports import RENDER_TASK, render_report
from jobs.services import perform


@shared_task(name=RENDER_TASK)
def render(job_id: int) -> None:
    perform(job_id, render_report)
