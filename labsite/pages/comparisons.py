"""Reading a comparison, moving it on, and adopting its capability."""

from django import forms
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from accounts.access import BENCH, REVIEWERS, STAFF
from accounts.selectors import the_lab
from comparisons import selectors
from comparisons.capability import proposals
from comparisons.document import document
from comparisons.models import Comparison
from comparisons.services import reports, workflow
from comparisons.services.adoption import adopt_capability
from comparisons.snapshot import facts
from jobs.selectors import latest_job
from labsite.pages.comparison_forms import AdoptionForm, needed_version
from labsite.pages.forms import Form, done, errors_as_messages, errors_at, posted, seen_version
from labsite.pages.guards import Request, allowed
from labsite.pages.list_filters import OneOf
from labsite.pages.listing import Listing, show_list


class ExplanationForm(Form):
    text = forms.CharField(widget=forms.Textarea)


COMPARISONS = Listing(
    "comparisons",
    searched=("title", "item", "reference_laboratory", "report__number"),
    filters=[
        OneOf("state", gettext_lazy("State"), gettext_lazy("Any state"), Comparison.State.choices),
        OneOf("kind", gettext_lazy("Kind"), gettext_lazy("Any kind"), Comparison.Kind.choices),
    ],
    sorts={"title": ("title",), "kind": ("kind",), "day": ("performed_on",), "state": ("state",)},
    exported={
        gettext_lazy("Title"): "title",
        gettext_lazy("Item"): "item",
        gettext_lazy("Kind"): "get_kind_display",
        gettext_lazy("Reference laboratory"): "reference_laboratory",
        gettext_lazy("Measured"): "performed_on",
        gettext_lazy("State"): "get_state_display",
        gettext_lazy("Result"): lambda comparison: comparison.result.get("verdict"),
        gettext_lazy("Report"): "report.number",
        gettext_lazy("Status of the report"): "report.get_status_display",
    },
)


@allowed(STAFF)
def index(request: Request) -> HttpResponseBase:
    found = selectors.comparisons(request.user)
    return show_list(request, COMPARISONS, found, "comparisons/comparisons.html", {"title": _("Comparisons")})


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponse:
    comparison = _comparison(request, pk)
    report = selectors.report_of(comparison)
    context = {
        "title": comparison,
        "comparison": comparison,
        "report": report,
        "job": report and latest_job(reports.RENDER_TASK, report.pk),
        "is_own_work": selectors.has_entered_data(request.user, comparison) and not the_lab().self_approval,
        "adoptions": selectors.adoptions(comparison),
    }
    if request.htmx:
        return render(request, "comparisons/_report.html", context)
    shown = document(report.snapshot if report else facts(comparison))
    lines = selectors.supported_lines(comparison)
    return render(request, "comparisons/comparison.html", {**context, **shown, "proposals": lines})


@allowed(BENCH)
@require_POST
def submit(request: Request, pk: int) -> HttpResponse:
    with errors_as_messages(request):
        workflow.submit_comparison(
            actor=request.user, comparison=_comparison(request, pk), version=needed_version(request)
        )
        return done(request, _("Submitted for review."), "comparison", pk)
    return redirect("comparison", pk)


@allowed(REVIEWERS)
@require_POST
def approve(request: Request, pk: int) -> HttpResponse:
    comparison = _comparison(request, pk)
    with errors_as_messages(request):
        report = workflow.approve_comparison(actor=request.user, comparison=comparison, version=needed_version(request))
        return done(request, _("Approved as report %s.") % report, "comparison", pk)
    return redirect("comparison", pk)


@allowed(BENCH)
def send_back(request: Request, pk: int) -> HttpResponse:
    comparison, form = _comparison(request, pk), ExplanationForm(posted(request))
    form.fields["text"].label = _("What must be changed")
    if form.is_valid():
        with errors_at(form, {"comment": "text"}):
            workflow.return_comparison(
                actor=request.user,
                comparison=comparison,
                comment=form.cleaned_data["text"],
                version=seen_version(request),
            )
            return done(request, _("Returned. It is a draft again."), "comparison", pk)
    return _ask(request, comparison, form, _("Return for changes"))


