from celery import shared_task

from jobs import presence


@shared_task(name="jobs.forget_the_departed")
def forget_the_departed() -> None:
    presence.forget_the_departed()
