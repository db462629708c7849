"""The step in which a person says what a table's columns are. `mapping/step.html` shows it, for any reader.

All answers are in the page's address, so whatever follows from the page uses just those that it showed.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.models import MappingProfile
from calibration.profiles import NO_PROFILE, SHAPE, Attempt
from calibration.services.profiles import save_profile
from labsite.pages.forms import Form, errors_at
from labsite.pages.guards import Request
from sheets import Choice, Question, Unreadable
from sheets.mapping import IGNORE, ShownRow

FOUND = ("", _("As Etalon finds it"))
MOST_COLUMNS_SHOWN = 100
# Another answer to one of these adds to the earlier ones, with this between them.
_JOINTS = {"roles": ",", "skip_rows": ",", "series": ";"}
_ROLE_ASKED_FOR = {"nominal_column": "nominal", "reading_columns": "reading", "label_columns": "label"}


def choice_field(label: Any, *choices: tuple[str, Any]) -> forms.CharField:
    return forms.CharField(label=label, required=False, widget=forms.Select(choices=[FOUND, *choices]))


def text_field(label: Any, example: Any = "") -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=2000, help_text=example)


def answer_field(label: Any) -> forms.CharField:
    """For an option that is only ever set by a click."""
    return forms.CharField(label=label, required=False, max_length=20_000, widget=forms.HiddenInput)


class MappingForm(Form):
    """Each column's list sends one more item of `roles`. The fields named in `first` are not folded away."""

    first: ClassVar[tuple[str, ...]] = ("sheet",)

    roles = answer_field(_("Roles"))
    profile = answer_field(_("Profile"))
    sheet = answer_field(_("Sheet"))

    def __init__(self, query: QueryDict) -> None:
        data = query.copy()
        self.shape = "|".join(data.get(name, "") for name in ("sheet", *SHAPE))
        if data.get("shape", self.shape) != self.shape:  # the columns are others now
            data["roles"] = data["profile"] = ""
        data["roles"] = _latest_roles(",".join(data.getlist("roles")))
        super().__init__(data)

    @property
    def answers(self) -> dict[str, str]:
        return {name: text for name, text in self.cleaned_data.items() if text} if self.is_valid() else {}

    def offer_sheets(self, names: list[str]) -> None:
        if len(names) > 1:
            self.fields["sheet"].widget = forms.Select(choices=[FOUND, *zip(names, names, strict=True)])


class ProfileForm(Form):
    name = forms.CharField(label=_("Save these roles as a profile"), max_length=100)
    replace = forms.BooleanField(label=_("Replace a profile of this name"), required=False)


@dataclass
class Step:
    """`fault` is the attempt's, or a later one. `kept` are parts of the address that are no answers."""

    request: Request
    kind: MappingProfile.Kind
    form: MappingForm
    attempt: Attempt[Any]
    fault: Unreadable | None
    kept: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def answers(self) -> dict[str, str]:
        """With the name of the profile in use, so that it stays in use when a role is changed."""
        return self.form.answers | ({"profile": self.attempt.profile.name} if self.attempt.profile else {})

    def address(self, **changes: str) -> str:
        return self._address(self.answers | changes)

    @property
    def settled_address(self) -> str:
        """It reads the file as this page shows it, even if a profile is saved or changed meanwhile."""
        return self._address({"profile": NO_PROFILE} | self.attempt.answers)

    @property
    def without_profile(self) -> str:
        return self.address(roles="", profile=NO_PROFILE)

    @property
    def choices(self) -> list[tuple[str, str]]:
        """Each answer to the question, with this page's address once it is given."""
        if not isinstance(self.fault, Question):
            return []
        return [(each.label, self.address(**self._given(self.fault.option, each))) for each in self.fault.choices]

    @property
    def given(self) -> list[tuple[str, str, str]]:
        """The answers that no field shows, each with the address that takes it back."""
        hidden = [each for each in self.form.hidden_fields() if self.form.answers.get(each.name)]
        shown = [each for each in hidden if each.name != "profile" or not self.attempt.profile]
        return [(str(each.label), each.value(), self.address(**{each.name: ""})) for each in shown]

    @property
    def hidden(self) -> dict[str, str]:
        answers = {each.name: self.answers.get(each.name, "") for each in self.form.hidden_fields()}
        return {name: text for name, text in {**self.kept, **answers, "shape": self.form.shape}.items() if text}

    @property
    def first_fields(self) -> list[forms.BoundField]:
        asked = self.fault.option if isinstance(self.fault, Question) and not self.fault.choices else ""
        return [each for each in self.form.visible_fields() if each.name in (*self.form.first, asked) or each.value()]

    @property
    def other_fields(self) -> list[forms.BoundField]:
        first = {each.name for each in self.first_fields}
        return [each for each in self.form.visible_fields() if each.name not in first]

    @property
    def rows(self) -> list[tuple[ShownRow, list[tuple[str, bool]]]]:
        """Each cell's text, and whether it is left out."""
        if not (mapping := self.attempt.mapping):
            return []
        ignored = [column.role == IGNORE for column in mapping.columns[:MOST_COLUMNS_SHOWN]]
        return [(row, list(zip(row.cells, ignored, strict=False))) for row in mapping.rows]

    @property
    def saves_profile(self) -> bool:
        return self.request.POST.get("step") == "profile"

    @cached_property
    def profile_form(self) -> ProfileForm:
        data, initial = self.request.POST if self.saves_profile else None, {"name": self.attempt.profile or ""}
        return ProfileForm(data, initial=initial, prefix="profile")

    def respond(self, template: str, context: Mapping[str, object]) -> HttpResponse:
        """Saves the profile if that was sent, and else shows the page."""
        if self.profile_form.is_valid() and self.form.is_valid():
            with errors_at(self.profile_form):
                saved = save_profile(
                    actor=self.request.user,
                    kind=self.kind,
                    mapping=self.attempt.mapping,
                    answers=self.attempt.answers,
                    **self.profile_form.cleaned_data,
                )
                messages.success(self.request, gettext("The profile “%s” is saved.") % saved)
                return redirect(self.address(roles="", profile=saved.name))
        response = render(self.request, template, {**context, "step": self, "most_columns": MOST_COLUMNS_SHOWN})
        response["HX-Replace-Url"] = self.address()
        return response

    def _given(self, option: str, choice: Choice) -> dict[str, str]:
        value = choice.value
        if role := _ROLE_ASKED_FOR.get(option):
            option, value = "roles", ",".join(f"{key}={role}" for key in value.split(","))
        earlier = self.answers.get(option, "") if option in _JOINTS else ""
        return {option: f"{earlier}{_JOINTS[option]}{value}" if earlier else value}

    def _address(self, answers: Mapping[str, str]) -> str:
        return (
            f"{self.request.path}?{urlencode({name: text for name, text in {**self.kept, **answers}.items() if text})}"
        )


def _latest_roles(text: str) -> str:
    """One item for each column, in the order in which they were last changed."""
    items = {item.rpartition("=")[0]: item for item in filter(None, text.split(","))}
    return ",".join(sorted(items.values(), key=lambda item: f",{text},".rindex(f",{item},")))
