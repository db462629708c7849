"""The correction as a function of the indication, with a band that includes what the points share."""

import math
from collections import Counter
from collections.abc import Callable
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from calibration.evaluation.capability import capability
from calibration.evaluation.setting import Json, Setting, calculation
from metrology import compute
from metrology.budget.coverage import student_factor
from metrology.budget.request import DEFAULT_PROBABILITY
from metrology.curve import suggest_degree
from metrology.rounding import plain, significant, to_place

BAND_STEPS = 60
_MOST_TABLE_ROWS = 12


def fit_curve(basis: Json, result: Json, progress: Callable[[int], None] = lambda _percent: None) -> Json:
    """For a complete section. Raises a `Refusal` where the points cannot carry the curve."""
    setting, points = Setting.of(basis), result["points"]
    request = _request(setting, points)
    progress(25)
    x = [Decimal(each) for each in request["x"]]
    low, high = min(x), max(x)
    grid = [low + (high - low) * step / BAND_STEPS for step in range(BAND_STEPS + 1)]
    listed = _round_values(low, high)
    fit = calculation("curve", request | {"at": [format(each, ".30g") for each in listed]})
    answer = fit["answer"]
    progress(50)
    band = compute("curve", request | {"at": [float(each) for each in grid]})["at"]
    progress(75)
    k = coverage_factor(request, answer)

    def floor(at: Decimal) -> Decimal | None:
        """None unless the scope has this place under every label of the points."""
        floors = [capability(setting, at, label) for label in {point["label"] for point in points}]
        return None if None in floors else max(each or Decimal(0) for each in floors)

    def rounded(at: Decimal, estimate: Json) -> Json:
        # Points exactly on an ordinary fit, with nothing shared, leave it no uncertainty; that is never stated.
        U = k * estimate["u"] or min(float(point["exact"]["U"]) for point in points)
        figures = setting.rounding(estimate["value"], U, floor(at))["answer"]
        return {
            "indication": plain(at),
            "correction": figures["value"],
            "U": figures["U"],
            "in_scope": floor(at) is not None,
        }

    return {
        "degree": request["degree"],
        "method": request["method"],
        "suggested_degree": suggest_degree(request),
        "formula": answer["printed"],
        "low": points[x.index(low)]["indication"],
        "high": points[x.index(high)]["indication"],
        "k": to_place(k, -2),
        "dof": answer["dof"],
        "residual_sd": None if answer["residual_sd"] is None else significant(answer["residual_sd"], 2),
        "chi_squared": None if answer["chi_squared"] is None else significant(answer["chi_squared"], 3),
        "residuals": [
            {"id": point["id"], "residual": to_place(residual, point["exponent"])}
            for point, residual in zip(points, answer["residuals"], strict=True)
        ],
        "table": [rounded(at, estimate) for at, estimate in zip(listed, answer["at"], strict=True)],
        "band": [
            [float(at), each["value"], max(k * each["u"], float(floor(at) or 0))]
            for at, each in zip(grid, band, strict=True)
        ],
        "warnings": answer["warnings"],
        "calculation": fit,
    }


def coverage_factor(request: Json, answer: Json) -> float:
    """An ordinary fit estimates its scatter from few residuals, so it alone takes Student's factor."""
    return student_factor(answer["dof"], DEFAULT_PROBABILITY) if request["method"] == "ols" else 2.0


def shared_covariance(setting: Setting, points: list[Json]) -> NDArray[np.float64]:
    """Σ c_i·u_i·c_j·u_j over the causes of error that two points have in common, and over those stated to correlate.

    A cause that only one point has is left out: the residuals see it.
    """
    loadings = [point["exact"]["loadings"] for point in points]
    uses = Counter(cause for inputs in loadings for cause in {cause for causes in inputs.values() for cause in causes})
    column = {cause: index for index, cause in enumerate(sorted(cause for cause, count in uses.items() if count > 1))}
    matrix = np.zeros((len(points), len(column)))
    causes_of: dict[str, set[str]] = {}
    for row, inputs in enumerate(loadings):
        for name, causes in inputs.items():
            causes_of.setdefault(name, set()).update(causes)
            for cause in causes.keys() & column.keys():
                matrix[row, column[cause]] += causes[cause]
    correlation = np.eye(len(column))
    for pair in setting.definition.correlations:
        a, b = (causes_of.get(name, set()) for name in (pair.a, pair.b))
        if len(a) == len(b) == 1 and a != b and a | b <= column.keys():
            i, j = (column[cause] for cause in a | b)
            correlation[i, j] = correlation[j, i] = float(pair.r)
    covariance: NDArray[np.float64] = matrix @ correlation @ matrix.T
    return (covariance + covariance.T) / 2


def _request(setting: Setting, points: list[Json]) -> Json:
    options = setting.basis["curve"]
    shared = shared_covariance(setting, points)
    variances = np.array([point["calculations"][0]["answer"]["u"] ** 2 for point in points])
    # A point with no error of its own would have infinite weight.
    own = np.maximum(variances - shared.diagonal(), 1e-12 * variances)
    uncertainty = {
        "ols": {"cov_shared": shared.tolist()},
        "wls": {"u_y": np.sqrt(own).tolist(), "cov_shared": shared.tolist()},
        "gls": {"cov_y": (shared + np.diag(own)).tolist()},
    }
    return {
        "x": [point["exact"]["indication"] for point in points],
        "y": [format(Decimal(point["exact"]["deviation"]).copy_negate(), ".50g") for point in points],
        **options,
        **uncertainty[options["method"]],
    }


def _round_values(low: Decimal, high: Decimal) -> list[Decimal]:
    """Multiples of 1, 2 or 5 times a power of ten, inside the span."""
    if low == high:
        return [Decimal(significant(low, 15))]
    decade = Decimal(1).scaleb((high - low).adjusted() - 1)
    step = next(decade * size for size in (1, 2, 5, 10) if (high - low) / (decade * size) < _MOST_TABLE_ROWS)
    return [step * multiple for multiple in range(math.ceil(low / step), math.floor(high / step) + 1)]
