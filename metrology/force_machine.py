"""The capability of a force calibration machine, from its link to a force standard machine.

After A. Sawla (PTB), "Uncertainty scope of the force calibration machines", whose equation numbers these are. Every
uncertainty is relative: w is the standard one and W = 2w.
"""

from dataclasses import dataclass
from decimal import Decimal, localcontext
from statistics import mean, variance
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator
from typing_extensions import TypedDict

from metrology.bounded import DECIMAL_ARITHMETIC, NotNegative, Positive, finite
from metrology.comparison import satisfactory
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import Caution, Number, Strict, exact, unused

MAX_STEPS = 200
MAX_POSITIONS = 100

Distribution = Literal["normal", "rectangular", "triangular"]
Positions = Annotated[list[Number], Field(min_length=2, max_length=MAX_POSITIONS)]

_WEIGHTS = ("mass", "gravity", "air_density", "weight_density")
_HALF_WIDTHS = {  # of the machine itself: eq. 5, 12 and 13
    "deadweight": _WEIGHTS,
    "amplified": (*_WEIGHTS, "ratio"),
    "reference_transducer": ("reference_drift", "temperature"),
}
_SQUARED_DIVISORS: dict[Distribution, int] = {"normal": 1, "rectangular": 3, "triangular": 6}


class HalfWidths(Strict):
    """Relative half-widths of rectangular distributions. Give those that the machine's type has, 0 if negligible."""

    mass: NotNegative | None = Field(None, description="The mass of the weights (deadweight, amplified).")
    gravity: NotNegative | None = Field(None, description="Local gravity (deadweight, amplified).")
    air_density: NotNegative | None = Field(None, description="The density of air (deadweight, amplified).")
    weight_density: NotNegative | None = Field(None, description="The density of the weights (deadweight, amplified).")
    ratio: NotNegative | None = Field(None, description="The lever's or the hydraulic ratio (amplified).")
    reference_drift: NotNegative | None = Field(None, description="The drift of the reference transducer.")
    temperature: NotNegative | None = Field(None, description="The effect of temperature on the reference transducer.")
    transfer_drift: NotNegative = Field(description="The drift of the transfer standard between the two machines.")


class Step(Strict):
    """What the transfer standard read at one force."""

    force: Number = Field(description="The nominal force.")
    standard: Positions = Field(description="Rising readings in the standard machine, one a rotational position.")
    machine: Positions = Field(description="Rising readings in the machine under test, one a rotational position.")
    standard_return: Number | None = Field(None, description="The falling reading in the standard machine.")
    machine_return: Number | None = Field(None, description="The falling reading in the machine under test.")

    @model_validator(mode="after")
    def _comparable(self) -> Self:
        if (self.standard_return is None) != (self.machine_return is None):
            missing = "standard_return" if self.standard_return is None else "machine_return"
            raise Refusal(missing, _("hysteresis needs the return reading of both machines; give both or neither"))
        for name in ("standard", "machine"):
            for index, reading in enumerate(getattr(self, name)):
                if not reading or (reading > 0) != (self.standard[0] > 0):
                    raise Refusal(f"{name}.{index}", _("a step's readings must all have one sign, and none be zero"))
        return self


