"""The answer to a budget request. For many points, each figure is a list with one entry a point."""

from typing import Annotated, Literal, NotRequired, TypeAlias

from pydantic import Field
from typing_extensions import TypedDict

from metrology.budget.request import Distribution
from metrology.schema import Caution

Figure: TypeAlias = float | list[float]
FigureOrNull: TypeAlias = float | list[float | None] | None
Method: TypeAlias = Literal["fixed", "student", "rectangular", "trapezoidal", "monte_carlo"]

_Text: TypeAlias = Annotated[
    str | list[str] | None,
    Field(description="The estimate free of float noise; null unless an estimate or a reading came as decimal text."),
]
_Dof: TypeAlias = Annotated[FigureOrNull, Field(description="Degrees of freedom; null if infinite.")]


class BudgetRow(TypedDict):
    """One input's row of the budget."""

    value: Annotated[Figure, Field(description="The estimate; of readings, their mean.")]
    value_text: _Text
    u: Annotated[Figure, Field(description="Standard uncertainty.")]
    dof: _Dof
    distribution: Annotated[Distribution, Field(description="What a simulation draws it from.")]
    sensitivity: Annotated[FigureOrNull, Field(description="∂f/∂x; null where an exact input has none.")]
    contribution: Annotated[Figure, Field(description="|sensitivity|·u.")]
    share: Annotated[FigureOrNull, Field(description="Its contribution squared over the result's u²; null if u = 0.")]
    n: NotRequired[Annotated[int | list[int], Field(description="The number of readings.")]]
    sd: NotRequired[Annotated[FigureOrNull, Field(description="The readings' own deviation; null for one reading.")]]


class CoverageUsed(TypedDict):
    method: Annotated[Method | list[Method], Field(description="What gave k.")]
    p: Annotated[float | None, Field(description="Coverage probability at all points; null for a fixed k.")]


class SecondOrderRow(TypedDict):
    contribution: Annotated[Figure, Field(description="The root of the terms' magnitude.")]
    share: Annotated[FigureOrNull, Field(description="The terms over u², with their sign; null if u = 0.")]


class Histogram(TypedDict):
    edges: Annotated[list[float], Field(description="One more than there are bins.")]
    density: Annotated[list[float], Field(description="Probability density in each bin; the far tails are left out.")]


class Simulated(TypedDict):
    value: Annotated[FigureOrNull, Field(description="Mean of the trials; null where `u` is.")]
    u: Annotated[FigureOrNull, Field(description="Their deviation; null with a t input of at most 2 dof.")]
    low: Annotated[Figure, Field(description="Lower end of the coverage interval.")]
    high: Annotated[Figure, Field(description="Upper end of the coverage interval.")]
    gum_validated: Annotated[bool | list[bool], Field(description="The test of JCGM 101 clause 8.")]
    histogram: NotRequired[
        Annotated[Histogram | list[Histogram | None] | None, Field(description="With `bins`; null without spread.")]
    ]


class Answer(TypedDict):
    """An uncertainty budget. For many points, each figure is a list with one entry a point."""

    value: Annotated[Figure, Field(description="The model at the inputs' estimates.")]
    value_text: _Text
    u: Annotated[Figure, Field(description="Combined standard uncertainty.")]
    dof: Annotated[FigureOrNull, Field(description="Effective degrees of freedom, uncut; null if infinite.")]
    k: Annotated[FigureOrNull, Field(description="Coverage factor; null only where U is simulated and u = 0.")]
    U: Annotated[Figure, Field(description="Expanded uncertainty.")]
    coverage: CoverageUsed
    inputs: Annotated[dict[str, BudgetRow], Field(description="By name, in the order of the request.")]
    second_order: Annotated[SecondOrderRow | None, Field(description="Null unless asked for.")]
    monte_carlo: Annotated[Simulated | None, Field(description="Null unless asked for, or needed for U.")]
    warnings: Annotated[
        list[Caution], Field(description="low_dof, nonlinear, zero_uncertainty, unused_input, trials_left_out.")
    ]


class Review(TypedDict):
    """The check at review. `detail` says why, where the simulation could not be made."""

    passed: bool
    low: float | None
    high: float | None
    gum_low: float
    gum_high: float
    excess: float | None
    detail: NotRequired[str]
