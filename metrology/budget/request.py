"""The request for a budget."""

from functools import lru_cache
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, field_validator, model_validator

from metrology.budget import limits
from metrology.budget.figures import (
    WHOLE,
    DegreesOfFreedom,
    EstimatesField,
    Float,
    NotNegative,
    Positive,
    ReadingsField,
    ZeroToOne,
)
from metrology.expression import is_name
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import Strict

DEFAULT_PROBABILITY = 0.9545

Distribution = Literal["normal", "t", "rectangular", "triangular", "arcsine", "trapezoidal"]
BOUNDED = ("rectangular", "triangular", "arcsine", "trapezoidal")

# Each way to state an input: the fields that it needs, and those that it may have besides.
_FORMS = {
    "readings": (set(), {"pooled_sd", "dof"}),
    "u": ({"value"}, {"distribution", "dof"}),
    "U": ({"value", "k"}, {"distribution", "dof"}),
    "half_width": ({"value", "distribution"}, {"beta", "dof"}),
    "resolution": ({"value"}, set[str]()),
    "mpe": ({"value", "verified"}, set[str]()),
}


@lru_cache(maxsize=256)
def _check_form(given: frozenset[str], distribution: Distribution | None) -> None:
    forms = [form for form in _FORMS if form in given]
    if len(forms) != 1:
        detail = _("an input needs exactly one of %s; for an exact value, give u = 0")
        raise Refusal(forms[1] if forms else "", detail % ", ".join(_FORMS))
    form = forms[0]
    needed, optional = _FORMS[form]
    if stray := given - needed - optional - {form, "name"}:
        raise Refusal(min(stray), _("this field does not go with %s; remove one of them") % form)
    if missing := needed - given:
        raise Refusal(min(missing), _("this field is needed with %s") % form)
    if form == "readings" and "dof" in given and "pooled_sd" not in given:
        raise Refusal("dof", _("n readings have n - 1 degrees of freedom; dof goes only with pooled_sd"))
    if (form == "half_width") != (distribution in BOUNDED):
        detail = _("half_width goes with %s, and u or U with normal or t") % ", ".join(BOUNDED)
        raise Refusal("distribution", detail)
    if (distribution == "trapezoidal") != ("beta" in given):
        raise Refusal("beta", _("a trapezoidal distribution needs beta, and no other takes it"))
    if distribution == "t" and "dof" not in given:
        raise Refusal("dof", _("a t distribution needs its degrees of freedom"))


class BudgetInput(Strict):
    """An input quantity: `readings`, or `value` with one of `u`, `U`, `half_width`, `resolution` and `mpe`.

    Any number may be a list with one entry a point.
    """

    name: str = Field(description="Its name in the model: letters of any script, digits and _.")
    readings: ReadingsField | None = Field(None, description="Repeated readings, or a list of them for each point.")
    pooled_sd: NotNegative | None = Field(
        None, description="A standard deviation of single readings known beforehand; it replaces their own."
    )
    value: EstimatesField | None = Field(None, description="The estimate. Decimal text is computed with exactly.")
    u: NotNegative | None = Field(None, description="Standard uncertainty.")
    U: NotNegative | None = Field(None, description="Expanded uncertainty, with `k`.")
    k: Positive | None = Field(None, description="The coverage factor of `U`.")
    half_width: NotNegative | None = Field(None, description="Half the width of a bounded `distribution`.")
    distribution: Distribution | None = Field(
        None, description="With `u` or `U`: normal (default), or t, which needs `dof`. With `half_width`: the others."
    )
    beta: ZeroToOne | None = Field(None, description="A trapezoid's top over its base.")
    resolution: NotNegative | None = Field(None, description="One step of a display; rectangular over that step.")
    mpe: NotNegative | None = Field(None, description="Maximum permissible error on verification, with `verified`.")
    verified: Literal["new", "in_service"] | None = Field(
        None, description="Whether the instrument is newly verified or has been in service since."
    )
    dof: DegreesOfFreedom | None = Field(
        None, description="Degrees of freedom of `u`, `U`, `half_width` or `pooled_sd`; infinite if absent or null."
    )

    @field_validator("name")
    @classmethod
    def _usable_in_a_model(cls, name: str) -> str:
        if not is_name(name):
            detail = _(
                "%r cannot be a name; start with a letter, use letters, digits and _, and avoid pi and functions"
            )
            raise ValueError(detail % name[:80])
        return name

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        _check_form(frozenset([field for field, sent in vars(self).items() if sent is not None]), self.distribution)
        return self


