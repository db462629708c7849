"""A whole definition as a form, and back. A field's name is its path in the definition."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.rules import RULES_WITH_GUARD_BAND, Rule
from calibration.models import Procedure
from calibration.procedures.definition import AMBIENT_UNITS, MAX_DEGREE, MAX_INPUTS, Definition
from labsite.pages.forms import errors_at, problems_of
from labsite.pages.number_lists import check_commas
from labsite.pages.procedures import wording
from labsite.pages.procedures.controls import DependentForm, choice, formula, lines, text, tick, unit
from labsite.pages.procedures.input_form import CorrelationForm, InputForm
from labsite.pages.rows import Rows

DEGREES = [str(degree) for degree in range(MAX_DEGREE + 1)]
# A comma separates only before a space, since "2,5" is a number.
SEPARATORS = {"points": r"[;\n\t]|, ", "checks": r"\n"}


class SettingsForm(DependentForm):
    when = {
        "validity_months": "document=verification",
        "indication": "kind=indicating",
        "coverage.k": "coverage=k",
        **dict.fromkeys(("coverage.p", "coverage.method"), "coverage=p"),
        "decision.r": "decision.rule=" + " ".join(RULES_WITH_GUARD_BAND),
        "decision.minimum": f"decision.rule={Rule.PROBABILITY}",
        "decision.q": "decision.rule=" + " ".join(rule for rule in Rule if rule != Rule.NONE),
        "curve.degree": "kind=indicating",
        "curve.method": "curve.degree=" + " ".join(DEGREES),
    }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.add_fields(_fields())
        self.fields["points"].validators.append(check_commas)
        self.offer_default("coverage.method", wording.COVERAGE_METHODS)

    def clean(self) -> dict[str, Any]:
        values = self.applying()
        if values.get("coverage") == "k" and "coverage.k" not in values:
            self.add_error("coverage.k", _("Fill this in, or choose a probability."))
        return super().clean()


class Editor:
    """The form and its two lists of rows."""

    def __init__(self, data: QueryDict | None, start: Definition | None = None, draft: Procedure | None = None) -> None:
        stored = start.model_dump(mode="json") if start else {}
        self.form = SettingsForm(data, record=draft, initial=_initial(start))
        self.inputs = Rows(InputForm, data, "inputs", stored=stored.get("inputs", ()), most=MAX_INPUTS)
        self.correlations = Rows(
            CorrelationForm, data, "correlations", stored=stored.get("correlations", ()), least=0, most=MAX_INPUTS**2
        )

    def is_valid(self) -> bool:
        return all([self.form.is_valid(), self.inputs.is_valid(), self.correlations.is_valid()])

    def definition(self) -> dict[str, Any]:
        values = self.form.applying()
        values.pop("coverage", None)
        for name, separator in SEPARATORS.items():
            values[name] = [part.strip() for part in re.split(separator, values.get(name, "")) if part.strip()]
        definition: dict[str, Any] = {}
        for path, value in values.items():
            *wholes, name = path.split(".")
            part = definition
            for whole in wholes:
                part = part.setdefault(whole, {})
            part[name] = value
        inputs = [row.as_definition() for row in self.inputs.forms if isinstance(row, InputForm)]
        return {**definition, "inputs": inputs, "correlations": self.correlations.cleaned_data}

    @contextmanager
    def errors_shown(self) -> Iterator[None]:
        with errors_at(self.form, rows=[self.inputs, self.correlations]):
            try:
                yield
            except ValidationError as refusal:
                raise ValidationError(dict(_in_the_form(*fault) for fault in problems_of(refusal).items())) from None

    def faults(self) -> list[dict[str, str]]:
        """Each with `text`, and where it is at a field, that field's `place` in words and its `id`."""
        found = [{"text": problem} for rows in (self.inputs, self.correlations) for problem in rows.errors]
        for form in (self.form, *self.inputs.forms, *self.correlations.forms):
            found += [{"text": str(problem)} for problem in form.non_field_errors()]
            for field in form:
                place = str(field.label)
                if isinstance(form, InputForm):
                    place = f"{form['name'].data or gettext('New input')} › {place}"
                found += [{"text": str(problem), "place": place, "id": field.auto_id} for problem in field.errors]
        return found


