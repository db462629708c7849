"""From a serial number to an open session."""

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from accounts.access import BENCH
from accounts.selectors import the_lab
from accounts.twins import TwinRefused, is_spelt_alike
from audit.keys import same
from calibration.models import Session
from calibration.proposals import proposed_sections
from calibration.selectors.sessions import sessions
from calibration.services.sessions import MAX_AT_ONCE, open_sessions
from instruments.models import Instrument, Standard
from instruments.selectors import instruments
from instruments.services import save_instrument
from labsite.pages.forms import done, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.instruments import RegistrationForm
from labsite.pages.named import warn_of_lookalikes
from labsite.pages.sessions.forms import MethodForm, SessionForm, without_errors
from labsite.search.words import containing
from sheets.sameness import key_of

MOST_SHOWN = 20
RECENT_SHOWN = 6


class BatchForm(RegistrationForm):
    names = ("serial_number", "type", "owner", "interval")
    serial_number = forms.CharField(
        label=_("Serial numbers"),
        widget=forms.Textarea,
        help_text=_("One a line. Each gets a session of its own, and those that are new are registered."),
    )

    def clean_serial_number(self) -> list[str]:
        lines = re.split(r"[\r\n\t]+", self.cleaned_data["serial_number"])
        numbers = list(dict.fromkeys(line.strip() for line in lines if line.strip()))
        if len(numbers) > MAX_AT_ONCE:
            raise forms.ValidationError(_("Start at most %d at once.") % MAX_AT_ONCE)
        return numbers


@allowed(BENCH)
def find(request: Request) -> HttpResponse:
    typed = request.GET.get("q", "").strip()[:100]
    known = instruments(request.user)
    numbered = known.filter(same(typed, "serial_number") | same(typed, "asset_tag"))
    exact = list(numbered[:MOST_SHOWN]) if key_of(typed) else []
    if len(exact) == 1 and request.method == "GET" and "serial_number" not in request.GET:
        return _to_work_on(request, exact[0])
    form = BatchForm(posted(request), initial={"serial_number": typed} | request.GET.dict())
    if form.is_valid():
        with errors_at(form), transaction.atomic():
            numbers = form.cleaned_data["serial_number"]
            return _to_plan([_known_or_new(request, form.cleaned_data | {"serial_number": each}) for each in numbers])
    like = containing(known, typed, ("serial_number", "asset_tag", "type__model"))
    recent = known.filter(status=Instrument.Status.IN_SERVICE).exclude(pk__in=Standard.objects.values("instrument"))
    recent = recent.order_by("-id")
    shown = exact or list(like[:MOST_SHOWN] if typed else recent[:RECENT_SHOWN])
    if typed and not shown and not form.is_bound:
        form.fields["type"].widget.attrs["autofocus"] = True
    context = {"title": _("New session"), "typed": typed, "found": shown, "form": form}
    return render(request, "sessions/find.html", context)


@allowed(BENCH)
def plan(request: Request) -> HttpResponse:
    ids = [int(id) for id in request.GET.getlist("instrument")[:MAX_AT_ONCE] if re.fullmatch(r"[0-9]{1,15}", id)]
    chosen = list(instruments(request.user).filter(pk__in=ids))
    if not chosen:
        raise Http404
    today = the_lab().today()
    form = SessionForm(posted(request), initial={"performed_on": today})
    day = form.cleaned_data["performed_on"] if form.is_valid() else today
    proposed = {section["range"]: section["procedure"] for section in proposed_sections(chosen[0], day)}
    ranges = list(chosen[0].type.ranges.all())
    methods = [
        MethodForm(
            posted(request),
            prefix=f"range{range.pk}",
            actor=request.user,
            instrument=chosen[0],
            range=range,
            day=day,
            procedure=proposed.get(range),
        )
        for range in ranges
    ]
    ticked = request.POST.getlist("ranges") if form.is_bound else [str(range.pk) for range in proposed or ranges[:1]]
    wanted = [method for method in methods if str(method.range.pk) in ticked]
    if not form.is_bound:
        _focus_on_what_is_asked(form, wanted)
    without_errors(*(method for method in methods if method not in wanted))
    if request.htmx:
        without_errors(form, *methods)
    elif form.is_bound and not wanted:
        form.add_error(None, _("Tick at least one range."))
    elif form.is_valid() and all(method.is_valid() for method in wanted):
        sections = [{"range": method.range, **method.values()} for method in wanted]
        with errors_at(form, rows=[_Sections(wanted)]):  # type: ignore[list-item]
            opened = open_sessions(actor=request.user, instruments=chosen, sections=sections, **form.cleaned_data)
            if len(opened) > 1:
                message = _("%d sessions are open. This is the first, and submitting it leads to the next.")
                return done(request, message % len(opened), "session", opened[0].pk)
            return redirect("session", opened[0].pk)
    context = {
        "title": ngettext("New session", "New sessions", len(chosen)),
        "instruments": chosen,
        "form": form,
        "methods": [(method, method in wanted) for method in methods],
        "failed": next((each for each in [form, *wanted] if each.errors), ""),
        "unfinished": sessions(request.user).filter(
            instrument__in=chosen, state__in=[Session.State.DRAFT, Session.State.SUBMITTED]
        ),
    }
    return render(request, "sessions/plan.html", context)


class _Sections:
    """Takes a refusal at `sections.1.standards.reference` to the form of that range."""

    name = "sections"

    def __init__(self, methods: list[MethodForm]) -> None:
        self.methods = methods

    def add_error(self, path: str, problems: list[str]) -> None:
        index, _dot, field = path.partition(".")
        form = self.methods[int(index)]
        form.add_error(field if field in form.fields else "procedure", forms.ValidationError(problems))


def _focus_on_what_is_asked(form: SessionForm, methods: list[MethodForm]) -> None:
    """So that a scan, a temperature and Enter open a session."""
    unanswered = (bound for method in methods for bound in method if not bound.value())
    next(unanswered, form["temperature"]).field.widget.attrs["autofocus"] = True


def _known_or_new(request: Request, values: Mapping[str, Any]) -> Instrument:
    """A known instrument keeps its owner, which the next page shows beside it."""
    wanted = Instrument(type=values["type"], serial_number=values["serial_number"])
    twins = list(wanted.twins())
    meant = [each for each in twins if is_spelt_alike(each, wanted)] or twins
    if len(meant) > 1:
        message = _("Several instruments have the serial number %s. Type it as one of them spells it.")
        raise TwinRefused(meant[0], message % wanted.serial_number)
    if meant and meant[0].type_id != wanted.type_id:
        message = _("%s is registered under a twin of this type. Choose that type, or have the two merged.")
        raise TwinRefused(meant[0], message % wanted.serial_number)
    if meant:
        return meant[0]
    saved = save_instrument(actor=request.user, **values)
    warn_of_lookalikes(request, saved)
    return saved


def _to_work_on(request: Request, instrument: Instrument) -> HttpResponse:
    drafts = sessions(request.user).filter(instrument=instrument, state=Session.State.DRAFT)[:2]
    if len(drafts) != 1:
        return _to_plan([instrument])
    messages.info(request, _("This instrument’s session is open already. Another can be started from its own page."))
    return redirect("session", drafts[0].pk)


def _to_plan(chosen: list[Instrument]) -> HttpResponse:
    return redirect(f"{reverse('session-plan')}?{urlencode([('instrument', each.pk) for each in chosen])}")
