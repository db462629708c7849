"""A calculator that is one form: its fields make a request, and its answer makes figures, tables and a chart."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from accounts.access import EVERYONE
from calibration.evaluation.setting import Json
from labsite.pages.calculator import typed
from labsite.pages.calculator.tabs import TABS
from labsite.pages.forms import Form
from labsite.pages.guards import Request, allowed
from metrology import Refusal, compute
from metrology.sentences import capitalised

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Table:
    """The first `text_columns` hold words, and the others numbers."""

    title: str
    headings: list[str]
    rows: list[list[str | None]]
    text_columns: int = 0


@dataclass(frozen=True)
class Result:
    figures: Mapping[str, str | None] = field(default_factory=dict)
    verdict: str = ""
    note: str = ""
    tables: list[Table] = field(default_factory=list)
    chart: str = ""


class Worksheet(Form):
    """`when` says which fields the browser shows. `homes` has the form's field for each of the request's others."""

    kind: ClassVar[str]
    lead: ClassVar["StrOrPromise"]
    example: ClassVar[Mapping[str, str]]
    when: ClassVar[Mapping[str, str]] = {}
    homes: ClassVar[Mapping[str, str]] = {}

    def request(self) -> Json:
        raise NotImplementedError

    def result(self, request: Json, answer: Json) -> Result:
        raise NotImplementedError

    def read(self, name: str, reader: Callable[[str], Any] = typed.number, *, needed: bool = True) -> Any:
        """None for an empty field that is not needed."""
        text = self.cleaned_data[name]
        if needed and not text:
            raise Refusal(name, _("Fill this in."))
        try:
            return reader(text) if text else None
        except Refusal as refusal:
            raise Refusal(name, refusal.detail) from None

    def calculated(self) -> Json | None:
        """For the template. If there is no result, the fields say why."""
        if not self.is_valid():
            return None
        try:
            request = {name: sent for name, sent in self.request().items() if sent is not None}
            answer = compute(self.kind, request)
            result = self.result(request, answer)
        except Refusal as refusal:
            self._show(refusal)
            return None
        warnings = [capitalised(warning["detail"]) for warning in answer["warnings"]]
        return {"result": result, "warnings": warnings, "document": json.dumps(request)}

    def _show(self, refusal: Refusal) -> None:
        first, _dot, rest = refusal.field.partition(".")
        name, row = self.homes.get(refusal.field) or self.homes.get(first, first), rest.partition(".")[0]
        detail = capitalised(refusal.detail)
        if name not in self.fields:
            self.add_error(None, str(refusal))
        elif row.isdigit() and isinstance(self.fields[name].widget, forms.Textarea):
            self.add_error(name, typed.in_row(int(row) + 1, detail))
        else:
            self.add_error(name, detail)


def entry(label: "StrOrPromise", advice: "StrOrPromise" = "", *, initial: str = "", rows: int = 0) -> forms.Field:
    plain = {"autocomplete": "off", "spellcheck": "false"}
    widget = forms.Textarea({**plain, "rows": rows, "class": "mono"}) if rows else forms.TextInput(plain)
    return forms.CharField(label=label, help_text=advice, required=False, initial=initial, widget=widget)


def choice(label: "StrOrPromise", choices: Mapping[str, "StrOrPromise"]) -> forms.Field:
    return forms.ChoiceField(label=label, choices=list(choices.items()), initial=next(iter(choices)))


@allowed(EVERYONE)
def show(request: Request, sheet: type[Worksheet]) -> HttpResponse:
    if request.method == "POST":
        form = sheet(request.POST)
    elif "example" in request.GET:
        form = sheet({name: each.initial for name, each in sheet.base_fields.items()} | dict(sheet.example))
    else:
        form = sheet()
    context = {"title": _("Calculator"), "tabs": TABS, "form": form, "calculated": form.calculated()}
    return render(request, "calculator/worksheet.html", context)
