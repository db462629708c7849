"""The editor's fields. They hand on what was typed, and the definition's own checks judge it."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from django import forms

from labsite.pages.forms import Form
from labsite.pages.units import unit_input

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

_FORMULA = {"class": "mono", "autocomplete": "off", "autocapitalize": "off", "spellcheck": "false"}


class DependentForm(Form):
    """`when` says when a field applies: "gives=drift mpe|spread=half_width" is either condition.

    The browser hides a field that does not apply, and `applying` leaves it out. A condition names an earlier field,
    and fails if that one does not apply itself.
    """

    when: ClassVar[Mapping[str, str]] = {}

    def applying(self) -> dict[str, Any]:
        """The values that apply and are not empty."""
        values: dict[str, Any] = {}
        for name in self.fields:
            conditions = [condition.split("=") for condition in self.when.get(name, "").split("|") if condition]
            if not conditions or any(values.get(other) in allowed.split() for other, allowed in conditions):
                values[name] = self.cleaned_data.get(name)
        return {name: value for name, value in values.items() if value}

    def offer_default(self, name: str, choices: Mapping[str, "StrOrPromise"]) -> None:
        """The first choice is what an empty field means. It stays empty or spelled out, as the definition had it."""
        (first, label), *others = choices.items()
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(first if self[name].value() == first else "", label), *others]


def text(label: "StrOrPromise", advice: "StrOrPromise" = "", *, required: bool = False, **attrs: str) -> forms.Field:
    return forms.CharField(label=label, help_text=advice, required=required, widget=forms.TextInput(attrs))


def formula(label: "StrOrPromise", advice: "StrOrPromise" = "", *, required: bool = False, **attrs: str) -> forms.Field:
    return text(label, advice, required=required, **_FORMULA, **attrs)


def lines(label: "StrOrPromise", advice: "StrOrPromise", *, equation: bool = False) -> forms.Field:
    widget = forms.Textarea({"rows": 2, **_FORMULA} if equation else {"rows": 3})
    return forms.CharField(label=label, help_text=advice, required=equation, widget=widget)


def unit(label: "StrOrPromise", advice: "StrOrPromise") -> forms.Field:
    return forms.CharField(label=label, help_text=advice, required=False, widget=unit_input())


def input_name(label: "StrOrPromise", advice: "StrOrPromise" = "", *, required: bool = False) -> forms.Field:
    return formula(label, advice, required=required, list="input-names")


def choice(label: "StrOrPromise", choices: Mapping[str, "StrOrPromise"], advice: "StrOrPromise" = "") -> forms.Field:
    return forms.ChoiceField(label=label, help_text=advice, choices=list(choices.items()), required=False)


def tick(label: "StrOrPromise", advice: "StrOrPromise" = "") -> forms.Field:
    return forms.BooleanField(label=label, help_text=advice, required=False)
