from django.db.models import QuerySet

from accounts.access import for_staff
from accounts.models import User
from jobs.models import Job
from jobs.selectors import latest_job
from moving_in.models import Import
from moving_in.services import TASK


def imports(actor: User) -> QuerySet[Import]:
    return for_staff(actor, Import.objects.select_related("actor"))


def listed(found: QuerySet[Import], state: str | None) -> QuerySet[Import]:
    """A list has the discarded ones only if it asks for that state."""
    return found if state == Import.State.DISCARDED else found.exclude(state=Import.State.DISCARDED)


def work_on(job: Import) -> Job | None:
    """The worker's progress or failure, while there is work."""
    return latest_job(TASK, job.pk) if job.is_busy else None
