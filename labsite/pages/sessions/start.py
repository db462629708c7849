"""From a serial number to an open session."""

import re
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db import transaction
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import BENCH
from accounts.models import User
from accounts.selectors import customers, the_lab
from calibration.models import Session
from calibration.proposals import proposed_sections
from calibration.selectors.sessions import sessions
from calibration.services.sessions import MAX_AT_ONCE, open_sessions
from instruments.models import Instrument
from instruments.selectors import instrument_types, instruments
from instruments.services import save_instrument
from labsite.pages.forms import Form, done, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.sessions.forms import MethodForm, SessionForm, without_errors

MOST_SHOWN = 20


class BatchForm(Form):
    model = Instrument
    names = ("serial_number", "type", "owner")
    serial_number = forms.CharField(
        label=_("Serial numbers"),
        widget=forms.Textarea,
        help_text=_("One a line. Each gets a session of its own, and those that are new are registered."),
    )

    def __init__(self, data: Any, *, actor: User, **options: Any) -> None:
        super().__init__(data, **options)
        for name, records in {"type": instrument_types(actor), "owner": customers(actor)}.items():
            self.fields[name].queryset = records  # type: ignore[attr-defined]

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
    exact = (
        list(known.filter(Q(serial_number__iexact=typed) | Q(asset_tag__iexact=typed))[:MOST_SHOWN]) if typed else []
    )
    if len(exact) == 1 and request.method == "GET":
        return _to_plan(exact)
    form = BatchForm(posted(request), actor=request.user, initial={"serial_number": typed})
    if form.is_valid():
        type, owner = form.cleaned_data["type"], form.cleaned_data["owner"]
        with errors_at(form), transaction.atomic():
            return _to_plan(
                [
                    known.filter(type=type, serial_number=number).first()
                    or save_instrument(actor=request.user, type=type, owner=owner, serial_number=number)
                    for number in form.cleaned_data["serial_number"]
                ]
            )
    like = Q(serial_number__icontains=typed) | Q(asset_tag__icontains=typed) | Q(type__model__icontains=typed)
    found = exact or (
        known.filter(like) if typed else known.filter(status=Instrument.Status.IN_SERVICE).order_by("-id")
    )
    context = {"title": _("New session"), "typed": typed, "found": found[:MOST_SHOWN], "form": form}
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
                return done(request, _("%d sessions are open.") % len(opened), "sessions")
            return redirect("session", opened[0].pk)
    context = {
        "title": _("New session"),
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


def _to_plan(chosen: list[Instrument]) -> HttpResponse:
    return redirect(f"{reverse('session-plan')}?{urlencode([('instrument', each.pk) for each in chosen])}")
