"""The uncertainty of a measurement made with a calibrated instrument (Korolyova et al. 2020, eq. 5 to 10)."""

from decimal import Decimal, localcontext
from statistics import mean, variance
from typing import Self

from pydantic import Field, model_validator
from typing_extensions import TypedDict

from metrology.bounded import DECIMAL_ARITHMETIC, NotNegative, Whole, finite
from metrology.language import gettext as _
from metrology.refusal import Refusal
from metrology.schema import Caution, Number, Strict, exact

K = 2
MAX_READINGS = 100_000
MAX_COUNT = 10**15
ENOUGH_READINGS = 10


class Request(Strict):
    """One calibration point, as `deviation`, `repeatability_sd` and `n`, or as `readings` and `reference`."""

    u_reference: NotNegative = Field(description="The standard uncertainty of the reference value.")
    deviation: Number | None = Field(None, description="The mean indication minus the reference value.")
    repeatability_sd: NotNegative | None = Field(None, description="The standard deviation of a single indication.")
    n: Whole | None = Field(None, ge=1, le=MAX_COUNT, description="How many readings the calibration averaged.")
    readings: list[Number] | None = Field(
        None, min_length=2, max_length=MAX_READINGS, description="The indications at calibration."
    )
    reference: Number | None = Field(None, description="The reference value at which they were read.")
    m: Whole = Field(1, ge=1, le=MAX_COUNT, description="How many readings the user averages.")
    u_use: NotNegative = Field(0.0, description="The standard uncertainty that the conditions of use add.")

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        summary, raw = ("deviation", "repeatability_sd", "n"), ("readings", "reference")
        form = summary if self.readings is None and (self.reference is None or self.deviation is not None) else raw
        for name in (*form, *summary, *raw):
            if (getattr(self, name) is None) == (name in form):
                raise Refusal(name, _("give either deviation, repeatability_sd and n, or readings and reference"))
        return self


class Answer(TypedDict):
    """Expanded uncertainties at k = 2.

    `U_corrected` is for a user who applies the correction. For one who does not, `U_quadrature` is the recommended
    form and `U_linear` the other. `U_direct` exists only from readings and for m = 1.
    """

    U_corrected: float
    U_quadrature: float
    U_linear: float
    U_direct: float | None
    warnings: list[Caution]


def calculate(request: Request) -> Answer:
    with localcontext(DECIMAL_ARITHMETIC):
        deviation, scatter, n = _calibration(request)
        systematic = exact(request.u_reference) ** 2 + exact(request.u_use) ** 2
        v = systematic + scatter / n + scatter / request.m
        sizes = {
            "u_reference": exact(request.u_reference),
            "u_use": exact(request.u_use),
            "readings" if request.readings else "deviation": abs(deviation),
        }
        cause = max(sizes, key=sizes.__getitem__)
        if scatter.sqrt() > sizes[cause]:
            cause = "readings" if request.readings else "repeatability_sd"

        answer: Answer = {
            "U_corrected": finite(K * v.sqrt(), cause),
            "U_quadrature": finite(K * (deviation**2 + v).sqrt(), cause),  # eq. 7
            "U_linear": finite(abs(deviation) + K * v.sqrt(), cause),  # eq. 8
            "U_direct": None,
            "warnings": [],
        }
        if request.readings and request.m == 1:
            about_reference = deviation**2 + scatter * (n - 1) / n  # Σ(x_i − x_ref)²/n, eq. 9
            answer["U_direct"] = finite(K * (about_reference + systematic).sqrt(), cause)  # eq. 10
            if n < ENOUGH_READINGS:
                detail = _("U_direct understates the scatter of fewer than 10 readings; prefer U_quadrature")
                answer["warnings"].append({"code": "few_readings", "detail": detail})
        return answer


def _calibration(request: Request) -> tuple[Decimal, Decimal, int]:
    """The deviation, the variance of one indication, and the number of readings."""
    if request.readings is not None and request.reference is not None:
        readings = [exact(reading) for reading in request.readings]
        return mean(readings) - exact(request.reference), variance(readings), len(readings)
    assert request.deviation is not None
    assert request.repeatability_sd is not None
    assert request.n is not None
    return exact(request.deviation), exact(request.repeatability_sd) ** 2, request.n