class Correlation(Strict):
    """The correlation of two inputs, the same at every point."""

    a: str = Field(description="An input's name.")
    b: str = Field(description="Another input's name.")
    r: Float = Field(description="Correlation coefficient, from -1 to 1.")

    @field_validator("r")
    @classmethod
    def _within_one(cls, r: float) -> float:
        if abs(r) > 1:
            raise ValueError(_("a correlation coefficient lies from -1 to 1"))
        return r


class Coverage(Strict):
    """Either a fixed `k`, or a probability `p` and the `method` that finds k."""

    k: Float | None = Field(None, description="A fixed coverage factor.")
    p: Float | None = Field(None, description="Coverage probability; 0.9545 unless given.")
    method: Literal["student", "dominant", "monte_carlo"] | None = Field(
        None,
        description="student (default): the t quantile. dominant: k of one or two dominant rectangles, where there are"
        " such. monte_carlo: U is half the simulated symmetric interval.",
    )

    @model_validator(mode="after")
    def _factor_or_probability(self) -> Self:
        if self.k is not None and (self.p is not None or self.method is not None):
            raise Refusal("k", _("give either k, or p with its method"))
        if self.k is not None and self.k <= 0:
            raise Refusal("k", _("this must be above zero"))
        if self.p is not None and not 0 < self.p < 1:
            raise Refusal("p", _("a probability lies between 0 and 1; write 95 % as 0.95"))
        return self

    @property
    def probability(self) -> float:
        return DEFAULT_PROBABILITY if self.p is None else self.p


class MonteCarlo(Strict):
    """Propagation of distributions (JCGM 101), at the coverage's `p`, else 0.9545."""

    trials: Annotated[int, Field(ge=2, le=limits.TRIALS), WHOLE] = Field(1_000_000, description="Trials a point.")
    seed: Annotated[int, Field(ge=0, le=2**64 - 1), WHOLE] = Field(0, description="The same seed, the same answer.")
    interval: Literal["symmetric", "shortest"] = Field(
        "symmetric", description="Equal probability in both tails, or the shortest interval."
    )
    bins: Annotated[int, Field(ge=1, le=limits.BINS), WHOLE] | None = Field(
        None, description="Adds a histogram with this many bins."
    )


class Request(Strict):
    """An uncertainty budget, at one point or at many."""

    model: str = Field(
        description="Arithmetic in the inputs' names: + - * / ** (or ^), pi, and the functions"
        " sqrt exp log log10 sin cos tan asin acos atan atan2 abs."
    )
    inputs: list[BudgetInput] = Field(min_length=1, max_length=limits.INPUTS, description="The input quantities.")
    correlations: list[Correlation] | None = Field(
        None, max_length=limits.INPUTS**2 // 2, description="Inputs not listed here are uncorrelated."
    )
    paired: list[Annotated[list[str], Field(min_length=2, max_length=limits.INPUTS)]] | None = Field(
        None, max_length=limits.INPUTS, description="Lists of inputs whose readings were taken together."
    )
    coverage: Coverage | None = Field(None, description="How U follows from u; Student's t at 0.9545 unless given.")
    second_order: StrictBool = Field(False, description="Adds the terms of the note to GUM 5.1.2 to u.")
    monte_carlo: MonteCarlo | None = Field(None, description="Also simulates the result.")
