from jobs.models import Job


def latest_job(task: str, record_id: int) -> Job | None:
    return Job.objects.filter(task=task, record_id=record_id).order_by("id").last()