class Request(Strict):
    """Evaluate a force calibration machine against a force standard machine, with one transfer standard."""

    type: Literal["deadweight", "amplified", "reference_transducer"] = Field(description="How the force is made.")
    relative_half_widths: HalfWidths = Field(description="What is known of the machine and the transfer standard.")
    air_density: Positive | None = Field(None, description="The density of air, for a machine with weights.")
    weight_density: Positive | None = Field(None, description="The density of the weights, in the same unit.")
    w_reference: Positive | None = Field(None, description="The reference transducer's relative standard uncertainty.")
    w_realization: Positive = Field(description="The standard machine's relative standard uncertainty.")
    compensation: Number = Field(
        0.0, description="The part of the relative deviation that is corrected by computation."
    )
    capability: Positive | None = Field(None, description="The relative expanded uncertainty that the lab claims.")
    steps: list[Step] = Field(min_length=1, max_length=MAX_STEPS, description="The force steps.")

    @property
    def has_weights(self) -> bool:
        return self.type != "reference_transducer"

    @property
    def figures(self) -> dict[str, float | Decimal | None]:
        """Those whose need depends on the type, by field."""
        widths = {f"relative_half_widths.{name}": width for name, width in self.relative_half_widths}
        return widths | {name: getattr(self, name) for name in ("air_density", "weight_density", "w_reference")}

    @property
    def needed(self) -> list[str]:
        widths = [f"relative_half_widths.{name}" for name in (*_HALF_WIDTHS[self.type], "transfer_drift")]
        return widths + (["air_density", "weight_density"] if self.has_weights else ["w_reference"])

    @model_validator(mode="after")
    def _inputs_suit_the_type(self) -> Self:
        for field in self.needed:
            if self.figures[field] is None:
                raise Refusal(field, _("a machine of type %s needs this field") % self.type)
        if self.has_weights and exact(self.air_density or 0.0) >= exact(self.weight_density or 0.0):
            raise Refusal("air_density", _("air must be less dense than the weights; give both in the same unit"))
        if not -1 < self.compensation < 1:
            raise Refusal("compensation", _("this is a relative figure between −1 and 1, such as −0.00015"))
        return self


class Row(TypedDict):
    """A row of the budget, as in Sawla's tables 2 and 3. A normal input has no half-width."""

    name: str
    half_width: float | None
    distribution: Distribution
    w: float
    sensitivity: float
    contribution: float


class StepAnswer(TypedDict):
    """`force` is the realised force. Means, spreads and each machine's own hysteresis are in the readings' unit."""

    nominal_force: float
    force: float
    standard_mean: float
    machine_mean: float
    standard_spread: float
    machine_spread: float
    standard_hysteresis: float | None
    machine_hysteresis: float | None
    relative_deviation: float
    remaining_deviation: float
    hysteresis: float | None
    budget: dict[str, float]
    rows: list[Row]
    w: float
    W: float
    En: float
    En_capability: float | None


class Answer(TypedDict):
    """A claimed capability must exceed `least_capability`."""

    steps: list[StepAnswer]
    least_capability: float
    warnings: list[Caution]


@dataclass(frozen=True)
class _Term:
    name: str
    field: str  # where the request holds its cause
    size: Decimal  # the half-width; for a normal distribution, w
    distribution: Distribution = "normal"
    sensitivity: Decimal = Decimal(1)

    @property
    def w(self) -> Decimal:
        return self.size / Decimal(_SQUARED_DIVISORS[self.distribution]).sqrt()

    @property
    def contribution(self) -> Decimal:
        return abs(self.sensitivity) * self.w

    def row(self) -> Row:
        return {
            "name": self.name,
            "half_width": None if self.distribution == "normal" else finite(self.size, self.field),
            "distribution": self.distribution,
            "w": finite(self.w, self.field),
            "sensitivity": float(self.sensitivity),
            "contribution": finite(self.contribution, self.field),
        }


class _Series:
    """One machine's readings at one step."""

    def __init__(self, positions: list[float | Decimal], falling: float | Decimal | None) -> None:
        readings = [exact(reading) for reading in positions]
        self.mean = mean(readings)
        self.spread = max(readings) - min(readings)
        self.w = (variance(readings) / len(readings)).sqrt() / abs(self.mean)  # eq. 7 and 10
        self.hysteresis = None if falling is None else exact(falling) - readings[0]


class _Link:
    """The two machines at one step."""

    def __init__(self, step: Step, field: str) -> None:
        self.field, self.force = field, exact(step.force)
        self.standard = standard = _Series(step.standard, step.standard_return)
        self.machine = machine = _Series(step.machine, step.machine_return)
        self.deviation = (machine.mean - standard.mean) / standard.mean
        self.hysteresis = None
        if machine.hysteresis is not None and standard.hysteresis is not None:
            self.hysteresis = (machine.hysteresis - standard.hysteresis) / standard.mean


