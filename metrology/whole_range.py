"""One uncertainty for a whole range, for users who will not correct.

Equation numbers are those of the note «Калибровка измерительного преобразователя»; docs/methods/use.md lists where we
depart from it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import Literal

from pydantic import Field
from scipy.special import stdtrit
from typing_extensions import TypedDict

from metrology.bounded import DECIMAL_ARITHMETIC, NOISE, NotNegative, Positive, finite
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import Caution, Number, Strict, exact

MAX_POINTS = 10_000
ONE_SIDED_95 = Decimal("1.645")

Statement = Literal["rms", "worst_point", "linear_sum", "regression", "slope", "envelope"]
Advice = Literal["justified", "not_justified", "examine"]


class Point(Strict):
    """One calibrated point."""

    x: Number = Field(description="Where in the range the point lies.")
    deviation: Number = Field(description="Indication minus reference.")
    u: Positive = Field(description="The standard uncertainty of the deviation.")


class Request(Strict):
    """State one uncertainty that holds over a range without any correction."""

    points: list[Point] = Field(min_length=1, max_length=MAX_POINTS, description="The calibrated points, in any order.")
    x_min: Number | None = Field(None, description="The start of the range; by default the lowest point.")
    x_max: Number | None = Field(None, description="The end of the range; by default the highest point.")
    k: Positive = Field(2.0, description="The coverage factor.")
    repeatability_sd: NotNegative | None = Field(
        None, description="The standard deviation of one reading in use. With it, U holds for a single reading."
    )


class Constant(TypedDict):
    """The same U everywhere. A statement that does not cover may not be certified."""

    U: float
    covers: bool


class Slope(TypedDict):
    """U(X) = constant + relative·|X|."""

    constant: float
    relative: float
    significant: bool
    covers: bool


class Envelope(TypedDict):
    """U(X) runs straight from U_min at x_min to U_max at x_max."""

    U_min: float
    U_max: float
    covers: bool


class Answer(TypedDict):
    """A statement is null where the points are too few for it."""

    x_min: float
    x_max: float
    rms: Constant | None
    worst_point: Constant
    linear_sum: Constant
    regression: Constant | None
    slope: Slope | None
    envelope: Envelope | None
    recommended: Statement | None
    correction_advice: Advice
    warnings: list[Caution]


@dataclass(frozen=True)
class _Calibration:
    x: list[Decimal]
    deviations: list[Decimal]
    u: list[Decimal]  # with the repeatability in use
    k: Decimal
    x_min: Decimal
    x_max: Decimal

    @property
    def pairs(self) -> list[tuple[Decimal, Decimal]]:
        return [(abs(deviation), u) for deviation, u in zip(self.deviations, self.u, strict=True)]

    @property
    def beyond_points(self) -> bool:
        low, high = min(self.x), max(self.x)
        noise = max(NOISE * (high - low), Decimal("5e-16") * max(-low, high))
        return self.x_min < low - noise or self.x_max > high + noise

    def covered_by(self, U: Callable[[Decimal], Decimal]) -> bool:
        needed = (bias + ONE_SIDED_95 * u for bias, u in self.pairs)
        at_points = all(U(x) * (1 + NOISE) >= need for x, need in zip(self.x, needed, strict=True))
        return at_points and min(U(self.x_min), U(self.x_max)) > NOISE * min(self.u)

    def constant(self, U: Decimal, *, extrapolates: bool = False) -> Constant:
        covers = (extrapolates or not self.beyond_points) and self.covered_by(lambda _x: U)
        return {"U": self.reported(U), "covers": covers}

    def reported(self, figure: Decimal) -> float:
        reach = max(self.x_max - min(self.x), max(self.x) - self.x_min)
        sizes = {"points": max(max(pair) for pair in self.pairs), "k": self.k}
        if max(self.x) > min(self.x):
            sizes["x_max" if self.x_max > -self.x_min else "x_min"] = reach / (max(self.x) - min(self.x))
        return finite(figure, max(sizes, key=sizes.__getitem__))


class _Line:
    """A straight line by ordinary least squares (eq. 13 to 16, with the scatter taken from its residuals)."""

    def __init__(self, x: Sequence[Decimal], y: Sequence[Decimal]) -> None:
        self.count = Decimal(len(x))
        self.mean_x, self.mean_y = sum(x) / self.count, sum(y) / self.count
        centred = [(a - self.mean_x, b - self.mean_y) for a, b in zip(x, y, strict=True)]
        self.spread = sum((a * a for a, _b in centred), Decimal(0))
        self.slope = sum(a * b for a, b in centred) / self.spread
        self.scatter = sum((b - self.slope * a) ** 2 for a, b in centred) / (self.count - 2)
        self.t = Decimal(float(stdtrit(len(x) - 2, 0.975)))

    def at(self, x: Decimal) -> Decimal:
        return self.mean_y + self.slope * (x - self.mean_x)

    def standard_error(self, x: Decimal) -> Decimal:
        return (self.scatter * (1 / self.count + (x - self.mean_x) ** 2 / self.spread)).sqrt()


def calculate(request: Request) -> Answer:
    with localcontext(DECIMAL_ARITHMETIC):
        points = _calibration(request)
        k, J = points.k, len(points.x)
        answer: Answer = {
            "x_min": float(points.x_min),
            "x_max": float(points.x_max),
            "rms": None,
            "worst_point": points.constant(k * max(u**2 + bias**2 for bias, u in points.pairs).sqrt()),  # eq. 10
            "linear_sum": points.constant(max(k * u + bias for bias, u in points.pairs)),  # eq. 11
            "regression": None,
            "slope": None,
            "envelope": None,
            "recommended": None,
            "correction_advice": _correction_advice(request),
            "warnings": [],
        }
        if J > 2:
            mean_square = sum(bias**2 for bias in points.deviations) / Decimal(J - 2)
            answer["rms"] = points.constant(k * (max(points.u) ** 2 + mean_square).sqrt())  # eq. 9
            if max(points.x) - min(points.x) > Decimal("5e-16") * max(map(abs, points.x)):
                answer["regression"], answer["slope"] = _from_the_line(points)
                answer["envelope"] = _envelope(points)
        answer["recommended"] = _recommended(points, answer)
        if points.beyond_points:
            detail = _("the range passes the calibrated points; a statement holds there only if the bias has no peak")
            answer["warnings"].append({"code": "extrapolated", "detail": detail})
        return answer


def _calibration(request: Request) -> _Calibration:
    x = [exact(point.x) for point in request.points]
    x_min = min(x) if request.x_min is None else exact(request.x_min)
    x_max = max(x) if request.x_max is None else exact(request.x_max)
    if x_min > x_max or (x_min == x_max and min(x) < max(x)):
        raise Refusal("x_max" if request.x_min is None else "x_min", _("the range must start below its end"))
    repeatability = exact(request.repeatability_sd or 0.0)
    u = [(exact(point.u) ** 2 + repeatability**2).sqrt() for point in request.points]
    return _Calibration(x, [exact(point.deviation) for point in request.points], u, exact(request.k), x_min, x_max)


def _from_the_line(points: _Calibration) -> tuple[Constant, Slope]:
    line, k, u = _Line(points.x, points.deviations), points.k, max(points.u)
    errors = {x: line.standard_error(x) for x in (points.x_min, points.x_max)}
    bounds = {x: abs(line.at(x)) + line.t * error for x, error in errors.items()}  # eq. 17
    bound, noise = max(bounds.values()), NOISE * k * u
    error = max(errors[x] for x in bounds if bounds[x] >= bound - noise)  # S(X_R); in a tie, the larger
    constant, relative = k * (u**2 + error**2).sqrt() + abs(line.at(Decimal(0))), abs(line.slope)  # eq. 19
    return points.constant(k * (u**2 + bound**2).sqrt(), extrapolates=True), {  # eq. 18
        "constant": points.reported(constant),
        "relative": points.reported(relative),
        "significant": relative * line.spread.sqrt() > line.t * line.scatter.sqrt() + noise,
        "covers": points.covered_by(lambda x: constant + relative * abs(x)),
    }


def _envelope(points: _Calibration) -> Envelope:
    line = _Line(points.x, [points.k * (u**2 + bias**2).sqrt() for bias, u in points.pairs])
    U_min, U_max = (line.at(x) + line.t * line.standard_error(x) for x in (points.x_min, points.x_max))  # eq. 20, 21
    rise = (U_max - U_min) / (points.x_max - points.x_min)  # eq. 22
    covers = points.covered_by(lambda x: U_min + rise * (x - points.x_min))
    return {"U_min": points.reported(U_min), "U_max": points.reported(U_max), "covers": covers}


def _recommended(points: _Calibration, answer: Answer) -> Statement | None:
    k = points.k
    applies: dict[Statement, bool]
    if points.beyond_points:
        applies = {
            "envelope": _exceeds(max(points.u), 2 * min(points.u)),
            "slope": answer["slope"] is not None and answer["slope"]["significant"],
            "regression": True,
        }
    else:
        applies = {
            "linear_sum": any(_exceeds((k**2 - 1) * bias, 2 * k * u) for bias, u in points.pairs),  # appendix, eq. 15
            "rms": len(points.x) > 4,
            "worst_point": True,
        }
    for name, applicable in applies.items():
        statement = answer[name]
        if applicable and statement and statement["covers"]:
            return name
    return None


def _correction_advice(request: Request) -> Advice:
    """Korolyova et al. 2020, section III. Whether a bias is real depends on the calibration's u alone."""
    k = exact(request.k)
    real = [_exceeds(abs(exact(point.deviation)), k * exact(point.u)) for point in request.points]
    if all(real) and len({point.deviation > 0 for point in request.points}) == 1:
        return "justified"
    return "examine" if any(real) else "not_justified"


def _exceeds(figure: Decimal, bound: Decimal) -> bool:
    return figure > bound * (1 + NOISE)
