"""Moving in: upload a file, settle how it is read, see the dry run, import."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from accounts.access import STAFF, require
from accounts.rules import Rule
from instruments.intervals import IntervalUnit
from instruments.models import Instrument
from jobs.models import Job
from labsite.api.views import download
from labsite.pages.exports import FORMATS, streamed
from labsite.pages.forms import Form, done, errors_as_messages, errors_at, posted, seen_version
from labsite.pages.guards import Request, allowed
from labsite.pages.list_filters import OneOf
from labsite.pages.listing import Listing, show_list
from moving_in import selectors, services
from moving_in.kinds import IMPORTERS
from moving_in.models import Import
from sheets import limits, write_csv

IMPORTS = Listing(
    "imports",
    searched=("file_name",),
    filters=[
        OneOf("kind", _("Kind"), _("Any kind"), Import.Kind.choices),
        OneOf("state", _("State"), _("Not discarded"), Import.State.choices),
    ],
    sorts={"file": ("file_name",), "kind": ("kind",), "uploaded": (), "state": ("state",)},
    order="-uploaded",
    exported={
        _("File"): "file_name",
        _("Kind"): "get_kind_display",
        _("Uploaded"): "uploaded_at",
        _("By"): "actor",
        _("State"): "get_state_display",
    },
)
ABOUT = {
    "customers": _("Names, addresses and agreed decision rules."),
    "instrument-types": _("Makers and models, with one row for each range and its MPE."),
    "instruments": _("Serial numbers, owners and due dates. Missing types and customers are added."),
    "standards": _("The lab’s standards, with one row for each value on a certificate."),
}
ADDED = {
    "customer": _("New customers"),
    "instrumenttype": _("New instrument types"),
    "range": _("New ranges"),
    "instrument": _("New instruments"),
    "standard": _("New standards"),
    "standardcertificate": _("New certificates of standards"),
}
# A report holds values as the API does.
WORDS: dict[str, Mapping[str, object]] = {
    "status": dict(Instrument.Status.choices),
    "decision_rule": dict(Rule.choices),
    **{name: {"True": _("Yes"), "False": _("No")} for name in ("prints_due_date", "due_is_fixed")},
}
# A change to an instrument is shown by its results, in place of the fields that they follow from.
RESULTS = {"interval": _("Interval"), "calibrated_on": _("Last calibrated"), "due_on": _("Due")}
GROUNDS = ("interval_months", "interval_count", "interval_unit", "earlier_calibration_on", "earlier_due_on")
ANSWERS = {
    "date_order": (_("Dates"), {"dmy": _("Day first"), "mdy": _("Month first"), "ymd": _("Year first")}),
    "decimal_mark": (_("Decimal mark"), {"point": _("Point"), "comma": _("Comma")}),
    "interval_unit": (_("Intervals without a unit"), dict(IntervalUnit.choices)),
    "uncertainty": (_("The uncertainty is"), {"standard": _("Standard, u"), "expanded": _("Expanded, U")}),
    "closing_lines": (_("Closing lines"), {"skip": _("Leave out"), "keep": _("Keep")}),
}


class UploadForm(Form):
    file = forms.FileField(label=_("File"), help_text=_("CSV, xlsx, xls or ods, of up to 20 MB and 20 000 rows."))


@allowed(STAFF)
def index(request: Request) -> HttpResponseBase:
    kinds = [
        {"name": kind, "label": label, "about": ABOUT[kind], "allowed": request.user.has(*IMPORTERS[kind].roles)}
        for kind, label in Import.Kind.choices
    ]
    context = {"title": _("Import"), "kinds": kinds}
    found = selectors.listed(selectors.imports(request.user), request.GET.get("state"))
    return show_list(request, IMPORTS, found.defer("report"), "moving_in/list.html", context)


@allowed(STAFF)
def new(request: Request, kind: str) -> HttpResponseBase:
    if kind not in IMPORTERS:
        raise Http404
    if (form_of_file := request.GET.get("template", "")) in FORMATS:
        return streamed(f"{kind}-template", form_of_file, services.template(kind, form_of_file))
    require(request.user, IMPORTERS[kind].roles)
    form = UploadForm(posted(request), request.FILES)
    if form.is_valid():
        with errors_at(form):
            file = form.cleaned_data["file"]
            job = services.upload(
                actor=request.user, kind=kind, name=file.name, content=file.read(limits.MAX_BYTES + 1)
            )
            return redirect("import", job.pk)
    title = _("Import %s") % str(Import.Kind(kind).label).lower()
    context = {"title": title, "form": form, "about": ABOUT[kind], "fields": IMPORTERS[kind].fields}
    return render(request, "moving_in/new.html", context)


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponseBase:
    job = get_object_or_404(selectors.imports(request.user), pk=pk)
    work, report = selectors.work_on(job), job.report
    failed = bool(work and work.state == Job.State.FAILED)
    if request.htmx:
        waiting = job.is_busy and not failed
        return (
            render(request, "moving_in/_progress.html", {"job": job, "work": work})
            if waiting
            else HttpResponseClientRefresh()
        )
    labels = {field.name: field.label for field in IMPORTERS[job.kind].fields}

    def notes(name: str) -> list[dict[str, Any]]:
        return [
            {**note, "label": labels.get(note["field"], capfirst(note["field"].replace("_", " ")))}
            for note in report.get(name, [])
        ]

    if "errors" in request.GET:
        headings = [str(_("Row")), str(_("Column")), str(_("Field")), str(_("What is wrong"))]
        rows = [[note["row"], note["column"], str(note["label"]), note["detail"]] for note in notes("errors")]
        return streamed("errors", "csv", write_csv([headings, *rows]))
    context = {
        "title": job,
        "job": job,
        "report": report,
        "work": work,
        "failed": failed,
        "errors": notes("errors"),
        "warnings": notes("warnings"),
        "added": [{**each, "label": ADDED[each["what"]]} for each in report.get("added", [])],
        "new_instruments": [each for each in report.get("additions", []) if each["what"] == "instrument"],
        "changes": [{**change, "fields": _in_words(change["fields"], labels)} for change in report.get("changes", [])],
        "may_import": request.user.has(*IMPORTERS[job.kind].roles),
    }
    return render(request, "moving_in/import.html", context | _matching(job))


@require_POST
@allowed(STAFF)
def check(request: Request, pk: int) -> HttpResponse:
    job = get_object_or_404(selectors.imports(request.user), pk=pk)
    options = {name: request.POST[name] for name in services.OPTIONS if name in request.POST}
    columns = {
        field.name: request.POST[name]
        for field in IMPORTERS[job.kind].fields
        if (name := f"columns.{field.name}") in request.POST
    }
    with errors_as_messages(request):
        services.check_again(
            actor=request.user, job=job, options=options, columns=columns, version=seen_version(request)
        )
    return redirect("import", pk)


@require_POST
@allowed(STAFF)
def run(request: Request, pk: int) -> HttpResponse:
    job = get_object_or_404(selectors.imports(request.user), pk=pk)
    seen = job.version if request.POST.get("version") == str(job.version) else 0
    with errors_as_messages(request):
        services.start_import(actor=request.user, job=job, version=seen)
    return redirect("import", pk)


@require_POST
@allowed(STAFF)
def discard(request: Request, pk: int) -> HttpResponse:
    job = get_object_or_404(selectors.imports(request.user), pk=pk)
    with errors_as_messages(request):
        services.discard(actor=request.user, job=job, version=seen_version(request))
        return done(request, _("%s is discarded.") % job, "imports")
    return redirect("import", pk)


@allowed(STAFF)
def file(request: Request, pk: int) -> HttpResponse:
    document = services.download(actor=request.user, job=get_object_or_404(selectors.imports(request.user), pk=pk))
    return download(document.name, document.media_type, document.content)


def _in_words(fields: Mapping[str, list[str]], labels: Mapping[str, object]) -> dict[object, list[object]]:
    hidden = GROUNDS if fields.keys() & {*RESULTS, "due_is_fixed"} else ()
    return {
        RESULTS.get(name) or labels.get(name, name): [WORDS.get(name, {}).get(value, value) for value in pair]
        for name, pair in fields.items()
        if name not in hidden
    }


def _matching(job: Import) -> dict[str, Any]:
    columns, chosen = job.report.get("file_columns", []), job.report.get("columns", {})
    examples = {column["column"]: column["example"] for column in columns}
    return {
        "matching": [
            {"field": field, "chosen": chosen.get(field.name, ""), "example": examples.get(chosen.get(field.name), "")}
            for field in IMPORTERS[job.kind].fields
        ],
        "left_out": [column for column in columns if column["column"] not in chosen.values()],
        "answers": [
            {"name": name, "label": label, "choices": choices, "chosen": job.options.get(name)}
            for name, (label, choices) in ANSWERS.items()
            if job.options.get(name) or job.report.get(name)
        ],
    }
