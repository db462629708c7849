from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calibration.basis import digest
from calibration.models import Section
from calibration.procedures.definition import Input
from labsite.pages.forms import Form
from labsite.pages.sessions.forms import MethodForm


class SectionForm(MethodForm):
    model = Section
    names = (
        *("procedure", "phase", "repeats", "curve_degree", "curve_method"),
        *("guidance", "statement", "statement_low", "statement_high"),
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._stored = {name: self.initial[name] for name in self.names} | dict(options["standards"])
        self.fields["curve_degree"].help_text = _("Empty means no curve. 1 is a straight line.")
        self.fields["statement"].widget = forms.Select(
            choices=[("", _("The recommended one")), *Section.Statement.choices]
        )

    @property
    def version(self) -> str:
        """Of what the form shows, and not of the session: a colleague's readings must not refuse it."""
        return digest({name: str(getattr(value, "pk", value)) for name, value in self._stored.items()})


class EntriesForm(Form):
    """What the procedure asks once a section: conditions, checks and pooled standard deviations."""

    def __init__(self, data: Any, section: Section) -> None:
        super().__init__(data, prefix=f"section{section.pk}")
        self.definition = definition = section.procedure.parsed
        paired = {name for group in definition.pairings for name in group}
        self.poolable = [column for column in definition.columns if column.name not in paired]
        self.section = section
        for input in definition.conditions("session"):
            field = _number(self._label(input.label, input), placeholder=input.default)
            field.help_text = input.hint
            self._add(f"conditions.{input.name}", field, section.conditions.get(input.name))
        for index, check in enumerate(definition.checks):
            choices = [("yes", _("Met")), ("no", _("Not met"))]
            answer = {True: "yes", False: "no", None: ""}[section.checks.get(check)]
            self._add(
                f"checks.{index}", forms.ChoiceField(label=check, choices=choices, widget=forms.RadioSelect), answer
            )
        for column in self.poolable:
            pooled = section.pooled.get(column.name, {})
            title = _("Pooled standard deviation") if len(definition.columns) == 1 else f"{column.label}: s_p"
            field = _number(self._label(str(title), column), placeholder=column.pooled_sd)
            self._add(f"pooled.{column.name}.sd", field, pooled.get("sd"))
            field = _number(str(_("Its degrees of freedom")), placeholder="∞")
            self._add(f"pooled.{column.name}.dof", field, pooled.get("dof"))

    def _label(self, title: str, input: Input) -> str:
        unit = self.definition.unit_of(input, self.section.range.unit)
        return title if unit == "1" else _("%(title)s, in %(unit)s") % {"title": title, "unit": unit}

    def _add(self, name: str, field: forms.Field, initial: object) -> None:
        # Whatever is known can be saved now; what is needed keeps the session from being submitted until it is there.
        field.required, field.initial = False, initial
        self.add_fields({name: field})

    def group(self, kind: str) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith(f"{kind}.")]

    @property
    def asked(self) -> list[forms.BoundField]:
        return self.group("conditions") + self.group("checks")

    @property
    def pooled(self) -> list[dict[str, Any]]:
        return [
            {
                "column": column,
                "fields": self.group(f"pooled.{column.name}"),
                "sessions": self.section.pooled.get(column.name, {}).get("sessions"),
            }
            for column in self.poolable
        ]

    @property
    def pooling_matters(self) -> bool:
        return bool(self.section.pooled) or any(column.type_a == "pooled" for column in self.poolable)

    def stored(self) -> dict[str, str]:
        return {bound.html_name: bound.initial or "" for bound in self}

    def conflict(self) -> str:
        """Says so if someone has changed a field since the sender saw the text that is sent as `was:NAME`."""
        for bound in self:
            was, now = self.data.get(f"was:{bound.html_name}"), bound.initial or ""
            if was is not None and now not in (was, str(bound.data).strip()):
                names = {"name": bound.label, "text": dict(getattr(bound.field, "choices", ())).get(now, now)}
                return _("Someone has changed “%(name)s” to “%(text)s” meanwhile.") % names
        return ""

    def values(self) -> dict[str, Any]:
        """Of the fields that were sent, so that two people can each fill in their own."""
        values: dict[str, Any] = {"conditions": {}, "checks": {}, "pooled": {}}
        for name, text in self.cleaned_data.items():
            kind, key, *part = name.split(".")
            if self.add_prefix(name) not in self.data:
                continue
            if part:
                values[kind].setdefault(key, {})[part[0]] = text
            else:
                values[kind][key] = {"yes": True, "no": False}.get(text) if kind == "checks" else text
        return values


def _number(label: str, placeholder: str) -> forms.CharField:
    attrs = {"class": "numeric", "autocomplete": "off", "placeholder": placeholder}
    return forms.CharField(label=label, widget=forms.TextInput(attrs))
