"""Readings from a file: upload, a preview in which every guess can be changed, and the step that takes them."""

from io import BytesIO

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import BENCH, STAFF
from calibration.file_plan import Plan, plan_for
from calibration.models import MappingProfile, Section
from calibration.profiles import Attempt, attempt_readings
from calibration.selectors.files import readings_files
from calibration.services.files import MAX_BYTES, apply_file, download_file, keep_file
from labsite.pages.forms import Form, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.mapping import MappingForm, Step, answer_field, choice_field, text_field
from labsite.pages.sessions.lookup import address_of, back_to, section_or_404
from sheets import Choice, Question, Unreadable
from sheets.readings import Understood


class UploadForm(Form):
    file = forms.FileField(label=_("File"), help_text=_("CSV, text, xlsx, xls or ods, up to 20 MB."))


class OptionsForm(MappingForm):
    first = ("sheet", "nominal", "unit", "skip_rows")

    nominal = text_field(_("One nominal value for all"), _("Such as 23 °C, if no column has it."))
    unit = text_field(_("Unit of the readings"))
    skip_rows = text_field(_("Rows to leave out"), _("Such as 7, 12."))
    layout = choice_field(_("Points run"), ("down", _("Down the rows")), ("across", _("Across the columns")))
    decimal = choice_field(_("Decimal mark"), ("point", _("Point")), ("comma", _("Comma")))
    repeats = choice_field(
        _("Rows with one nominal value"),
        ("merge", _("Are one point")),
        ("separate", _("Are a point each")),
        ("cycle", _("Rise, then fall")),
    )
    only = text_field(_("Only rows labelled"))
    series = text_field(_("Columns of a further series"), _("By its symbol in the procedure, such as t=D,F."))
    encoding = text_field(_("Encoding"))
    separator = text_field(_("Separator"))
    function = answer_field(_("Function"))
    range = answer_field(_("Range"))
    hidden = answer_field(_("Hidden rows and columns"))
    existing = answer_field(_("Readings that are there"))
    unlisted = answer_field(_("Empty points not in the file"))
    fewer = answer_field(_("Number of readings"))


class ConfirmationForm(Form):
    seen_version = forms.IntegerField(widget=forms.HiddenInput)
    reason = forms.CharField(label=_("Reason for the changes"), required=False)


@allowed(BENCH)
def upload(request: Request, pk: int) -> HttpResponse:
    section, form = section_or_404(request, pk), UploadForm(posted(request), request.FILES)
    if form.is_valid():
        sent = form.cleaned_data["file"]
        with errors_at(form):
            file = keep_file(actor=request.user, section=section, name=sent.name, content=sent.read(MAX_BYTES + 1))
            return redirect("readings-file", file.pk)
    context = {
        "title": _("Readings from a file"),
        "lead": _("For %s. You will see how the file is understood before anything is entered.") % section,
        "button": _("Preview"),
    }
    return render(request, "form.html", context | {"form": form, "back": address_of(section)})


@allowed(BENCH)
def preview(request: Request, pk: int) -> HttpResponse:
    file = get_object_or_404(readings_files(request.user), pk=pk)
    section = file.section = section_or_404(request, file.section_id)
    options = OptionsForm(request.GET)
    attempt = attempt_readings(section, bytes(file.document.content), str(file), options.answers)
    understood, (plan, fault) = attempt.result, _planned(section, attempt)
    step = Step(request, MappingProfile.Kind.READINGS, options, attempt, fault)
    confirmation = ConfirmationForm(None if step.saves_profile else posted(request))
    if understood and plan and options.is_valid() and confirmation.is_valid():
        with errors_at(confirmation):
            sent = {"reason": confirmation.cleaned_data["reason"], "version": confirmation.cleaned_data["seen_version"]}
            apply_file(actor=request.user, file=file, understood=understood, answers=attempt.answers, **sent)
            messages.success(request, _("The readings of %s are entered.") % file)
            return back_to(section)
    context = {"title": file, "section": section, "back": address_of(section), "confirmation": confirmation}
    if understood:
        options.offer_sheets(list(understood.sheets))
        options.fields["unit"].widget.attrs["placeholder"] = understood.unit or ""
    return step.respond(
        "sessions/file.html", context | (_outcome(step, section, understood, plan) if understood and plan else {})
    )


@allowed(STAFF)
def download(request: Request, pk: int) -> FileResponse:
    document = download_file(actor=request.user, file=get_object_or_404(readings_files(request.user), pk=pk))
    content = BytesIO(document.content)
    return FileResponse(content, as_attachment=True, filename=document.name, content_type=document.media_type)


def _planned(section: Section, attempt: Attempt[Understood]) -> tuple[Plan | None, Unreadable | None]:
    """A question for the nominal value gets the section's own as its choices."""
    fault = attempt.fault
    if isinstance(fault, Question) and fault.option == "nominal" and not fault.choices:
        nominals = dict.fromkeys(f"{point['nominal']} {section.range.unit}" for point in section.basis["points"][:20])
        fault = Question(fault.detail, fault.cell, fault.option, map(Choice, nominals, nominals))
    try:
        return plan_for(section, attempt.result, attempt.answers) if attempt.result else None, fault
    except Unreadable as later:
        return None, later


def _outcome(step: Step, section: Section, understood: Understood, plan: Plan) -> dict[str, object]:
    definition = section.procedure.parsed
    return {
        "plan": plan,
        "left_out": [item.as_json() for item in understood.account if item.reason],
        "series": {
            each.name: f"{each.label}, {definition.unit_of(each, section.range.unit)}" for each in definition.columns
        },
        "other": {
            "unlisted": step.address(unlisted="keep" if plan.removed else "remove"),
            "fewer": step.address(fewer="keep" if plan.repeats == plan.fewer else "lower"),
        },
    }
