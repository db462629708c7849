"""Forms that several pages of a session share."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from accounts.rules import Rule
from calibration.models import Procedure, Session
from calibration.proposals import proposed_standards, suitable_standards
from calibration.selectors.procedures import approved_procedures
from instruments.models import Instrument, Range, Standard
from instruments.usable import why_unusable
from labsite.pages.forms import Form
from metrology.units import convertible

MOST_EXPLAINED = 3


class SessionForm(Form):
    model = Session
    names: tuple[str, ...] = (  # type: ignore[misc]
        *("performed_on", "received_on", "temperature", "humidity", "pressure", "place", "item_condition"),
        *("decision_rule", "guard_band", "minimum_probability", "mark_number", "departures", "remarks", "annex"),
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if isinstance(self.record, Session) and self.record.keeps_results:
            self.fields = {name: field for name, field in self.fields.items() if name in Session.WORDING}
            return
        agreed = _("The customer’s, else the procedure’s")
        self.fields["decision_rule"].widget = forms.Select(choices=[("", agreed), *Rule.choices])


class ReasonForm(Form):
    reason = forms.CharField(label=_("Reason"), widget=forms.Textarea)


class MethodForm(Form):
    """The procedure for a range, and a standard for each of that procedure's roles."""

    procedure: "forms.ModelChoiceField[Procedure]" = forms.ModelChoiceField(None, label=_("Procedure"))

    def __init__(
        self,
        data: Any,
        *,
        actor: User,
        instrument: Instrument,
        range: Range,
        day: date,
        procedure: Procedure | None,
        standards: Mapping[str, Standard] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(data, **options)
        self.range, self.day = range, day
        offered = [each for each in approved_procedures(actor) if _suits(each, range)]
        offered += [procedure] if procedure and procedure not in offered else []
        field = self.fields["procedure"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = Procedure.objects.filter(pk__in=[each.pk for each in offered]).order_by("title")
        field.label_from_instance = lambda each: f"{each.title} ({each})"  # type: ignore[method-assign, assignment]
        field.widget.attrs["data-reshapes"] = ""
        self.initial["procedure"] = procedure
        if data is not None:
            procedure = next((each for each in offered if str(each.pk) == self["procedure"].data), None)
        self.roles = procedure.parsed.roles if procedure else []
        if not procedure:
            field.help_text = _(
                "If none is made for it: “Direct comparison” applies known values to the instrument, and"
                " “Simultaneous comparison” reads it beside a reference instrument."
            )
        else:
            chosen = {**proposed_standards(instrument, range, procedure, day), **(standards or {})}
            for role in self.roles:
                suitable = suitable_standards(instrument, range, procedure, role)
                self._add_role(role, suitable, chosen.get(role))

    def _add_role(self, role: str, suitable: Iterable[Standard], chosen: Standard | None) -> None:
        standards = Standard.objects.filter(pk__in=[each.pk for each in [*suitable, chosen] if each])
        field = forms.ModelChoiceField(standards.select_related("instrument"), label=capfirst(role))
        field.label_from_instance = self._label  # type: ignore[method-assign, assignment]
        if not standards:
            field.help_text = _("The lab has no standard for this quantity yet. The QA manager enters one.")
        elif all(reasons := [why_unusable(standard, self.day) for standard in standards]):
            field.help_text = " ".join(reasons[:MOST_EXPLAINED])
        self.add_fields({f"standards.{role}": field})
        self.initial[f"standards.{role}"] = chosen
        if self.is_bound and chosen and self.add_prefix(f"standards.{role}") not in self.data:
            self.data = {**self.data.dict(), self.add_prefix(f"standards.{role}"): str(chosen.pk)}  # type: ignore[attr-defined]

    def _label(self, standard: Standard) -> str:
        note = " – " + str(_("not valid")) if why_unusable(standard, self.day) else ""
        return f"{standard.name} ({standard.instrument.serial_number}){note}"

    @property
    def role_fields(self) -> list[forms.BoundField]:
        return [self[f"standards.{role}"] for role in self.roles]

    def values(self) -> dict[str, Any]:
        """As a section's services take them."""
        values = {name: value for name, value in self.cleaned_data.items() if not name.startswith("standards.")}
        return values | {"standards": {role: self.cleaned_data[f"standards.{role}"] for role in self.roles}}


def ask_reason(form: Form, session: Session, *, required: bool = True) -> None:
    """Adds the field `reason` where one is due. Unless it is `required`, the service says which changes take one."""
    if session.needs_reasons and not session.keeps_results:
        help_text = _("This work has been submitted before. The reviewer will see what changed, and why.")
        form.add_fields(
            {"reason": forms.CharField(label=_("Reason for the change"), required=required, help_text=help_text)}
        )


def without_errors(*forms_typed_in: forms.BaseForm) -> None:
    """For a form that is shown again because a choice has changed its fields, and that was not sent to be saved."""
    for form in forms_typed_in:
        form.errors.clear()


def _suits(procedure: Procedure, range: Range) -> bool:
    own, of_result = (procedure.definition.get(name) or range.unit for name in ("unit", "result_unit"))
    return convertible(own, range.unit) and convertible(of_result, range.unit, difference=True)
