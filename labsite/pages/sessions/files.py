"""Readings from a file: upload, a preview in which every guess can be changed, and the step that takes them."""

from collections.abc import Mapping
from io import BytesIO
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import BENCH, STAFF
from calibration.file_plan import Plan, plan_for, read_file
from calibration.models import Section
from calibration.selectors.files import readings_files
from calibration.services.files import MAX_BYTES, apply_file, download_file, keep_file
from labsite.pages.forms import Form, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.sessions.lookup import address_of, back_to, section_or_404
from sheets import Question, Unreadable
from sheets.readings import Role, Understood

FOUND = ("", _("As Etalon finds it"))
ROLES = {
    Role.NOMINAL: _("Nominal values"),
    Role.READING: _("Readings"),
    Role.REFERENCE: _("Reference values"),
    Role.UNIT: _("Units"),
    Role.LABEL: _("Labels"),
    Role.DIRECTION: _("Rising or falling"),
    Role.SERIES: _("Whose reading it is"),
}


class UploadForm(Form):
    file = forms.FileField(label=_("File"), help_text=_("CSV, text, xlsx, xls or ods, up to 20 MB."))


def _choice(label: Any, *choices: tuple[str, Any]) -> forms.CharField:
    return forms.CharField(label=label, required=False, widget=forms.Select(choices=[FOUND, *choices]))


def _text(label: Any, example: Any = "") -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=2000, help_text=example)


class OptionsForm(Form):
    unit = _text(_("Unit of the readings"))
    nominal_column = _text(_("Column of the nominal values"), _("Its letter or heading."))
    reading_columns = _text(_("Columns of the readings"), _("Such as C, D, E."))
    series = _text(_("Columns of a second series"), _("Such as reference=D,F."))
    sheet = _choice(_("Sheet"))
    layout = _choice(_("Points run"), ("down", _("Down the rows")), ("across", _("Across the columns")))
    decimal = _choice(_("Decimal mark"), ("point", _("Point")), ("comma", _("Comma")))
    repeats = _choice(
        _("Rows with one nominal value"),
        ("merge", _("Are one point")),
        ("separate", _("Are a point each")),
        ("cycle", _("Rise, then fall")),
    )
    nominal = _text(_("One nominal value for all"))
    label_columns = _text(_("Columns of labels"))
    only = _text(_("Only rows labelled"))
    skip_rows = _text(_("Rows to leave out"), _("Such as 7, 12."))
    hidden = _choice(_("Hidden rows and columns"), ("skip", _("Leave out")), ("include", _("Take")))
    encoding = _text(_("Encoding"))
    separator = _text(_("Separator"))
    existing = _choice(_("Readings that are there"), ("replace", _("Replace")), ("append", _("Add after them")))
    unlisted = _choice(_("Empty points not in the file"), ("keep", _("Keep")), ("remove", _("Remove")))

    @property
    def answers(self) -> dict[str, str]:
        return {name: text for name, text in self.cleaned_data.items() if text} if self.is_valid() else {}

    def show_guesses(self, understood: Understood) -> None:
        keys = {role: ", ".join(each.key for each in understood.columns if each.role == role) for role in Role}
        guesses = {"unit": understood.unit, "nominal_column": keys[Role.NOMINAL], "reading_columns": keys[Role.READING]}
        for name, guess in (guesses | {"encoding": understood.encoding}).items():
            self.fields[name].widget.attrs["placeholder"] = guess or ""
        self.fields["sheet"].widget = forms.Select(choices=[FOUND, *((name, name) for name in understood.sheets)])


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
    """The options are in the address, so the step that takes the readings uses just those that were previewed."""
    file = get_object_or_404(readings_files(request.user), pk=pk)
    section = file.section = section_or_404(request, file.section_id)
    options, confirmation = OptionsForm(request.GET), ConfirmationForm(posted(request))
    understood, plan, fault = _tried(section, bytes(file.document.content), str(file), options.answers)
    if understood:
        options.show_guesses(understood)
    elif options.answers.get("sheet"):
        options.fields["sheet"].widget = forms.TextInput()
    if understood and plan and options.is_valid() and confirmation.is_valid():
        with errors_at(confirmation):
            sent = {"reason": confirmation.cleaned_data["reason"], "version": confirmation.cleaned_data["seen_version"]}
            apply_file(actor=request.user, file=file, understood=understood, answers=options.answers, **sent)
            messages.success(request, _("The readings of %s are entered.") % file)
            return back_to(section)
    definition = section.procedure.parsed
    context = {
        "title": file,
        "section": section,
        "back": address_of(section),
        "options": options,
        "confirmation": confirmation,
        "fault": fault,
        "choices": _answered(request, fault) if isinstance(fault, Question) else [],
        "columns": [(each, ROLES.get(each.role)) for each in understood.columns] if understood else [],
        "plan": plan,
        "series": {
            each.name: f"{each.label}, {definition.unit_of(each, section.range.unit)}" for each in definition.columns
        },
    }
    return render(request, "sessions/file.html", context)


@allowed(STAFF)
def download(request: Request, pk: int) -> FileResponse:
    document = download_file(actor=request.user, file=get_object_or_404(readings_files(request.user), pk=pk))
    content = BytesIO(document.content)
    return FileResponse(content, as_attachment=True, filename=document.name, content_type=document.media_type)


def _tried(
    section: Section, content: bytes, name: str, answers: Mapping[str, str]
) -> tuple[Understood | None, Plan | None, Unreadable | None]:
    understood = None
    try:
        understood = read_file(content, name, answers)
        return understood, plan_for(section, understood, answers), None
    except Unreadable as fault:
        return understood, None, fault


def _answered(request: Request, question: Question) -> list[tuple[str, str]]:
    """Each choice, with this page's query once it has been made."""
    links = []
    for choice in question.choices:
        query = request.GET.copy()
        earlier = query.get(question.option) if question.option in ("skip_rows", "series") else ""
        joint = ";" if question.option == "series" else ","
        query[question.option] = f"{earlier}{joint}{choice.value}" if earlier else choice.value
        links.append((choice.label, query.urlencode()))
    return links
