"""How the installation is doing, for its administrator."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from importlib import metadata

from django.conf import settings
from django.db import connection, transaction
from django.db.models import Count, Min, Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts import mail
from accounts.access import ADMINISTRATORS, require
from accounts.errors import Conflict
from accounts.models import User
from audit.services import record_event
from jobs import selectors, services
from jobs.models import Job, Process
from labsite.backups.saving import last_backup
from labsite.logs import without_secrets

SHOWN = 50
BACKUP_IS_OLD_AFTER = timedelta(days=7)
QUEUE_IS_SLOW_AFTER = timedelta(minutes=10)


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
class Backup:
    at: datetime
    file: str
    size: str
    keys: bool


@dataclass(frozen=True)
class Status:
    version: str
    database: str
    processes: list[Process]
    queue: Queue
    troubled_jobs: list[Job]
    mail: Mail
    last_backup: Backup | None

    @property
    def problems(self) -> list[dict[str, str]]:
        """Each has a `code`, and a `detail` that says what to do."""
        now, queue = timezone.now(), self.queue
        alive = [process for process in self.processes if getattr(process, "alive")]  # noqa: B009
        roles = {process.role for process in alive}
        found = {
            "no_worker": Process.Role.WORKER not in roles
            and _("No worker is running, so curves, PDFs and mail wait. Start `etalon worker` or `etalon serve`."),
            "no_schedule": Process.Role.SCHEDULE not in roles
            and _("The schedule is not running, so work that falls due by the clock waits. Start `etalon schedule`."),
            "mixed_versions": any(process.version != self.version for process in alive)
            and _("Not all processes run this version of Etalon. Upgrade the others, and start them again."),
            "broker_down": not queue.broker_answers
            and _("The broker does not answer. Nothing is lost, but workers are slower to hear of new work."),
            "slow_queue": (queue.waiting_since or now) < now - QUEUE_IS_SLOW_AFTER
            and _("Work has been waiting for more than ten minutes. Start more workers."),
            "failed_jobs": queue.failed
            and ngettext(
                "%d job has failed. Mend the cause, then try it again.",
                "%d jobs have failed. Mend the cause, then try them again.",
                queue.failed,
            )
            % queue.failed,
            "no_backup": not self.last_backup and _("This lab has never been backed up. Run `etalon backup FILE`."),
            "old_backup": self.last_backup is not None
            and self.last_backup.at < now - BACKUP_IS_OLD_AFTER
            and _("The last backup is more than a week old. Run `etalon backup FILE`."),
        }
        return [{"code": code, "detail": str(detail)} for code, detail in found.items() if detail]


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
    event = last_backup()
    return Status(
        version=metadata.version("etalon"),
        database=f"{connection.display_name} {'.'.join(map(str, connection.get_database_version()))}",
        processes=list(selectors.processes()),
        queue=queue,
        troubled_jobs=troubled,
        mail=_mail(actor),
        last_backup=Backup(event.at, **{name: new for name, (_old, new) in event.changes.items()}) if event else None,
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
        unsent=messages.filter(sent_at=None).count(),
    )