def calculate(request: Request) -> Answer:
    with localcontext(DECIMAL_ARITHMETIC):
        links = [_Link(step, f"steps.{index}") for index, step in enumerate(request.steps)]
        # The top step has no return, so the largest hysteresis stands for every step (section 7).
        widest = max(links, key=lambda link: abs(link.hysteresis or Decimal(0)))
        hysteresis = _Term("hysteresis", widest.field, abs(widest.hysteresis or Decimal(0)) / 2, "rectangular")
        steps = [_step(request, link, hysteresis) for link in links]
    least = max(max(step["W"], abs(step["remaining_deviation"])) for step in steps)
    return {"steps": steps, "least_capability": least, "warnings": _warnings(request, least)}


def _machine_terms(request: Request) -> list[_Term]:
    terms, sensitivities = [], {}
    if not request.has_weights and request.w_reference:
        terms.append(_Term("reference", "w_reference", exact(request.w_reference)))
    elif request.air_density and request.weight_density:
        air, weights = exact(request.air_density), exact(request.weight_density)
        buoyancy = air / (weights - air)  # the exact derivative of eq. 1; eq. 5 shortens it to air/weights
        sensitivities = {"air_density": -buoyancy, "weight_density": buoyancy}
    for name in _HALF_WIDTHS[request.type]:
        terms.append(_half_width_term(request, name, sensitivities.get(name, Decimal(1))))
    return terms


def _half_width_term(request: Request, name: str, sensitivity: Decimal = Decimal(1)) -> _Term:
    half_width = exact(getattr(request.relative_half_widths, name))
    return _Term(name, f"relative_half_widths.{name}", half_width, "rectangular", sensitivity)


def _step(request: Request, link: _Link, hysteresis: _Term) -> StepAnswer:
    compensation, field = exact(request.compensation), link.field
    remaining = link.deviation - compensation
    terms = [
        *_machine_terms(request),
        _Term("realization", "w_realization", exact(request.w_realization)),
        _Term("standard_mean", field, link.standard.w),
        _Term("machine_mean", field, link.machine.w),
        hysteresis,
        _half_width_term(request, "transfer_drift"),
        _Term("remaining_deviation", field, abs(remaining) / 2, "triangular"),  # eq. 11
    ]
    w = sum((term.contribution**2 for term in terms), Decimal(0)).sqrt()
    rows, largest = [term.row() for term in terms], max(terms, key=lambda term: term.contribution)

    def if_any(figure: Decimal | None) -> float | None:
        return None if figure is None else finite(figure, field)

    claim = request.capability
    return {
        "nominal_force": float(link.force),
        "force": finite(link.force * (1 + compensation), f"{field}.force"),
        "standard_mean": float(link.standard.mean),
        "machine_mean": float(link.machine.mean),
        "standard_spread": float(link.standard.spread),
        "machine_spread": float(link.machine.spread),
        "standard_hysteresis": if_any(link.standard.hysteresis),
        "machine_hysteresis": if_any(link.machine.hysteresis),
        "relative_deviation": finite(link.deviation, field),
        "remaining_deviation": finite(remaining, field),
        "hysteresis": if_any(link.hysteresis),
        "budget": {row["name"]: row["contribution"] for row in rows},
        "rows": rows,
        "w": finite(w, largest.field),
        "W": finite(2 * w, largest.field),
        "En": float(abs(remaining) / (2 * w)),  # eq. 14
        "En_capability": None if claim is None else finite(abs(remaining) / exact(claim), "capability"),
    }


def _warnings(request: Request, least: float) -> list[Caution]:
    strays = [field for field, figure in request.figures.items() if figure and field not in request.needed]
    warnings = unused(strays, request.type)
    if request.compensation and request.type != "amplified":
        detail = _("compensate only an amplified machine, or a deviation whose cause and size are known")
        warnings.append({"code": "compensation_not_advised", "detail": detail})
    if request.capability and not satisfactory(least / float(request.capability)):
        detail = _("the claimed capability must exceed both W and the remaining deviation at every step")
        warnings.append({"code": "capability_not_supported", "detail": detail})
    if all(step.machine_return is None for step in request.steps):
        detail = _("no step has return readings, so the budget holds nothing for the machine's hysteresis")
        warnings.append({"code": "no_hysteresis", "detail": detail})
    return warnings
