"""A point: its budget, the history of its readings, and excluding or skipping."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import BENCH, STAFF
from calibration.models import Point, Section
from calibration.selectors import sessions as selectors
from calibration.services.points import add_points, change_point, remove_point
from calibration.services.readings import Entry, enter_readings
from labsite.pages.forms import Form, errors_at, posted, seen_version
from labsite.pages.guards import Request, allowed
from labsite.pages.number_lists import check_commas
from labsite.pages.sessions.forms import ReasonForm, ask_reason
from labsite.pages.sessions.lookup import address_of, back_to, may_change_work, section_as_stored, section_or_404
from labsite.pages.sessions.versions import showing


class PointForm(Form):
    model = Point
    names = ("nominal", "label", "direction", "stack")
    reason = forms.CharField(label=_("Reason for the change"), required=False)


class ExclusionForm(Form):
    excluded = forms.MultipleChoiceField(
        label=_("Leave out of the result"), required=False, widget=forms.CheckboxSelectMultiple
    )
    reason = forms.CharField(label=_("Reason"), required=False, help_text=_("The reviewer will see it."))


class SeriesForm(Form):
    nominals = forms.CharField(
        label=_("Nominal values"),
        widget=forms.Textarea,
        validators=[check_commas],
        help_text=_("One a line, or with spaces between them."),
    )
    label = forms.CharField(label=_("Label"), required=False, help_text=_("Such as 1 kHz."))
    series = forms.ChoiceField(
        label=_("Series"),
        required=False,
        choices=[("", _("No direction")), ("both", _("Rising, then falling")), *Point.Direction.choices],
    )

    def points(self) -> list[dict[str, str]]:
        nominals, series = self.cleaned_data["nominals"].replace(";", " ").split(), self.cleaned_data["series"]
        runs = {"rising": nominals, "falling": nominals[::-1]} if series == "both" else {series: nominals}
        label = self.cleaned_data["label"]
        return [{"nominal": each, "label": label, "direction": way} for way, run in runs.items() for each in run]


@allowed(STAFF)
def budget(request: Request, pk: int) -> HttpResponse:
    """Of the row that `?row=` names, else of the first that has one."""
    section = section_as_stored(request, pk)
    computed = {each["id"] for each in section.result["points"] if "U" in each}
    points = list(section.points.filter(skip_reason=""))
    named = [point for point in points if point.row_key == request.GET.get("row")]
    point = next(iter(named or [point for point in points if point.pk in computed] or points), None)
    panel = render(request, "sessions/_budget_panel.html", _about(section, point) if point else {})
    return showing(section.session.version, panel)


@allowed(STAFF)
def detail(request: Request, pk: int) -> HttpResponse:
    point = get_object_or_404(selectors.points(request.user), pk=pk)
    section = point.section = section_or_404(request, point.section_id)
    step, actor = request.POST.get("step"), request.user
    cells = _cells(section, point)
    forms_of = {
        "change": PointForm(request.POST if step == "change" else None, record=point, prefix="change"),
        "exclude": ExclusionForm(request.POST if step == "exclude" else None, prefix="exclude"),
        "remove": ReasonForm(request.POST if step == "remove" else None, prefix="remove"),
        "restore": Form(request.POST if step == "restore" else None, prefix="restore"),
    }
    ask_reason(forms_of["restore"], section.session)
    forms_of["remove"].fields["reason"].required = section.session.needs_reasons
    forms_of["exclude"].fields["excluded"].choices = [(key, cell["label"]) for key, cell in cells.items()]  # type: ignore[attr-defined]
    forms_of["exclude"].initial["excluded"] = [key for key, cell in cells.items() if cell["excluded"]]
    form = forms_of.get(step or "")
    if form and form.is_valid():
        with errors_at(form, {f"readings.{index}.reason": "reason" for index in range(len(cells))}):
            version = seen_version(request, "seen_version")
            if step == "exclude":
                entries = _exclusions(point, cells, form)
                enter_readings(actor=actor, session=section.session, entries=entries, version=version)
                return redirect("point", pk)
            values = form.cleaned_data | ({"skip_reason": ""} if step == "restore" else {})
            (remove_point if step == "remove" else change_point)(actor=actor, point=point, version=version, **values)
            return back_to(section)
    titles = _titles(section)
    history = selectors.reading_history(section.session).filter(point=point).order_by("column", "repeat", "id")
    context = _about(section, point) | {
        "title": point,
        "forms": forms_of,
        "back": address_of(section),
        "editable": may_change_work(actor, section.session),
        "entries": [(titles.get(entry.column, entry.column), entry) for entry in history],
    }
    return render(request, "sessions/point.html", context)


@allowed(BENCH)
def add(request: Request, pk: int) -> HttpResponse:
    section, form = section_or_404(request, pk), SeriesForm(posted(request))
    ask_reason(form, section.session)
    if form.is_valid():
        points = form.points()
        fields = {"nominal": "nominals", "label": "label"}
        with errors_at(form, {f"points.{n}.{a}": b for n in range(len(points)) for a, b in fields.items()}):
            add_points(actor=request.user, section=section, points=points, reason=form.cleaned_data.get("reason", ""))
            return back_to(section)
    context: dict[str, Any] = {"title": _("Add points"), "lead": f"{section} ({section.range.unit})"}
    context |= {"button": _("Add"), "form": form, "session": section.session, "back": address_of(section)}
    return render(request, "sessions/form.html", context)


def _about(section: Section, point: Point) -> dict[str, Any]:
    result = next((each for each in section.result["points"] if each["id"] == point.pk), None)
    simulated = section.simulation["points"].get(str(point.pk)) if section.has_current_simulation else None
    return {"section": section, "point": point, "result": result, "simulated": simulated}


def _titles(section: Section) -> dict[str, str]:
    return {input.name: input.label for input in section.procedure.parsed.inputs}


def _cells(section: Section, point: Point) -> dict[str, dict[str, Any]]:
    entered: dict[str, Any] = next((each["readings"] for each in section.basis["points"] if each["id"] == point.pk), {})
    titles = _titles(section)
    return {
        f"{column}.{repeat}": cell
        | {"column": column, "repeat": repeat, "label": f"{titles[column]} {repeat}: {cell['text'] or '—'}"}
        for column, cells in entered.items()
        for repeat, cell in enumerate(cells, 1)
    }


def _exclusions(point: Point, cells: dict[str, dict[str, Any]], form: forms.Form) -> list[Entry]:
    ticked, reason = form.cleaned_data["excluded"], form.cleaned_data["reason"]
    return [
        Entry(point=point.pk, column=cell["column"], repeat=cell["repeat"], excluded=key in ticked, reason=reason)
        for key, cell in cells.items()
    ]
