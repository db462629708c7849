"""Every condition that needs an administrator. The status page, REST, /healthz and `--check` all draw on these."""

from collections.abc import Iterator
from datetime import timedelta
from importlib import metadata

from django.db.models import QuerySet
from django.template.defaultfilters import filesizeformat
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from certificates.key_warnings import key_warning
from jobs import pace, selectors
from jobs.models import Job, Process, Routine
from labsite.backups.history import last_backup
from labsite.logs import without_secrets
from labsite.monitoring import storage
from labsite.monitoring.outages import Condition, current_outage
from webhooks.selectors import gone

BACKUP_IS_OLD_AFTER = timedelta(days=7)
QUEUE_IS_SLOW_AFTER = timedelta(minutes=10)
_TASKS = {
    "calibration.fit_curve": gettext_lazy("Fitting a curve"),
    "calibration.simulate_budgets": gettext_lazy("Checking a session's budgets"),
    "certificates.render": gettext_lazy("Making a certificate's files"),
    "certificates.warn_of_key": gettext_lazy("Warning that the signing key expires"),
    "comparisons.render": gettext_lazy("Making a comparison's report"),
    "traceability.assess": gettext_lazy("Assessing an impact"),
    "traceability.send_digests": gettext_lazy("Reminding of what falls due"),
    "accounts.send_message": gettext_lazy("Sending an e-mail"),
    "accounts.forget_old_sign_ins": gettext_lazy("Deleting old sign-ins"),
    "audit.seal": gettext_lazy("Sealing the trail"),
    "jobs.forget_the_departed": gettext_lazy("Deleting the records of old workers"),
    "moving_in.work": gettext_lazy("Checking or importing a file"),
    "webhooks.deliver": gettext_lazy("Calling a webhook"),
    "webhooks.dispatch": gettext_lazy("Looking for news for webhooks"),
}


def all_conditions() -> list[Condition]:
    """The gravest first."""
    outage, alive = current_outage(), selectors.live_processes()
    # A process that cannot write cannot say that it lives.
    found = [outage] if outage else [*_absent(alive, Process.Role.WORKER), *_absent(alive, Process.Role.SCHEDULE)]
    found += [*_hung(alive), *_low_disks(outage), *_key(), *_queue(alive), *_routines(), *_webhooks(), *_backup()]
    return found


def conditions_of(role: Process.Role, host: str) -> list[Condition]:
    """Those that keep a worker or the schedule on one host from working."""
    if (outage := current_outage()) and outage.code != "no_sign_in":
        return [outage]
    alive = selectors.live_processes().filter(role=role, host=host)
    if not alive.exists():
        return [Condition(f"no_{role}", _("No %s on this host has been heard from lately.") % role.value)]
    return list(_hung(alive))


def task_name(task: str) -> str:
    return str(_TASKS.get(task, task))


def _absent(alive: QuerySet[Process], role: Process.Role) -> Iterator[Condition]:
    if alive.filter(role=role).exists():
        return
    if role == Process.Role.WORKER:
        detail = _("No worker is running, so curves, PDFs and mail wait. Start `etalon worker` or `etalon serve`.")
    else:
        detail = _("The schedule is not running, so work that falls due by the clock waits. Start `etalon schedule`.")
    yield Condition(f"no_{role}", detail)


def _hung(alive: QuerySet[Process]) -> Iterator[Condition]:
    detail = _(
        "“%(task)s” hangs in the worker %(worker)s. After %(minutes)d minutes without progress it is given up, and"
        " the worker ends, to be started again."
    )
    minutes = pace.ended_after() // timedelta(minutes=1)
    for process in alive.exclude(hung_task=""):
        yield Condition(
            "hung_job", detail % {"task": task_name(process.hung_task), "worker": process, "minutes": minutes}
        )


def _low_disks(outage: Condition | None) -> Iterator[Condition]:
    if outage and outage.code == "disk_full":
        return
    detail = _("The disk that holds %(folder)s is nearly full: %(free)s of %(size)s are left. Free some space.")
    for disk in storage.disks():
        if disk.is_low:
            sizes = {"free": filesizeformat(disk.free), "size": filesizeformat(disk.size)}
            yield Condition("disk_low", detail % {"folder": disk.folder, **sizes})


def _key() -> Iterator[Condition]:
    if warning := key_warning():
        yield Condition(warning.code, warning.detail)


def _queue(alive: QuerySet[Process]) -> Iterator[Condition]:
    if alive.exclude(version=metadata.version("etalon")).exists():
        detail = _("Not all processes run this version of Etalon. Upgrade the others, and start them again.")
        yield Condition("mixed_versions", detail)
    if selectors.messages_waiting() is None:
        detail = _("The broker does not answer. Nothing is lost, but workers are slower to hear of new work.")
        yield Condition("broker_down", detail)
    if Job.objects.filter(state=Job.State.QUEUED, error="", queued_at__lt=pace.ago(QUEUE_IS_SLOW_AFTER)).exists():
        yield Condition("slow_queue", _("Work has been waiting for more than ten minutes. Start more workers."))
    if failed := selectors.failed_jobs().count():
        detail = ngettext(
            "%d job has failed. Mend the cause, then try it again.",
            "%d jobs have failed. Mend the cause, then try them again.",
            failed,
        )
        yield Condition("failed_jobs", detail % failed)


def _routines() -> Iterator[Condition]:
    if late := Routine.objects.filter(due_since__lt=pace.ago(QUEUE_IS_SLOW_AFTER)).order_by("task"):
        detail = _("Work by the clock is more than ten minutes late: %s. Look at the workers and the broker.")
        yield Condition("late_routines", detail % "; ".join(task_name(each.task) for each in late))
    for each in Routine.objects.exclude(error="").order_by("task"):
        facts = {"task": task_name(each.task), "error": without_secrets(each.error)[:400]}
        yield Condition(
            "failed_routine", _("“%(task)s” failed, and is tried again at its next turn. %(error)s") % facts
        )


def _webhooks() -> Iterator[Condition]:
    detail = _("The receiver of the webhook “%s” answered 410 Gone, so it was switched off. Edit or remove it.")
    for hook in gone():
        yield Condition("webhook_gone", detail % hook)


def _backup() -> Iterator[Condition]:
    if not (backup := last_backup()):
        yield Condition("no_backup", _("This lab has never been backed up. Run `etalon backup FILE`."))
    elif backup.at < timezone.now() - BACKUP_IS_OLD_AFTER:
        yield Condition("old_backup", _("The last backup is more than a week old. Run `etalon backup FILE`."))
