from celery import shared_task

from instruments.services.incidents import ASSESS_TASK
from jobs.services import perform
from traceability import assessment, digests, look_back
from traceability.models import LOOK_BACK_TASK


@shared_task(name=ASSESS_TASK)
def assess(job_id: int) -> None:
    perform(job_id, assessment.assess)


@shared_task(name=LOOK_BACK_TASK)
def search_earlier_certificates(job_id: int) -> None:
    perform(job_id, look_back.search)


@shared_task(name="traceability.send_digests")
def send_digests() -> None:
    digests.send_digests()
