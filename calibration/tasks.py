from celery import shared_task

from calibration.services import background
from calibration.services.results import FIT_TASK, SIMULATION_TASK
from jobs.services import perform


@shared_task(name=FIT_TASK)
def fit_curve(job_id: int) -> None:
    perform(job_id, background.fit_section)


@shared_task(name=SIMULATION_TASK)
def simulate_budgets(job_id: int) -> None:
    perform(job_id, background.simulate_session)
