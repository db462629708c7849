"""A procedure's versions: reading and comparing them, and moving them from draft to retired."""

from django import forms
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext, gettext_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import REVIEWERS, STAFF
from calibration.models import Procedure
from calibration.procedures.files import MAX_BYTES, write_file
from calibration.selectors.procedures import differences, procedures
from calibration.services import procedures as services
from labsite.pages.forms import (
    Form,
    done,
    errors_as_messages,
    errors_at,
    posted,
    problems_of,
    seen_version,
    with_version,
)
from labsite.pages.guards import Request, allowed
from labsite.pages.listing import Listing, show_list
from labsite.pages.procedures import wording
from labsite.pages.procedures.trial import trial

_LINE_KINDS = {"+": "added", "-": "removed", "@": "gap"}


class ImportForm(Form):
    file = forms.FileField(label=_("Procedure file"), help_text=_("YAML or JSON, as Etalon exports it."))


class RetireForm(Form):
    reason = forms.CharField(label=_("Reason"), max_length=1000, required=False)


PROCEDURES = Listing(
    "procedures",
    searched=("code", "title"),
    sorts={"title": ("title",), "code": ("code", "version"), "state": ("state", "code")},
    exported={
        gettext_lazy("Title"): "title",
        gettext_lazy("Code"): "code",
        gettext_lazy("Version"): "version",
        gettext_lazy("State"): "get_state_display",
        gettext_lazy("Approved by"): "approved_by",
        gettext_lazy("Approved"): "approved_at",
    },
)


@allowed(STAFF)
def index(request: Request) -> HttpResponseBase:
    retired, every = request.GET.get("show") == "retired", procedures(request.user)
    found = every.filter(state=Procedure.State.RETIRED) if retired else every.exclude(state=Procedure.State.RETIRED)
    context = {"retired": retired, "title": _("Procedures")}
    return show_list(request, PROCEDURES, found, "procedures/procedures.html", context)


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponse:
    procedure, version = with_version(procedures(request.user), pk)
    definition, versions = procedure.parsed, list(procedures(request.user).filter(code=procedure.code))
    context = {
        "title": procedure.title,
        "procedure": procedure,
        "definition": definition,
        "inputs": [(input, wording.SOURCES[input.source], wording.describe(input)) for input in definition.inputs],
        "settings": wording.settings(definition),
        "trial": trial(definition, {}),
        "versions": versions,
        "draft": next((each for each in versions if each.state == Procedure.State.DRAFT), None),
        "seen": version,
    }
    return render(request, "procedures/procedure.html", context)


@allowed(STAFF)
def compare(request: Request, pk: int) -> HttpResponse:
    """Against the version that `?with=` names, else the one before."""
    procedure = get_object_or_404(procedures(request.user), pk=pk)
    others = [other for other in procedures(request.user).defer("definition") if other != procedure]
    named = [other for other in others if str(other.pk) == request.GET.get("with")]
    own = [other for other in others if other.code == procedure.code]
    earlier = [other for other in own if other.version < procedure.version]
    old = next(iter(named or earlier or own), None)
    lines = [(_LINE_KINDS.get(line[0], ""), line[1:]) for line in differences(old, procedure)[3:]] if old else []
    context = {"procedure": procedure, "old": old, "others": others, "lines": lines}
    return render(request, "procedures/compare.html", {**context, "title": gettext("What differs in %s") % procedure})


@allowed(STAFF)
def export(request: Request, pk: int) -> HttpResponse:
    procedure = get_object_or_404(procedures(request.user), pk=pk)
    disposition = content_disposition_header(True, f"{procedure.code}-v{procedure.version}.yaml")
    headers = {"Content-Type": "application/yaml; charset=utf-8", "Content-Disposition": disposition}
    return HttpResponse(write_file(procedure.parsed), headers=headers)


@allowed(REVIEWERS)
def import_file(request: Request) -> HttpResponse:
    form = ImportForm(posted(request), request.FILES)
    if form.is_valid():
        try:
            draft = services.import_procedure(actor=request.user, content=form.cleaned_data["file"].read(MAX_BYTES + 1))
            return done(request, gettext("The file is imported as the draft %s.") % draft, "procedure", draft.pk)
        except forms.ValidationError as refusal:
            for path, problems in problems_of(refusal).items():
                where = "" if path in ("file", "definition") else gettext("In the field %s: ") % path
                form.add_error("file", where + " ".join(problems))
    context = {
        "form": form,
        "title": _("Import a procedure"),
        "lead": _("It becomes a draft. If the lab has a procedure with the same code, the draft is its next version."),
        "button": _("Import"),
        "back": reverse("procedures"),
    }
    return render(request, "form.html", context)


@require_POST
@allowed(REVIEWERS)
def approve(request: Request, pk: int) -> HttpResponse:
    procedure = get_object_or_404(procedures(request.user), pk=pk)
    with errors_as_messages(request):
        services.approve_procedure(actor=request.user, procedure=procedure, version=seen_version(request))
        return done(request, gettext("%s is approved, and sessions can use it.") % procedure, "procedure", pk)
    return redirect("procedure", pk)


@require_POST
@allowed(REVIEWERS)
def new_version(request: Request, pk: int) -> HttpResponse:
    procedure = get_object_or_404(procedures(request.user), pk=pk)
    with errors_as_messages(request):
        return redirect("procedure-edit", services.new_version(actor=request.user, procedure=procedure).pk)
    return redirect("procedure", pk)


@allowed(REVIEWERS)
def retire(request: Request, pk: int) -> HttpResponse:
    procedure, version = with_version(procedures(request.user), pk)
    form = RetireForm(posted(request))
    if form.is_valid():
        with errors_at(form):
            services.retire_procedure(
                actor=request.user, procedure=procedure, version=seen_version(request), **form.cleaned_data
            )
            return done(request, gettext("%s is retired.") % procedure, "procedure", pk)
    context = {
        "form": form,
        "title": gettext("Retire %s") % procedure,
        "lead": _("New sessions can then no longer use it. Approved work stays as it is."),
        "version": version,
        "button": _("Retire"),
        "back": reverse("procedure", args=[pk]),
    }
    return render(request, "form.html", context)


@require_POST
@allowed(REVIEWERS)
def discard(request: Request, pk: int) -> HttpResponse:
    procedure = get_object_or_404(procedures(request.user), pk=pk)
    with errors_as_messages(request):
        services.discard_draft(actor=request.user, procedure=procedure, version=seen_version(request))
        return done(request, gettext("The draft %s is discarded.") % procedure, "procedures")
    return redirect("procedure", pk)
