"""From each way to state an input to its estimate, standard uncertainty and degrees of freedom (GUM 4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import NamedTuple

import numpy as np

from metrology.budget import limits
from metrology.budget.figures import Array, Estimates, Floats, Readings, Sent, at_point
from metrology.budget.request import BudgetInput, Distribution
from metrology.expression.exact import ONE, WIDE, Ratio, as_float
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import exact

# Half-width over standard uncertainty (GUM 4.3.7, 4.3.9, H.1.3.4).
DIVISORS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}
# Half-width in MPE, and beta (Sommer, Chappell and Kochsiek, eq. 5 and 6).
_VERIFIED = {"new": (4 / 3, 3 / 4), "in_service": (2.0, 1 / 2)}


class Sample(NamedTuple):
    """The readings at one point. `residuals` are their differences from the mean; `sd` of one reading is NaN."""

    mean: Ratio
    residuals: list[float]
    sd: float


class Quantity(NamedTuple):
    """An input quantity. `sent` and `samples` have one entry, or one a point."""

    name: str
    distribution: Distribution
    value: Floats
    u: Floats
    dof: Floats
    beta: Floats = 0.0
    sent: Sequence[Sent] = ()
    samples: Sequence[Sample] = ()

    def ratios(self) -> list[Ratio]:
        if self.samples:
            return [sample.mean for sample in self.samples]
        return [(Decimal(number) if isinstance(number, int) else exact(number), ONE) for number in self.sent]


@dataclass(frozen=True)
class Inputs:
    """`u` and `dof` have a row for each quantity and a column for each point. `rows` finds a quantity by name."""

    quantities: list[Quantity]
    rows: dict[str, int]
    u: Array
    dof: Array
    points: int
    many: bool
    decimal: bool

    def field(self, names: Sequence[str]) -> str:
        """The field to blame: that of the one input concerned, else the model."""
        return f"inputs.{self.rows[names[0]]}" if len(names) == 1 else "model"


def read_inputs(stated: list[BudgetInput]) -> Inputs:
    listed, decimal = _survey(stated)
    points = listed or 1
    limits.limit_points(points, len(stated), limits.INPUTS_BY_POINTS)
    rows: dict[str, int] = {}
    quantities = []
    u, dof = np.empty((2, len(stated), points))
    for row, given in enumerate(stated):
        if rows.setdefault(given.name, row) != row:
            raise Refusal(f"inputs.{row}.name", _("two inputs are called %s; rename one") % given.name)
        quantity = _type_a(given, given.readings, row) if given.readings else _type_b(given)
        quantities.append(quantity)
        u[row], dof[row] = quantity.u, quantity.dof
    if not math.isfinite(u.max()):
        row, point = np.argwhere(~np.isfinite(u))[0].tolist()
        detail = _("the uncertainty of %s is too large, above 1e308") % stated[row].name
        raise Refusal(f"inputs.{row}", detail + at_point(point, points))
    return Inputs(quantities, rows, u, dof, points, listed is not None, decimal)


def _survey(stated: list[BudgetInput]) -> tuple[int | None, bool]:
    """How many points the lists have, if there are lists, and whether any estimate came as decimal text."""
    points, decimal, readings = None, False, 0
    for row, given in enumerate(stated):
        for field, figure in vars(given).items():
            if figure is None:
                continue
            if isinstance(figure, Estimates):
                decimal |= figure.decimal
                figure = figure.floats
            if isinstance(figure, Readings):
                decimal |= figure.decimal
                readings += sum(map(len, figure.series))
                if readings > limits.READINGS:
                    detail = _("a request may hold at most %d readings") % limits.READINGS
                    raise Refusal(f"inputs.{row}.readings", detail)
                if not figure.many:
                    continue
                figure = figure.series
            elif not isinstance(figure, np.ndarray):
                continue
            if points not in (None, len(figure)):
                detail = _("this list has %(here)d entries and an earlier one %(there)d; each needs one a point")
                raise Refusal(f"inputs.{row}.{field}", detail % {"here": len(figure), "there": points})
            points = len(figure)
    return points, decimal


def sample_of(readings: Sequence[Sent]) -> Sample:
    """GUM 4.2.1, 4.2.2. The mean is taken off in decimal arithmetic, so many leading digits cost no accuracy."""
    n = len(readings)
    numbers = list(map(exact, readings))
    with localcontext(WIDE):
        total = sum(numbers, Decimal(0))
        residuals = [float(n * number - total) / n for number in numbers]
    return Sample((total, Decimal(n)), residuals, math.hypot(*residuals) / math.sqrt(n - 1) if n > 1 else math.nan)


def _type_a(given: BudgetInput, readings: Readings, row: int) -> Quantity:
    def by_point(figures: list[float]) -> Floats:
        return np.array(figures, np.float64) if readings.many else float(figures[0])

    counts: list[float] = [len(series) for series in readings.series]
    if given.pooled_sd is None and 1 in counts:
        detail = _("one reading of %s shows no scatter; add readings, or give pooled_sd") % given.name
        raise Refusal(f"inputs.{row}.readings", detail + at_point(counts.index(1), len(counts)))
    samples = [sample_of(series) for series in readings.series]
    sd = by_point([sample.sd for sample in samples])
    mean = by_point([as_float(sample.mean) for sample in samples])
    n = by_point(counts)
    if given.pooled_sd is None:
        return Quantity(given.name, "t", mean, sd / n**0.5, n - 1, samples=samples)
    dof = math.inf if given.dof is None else given.dof
    return Quantity(given.name, "normal", mean, given.pooled_sd / n**0.5, dof, samples=samples)  # GUM 4.2.4


def _type_b(given: BudgetInput) -> Quantity:
    assert given.value is not None
    distribution, half_width, beta = given.distribution or "normal", given.half_width, given.beta
    if given.resolution is not None:
        distribution, half_width = "rectangular", given.resolution / 2  # GUM F.2.2.1
    elif given.mpe is not None and given.verified:
        width, beta = _VERIFIED[given.verified]
        distribution, half_width = "trapezoidal", width * given.mpe

    if half_width is not None:
        u = half_width / (DIVISORS[distribution] if beta is None else trapezoid_divisor(beta))
    else:
        u = given.u if given.U is None else given.U / given.k
    dof = math.inf if given.dof is None else given.dof
    return Quantity(
        given.name, distribution, given.value.floats, u, dof, 0.0 if beta is None else beta, given.value.sent
    )


def trapezoid_divisor(beta: Floats) -> Floats:
    """GUM 4.3.9."""
    divisor: Floats = (6 / (1 + beta * beta)) ** 0.5
    return divisor
