"""The request and the answer of a conformity assessment, and the names of its rules and verdicts."""

from collections.abc import Iterable
from typing import Literal, NotRequired, Self, get_args

from pydantic import Field, model_validator
from typing_extensions import TypedDict

from metrology.bounded import Positive, Probability
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import Caution, Number, Strict, exact

Rule = Literal["simple", "guarded", "four_zone", "iso_14253", "verification", "z540_method6", "rss", "probability"]
Verdict = Literal["pass", "conditional_pass", "undecided", "conditional_fail", "fail"]
RULES: tuple[str, ...] = get_args(Rule)
VERDICTS: tuple[str, ...] = get_args(Verdict)

_NEED_TWO_LIMITS = ("verification", "z540_method6", "rss")
_USED_BY = {"r": ("guarded", "four_zone", "iso_14253"), "q": ("verification",), "minimum": ("probability",)}


def worst(verdicts: Iterable[str]) -> str:
    """An instrument's verdict is that of its worst point. Raises ValueError for no verdict, or an unknown one."""
    return max(verdicts, key=VERDICTS.index)


class OwnAcceptance(Strict):
    """Acceptance limits of the caller's own. A value on one of them passes."""

    lower: Number | None = Field(None, description="The least value that passes.")
    upper: Number | None = Field(None, description="The greatest value that passes.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.lower is not None and self.upper is not None and exact(self.lower) > exact(self.upper):
            raise Refusal("lower", _("the lower acceptance limit is above the upper one; swap them"))
        return self


class Process(Strict):
    """The normal population that the items come from: `mean` and `sd`, or `in_tolerance_probability`."""

    mean: Number | None = Field(None, description="The mean of the items' true values.")
    sd: Positive | None = Field(None, description="The standard deviation of the items' true values.")
    in_tolerance_probability: Probability | None = Field(
        None, description="The true share of items in tolerance, for a process centred between two limits."
    )

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        by_share = self.in_tolerance_probability is not None
        for name in ("mean", "sd"):
            if (getattr(self, name) is not None) == by_share:
                raise Refusal(name, _("give either mean and sd, or in_tolerance_probability alone"))
        return self


class Request(Strict):
    """Decide whether a measured value conforms to a tolerance."""

    value: Number = Field(description="The measured value or deviation, unrounded. Decimal text is exact.")
    u: Positive | None = Field(None, description="Its standard uncertainty. Give either u or U.")
    U: Positive | None = Field(None, description="Its expanded uncertainty. Give either u or U.")
    k: Positive = Field(2.0, description="The coverage factor: U = k·u.")
    mpe: Positive | None = Field(None, description="The maximum permissible error: the limits are −mpe and +mpe.")
    lower: Number | None = Field(None, description="The lower tolerance limit, in place of mpe. Null for none.")
    upper: Number | None = Field(None, description="The upper tolerance limit, in place of mpe. Null for none.")
    rule: Rule = Field("simple", description="The decision rule.")
    r: Number = Field(
        1.0, description="The guard band is r·U under guarded, four_zone and iso_14253. Only guarded takes r < 0."
    )
    q: Positive = Field(3.0, description="Under verification, U may be at most the limit over q.")
    minimum: Probability = Field(0.95, description="Under probability, the least conformance probability that passes.")
    acceptance: OwnAcceptance | None = Field(None, description="Acceptance limits that replace the rule.")
    process: Process | None = Field(None, description="The population of items, to get the global risks.")

    @property
    def unused_fields(self) -> list[str]:
        """Parameters of other rules that were sent with a value of their own."""
        changed = [name for name in _USED_BY if float(getattr(self, name)) != Request.model_fields[name].default]
        return [name for name in changed if self.acceptance or self.rule not in _USED_BY[name]]

    @model_validator(mode="after")
    def _one_uncertainty(self) -> Self:
        if (self.u is None) == (self.U is None):
            raise Refusal("U", _("give exactly one of the standard uncertainty u and the expanded uncertainty U"))
        return self

    @model_validator(mode="after")
    def _one_tolerance(self) -> Self:
        if (self.mpe is None) == (self.lower is None and self.upper is None):
            raise Refusal("mpe", _("give the tolerance either as mpe, or as lower and upper (one of them will do)"))
        if self.lower is not None and self.upper is not None and exact(self.lower) >= exact(self.upper):
            raise Refusal("lower", _("the lower limit must be below the upper limit"))
        if self.mpe is None and (self.lower is None or self.upper is None):
            if self.acceptance is None and self.rule in _NEED_TWO_LIMITS:
                raise Refusal("rule", _("%s needs two limits; give both, or choose another rule") % self.rule)
            if self.process and self.process.in_tolerance_probability is not None:
                raise Refusal(
                    "process.in_tolerance_probability", _("one limit has no centre; give the process's mean and sd")
                )
        return self

    @model_validator(mode="after")
    def _rule_is_as_meant(self) -> Self:
        if self.acceptance is not None:
            for side in ("lower", "upper"):
                limited = self.mpe is not None or getattr(self, side) is not None
                if limited and getattr(self.acceptance, side) is None:
                    raise Refusal(
                        f"acceptance.{side}", _("the tolerance has a limit on this side, so acceptance needs one too")
                    )
            return self
        for name, rules in _USED_BY.items():
            # Whoever sends a guard band and forgets the rule must not get a simple pass.
            if name in self.model_fields_set and "rule" not in self.model_fields_set:
                detail = _("the rule %(rule)s does not use this; leave it out, or choose %(rules)s")
                raise Refusal(name, detail % {"rule": self.rule, "rules": ", ".join(rules)})
        if self.r < 0 and self.rule in ("four_zone", "iso_14253"):
            raise Refusal("r", _("only the rule guarded takes a negative guard band"))
        return self


class Acceptance(TypedDict):
    """The values that pass. A side without a limit is null."""

    lower: float | None
    upper: float | None


class GlobalRisks(TypedDict):
    """Joint probabilities: that an item is out of tolerance and passes; that it is in tolerance and does not."""

    false_accept: float
    false_reject: float


# `global` is a Python keyword, hence this form.
Answer = TypedDict(
    "Answer",
    {
        "verdict": Verdict,
        "acceptance": Acceptance | None,
        "conformance_probability": float,
        "tur": float | None,
        "global": NotRequired[GlobalRisks],
        "warnings": list[Caution],
    },
)
