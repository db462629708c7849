from celery import shared_task
from django.contrib.sessions.backends.db import SessionStore

from accounts.mail import SEND_TASK, send_message
from jobs.services import perform


@shared_task(name=SEND_TASK)
def send(job_id: int) -> None:
    perform(job_id, send_message, lane=lambda _message_id: "mail")


@shared_task(name="accounts.forget_old_sign_ins")
def forget_old_sign_ins() -> None:
    SessionStore.clear_expired()
