"""How the installation is doing, for its administrator."""

from dataclasses import asdict, dataclass
from datetime import datetime
from importlib import metadata

from django.conf import settings
from django.db import connection, transaction
from django.db.models import Count, Min, Q
from django.utils.translation import gettext as _

from accounts import mail
from accounts.access import ADMINISTRATORS, require
from accounts.errors import Conflict
from accounts.models import User
from audit.services import record_event
from jobs import selectors, services
from jobs.models import Job, Process
from labsite.backups.history import Backup, last_backup
from labsite.logs import without_secrets
from labsite.monitoring.conditions import all_conditions
from labsite.monitoring.storage import Disk, disks

SHOWN = 50


@dataclass(frozen=True)
class Queue:
    broker: str
    broker_answers: bool
    waiting: int
    running: int
    waiting_since: datetime | None
    failed: int


@dataclass(frozen=True)
class Mail:
    server: str
    last_sent_at: datetime | None
    unsent: int


@dataclass(frozen=True)
class Status:
    version: str
    database: str
    processes: list[Process]
    queue: Queue
    troubled_jobs: list[Job]
    mail: Mail
    last_backup: Backup | None
    disks: list[Disk]
    # Each has a `code`, and a `detail` that says what to do.
    problems: list[dict[str, str]]


def status(actor: User) -> Status:
    require(actor, ADMINISTRATORS)
    unfinished = Job.objects.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING])
    waiting = Q(state=Job.State.QUEUED)
    counts = unfinished.aggregate(
        waiting=Count("id", filter=waiting),
        running=Count("id", filter=~waiting),
        waiting_since=Min("queued_at", filter=waiting & Q(error="")),
    )
    troubled = [*selectors.failed_jobs()[:SHOWN], *unfinished.exclude(error="").order_by("-id")[:SHOWN]]
    for job in troubled:
        job.error = without_secrets(job.error)
    queue = Queue(
        broker="folder" if settings.ETALON_EMBEDDED else "Redis",
        broker_answers=selectors.messages_waiting() is not None,
        failed=selectors.failed_jobs().count(),
        **counts,
    )
    return Status(
        version=metadata.version("etalon"),
        database=f"{connection.display_name} {'.'.join(map(str, connection.get_database_version()))}",
        processes=list(selectors.processes()),
        queue=queue,
        troubled_jobs=troubled,
        mail=_mail(actor),
        last_backup=last_backup(),
        disks=disks(),
        problems=[asdict(condition) for condition in all_conditions()],
    )


@transaction.atomic
def retry_job(*, actor: User, job: Job) -> None:
    require(actor, ADMINISTRATORS)
    if not services.retry(job):
        raise Conflict(_("This job has not been given up, so there is nothing to try again."))
    record_event(actor=actor, action="tried again", about=job)


@transaction.atomic
def retry_failed_jobs(*, actor: User) -> int:
    require(actor, ADMINISTRATORS)
    retried = [job for job in selectors.failed_jobs().reverse() if services.retry(job)]
    for job in retried:
        record_event(actor=actor, action="tried again", about=job)
    return len(retried)


def _mail(actor: User) -> Mail:
    messages = mail.messages(actor)
    return Mail(
        server=f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT}" if mail.can_send() else "",
        last_sent_at=messages.exclude(sent_at=None).values_list("sent_at", flat=True).first(),
        unsent=messages.filter(sent_at=None, cancelled_at=None).count(),
    )
