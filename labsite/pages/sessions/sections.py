"""Adding, setting up and removing a session's sections."""

from contextlib import suppress
from http import HTTPStatus
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import BENCH
from accounts.errors import Conflict, Stale
from calibration import wording
from calibration.models import Section, Session
from calibration.selectors.procedures import approved_procedures
from calibration.services import sections as services
from calibration.services.pooling import pool_from_history
from labsite.pages.forms import Form, errors_as_messages, errors_at, posted, problems_of, seen_version
from labsite.pages.guards import Request, allowed
from labsite.pages.sessions.forms import MethodForm, ReasonForm, ask_reason, without_errors
from labsite.pages.sessions.grid import Grid
from labsite.pages.sessions.lookup import address_of, back_to, section_or_404, session_or_404
from labsite.pages.sessions.section_forms import EntriesForm, SectionForm
from labsite.pages.sessions.versions import after_entry

# How often an entry is tried while others change the session. After that the grid sends it again.
ATTEMPTS = 3


class RangeForm(Form):
    model = Section
    names = ("range", "phase")


def section_view(session: Session, section: Section, *, editable: bool, strict: bool) -> dict[str, Any]:
    """What sessions/_section.html shows."""
    section.session = session
    rule = section.result["rule"]
    return {
        "section": section,
        "grid": Grid(section, strict=strict),
        "entries": EntriesForm(None, section),
        "definition": wording.definition(section.basis),
        "rule": rule and {"name": wording.rule_name(rule), "text": wording.rule_text(rule)},
        "files": section.files.filter(applied=True).select_related("document").defer("document__content"),
    }


@allowed(BENCH)
def add(request: Request, pk: int) -> HttpResponse:
    session = session_or_404(request, pk)
    ranges = session.instrument.type.ranges.all()
    range = ranges.exclude(sections__session=session).first() or ranges.first()
    form = RangeForm(posted(request), initial={"range": range})
    field = form.fields["range"]
    assert isinstance(field, forms.ModelChoiceField)
    field.queryset = ranges
    method, why = None, Form(posted(request))
    ask_reason(why, session)
    if range := form.cleaned_data["range"] if form.is_valid() else range:
        default = approved_procedures(request.user).filter(code=range.procedure).first()
        sent = None if request.htmx.trigger_name == "range" else posted(request)
        method = MethodForm(sent, range=range, procedure=default, **_setting(request, session))
    if method and request.htmx:
        without_errors(form, method, why)
    elif method and form.is_valid() and method.is_valid() and why.is_valid():
        with errors_at(method):
            values = form.cleaned_data | method.values() | why.cleaned_data
            return back_to(services.add_section(actor=request.user, session=session, **values))
    context = {"title": _("New section"), "form": form, "method": method, "back": reverse("session", args=[pk])}
    return render(request, "sessions/section_new.html", context | {"session": session, "why": why})


@allowed(BENCH)
def edit(request: Request, pk: int) -> HttpResponse:
    section = section_or_404(request, pk)
    form = SectionForm(
        posted(request),
        record=section,
        range=section.range,
        procedure=section.procedure,
        standards={use.role: use.standard for use in section.standards.all()},
        **_setting(request, section.session),
    )
    ask_reason(form, section.session, required=False)
    if request.htmx:
        without_errors(form)
    elif form.is_valid():
        with errors_at(form):
            return back_to(services.change_section(actor=request.user, section=section, **form.values()))
    context = {"title": section, "section": section, "form": form, "back": address_of(section)}
    return render(request, "sessions/section_form.html", context)


@require_POST
@allowed(BENCH)
def entries(request: Request, pk: int) -> JsonResponse:
    """The grid's script sends these as they are typed. The answer has what is wrong, and what is stored now."""
    for _attempt in range(ATTEMPTS):
        with suppress(Stale):
            return _enter(request, section_or_404(request, pk))
    busy = _("Someone else is changing this session just now.")
    return JsonResponse({"detail": busy}, status=HTTPStatus.SERVICE_UNAVAILABLE)


def _enter(request: Request, section: Section) -> JsonResponse:
    """Raises Stale if the session changes between the look for a conflict and the entry."""
    form, version = EntriesForm(request.POST, section), section.session.version
    if conflict := form.conflict():
        return JsonResponse({"faults": [conflict], "conflict": True, "stored": form.stored()})
    problems = {name: list(map(str, faults)) for name, faults in form.errors.items()}
    if not problems:
        try:
            section = services.change_section(
                actor=request.user, section=section, reason=_reason(request), version=version, **form.values()
            )
        except Stale:
            raise
        except (ValidationError, Conflict) as refusal:
            problems = problems_of(refusal)
    answer = {
        "faults": [" ".join(faults) for faults in problems.values()],
        "field": next(iter(problems), ""),
        "stored": EntriesForm(None, section).stored(),
    }
    seen = seen_version(request)
    standing = after_entry(seen=seen, was_behind=seen != version, version=section.session.version)
    return JsonResponse({**answer, **standing})


@require_POST
@allowed(BENCH)
def pool(request: Request, pk: int) -> HttpResponse:
    section = section_or_404(request, pk)
    with errors_as_messages(request):
        pool_from_history(actor=request.user, section=section, column=request.POST.get("column", ""), **_step(request))
        return back_to(section)
    return redirect("session", section.session_id)


@require_POST
@allowed(BENCH)
def as_left(request: Request, pk: int) -> HttpResponse:
    section = section_or_404(request, pk)
    with errors_as_messages(request):
        return back_to(services.repeat_as_left(actor=request.user, section=section, **_step(request)))
    return redirect("session", section.session_id)


@allowed(BENCH)
def remove(request: Request, pk: int) -> HttpResponse:
    section, form = section_or_404(request, pk), ReasonForm(posted(request))
    session_id, form.fields["reason"].required = section.session_id, section.session.needs_reasons
    if form.is_valid():
        with errors_at(form):
            services.remove_section(
                actor=request.user, section=section, version=seen_version(request), **form.cleaned_data
            )
            return redirect("session", session_id)
    context = {
        "title": _("Remove “%s”") % section,
        "lead": _(
            "A section that has readings stays in the record, with your reason, and is left off the certificate."
        ),
        "button": _("Remove the section"),
        "session": section.session,
        "version": section.session.version,
    }
    return render(request, "sessions/form.html", context | {"form": form, "back": address_of(section)})


@require_POST
@allowed(BENCH)
def restore(request: Request, pk: int) -> HttpResponse:
    section = section_or_404(request, pk)
    with errors_as_messages(request):
        services.change_section(actor=request.user, section=section, skip_reason="", **_step(request))
    return back_to(section)


def _step(request: Request) -> dict[str, Any]:
    """What a button on the session's page sends along: the page's reason, and the version that it shows."""
    return {"reason": _reason(request), "version": seen_version(request)}


def _reason(request: Request) -> str:
    return request.POST.get("reason", "").replace("\0", "")


def _setting(request: Request, session: Session) -> dict[str, Any]:
    return {"actor": request.user, "instrument": session.instrument, "day": session.performed_on}