@allowed(BENCH)
def cancel(request: Request, pk: int) -> HttpResponse:
    comparison, form = _comparison(request, pk), ExplanationForm(posted(request))
    form.fields["text"].label = _("Why it is cancelled")
    form.fields["text"].help_text = _("It stays on record with its readings, and cannot be taken up again.")
    if form.is_valid():
        with errors_at(form, {"reason": "text"}):
            workflow.cancel_comparison(
                actor=request.user,
                comparison=comparison,
                reason=form.cleaned_data["text"],
                version=seen_version(request),
            )
            return done(request, _("Cancelled."), "comparison", pk)
    return _ask(request, comparison, form, _("Cancel the comparison"))


@allowed(REVIEWERS)
def withdraw(request: Request, pk: int) -> HttpResponse:
    comparison, form = _comparison(request, pk), ExplanationForm(posted(request))
    form.fields["text"].label = _("Why it is withdrawn")
    form.fields["text"].help_text = _("This cannot be undone. Tell whoever has a copy: the PDF itself does not change.")
    if form.is_valid():
        with errors_at(form, {"reason": "text"}):
            reports.withdraw_report(
                actor=request.user,
                comparison=comparison,
                reason=form.cleaned_data["text"],
                version=seen_version(request),
            )
            return done(request, _("Withdrawn."), "comparison", pk)
    return _ask(request, comparison, form, _("Withdraw the report"))


@allowed(STAFF)
def pdf(request: Request, pk: int) -> HttpResponse:
    """The report, or while there is none, its draft."""
    comparison = _comparison(request, pk)
    with errors_as_messages(request):
        if selectors.report_of(comparison):
            file = reports.download_pdf(actor=request.user, comparison=comparison)
            name, content = file.name, bytes(file.content)
        else:
            name, content = f"draft-comparison-{pk}.pdf", reports.preview_pdf(actor=request.user, comparison=comparison)
        headers = {"Content-Disposition": content_disposition_header(True, name) or "attachment"}
        return HttpResponse(content, content_type="application/pdf", headers=headers)
    return redirect("comparison", pk)


@allowed(REVIEWERS)
@require_POST
def render_again(request: Request, pk: int) -> HttpResponse:
    with errors_as_messages(request):
        reports.render_again(actor=request.user, comparison=_comparison(request, pk))
    return redirect("comparison", pk)


@allowed(REVIEWERS)
def adopt(request: Request, pk: int) -> HttpResponse:
    comparison = get_object_or_404(selectors.comparisons(request.user), pk=pk, state=Comparison.State.APPROVED)
    lines = {str(number): line for number, line in enumerate(proposals(comparison.report.snapshot))}
    form = AdoptionForm(posted(request), initial=lines.get(request.GET.get("line", ""), lines["0"]))
    if form.is_valid():
        with errors_at(form):
            line = adopt_capability(
                actor=request.user, comparison=comparison, version=seen_version(request), **form.cleaned_data
            )
            return done(request, _("The scope now has the line “%s”.") % line, "comparison", pk)
    return _ask(request, comparison, form, _("Adopt as a scope line"), "comparisons/adoption.html")


def _comparison(request: Request, pk: int) -> Comparison:
    return get_object_or_404(selectors.comparisons(request.user), pk=pk)


def _ask(
    request: Request, comparison: Comparison, form: Form, title: str, template: str = "comparisons/step.html"
) -> HttpResponse:
    back = reverse("comparison", args=[comparison.pk])
    context = {"comparison": comparison, "form": form, "title": title, "back": back, "way_back": _("Go back")}
    return render(request, template, context | {"version": comparison.version})
