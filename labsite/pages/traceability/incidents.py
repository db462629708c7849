"""What a standard in doubt has touched, and what is done about it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import BENCH, REVIEWERS, STAFF, require
from accounts.mail import can_send
from instruments import selectors
from instruments.models import Incident, StandardCertificate
from instruments.services import incidents
from jobs.selectors import latest_job
from labsite.pages.forms import Form, done, errors_as_messages, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.list_filters import OneOf
from labsite.pages.listing import Listing, show_list
from sheets.export import CSV_TYPE, XLSX_TYPE, write_csv, write_xlsx
from traceability import services
from traceability.export import export_rows
from traceability.models import Effect
from traceability.selectors import affected, effects, resting_on, tally

TONES = {"flips": "bad", "moves": "warning", "widens": "warning", "unknown": "neutral", "within": "good"}


class ReportForm(Form):
    reason = forms.CharField(label=_("What happened"), widget=forms.Textarea)
    since = forms.DateField(
        label=_("Last known good on"),
        required=False,
        help_text=_("Empty means its last calibration, or a later check that vouches for it."),
    )


class ScopeForm(Form):
    model = Incident
    names = ("since", "corrected")
    reason = forms.CharField(label=_("Reason for the change"))


class DecisionForm(Form):
    decision = forms.ChoiceField(label=_("Decision"), choices=Incident.Decision.choices, widget=forms.RadioSelect)
    grounds = forms.CharField(
        label=_("Grounds"), widget=forms.Textarea, help_text=_("How much it matters, and what else will be done.")
    )
    lift_quarantine = forms.BooleanField(label=_("The standard may be used again"), required=False)


class NoticeForm(Form):
    message = forms.CharField(label=_("Your own words"), widget=forms.Textarea, required=False, max_length=4000)


INCIDENTS = Listing(
    "incidents",
    searched=("standard__name", "detail"),
    filters=[OneOf("cause", _("Cause"), _("Any cause"), Incident.Cause.choices)],
    sorts={"cause": ("cause",), "opened": ()},
    order="-opened",
    exported={
        _("Incident"): "number",
        _("Standard"): "standard",
        _("Cause"): "get_cause_display",
        _("Detail"): "detail",
        _("Opened"): "opened_at",
        _("Decision"): "get_decision_display",
        _("Decided"): "decided_at",
    },
)
RESTING = Listing(
    "resting-on-a-standard",
    searched=("number", "instrument__serial_number", "customer__name"),
    sorts={"number": (), "instrument": ("instrument__serial_number",), "day": ("session__performed_on",)},
    order="-number",
    exported={
        _("Certificate"): "number",
        _("Customer"): "customer",
        _("Instrument"): "instrument",
        _("Calibrated on"): "session.performed_on",
        _("Verdict"): "session.verdict",
    },
)
EFFECTS = Listing(
    "effects",
    filters=[OneOf("outcome", _("Outcome"), _("Any outcome"), Effect.Outcome.choices)],
    sorts={
        "outcome": ("rank", "certificate_id"),
        "number": ("certificate_id",),
        "instrument": ("certificate__instrument__serial_number",),
        "day": ("certificate__session__performed_on",),
    },
    order="outcome",
    rows_of=lambda effect: [(effect, TONES[effect.outcome])],
)


@allowed(STAFF)
def index(request: Request) -> HttpResponseBase:
    found = selectors.incidents(request.user)
    return show_list(request, INCIDENTS, found, "traceability/incidents.html", {"title": _("Incidents")})


@allowed(STAFF)
def impact(request: Request, standard_pk: int) -> HttpResponseBase:
    standard = get_object_or_404(selectors.standards(request.user), pk=standard_pk)
    context = {"standard": standard, "title": _("What rests on it")}
    return show_list(request, RESTING, resting_on(request.user, standard), "traceability/impact.html", context)


@allowed(BENCH)
def report(request: Request, standard_pk: int) -> HttpResponse:
    standard, form = get_object_or_404(selectors.standards(request.user), pk=standard_pk), ReportForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            incident = incidents.report_incident(actor=request.user, standard=standard, **form.cleaned_data)
            return done(request, gettext("%s is in quarantine.") % standard, "incident", incident.pk)
    context = {
        "title": gettext("Quarantine %s") % standard,
        "lead": _("No session can use it until the QA manager has decided on the work that rests on it."),
        "button": _("Quarantine it"),
    }
    return render(request, "form.html", context | {"form": form, "back": reverse("standard", args=[standard.pk])})


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponseBase:
    incident = get_object_or_404(selectors.incidents(request.user), pk=pk)
    step = request.POST.get("step", "") if request.method == "POST" else None
    decision = DecisionForm(request.POST if step == "decide" else None)
    notice = NoticeForm(request.POST if step == "notify" else None)
    if step is not None:
        require(request.user, REVIEWERS)
        if _act(request, incident, step, decision, notice):
            return redirect("incident", pk)
    listed = effects(request.user).filter(incident=incident, revision=incident.revision)
    counts = tally(incident)
    context = _progress(incident) | {
        "title": incident,
        "counts": [(each.value, each.label, counts[each], TONES[each]) for each in Effect.Outcome],
        "total": sum(counts.values()) if incident.is_assessed else affected(incident).count(),
        "held": incident.held.select_related("standard"),
        "to_amend": services.to_amend(incident).count(),
        "to_notify": services.to_notify(incident).values("certificate__customer").order_by().distinct().count(),
        "decision": decision,
        "notice": notice,
    }
    return show_list(request, EFFECTS, listed, "traceability/incident.html", context)


@allowed(STAFF)
def progress(request: Request, pk: int) -> HttpResponse:
    incident = get_object_or_404(selectors.incidents(request.user), pk=pk)
    if incident.is_assessed:
        return HttpResponseClientRefresh()
    return render(request, "traceability/_progress.html", _progress(incident))


@allowed(REVIEWERS)
def edit(request: Request, pk: int) -> HttpResponse:
    incident = get_object_or_404(selectors.incidents(request.user), pk=pk)
    form = ScopeForm(posted(request), record=incident)
    released = incident.standard.certificates.filter(state=StandardCertificate.State.RELEASED, applies_from=None)
    form.fields["corrected"].queryset = released  # type: ignore[attr-defined]
    if form.is_valid():
        with errors_at(form):
            incidents.change_incident(actor=request.user, incident=incident, **form.cleaned_data)
            return done(request, gettext("The work is being recomputed."), "incident", pk)
    return render(request, "form.html", {"form": form, "title": incident, "back": reverse("incident", args=[pk])})


@allowed(STAFF)
def export(request: Request, pk: int) -> StreamingHttpResponse:
    incident = get_object_or_404(selectors.incidents(request.user), pk=pk)
    ending = "csv" if request.GET.get("format") == "csv" else "xlsx"
    rows = export_rows(request.user, incident)
    content, media_type = (write_csv(rows), CSV_TYPE) if ending == "csv" else (write_xlsx(rows), XLSX_TYPE)
    headers = {"Content-Disposition": f'attachment; filename="{incident.number}.{ending}"'}
    return StreamingHttpResponse(content, content_type=media_type, headers=headers)


def _progress(incident: Incident) -> dict[str, Any]:
    return {"incident": incident, "job": latest_job(incidents.ASSESS_TASK, incident.pk)}


def _act(request: Request, incident: Incident, step: str, decision: DecisionForm, notice: NoticeForm) -> bool:
    """False where a form must be shown again."""
    actor = request.user
    if step in ("decide", "notify"):
        form = decision if step == "decide" else notice
        if form.is_valid():
            with errors_at(form):
                if step == "decide":
                    incidents.decide_incident(actor=actor, incident=incident, **form.cleaned_data)
                    messages.success(request, gettext("The decision is recorded."))
                else:
                    _notify(request, incident, form.cleaned_data["message"])
        return not form.errors
    with errors_as_messages(request):
        if step == "amend":
            count = len(services.start_amendments(actor=actor, incident=incident))
            text = ngettext("%d amendment is waiting on the bench.", "%d amendments are waiting on the bench.", count)
            messages.success(request, text % count)
        elif step == "lift":
            incidents.end_quarantine(actor=actor, incident=incident)
        elif step == "retry":
            incidents.assess_again(actor=actor, incident=incident)
    return True


def _notify(request: Request, incident: Incident, message: str) -> None:
    told, unreachable = services.notify_customers(actor=request.user, incident=incident, message=message)
    if told:
        kept = gettext("No mail server is set, so the messages to %s are stored but not sent.")
        text = gettext("Messages to %s are on their way.") if can_send() else kept
        messages.add_message(request, messages.SUCCESS if can_send() else messages.WARNING, text % _names(told))
    if unreachable:
        messages.warning(request, gettext("There is no e-mail address for %s. Add one.") % _names(unreachable))


def _names(customers: list[Any]) -> str:
    return ", ".join(map(str, customers[:10])) + (", …" if len(customers) > 10 else "")
