"""The calculator's fields. They hold text as it was typed; `budget_request` gives it meaning."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from labsite.pages.unshown_errors import WatchedForm
from metrology import Refusal
from metrology.units import unit

# With these, a full page stays under Django's limit of a thousand fields in a request.
MOST_INPUTS = 60
MOST_CORRELATIONS = 100

Typed = dict[str, str]

GIVEN_AS = [
    ("readings", _("Readings (type A)")),
    ("u", _("Normal, u")),
    ("U", _("Normal, U and k")),
    ("t", _("Student’s t")),
    ("rectangular", _("Rectangular")),
    ("triangular", _("Triangular")),
    ("arcsine", _("U-shaped (arcsine)")),
    ("trapezoidal", _("Trapezoidal")),
    ("resolution", _("Resolution")),
    ("new", _("Newly verified")),
    ("in_service", _("Verified, in service")),
    ("exact", _("Exact")),
]
METHODS = [
    ("student", _("From Student’s t")),
    ("dominant", _("Dominant rectangles")),
    ("monte_carlo", _("From Monte Carlo")),
    ("fixed", _("A fixed k")),
]
TRIALS = [("", _("Off")), ("100000", _("10⁵ trials")), ("1000000", _("10⁶ trials")), ("10000000", _("10⁷ trials"))]
DEFAULTS = {"method": "student", "p": "95.45", "k": "2", "seed": "0", "interval": "symmetric", "rounding": "nearest"}

_PLAIN = {"autocomplete": "off", "spellcheck": "false", "autocapitalize": "off"}


def _text(label: Any, help_text: Any = "", *, rows: int = 0, **attrs: str) -> forms.CharField:
    widget = forms.Textarea({**_PLAIN, "rows": rows, **attrs}) if rows else forms.TextInput({**_PLAIN, **attrs})
    return forms.CharField(label=label, help_text=help_text, required=False, widget=widget)


def _choice(label: Any, choices: list[tuple[str, Any]], *, required: bool = True) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, required=required)


class _Form(WatchedForm):
    use_required_attribute = False

    def typed(self) -> Typed:
        return {name: self.data.get(self.add_prefix(name), "") for name in self.fields}

    @property
    def in_temperature(self) -> bool:
        """Only then is there a reason to ask whether it is a difference."""
        try:
            return unit(self.typed()["unit"]).quantity == "temperature"
        except Refusal:
            return False


class BudgetForm(_Form):
    model = _text(
        _("Model"),
        _("Use + − * / ^, pi, and sqrt exp log log10 sin cos tan asin acos atan atan2 abs."),
        rows=2,
        placeholder="x - ref + dx",
    )
    unit = _text(_("Unit of the result"), list="units")
    difference = forms.BooleanField(label=_("A temperature difference"), required=False)
    paired = _text(
        _("Paired readings"), _("Inputs whose readings were taken at the same moments, like V, I; t1, t2 for two sets.")
    )
    method = _choice(_("Coverage factor"), METHODS)
    p = _text(_("p in %"))
    k = _text("k")
    rounding = _choice(_("Round U"), [("nearest", _("To nearest")), ("up", _("Up"))])
    second_order = forms.BooleanField(label=_("Include second-order terms (GUM 5.1.2)"), required=False)
    trials = _choice(_("Monte Carlo (JCGM 101)"), TRIALS, required=False)
    interval = _choice(_("Interval"), [("symmetric", _("Symmetric")), ("shortest", _("Shortest"))])
    seed = _text(_("Seed"))
    document = _text(_("A budget request as JSON"), rows=5)


class InputForm(_Form):
    name = _text(_("Name"))
    given = _choice(_("Given as"), GIVEN_AS)
    value = _text(_("Estimate"))
    readings = _text(_("Readings"), rows=1, placeholder="10.01 10.03 10.02")
    size = _text(_("Uncertainty"))
    pooled_sd = _text(_("Pooled s"), placeholder="—")
    k = _text("k")
    beta = _text("β")
    dof = _text("ν", placeholder="∞")
    unit = _text(_("Unit"), list="units")
    difference = forms.BooleanField(label=_("A temperature difference"), required=False)


class CorrelationForm(_Form):
    a = _text(_("Input"), list="input-names")
    b = _text(_("With input"), list="input-names")
    r = _text("r")


@dataclass
class Sheet:
    """Everything on the page."""

    budget: BudgetForm
    inputs: list[InputForm]
    correlations: list[CorrelationForm]

    @classmethod
    def of(cls, budget: Typed, inputs: list[Typed], correlations: list[Typed]) -> "Sheet":
        data = DEFAULTS | budget
        for start, rows in (("i", [{"given": "u", "k": "2"} | row for row in inputs]), ("c", correlations)):
            data |= {f"{start}{place}-{name}": text for place, row in enumerate(rows) for name, text in row.items()}
        return cls.posted(data)

    @classmethod
    def posted(cls, data: Mapping[str, Any]) -> "Sheet":
        return cls(
            BudgetForm(data),
            [InputForm(data, prefix=f"i{place}") for place in range(MOST_INPUTS) if f"i{place}-given" in data],
            [CorrelationForm(data, prefix=f"c{place}") for place in range(MOST_CORRELATIONS) if f"c{place}-r" in data],
        )

    def typed(self) -> tuple[Typed, list[Typed], list[Typed]]:
        return self.budget.typed(), [row.typed() for row in self.inputs], [row.typed() for row in self.correlations]

    @property
    def forms(self) -> list[_Form]:
        return [self.budget, *self.inputs, *self.correlations]

    @property
    def has_errors(self) -> bool:
        return any([form.errors for form in self.forms])  # noqa: C419 (each form must be cleaned)
