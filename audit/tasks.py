from celery import shared_task

from audit import sealing


@shared_task(name="audit.seal")
def seal() -> None:
    """A backlog is taken in parts, so that certificates do not wait behind it."""
    sealing.seal(batches=10)
