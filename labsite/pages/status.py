"""Workers, queue, failed jobs, mail and the last backup."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django.views.decorators.http import require_POST

from accounts.access import ADMINISTRATORS
from jobs.models import Job
from labsite.pages.forms import done, errors_as_messages
from labsite.pages.guards import Request, allowed
from labsite.status import retry_failed_jobs, retry_job, status

TASKS = {
    "calibration.fit_curve": gettext_lazy("Fitting a curve"),
    "calibration.simulate_budgets": gettext_lazy("Checking a session's budgets"),
    "certificates.render": gettext_lazy("Making a certificate's files"),
    "comparisons.render": gettext_lazy("Making a comparison's report"),
    "traceability.assess": gettext_lazy("Assessing an impact"),
    "accounts.send_message": gettext_lazy("Sending an e-mail"),
    "webhooks.deliver": gettext_lazy("Calling a webhook"),
}


@allowed(ADMINISTRATORS)
def index(request: Request) -> HttpResponse:
    found = status(request.user)
    jobs = [(job, TASKS.get(job.task, job.task)) for job in found.troubled_jobs]
    return render(request, "status.html", {"title": _("System status"), "status": found, "jobs": jobs})


@allowed(ADMINISTRATORS)
@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    with errors_as_messages(request):
        retry_job(actor=request.user, job=get_object_or_404(Job, pk=pk))
        return done(request, _("The job is queued again."), "status")
    return redirect("status")


@allowed(ADMINISTRATORS)
@require_POST
def retry_all(request: Request) -> HttpResponse:
    count = retry_failed_jobs(actor=request.user)
    return done(request, ngettext("%d job is queued again.", "%d jobs are queued again.", count) % count, "status")


urlpatterns = [
    path("", index, name="status"),
    path("jobs/retry/", retry_all, name="jobs-retry"),
    path("jobs/<int:pk>/retry/", retry, name="job-retry"),
]
