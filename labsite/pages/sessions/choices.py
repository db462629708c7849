"""Picking a standard's range or a scope line where several fit: one click for a section, or point by point."""

from dataclasses import dataclass

from django import forms
from django.http import HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from accounts.access import BENCH, STAFF
from calibration.evaluation.choices import option_name
from calibration.models import Section, Session
from calibration.questions import Question, point_names, questions
from calibration.services.choices import Picks, make_choices
from labsite.pages.forms import Form, errors_at, posted, seen_version
from labsite.pages.guards import Request, allowed
from labsite.pages.sessions.lookup import address_of, back_to, section_as_stored, section_or_404
from labsite.pages.sessions.versions import showing


@dataclass
class _Asked:
    """A question's field for the section, and for each point how it stands, its field and what is in use."""

    title: str
    field: forms.BoundField
    rows: list[tuple[str, forms.BoundField, str]]


class ChoicesForm(Form):
    """Fields are named `section:KEY` and `POINT:KEY`. Only those that are sent count, so one button can send one."""

    reason = forms.CharField(label=_("Reason for the change"), required=False)

    def __init__(self, data: QueryDict | None, section: Section) -> None:
        self.section, self.questions = section, questions(section.result)
        self.stored = {"section": section.choices} | {
            str(each["id"]): each.get("choices", {}) for each in section.basis["points"]
        }
        shown = {f"{whose}:{key}": name for whose, picks in self.stored.items() for key, name in picks.items()}
        super().__init__(None if data is None else shown | data.dict(), initial=shown)
        for question in self.questions:
            self._add("section", question, question.options, _("For the whole section"), _("Not chosen"))
            for point, choice in question.points:
                name = point_names(section.result, [point])
                self._add(str(point["id"]), question, choice["options"], name, _("As for the section"))

    def _add(self, whose: str, question: Question, options: list[str], label: object, empty: object) -> None:
        """What is stored stays on offer, also where it does not fit."""
        offered = dict.fromkeys([*options, *filter(None, [self.stored[whose].get(question.key)])])
        choices = [("", str(empty)), *((option, option_name(question.key, option)) for option in offered)]
        field = forms.ChoiceField(label=str(label), choices=choices, required=False)
        self.add_fields({f"{whose}:{question.key}": field})

    @property
    def asked(self) -> list[_Asked]:
        return [
            _Asked(
                question.title,
                self[f"section:{question.key}"],
                [
                    (choice["how"], self[f"{point['id']}:{question.key}"], _in_use(question, choice["taken"]))
                    for point, choice in question.points
                ],
            )
            for question in self.questions
        ]

    def changes(self) -> tuple[Picks, dict[int, Picks]]:
        """Of the section, and by point."""
        changed: dict[str, dict[str, str]] = {}
        for name, option in self.cleaned_data.items():
            whose, _colon, key = name.partition(":")
            if key and option != self.stored[whose].get(key, ""):
                changed.setdefault(whose, {})[key] = option
        return changed.pop("section", {}), {int(id): picks for id, picks in changed.items()}


@allowed(STAFF)
def panel(request: Request, pk: int) -> HttpResponse:
    section = section_as_stored(request, pk)
    editable = section.session.state == Session.State.DRAFT and request.user.has(*BENCH)
    shown = render(request, "sessions/_choices.html", {"section": section, "editable": editable})
    return showing(section.session.version, shown)


@allowed(BENCH)
def edit(request: Request, pk: int) -> HttpResponse:
    section = section_or_404(request, pk)
    session, form = section.session, ChoicesForm(posted(request), section)
    if form.is_valid():
        with errors_at(form):
            of_section, of_points = form.changes()
            guards = {"reason": form.cleaned_data["reason"], "version": seen_version(request)}
            make_choices(actor=request.user, section=section, of_section=of_section, of_points=of_points, **guards)
            return back_to(section)
    context = {"title": _("What applies in “%s”") % section, "form": form, "session": session}
    return render(request, "sessions/choices.html", context | {"back": address_of(section), "version": session.version})


def _in_use(question: Question, taken: list[str]) -> str:
    return "; ".join(option_name(question.key, name) for name in taken)
