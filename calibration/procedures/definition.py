"""What a procedure file may say. Numbers are decimal text, and a `Formula` may use the point's `nominal` value."""

import json
import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import Annotated, Literal, Self

from django.utils.translation import gettext as _
from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints, model_validator

from metrology import Refusal
from metrology.conformity.request import Rule
from metrology.decimal_text import decimal_text
from metrology.expression import is_name, names, parse
from metrology.units import unit

FORMAT = 1
NOMINAL = "nominal"
MAX_INPUTS = 60
MAX_POINTS = 500
MAX_REPEATS = 100
MAX_DEGREE = 10
AMBIENT_UNITS = {"temperature": "°C", "humidity": "%RH", "pressure": "hPa"}

Source = Literal["readings", "standard", "resolution", "condition", "constant"]
Ambient = Literal["temperature", "humidity", "pressure"]
CurveMethod = Literal["ols", "wls", "gls"]
Shape = Literal["rectangular", "triangular", "arcsine", "trapezoidal"]

COMMON_FIELDS = ("name", "title", "source", "unit")
_SPREAD = ("u", "U", "k", "half_width", "distribution", "beta", "dof")
FIELDS_BY_SOURCE: dict[Source, tuple[str, ...]] = {
    "readings": ("difference", "type_a", "pooled_sd", "dof", "paired_with"),
    "standard": ("role", "gives", "at", "distribution", "beta"),
    "resolution": ("role", "at", "whole_interval"),
    "condition": ("difference", "per", "ambient", "entered_as", "default", "hint", "value", *_SPREAD),
    "constant": ("difference", "value", "shared", *_SPREAD),
}


def _checked_by(check: Callable[[str], object]) -> AfterValidator:
    """Empty text is allowed, and a refusal is reported at the field being checked."""

    def validate(text: str) -> str:
        try:
            return str(check(text)) if text else text
        except Refusal as refusal:
            raise ValueError(refusal.detail) from None

    return AfterValidator(validate)


def _formula(text: str) -> str:
    if strangers := sorted(names(parse(text)) - {NOMINAL}):
        raise Refusal("", _("a formula here can use only nominal, not %s") % strangers[0])
    return text


def _point(text: str) -> str:
    return f"{decimal_text(text[:-1])} %" if text.endswith("%") else decimal_text(text)


def _printable(text: str) -> str:
    if re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]", text):
        raise ValueError(_("this text holds a control character"))
    return text.replace("\r\n", "\n")


Line = Annotated[str, StringConstraints(max_length=200), AfterValidator(_printable)]
Number = Annotated[str, _checked_by(decimal_text)]
Formula = Annotated[str, _checked_by(_formula)]
UnitText = Annotated[str, _checked_by(unit)]
Model = Annotated[str, StringConstraints(max_length=2000)]


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True, str_strip_whitespace=True)


