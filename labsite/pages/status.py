"""Workers, queue, failed jobs, mail and the last backup."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django.views.decorators.http import require_POST

from accounts.access import ADMINISTRATORS
from jobs.models import Job
from labsite.lost_numbers import coming_numbers, skip_numbers
from labsite.monitoring.conditions import task_name
from labsite.pages.forms import Form, done, errors_as_messages, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.status import retry_failed_jobs, retry_job, status


class SkipForm(Form):
    last_issued = forms.CharField(label=gettext_lazy("The last number that was issued"), max_length=100)
    reason = forms.CharField(label=gettext_lazy("Reason"), help_text=gettext_lazy("It explains the gap in the trail."))


@allowed(ADMINISTRATORS)
def index(request: Request) -> HttpResponse:
    found = status(request.user)
    jobs = [(job, task_name(job.task)) for job in found.troubled_jobs]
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


@allowed(ADMINISTRATORS)
def skip(request: Request) -> HttpResponse:
    form = SkipForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            coming = skip_numbers(actor=request.user, **form.cleaned_data)
            return done(request, _("The next numbers are %s.") % ", ".join(coming), "status")
    lead = _(
        "The next numbers are %s. If these were issued already, after the backup that this lab was restored"
        " from or by an earlier system, go on after the last of them. This cannot be undone."
    )
    context = {"title": _("Skip numbers"), "lead": lead % ", ".join(coming_numbers()), "back": reverse("status")}
    return render(request, "form.html", {"form": form, "button": _("Skip them"), **context})


urlpatterns = [
    path("skip-numbers/", skip, name="skip-numbers"),
    path("", index, name="status"),
    path("jobs/retry/", retry_all, name="jobs-retry"),
    path("jobs/<int:pk>/retry/", retry, name="job-retry"),
]
