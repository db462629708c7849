"""What a standard in doubt has touched, and what is done about it."""

from dataclasses import replace
from itertools import groupby
from typing import Any

from django import forms
from django.db.models import Q
from django.http import HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import BENCH, REVIEWERS, STAFF, require
from accounts.mail import can_send
from instruments import selectors
from instruments.models import Incident, StandardCertificate
from instruments.services import incidents
from jobs.selectors import latest_job
from labsite.pages.forms import Form, done, errors_as_messages, errors_at, posted, seen_version, with_version
from labsite.pages.guards import Request, allowed
from labsite.pages.list_filters import OneOf
from labsite.pages.listing import Listing, show_list
from labsite.pages.traceability.incident_steps import forms_of, take_step
from sheets.export import CSV_TYPE, XLSX_TYPE, write_csv, write_xlsx
from traceability import missed_incidents, services, telling
from traceability.closing import left_to_do
from traceability.export import export_rows
from traceability.models import Effect
from traceability.selectors import affected, effects, notices, resting_on, tally

TONES = {"flips": "bad", "moves": "warning", "widens": "warning", "unknown": "neutral", "within": "good"}
STATES = {"open": Q(closed_at=None), "closed": ~Q(closed_at=None)}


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


INCIDENTS = Listing(
    "incidents",
    searched=("standard__name", "detail"),
    filters=[
        OneOf("cause", _("Cause"), _("Any cause"), Incident.Cause.choices),
        OneOf("state", _("State"), _("Any state"), [("open", _("Open")), ("closed", _("Closed"))], STATES),
    ],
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
        _("Closed"): "closed_at",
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
    incident, version = with_version(selectors.incidents(request.user), pk)
    step = request.POST.get("step", "") if request.method == "POST" else None
    steps = forms_of(request, incident, step)
    if step is not None:
        require(request.user, REVIEWERS)
        if take_step(request, incident, step, steps.get(step)):
            return redirect("incident", pk)
    untold, told = telling.untold(incident) if incident.decision else [], telling.last_told(pk)
    listed = effects(request.user).filter(incident=incident, revision=incident.revision)
    counts = tally(incident)
    context = _progress(incident) | {
        "title": incident,
        "counts": [(each.value, each.label, counts[each], TONES[each]) for each in Effect.Outcome],
        "total": sum(counts.values()) if incident.is_assessed else affected(incident).count(),
        "held": incident.held.select_related("standard"),
        "to_amend": services.to_amend(incident).count(),
        "untold": untold,
        "to_notify": any(each.unwritten for each in untold),
        "can_send": can_send(),
        "notices": notices(request.user).filter(incident=incident),
        "has_customers": listed.filter(certificate__customer__isnull=False).exists(),
        "left_to_do": list(left_to_do(incident)),
        "steps": steps,
        "version": version,
    }
    listing = replace(EFFECTS, rows_of=lambda each: [(each, TONES[each.outcome], told.get(each.certificate_id))])
    return show_list(request, listing, listed, "traceability/incident.html", context)


@allowed(STAFF)
def missed(request: Request) -> HttpResponse:
    by_standard = groupby(missed_incidents.all_missed(), key=lambda each: each.standard)
    found = [(standard, list(own)) for standard, own in by_standard]
    standards = [(standard, own, missed_incidents.count_of(own)) for standard, own in found]
    return render(
        request, "traceability/missed.html", {"title": _("Work outside its incident"), "standards": standards}
    )


@allowed(REVIEWERS)
@require_POST
def take_up(request: Request, standard_pk: int) -> HttpResponse:
    standard = get_object_or_404(selectors.standards(request.user), pk=standard_pk)
    with errors_as_messages(request):
        taken = missed_incidents.take_up_missed(actor=request.user, standard=standard, version=seen_version(request))
        message = gettext("The work is in %s.") % ", ".join(each.number for each in taken)
        return done(request, message, "incident", taken[0].pk)
    return redirect("missed-incidents")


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
