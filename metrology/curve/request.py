"""The request and the answer of a curve fit."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, StrictBool, model_validator
from typing_extensions import TypedDict

from metrology.bounded import NotNegative, Positive, Whole
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import Caution, Number, Strict

Method = Literal["ols", "wls", "gls", "wtls"]
METHODS: tuple[str, ...] = get_args(Method)

MAX_DEGREE = 10
MAX_POINTS = 10_000
MAX_CORRELATED_POINTS = 500
MAX_WTLS_SIZE = 2_000  # points times coefficients

CovarianceRows = Annotated[
    list[Annotated[list[Number], Field(max_length=MAX_CORRELATED_POINTS)]], Field(max_length=MAX_CORRELATED_POINTS)
]

_NEEDED = {"ols": (), "wls": ("u_y",), "gls": ("cov_y",), "wtls": ("u_x", "u_y")}


class Request(Strict):
    """Fit a polynomial to points."""

    x: list[Number] = Field(min_length=1, max_length=MAX_POINTS, description="The points' x, in any order.")
    y: list[Number] = Field(min_length=1, max_length=MAX_POINTS, description="The points' y.")
    degree: Whole = Field(ge=0, le=MAX_DEGREE, description="The highest power of x.")
    method: Method = Field(
        description="ols: equal weights, uncertainty from the residuals. wls: weights 1/u_y². "
        "gls: the full covariance of y. wtls: uncertainty in x and in y."
    )
    u_y: list[Positive] | None = Field(
        None, max_length=MAX_POINTS, description="For wls and wtls: the part of each y's uncertainty that is its own."
    )
    u_x: list[NotNegative] | None = Field(
        None, max_length=MAX_POINTS, description="For wtls: the standard uncertainty of each x; 0 where x is exact."
    )
    cov_y: CovarianceRows | None = Field(None, description="For gls: the whole covariance matrix of y.")
    cov_shared: CovarianceRows | None = Field(
        None,
        description="For ols, wls and wtls: the covariance of the errors that the y share, such as the standard's. "
        "It widens the band and leaves the coefficients as they are.",
    )
    intercept: StrictBool = Field(True, description="False forces the curve through the origin.")
    at: list[Number] = Field([], max_length=MAX_POINTS, description="Values of x at which to evaluate the curve.")
    inverse_at: list[Number] = Field([], max_length=1_000, description="Values of y for which to find x.")

    @property
    def powers(self) -> range:
        """The powers of x that have a coefficient to fit."""
        return range(0 if self.intercept else 1, self.degree + 1)

    @property
    def unused_fields(self) -> list[str]:
        """Uncertainties that were sent and that the method does not take. `cov_y` already holds what is shared."""
        taken = (*_NEEDED[self.method], *(() if self.method == "gls" else ("cov_shared",)))
        return [name for name in ("u_x", "u_y", "cov_y", "cov_shared") if name not in taken and getattr(self, name)]

    @model_validator(mode="after")
    def _one_entry_a_point(self) -> Self:
        lists: dict[str, list[object] | None] = {
            name: getattr(self, name) for name in ("y", "u_y", "u_x", "cov_y", "cov_shared")
        }
        for name in ("cov_y", "cov_shared"):
            lists |= {f"{name}.{index}": row for index, row in enumerate(getattr(self, name) or [])}
        for name, entries in lists.items():
            if entries is not None and len(entries) != len(self.x):
                detail = _("x has %(points)d entries and this has %(entries)d; give one for each point")
                raise Refusal(name, detail % {"points": len(self.x), "entries": len(entries)})
        return self

    @model_validator(mode="after")
    def _method_has_its_uncertainties(self) -> Self:
        for name in _NEEDED[self.method]:
            if getattr(self, name) is None:
                raise Refusal(name, _("the method %s needs this field") % self.method)
        return self

    @model_validator(mode="after")
    def _enough_points(self) -> Self:
        if not self.powers:
            raise Refusal("degree", _("a curve through the origin needs a degree of at least 1"))
        needed = len(self.powers) + (self.method == "ols")  # ols also estimates the scatter
        if len(self.x) < needed:
            detail = _("this fit needs at least %(needed)d points and has %(points)d; add points or lower the degree")
            raise Refusal("degree", detail % {"needed": needed, "points": len(self.x)})
        if self.method == "wtls" and len(self.x) * len(self.powers) > MAX_WTLS_SIZE:
            raise Refusal("x", _("wtls takes at most %d points at this degree") % (MAX_WTLS_SIZE // len(self.powers)))
        return self


class Estimate(TypedDict):
    """A value from the curve, and the standard uncertainty that the curve alone gives it."""

    value: float
    u: float


class Printed(TypedDict):
    """The formula for a certificate, Σ coefficients[j]·(x − centre)^j, in plain decimal text."""

    centre: str
    coefficients: list[str]


class Answer(TypedDict):
    """An index of a coefficient is its power of x. Residuals are y minus the curve; `residual_sd` is unweighted."""

    coefficients: list[float]
    u_coefficients: list[float]
    covariance: list[list[float]]
    residuals: list[float]
    residual_sd: float | None
    chi_squared: float | None
    dof: int
    at: list[Estimate]
    inverse_at: list[Estimate]
    printed: Printed
    warnings: list[Caution]