def _in_the_form(path: str, problems: list[str]) -> tuple[str, list[str]]:
    whole, _dot, index = path.partition(".")
    if whole in SEPARATORS and index.isdecimal():
        return whole, [
            gettext("Entry %(number)d: %(why)s") % {"number": int(index) + 1, "why": why} for why in problems
        ]
    return path, problems


def _initial(definition: Definition | None) -> dict[str, Any]:
    if definition is None:
        return {"repeats": Definition.model_fields["repeats"].default}
    return {
        **dict(_flattened(definition.model_dump(mode="json"))),
        "coverage": "k" if definition.coverage.k else "p",
        "points": "; ".join(definition.points),
        "checks": "\n".join(definition.checks),
    }


def _flattened(part: Mapping[str, Any], path: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in part.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{path}{name}.")
        else:
            yield path + name, value


def _fields() -> dict[str, forms.Field]:
    ends = {"low": gettext("%(name)s from, %(unit)s"), "high": gettext("%(name)s to, %(unit)s")}
    return {
        "title": text(_("Title"), required=True),
        "code": forms.RegexField(
            r"^[a-z0-9][a-z0-9-]*\Z",
            label=_("Code"),
            help_text=_("Shared by all its versions."),
            strip=True,
            error_messages={"invalid": _("Use small letters, digits and hyphens, as in torque-wrench.")},
        ),
        "method": lines(_("Method"), _("How the work is done. It is printed on the certificate.")),
        "kind": choice(_("For"), wording.KINDS),
        "document": choice(_("Ends in"), wording.DOCUMENTS),
        "validity_months": text(_("Months that a verification holds")),
        "model": lines(
            _("Deviation"),
            _("Indication minus reference, or a measure’s value minus nominal. Write no conversion factors."),
            equation=True,
        ),
        "indication": formula(_("Indication"), _("What the instrument showed or was set to. Empty: nominal.")),
        "unit": unit(_("Unit of the points"), _("Empty: it suits a range in any unit.")),
        "result_unit": unit(_("Unit of the deviation and U"), _("Empty: the range’s.")),
        "coverage": choice(_("Stated by"), {"p": _("A probability"), "k": _("A fixed factor")}),
        "coverage.k": text(_("Coverage factor k")),
        "coverage.p": text(_("Coverage probability"), placeholder="0.9545"),
        "coverage.method": choice(_("Factor from"), wording.COVERAGE_METHODS),
        "second_order": tick(
            _("Add second-order terms"), _("Needed where both factors of a product are estimated as zero.")
        ),
        "points": lines(
            _("Points"), _("Values or shares of the span, with semicolons between: 10; 50 %. Empty: the standard’s.")
        ),
        "repeats": text(_("Readings at each point"), required=True, inputmode="numeric"),
        "falling": tick(_("Rising, then falling"), _("Each point is taken twice, which gives the hysteresis.")),
        **{
            f"environment.{name}.{end}": text(label % {"name": wording.AMBIENT[name], "unit": ambient_unit})
            for name, ambient_unit in AMBIENT_UNITS.items()
            for end, label in ends.items()
        },
        "checks": lines(_("Qualitative checks"), _("One a line. The technician answers each with yes or no.")),
        "decision.rule": forms.ChoiceField(label=_("Decision rule"), choices=[("", _("Choose…")), *Rule.choices]),
        "decision.r": text(_("Guard band"), _("As a multiple of U."), placeholder="1"),
        "decision.minimum": text(_("Minimum probability"), placeholder="0.95"),
        "decision.q": text(_("Least ratio of MPE to U"), _("Usually 3. Below it, a point is undecided.")),
        "decision.fixed": tick(_("No customer or session may agree another rule")),
        "curve.degree": choice(_("Degree of the curve"), {"": _("No curve"), **{degree: degree for degree in DEGREES}}),
        "curve.method": choice(_("Fitted by"), wording.CURVE_METHODS),
    }
