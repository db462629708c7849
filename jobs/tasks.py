from celery import shared_task

from jobs import presence, routines


@shared_task(name=routines.RUN_TASK)
def run_routine(task: str) -> None:
    routines.run(task)


@shared_task(name="jobs.forget_the_departed")
def forget_the_departed() -> None:
    presence.forget_the_departed()
