"""The editor's rows: one input, one correlation."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from labsite.pages.procedures import wording
from labsite.pages.procedures.controls import DependentForm, choice, formula, input_name, text, tick, unit


class InputForm(DependentForm):
    name = formula(_("Symbol"), _("As the model writes it."), required=True)
    title = text(_("Description"))
    source = choice(_("Source"), wording.SOURCES)
    unit = unit(_("Unit"), _("Empty: that of the points."))

    type_a = choice(_("Type A uncertainty"), wording.TYPE_A)
    paired_with = input_name(_("Read together with"), _("Another column, taken at the same moments."))
    pooled_sd = text(_("Pooled deviation"), _("Used where the session gives none."))

    role = text(_("Role of the standard"), _("Such as “reference”. For the instrument’s own resolution, none."))
    gives = choice(_("Takes"), wording.GIVES)
    at = input_name(_("Looked up at"), _("Another input. Empty: the nominal value."))

    ambient = choice(
        _("Comes from"), {"": _("The technician"), **wording.AMBIENT}, _("Or from the session’s ambient conditions.")
    )
    per = choice(_("Entered"), wording.PER)
    entered_as = choice(_("What is entered"), wording.ENTERED_AS)
    default = text(_("Default"), _("Used where nothing is entered."))
    hint = text(_("Hint"), _("For the technician who enters it. The certificate does not print it."))

    value = formula(_("Value"), _("A number, or a formula in nominal. Empty: 0."))
    spread = choice(_("Uncertainty given as"), {"": _("None: it is exact"), **wording.SPREADS})
    u = formula(_("Standard uncertainty u"), _("A number, or a formula in nominal."))
    U = formula(_("Expanded uncertainty U"), _("A number, or a formula in nominal."))
    k = text(_("Its coverage factor k"))
    half_width = formula(_("Half-width"), _("A number, or a formula in nominal."))
    distribution = choice(_("Distribution"), wording.SHAPES)
    beta = text(_("Top over base, β"), _("From 0 to 1."))
    dof = text(_("Degrees of freedom"), _("Empty: infinite."))

    difference = tick(_("A difference"), _("Tick for a temperature difference or a correction, where 1 °C is 1 K."))
    whole_interval = tick(_("A whole scale interval is the half-width"), _("Otherwise half of one is."))
    shared = tick(_("The same error at all points"), _("This widens the band of a correction curve."))

    when = {
        **dict.fromkeys(("type_a", "pooled_sd"), "source=readings"),
        "paired_with": "type_a=scatter",
        **dict.fromkeys(("role", "at"), "source=standard resolution"),
        "gives": "source=standard",
        **dict.fromkeys(("ambient", "per", "entered_as", "default", "hint"), "source=condition"),
        "value": "source=constant|entered_as=u half_width",
        "spread": "source=constant|entered_as=value",
        "u": "spread=u",
        **dict.fromkeys(("U", "k"), "spread=U"),
        "half_width": "spread=half_width",
        "distribution": "gives=drift mpe|spread=half_width|entered_as=half_width",
        "beta": "distribution=trapezoidal",
        **dict.fromkeys(("dof", "difference"), "source=readings condition constant"),
        "whole_interval": "source=resolution",
        "shared": "source=constant",
    }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["spread"] = next((name for name in wording.SPREADS if self.initial.get(name)), "")
        self.offer_default("distribution", wording.SHAPES)

    def clean(self) -> dict[str, Any]:
        values = self.applying()
        if (spread := values.get("spread")) and spread not in values:
            self.add_error(spread, _("Fill this in, or say that the input is exact."))
        return super().clean()

    def as_definition(self) -> dict[str, Any]:
        return {name: value for name, value in self.applying().items() if name != "spread"}


class CorrelationForm(DependentForm):
    a = input_name(_("One input"), required=True)
    b = input_name(_("The other"), required=True)
    r = text(_("Coefficient r"), required=True)
