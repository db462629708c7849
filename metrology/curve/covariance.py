"""Check a covariance matrix of the points, and take their correlation out of a fit (ISO/TS 28037, clause 9)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from metrology.curve.algebra import ONE, Decimals, decimals
from metrology.curve.request import CovarianceRows
from metrology.language import gettext as _
from metrology.refusal import Refusal

# In units of correlation: what a matrix built in floats may be off by, and what floats cannot tell from singular.
NOISE = 1e-9
SINGULAR = 1e-13


def shared_covariance(rows: CovarianceRows) -> Decimals:
    """`cov_shared`, checked. It may be singular: one standard common to all points gives a matrix of rank 1."""
    _correlation(rows, "cov_shared")
    return np.array([decimals(row) for row in rows])


def whitened(rows: CovarianceRows, columns: Decimals) -> Decimals:
    """L⁻¹·columns, where `cov_y` = L·Lᵀ: the same points, made independent and of unit variance."""
    correlation, eigenvalues = _correlation(rows, "cov_y")
    if eigenvalues[0] <= SINGULAR * eigenvalues[-1]:
        raise Refusal(
            "cov_y",
            _("the matrix is singular; give every point a variance of its own, or use ols with cov_shared"),
        )
    u = [variance.sqrt() for variance in decimals(row[i] for i, row in enumerate(rows))]
    independent: Decimals = columns / np.array(u)[:, None]
    for i, row in enumerate(np.linalg.cholesky(correlation)):
        factor = decimals(row[: i + 1])
        independent[i] = (independent[i] - factor[:i] @ independent[:i]) * (ONE / factor[i])
    return independent


def _correlation(rows: CovarianceRows, field: str) -> tuple[NDArray[Any], NDArray[Any]]:
    """The correlation matrix and its eigenvalues, rising; or a refusal of what cannot be a covariance matrix."""
    matrix = np.array(rows, dtype=float)
    for i in np.flatnonzero(matrix.diagonal() < 0):
        raise Refusal(f"{field}.{i}.{i}", _("a variance cannot be negative"))
    u = np.sqrt(matrix.diagonal())
    with np.errstate(all="ignore"):
        correlation = np.where(matrix == 0, 0, matrix / u[:, None] / u)
    for i, j in np.argwhere(abs(correlation) > 1 + NOISE):
        raise Refusal(f"{field}.{i}.{j}", _("a covariance cannot exceed the product of the two uncertainties"))
    for i, j in np.argwhere(abs(correlation - correlation.T) > NOISE):
        detail = _("the matrix must be symmetric, but this differs from %s") % f"{field}.{j}.{i}"
        raise Refusal(f"{field}.{i}.{j}", detail)
    correlation = (correlation + correlation.T) / 2
    eigenvalues = np.linalg.eigvalsh(correlation)
    if eigenvalues[0] < -NOISE * eigenvalues[-1]:
        raise Refusal(field, _("these covariances cannot all hold: the matrix is not positive semi-definite"))
    return correlation, eigenvalues
