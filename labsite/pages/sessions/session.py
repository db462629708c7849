"""A session's list, its page, and the steps that move it on."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import BENCH, STAFF
from calibration.findings import obstacles
from calibration.models import Session
from calibration.selectors import sessions as selectors
from calibration.services.background import retry_background_work
from calibration.services.sessions import change_session
from calibration.services.workflow import cancel_session, return_session, submit_session
from certificates.selectors import certificates
from labsite.pages.forms import done, errors_as_messages, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.sessions.forms import ReasonForm, SessionForm
from labsite.pages.sessions.lookup import session_or_404
from labsite.pages.sessions.sections import section_view


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponse:
    session = session_or_404(request, pk)
    editable = session.state == Session.State.DRAFT and request.user.has(*BENCH)
    context = overview(request, session, editable=editable) | {
        "obstacles": obstacles(session) if editable else [],
        "certificate": certificates(request.user).filter(session=session).first(),
    }
    return render(request, "sessions/session.html", context)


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
    return render(request, "sessions/_standing.html", {"session": session, "obstacles": obstacles(session)})


@allowed(BENCH)
def edit(request: Request, pk: int) -> HttpResponse:
    session = session_or_404(request, pk)
    form = SessionForm(posted(request), record=session)
    if form.is_valid():
        with errors_at(form):
            change_session(actor=request.user, session=session, **form.cleaned_data)
            return redirect("session", pk)
    context = {"title": _("Details of %s") % session.number, "form": form, "back": reverse("session", args=[pk])}
    return render(request, "sessions/details_form.html", context)


@require_POST
@allowed(BENCH)
def submit(request: Request, pk: int) -> HttpResponse:
    session = session_or_404(request, pk)
    with errors_as_messages(request):
        try:
            submit_session(actor=request.user, session=session)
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
            cancel_session(actor=request.user, session=session, **form.cleaned_data)
            return done(request, _("Session %s is cancelled.") % session.number, "session", pk)
    context = {
        "title": _("Cancel session %s") % session.number,
        "lead": _("Its readings are kept, but it can never lead to a certificate."),
        "button": _("Cancel the session"),
    }
    return render(request, "form.html", context | {"form": form, "back": reverse("session", args=[pk])})


@allowed(BENCH)
def recall(request: Request, pk: int) -> HttpResponse:
    session, form = session_or_404(request, pk), ReasonForm(posted(request))
    if form.is_valid():
        with errors_at(form, {"comment": "reason"}):
            return_session(actor=request.user, session=session, comment=form.cleaned_data["reason"])
            return redirect("session", pk)
    context = {"title": _("Take %s back from review") % session.number, "button": _("Take it back")}
    return render(request, "form.html", context | {"form": form, "back": reverse("session", args=[pk])})


@require_POST
@allowed(BENCH)
def retry(request: Request, pk: int) -> HttpResponse:
    retry_background_work(actor=request.user, session=session_or_404(request, pk))
    return HttpResponseClientRefresh()
