"""Matrices of decimals, carried to 120 digits.

Normal equations lose twice the digits that a QR factorisation does. With 120 to start from, and a refusal where more
than 60 would go, every figure of a fit is still right to the last bit of the float that reports it.
"""

from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from metrology.schema import exact

ARITHMETIC = Context(prec=120, Emin=MIN_EMIN, Emax=MAX_EMAX)
MAX_CONDITION = Decimal("1e60")
ROUND_OFF = Decimal("1e-50")
ZERO, ONE = Decimal(0), Decimal(1)

Decimals = NDArray[Any]


def decimals(numbers: Iterable[float | Decimal]) -> Decimals:
    return np.array([exact(number) for number in numbers], dtype=object)


def swept(numbers: Decimals, magnitude: Decimal | Decimals) -> Decimals:
    """Zero in place of round-off, so that a perfect fit has residuals of 0 and not of 10⁻¹¹⁹."""
    return np.where(abs(numbers) <= np.array(ROUND_OFF * magnitude), np.array(ZERO), numbers)


def sum_of_squares(numbers: Decimals) -> Decimal:
    return sum(numbers * numbers, ZERO)


def powers_of(x: Decimals, powers: range) -> Decimals:
    """One row a point, one column a power."""
    columns = [np.full(len(x), ONE)]
    for _power in range(powers[-1]):
        columns.append(columns[-1] * x)
    return np.column_stack(columns[powers[0] :])


def inverse(matrix: Decimals) -> Decimals | None:
    """The inverse of a symmetric matrix by Gauss-Jordan elimination; None unless it is safely positive definite."""
    size = len(matrix)
    rows = np.hstack([matrix, np.identity(size, dtype=object) * ONE])
    for j in range(size):
        if rows[j, j] * MAX_CONDITION <= abs(matrix[j, j]):
            return None
        pivot_row = rows[j] / rows[j, j]
        rows -= np.outer(rows[:, j], pivot_row)
        rows[j] = pivot_row
    inverted = rows[:, size:]
    return inverted if max(inverted.diagonal() * matrix.diagonal()) < MAX_CONDITION else None