class Input(Part):
    name: Annotated[str, StringConstraints(max_length=40)]
    title: Line = Field("", description="What people call it.")
    source: Source
    unit: UnitText = Field("", description="Empty: the range's; for a condition or constant, the procedure's.")
    difference: bool = Field(False, description="A temperature here is a difference, so 1 °C is 1 K.")

    type_a: Literal["scatter", "pooled", "if_repeated"] = Field(
        "scatter",
        description="scatter: of the readings, unless the session gives a pooled deviation. pooled: always a pooled"
        " deviation. if_repeated: like scatter, but a single reading is allowed and adds no uncertainty.",
    )
    pooled_sd: Number = Field("", description="The pooled deviation where the session gives none.")
    paired_with: Line = Field("", description="Another column of readings, taken at the same moments.")

    role: Line = Field("", description="The standard's part in the set-up. For a resolution, empty is the instrument.")
    gives: Literal["value", "correction", "drift", "mpe"] = Field(
        "value", description="Its certified value or correction, or the limit of its drift or of its data sheet."
    )
    at: Line = Field("", description="The input at whose estimate the standard is looked up. Empty: the nominal value.")
    whole_interval: bool = Field(False, description="A whole scale interval is the half-width, not half of one.")

    per: Literal["session", "point"] = "session"
    ambient: Ambient | None = Field(None, description="Take it from the session's ambient conditions.")
    entered_as: Literal["value", "u", "half_width"] = Field("value", description="Which figure the technician enters.")
    default: Number = Field("", description="Used where nothing is entered.")
    hint: Line = Field("", description="Shown to the technician who enters it, and not on the certificate.")

    value: Formula = Field("", description="The estimate. Empty is 0.")
    u: Formula = ""
    U: Formula = ""
    k: Number = ""
    half_width: Formula = ""
    distribution: Shape | None = Field(None, description="Of a half-width or a limit. Empty is rectangular.")
    beta: Number = Field("", description="A trapezoid's top over its base.")
    dof: Number = Field("", description="Degrees of freedom. Empty is infinite.")
    shared: bool = Field(False, description="Its error is the same at all points, which widens a curve's band.")

    @property
    def label(self) -> str:
        return self.title or self.name

    @property
    def is_difference(self) -> bool:
        if self.source == "standard":
            return self.gives != "value"
        if self.source == "constant" or self.entered_as != "value":
            return self.difference or self.value in ("", "0")
        return self.difference or self.source == "resolution"

    @model_validator(mode="after")
    def _suits_its_source(self) -> Self:
        if not is_name(self.name) or self.name == NOMINAL:
            raise Refusal("name", _("start with a letter, use letters, digits and _, and avoid pi, nominal, functions"))
        for name, field in Input.model_fields.items():
            if name not in (*COMMON_FIELDS, *FIELDS_BY_SOURCE[self.source]) and getattr(self, name) != field.default:
                raise Refusal(name, _("an input from the source “%s” has no such field") % self.source)
        if self.source == "standard" and not self.role:
            raise Refusal("role", _("name the standard's role, such as “reference”"))
        if self.at and not self.role:
            raise Refusal("at", _("only a standard is looked up somewhere; name its role"))
        if self.ambient and (self.per == "point" or self.entered_as != "value" or self.is_difference):
            raise Refusal("ambient", _("an ambient condition is one value for the whole session"))
        if self.source == "condition" and self.entered_as == "value" and self.value:
            raise Refusal("value", _("the technician enters this value; give a default instead"))
        if self.source == "readings" and self.dof and not self.pooled_sd:
            raise Refusal("dof", _("for readings, degrees of freedom go only with pooled_sd"))
        if self.paired_with and (self.type_a != "scatter" or self.pooled_sd):
            raise Refusal("paired_with", _("paired readings take their uncertainty from their own scatter"))
        return self

    @model_validator(mode="after")
    def _one_uncertainty(self) -> Self:
        forms = [name for name in ("u", "U", "half_width") if getattr(self, name)]
        if len(forms) + (self.entered_as != "value") > 1:
            raise Refusal(forms[-1], _("give only one of u, U and half_width"))
        if bool(self.U) != bool(self.k):
            raise Refusal("k", _("U and k go together"))
        bounded = self.half_width or self.entered_as == "half_width" or self.gives in ("drift", "mpe")
        if self.distribution and not bounded:
            raise Refusal("distribution", _("a distribution goes with a half-width; u and U are normal"))
        if (self.distribution == "trapezoidal") != bool(self.beta) or not 0 <= Decimal(self.beta or 0) <= 1:
            raise Refusal("beta", _("a trapezoid needs a beta from 0 to 1, and no other distribution takes one"))
        for name in ("k", "dof", "pooled_sd"):
            if Decimal(getattr(self, name) or 1) <= 0:
                raise Refusal(name, _("this must be above zero"))
        return self


class Correlation(Part):
    a: Line
    b: Line
    r: Annotated[Number, StringConstraints(min_length=1)]


class Coverage(Part):
    """A fixed `k`, or a probability `p` (0.9545 if empty) and a `method` (student if empty)."""

    k: Number = ""
    p: Number = ""
    method: Literal["student", "dominant", "monte_carlo"] | None = None


