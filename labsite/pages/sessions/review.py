"""The QA manager's queue, and the page that opens with what deserves doubt."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import REVIEWERS
from audit.selectors import history
from audit.wording import changes_in_words
from calibration.findings import Finding, findings
from calibration.models import Session
from calibration.selectors.changes import changes_since_review
from calibration.services.results import FIT_TASK, SIMULATION_TASK
from calibration.services.workflow import return_session, why_not_approver
from certificates.services import amendment_so_far, approve_session, why_not_issuable
from jobs.selectors import latest_job
from labsite.pages.forms import Form, done, errors_at, seen_version
from labsite.pages.guards import Request, allowed
from labsite.pages.sessions.lookup import session_or_404
from labsite.pages.sessions.session import overview
from labsite.signing_password import confirm_signature


class ApprovalForm(Form):
    seen_version = forms.IntegerField(widget=forms.HiddenInput)
    password = forms.CharField(required=False, strip=False)
    # Takes the service's refusal, which names findings by id. The page marks their boxes instead.
    acknowledge = forms.Field(required=False)
    reworded = ("acknowledge",)


class ReturnForm(Form):
    comment = forms.CharField(label=_("What should the technician do?"), widget=forms.Textarea)


@sensitive_post_parameters()
@allowed(REVIEWERS)
def review(request: Request, pk: int) -> HttpResponse:
    session, step = session_or_404(request, pk), request.POST.get("step")
    if session.state != Session.State.SUBMITTED and step != "return":
        if step == "approve":
            messages.error(request, _not_in_review(session))
        return redirect("session", pk)
    approval = ApprovalForm(request.POST if step == "approve" else None)
    returning = ReturnForm(request.POST if step == "return" else None)
    if approval.is_valid() and not why_not_approver(request.user, session):
        with errors_at(approval):
            confirm_signature(request.user, approval.cleaned_data["password"])
            certificate = approve_session(
                actor=request.user,
                session=session,
                version=approval.cleaned_data["seen_version"],
                acknowledge=request.POST.getlist("acknowledge"),
            )
            return done(request, _("Certificate %s is issued.") % certificate, "certificate", certificate.pk)
    if returning.is_valid():
        with errors_at(returning):
            return_session(actor=request.user, session=session, version=seen_version(request), **returning.cleaned_data)
            return done(request, _("Session %s is returned.") % session.number, "review-queue")
    same_version = request.POST.get("seen_version") == str(session.version)
    context = overview(request, session) | _findings(request, session)
    context |= {
        "approval": approval,
        "returning": returning,
        "amendment": amendment_so_far(session),
        "changes": [
            (event, change) for event in changes_since_review(session) for change in changes_in_words(event) or [{}]
        ],
        "last_return": history(session).filter(action="returned").first(),
        "acknowledged": request.POST.getlist("acknowledge") if same_version else [],
    }
    return render(request, "sessions/review.html", context)


@allowed(REVIEWERS)
def pending(request: Request, pk: int) -> HttpResponse:
    """The findings again, while a worker is busy. They stay tied to the version whose results the page shows."""
    session = session_or_404(request, pk)
    if request.GET.get("version") != str(session.version):
        return HttpResponseClientRefresh()
    return render(request, "sessions/_findings.html", _findings(request, session))


def _findings(request: Request, session: Session) -> dict[str, Any]:
    found = findings(session)
    if not any(finding.blocks for finding in found) and (reason := why_not_issuable(session, request.user)):
        found.insert(0, Finding(code="problem", text=reason, blocks=True))
    tasks = {"fit_pending": FIT_TASK, "simulation_pending": SIMULATION_TASK}
    blocking = [
        (finding, latest_job(tasks[finding.code], finding.section or session.pk) if finding.code in tasks else None)
        for finding in found
        if finding.blocks
    ]
    return {
        "session": session,
        "blocking": blocking,
        "doubts": [finding for finding in found if not finding.blocks],
        "waiting": any(job and job.state != job.State.FAILED for _finding, job in blocking),
        "objection": why_not_approver(request.user, session),
    }


def _not_in_review(session: Session) -> str:
    if session.state == Session.State.APPROVED:
        message = _("Your approval changed nothing: %(who)s had approved session %(number)s already.")
    elif session.state == Session.State.CANCELLED:
        message = _("Nothing was approved: session %(number)s was cancelled after you opened it.")
    else:
        message = _("Nothing was approved: session %(number)s was taken back from review after you opened it.")
    return message % {"number": session.number, "who": session.approved_by}
