"""A session's list, its page, and the steps that move it on."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import BENCH, STAFF
from accounts.errors import Stale
from calibration.findings import obstacles
from calibration.findings.doubts import doubts
from calibration.models import Session
from calibration.selectors import sessions as selectors
from calibration.services.background import retry_background_work
from calibration.services.sessions import change_session
from calibration.services.workflow import cancel_session, return_session, submit_session
from certificates.selectors import certificates
from labsite.pages.forms import Form, done, errors_as_messages, errors_at, posted, seen_version
from labsite.pages.guards import Request, allowed
from labsite.pages.sessions.forms import ReasonForm, SessionForm, ask_reason
from labsite.pages.sessions.lookup import may_change_work, may_submit, session_or_404
from labsite.pages.sessions.sections import section_view
from labsite.pages.sessions.versions import showing

# Findings that the technician can still mend, which spares the session a return.
MENDABLE = ("conditions", "suspect_reading", "no_mpe")
NOT_AS_SHOWN = gettext_lazy(
    "The session was not submitted: it had changed since your page showed it. Here it is as it is now. Look it over,"
    " and submit it again."
)


@never_cache
@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponse:
    session = session_or_404(request, pk)
    context = overview(request, session, editable=may_change_work(request.user, session)) | {
        "may_submit": may_submit(request.user, session),
        "certificate": certificates(request.user).filter(session=session).first(),
    }
    if context["may_submit"]:
        context |= _standing(session)
    elif session.state == Session.State.SUBMITTED and session.submitted_by_id == request.user.pk:
        own = selectors.sessions(request.user).filter(state=Session.State.DRAFT, opened_by=request.user).order_by("pk")
        context["following"] = own.filter(pk__gt=pk).first() or own.first()
    template = "sessions/_work.html" if request.htmx else "sessions/session.html"
    return showing(session.version, render(request, template, context))


def overview(request: Request, session: Session, *, editable: bool = False) -> dict[str, Any]:
    """What sessions/_overview.html shows. After a refused submission, missing readings are marked."""
    strict = "check" in request.GET
    return {
        "title": session,
        "session": session,
        "editable": editable,
        "sections": [
            section_view(session, section, editable=editable, strict=strict)
            for section in selectors.live_sections(session)
        ],
        "left_out": session.sections.exclude(skip_reason=""),
    }


@allowed(BENCH)
def standing(request: Request, pk: int) -> HttpResponse:
    session = session_or_404(request, pk)
    return showing(session.version, render(request, "sessions/_standing.html", _standing(session)))


@allowed(BENCH)
def edit(request: Request, pk: int) -> HttpResponse:
    session = session_or_404(request, pk)
    form = SessionForm(posted(request), record=session)
    ask_reason(form, session, required=False)
    if form.is_valid():
        with errors_at(form):
            change_session(actor=request.user, session=session, **form.cleaned_data)
            return redirect("session", pk)
    context = {"title": _("Conditions and details")}
    if session.keeps_results:
        context = {"title": _("Wording"), "lead": _("This amendment keeps the results, and all that they rest on.")}
    return render(request, "sessions/details_form.html", context | _of(session, form))


@require_POST
@allowed(BENCH)
def submit(request: Request, pk: int) -> HttpResponse:
    session = session_or_404(request, pk)
    with errors_as_messages(request):
        try:
            submit_session(actor=request.user, session=session, version=seen_version(request))
        except Stale:
            messages.error(request, NOT_AS_SHOWN)
            return redirect("session", pk)
        except ValidationError:
            messages.error(request, _("The session was not submitted. Mend what is listed below, and submit it again."))
            return redirect(reverse("session", args=[pk]) + "?check")
        messages.success(request, _("Session %s is submitted for review.") % session.number)
    return redirect("session", pk)


@allowed(BENCH)
def cancel(request: Request, pk: int) -> HttpResponse:
    session, form = session_or_404(request, pk), ReasonForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            cancel_session(actor=request.user, session=session, version=seen_version(request), **form.cleaned_data)
            return done(request, _("Session %s is cancelled.") % session.number, "session", pk)
    context = {
        "title": _("Cancel session %s") % session.number,
        "lead": _("Its readings are kept, but it can never lead to a certificate."),
        "button": _("Cancel the session"),
        "way_back": _("Keep it"),
    }
    return render(request, "sessions/decision.html", context | _of(session, form))


@allowed(BENCH)
def recall(request: Request, pk: int) -> HttpResponse:
    session, form = session_or_404(request, pk), ReasonForm(posted(request))
    if form.is_valid():
        with errors_at(form, {"comment": "reason"}):
            comment = form.cleaned_data["reason"]
            return_session(actor=request.user, session=session, comment=comment, version=seen_version(request))
            return redirect("session", pk)
    context = {"title": _("Take %s back from review") % session.number, "button": _("Take it back")}
    return render(request, "sessions/decision.html", context | _of(session, form))


@require_POST
@allowed(BENCH)
def retry(request: Request, pk: int) -> HttpResponse:
    retry_background_work(actor=request.user, session=session_or_404(request, pk))
    return HttpResponseClientRefresh()


def _standing(session: Session) -> dict[str, Any]:
    found = obstacles(session)
    mendable = (
        [] if found or session.keeps_results else [finding for finding in doubts(session) if finding.code in MENDABLE]
    )
    return {"session": session, "obstacles": found, "mendable": mendable}


def _of(session: Session, form: Form) -> dict[str, Any]:
    return {"session": session, "form": form, "back": reverse("session", args=[session.pk])}