class Limits(Part):
    low: Number = ""
    high: Number = ""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.low and self.high and Decimal(self.low) > Decimal(self.high):
            raise Refusal("high", _("the upper limit is below the lower one"))
        return self


class Decision(Part):
    rule: Rule | Literal["none"]
    r: Number = Field("", description="The guard band as a multiple of U, for the rules that have one.")
    minimum: Number = Field("", description="The least conformance probability, for the probability rule.")
    q: Number = Field("", description="U may be at most MPE/q, or the point is undecided.")
    fixed: bool = Field(False, description="No customer or session may agree another rule.")


class Curve(Part):
    degree: int = Field(ge=0, le=MAX_DEGREE)
    method: CurveMethod = "ols"


class Definition(Part):
    """One version of a procedure."""

    format: int = Field(FORMAT, ge=1, le=FORMAT)
    code: Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9-]*$", max_length=60)]
    title: Annotated[Line, StringConstraints(min_length=1)]
    method: Annotated[str, StringConstraints(max_length=5000), AfterValidator(_printable)] = Field(
        "", description="How the work is done. It is printed on the certificate."
    )
    kind: Literal["indicating", "material_measure"] = "indicating"
    document: Literal["calibration", "verification"] = "calibration"
    unit: UnitText = Field("", description="Of its points, and of `nominal` in formulas. Empty: any range's own.")
    result_unit: UnitText = Field("", description="Of the deviation and U. Empty: the range's.")
    model: Model = Field(description="The deviation: indication minus reference, or measured value minus nominal.")
    indication: Model = Field(NOMINAL, description="What the instrument showed, or was set to.")
    inputs: list[Input] = Field(min_length=1, max_length=MAX_INPUTS)
    correlations: list[Correlation] = Field([], max_length=MAX_INPUTS**2)
    coverage: Coverage = Coverage()
    second_order: bool = False
    points: list[Annotated[str, StringConstraints(min_length=1), _checked_by(_point)]] = Field(
        [], max_length=MAX_POINTS // 2, description="Values, or shares of the span such as 25 %. Empty: the standard's."
    )
    falling: bool = Field(False, description="The points are taken rising, then falling.")
    repeats: int = Field(3, ge=1, le=MAX_REPEATS)
    environment: dict[Ambient, Limits] = Field({}, description="In °C, %RH and hPa.")
    checks: list[Annotated[Line, StringConstraints(min_length=1)]] = Field(
        [], max_length=50, description="Qualitative checks, each answered yes or no."
    )
    decision: Decision
    curve: Curve | None = None
    validity_months: int | None = Field(None, ge=1, le=600, description="How long a verification holds.")

    @property
    def columns(self) -> list[Input]:
        return [input for input in self.inputs if input.source == "readings"]

    @property
    def roles(self) -> list[str]:
        return list(dict.fromkeys(input.role for input in self.inputs if input.role))

    @property
    def pairings(self) -> list[list[str]]:
        """The groups of columns that are read together."""
        groups: list[set[str]] = []
        for column in self.columns:
            if column.paired_with:
                pair = {column.name, column.paired_with}
                joined = pair.union(*(group for group in groups if group & pair))
                groups = [*(group for group in groups if not group & pair), joined]
        return [sorted(group) for group in groups]

    def conditions(self, per: str) -> list[Input]:
        """Those that the technician enters for a section or for a point."""
        return [item for item in self.inputs if item.source == "condition" and item.per == per and not item.ambient]

    def unit_of(self, input: Input, range_unit: str) -> str:
        if input.source in ("condition", "constant"):
            return input.unit or (AMBIENT_UNITS[input.ambient] if input.ambient else self.unit or range_unit)
        return input.unit or range_unit

    def as_json(self) -> dict[str, object]:
        return {"format": self.format, **self.model_dump(mode="json", exclude_defaults=True)}


def stored_definition(stored: object) -> Definition:
    """Checking one takes longer than evaluating a point, and the same few are asked for all day."""
    return _checked(json.dumps(stored))


@lru_cache(maxsize=256)
def _checked(text: str) -> Definition:
    return Definition.model_validate(json.loads(text))
