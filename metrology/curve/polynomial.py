"""Polynomials in decimal arithmetic. An index of a coefficient is its power."""

import math
from decimal import Decimal
from typing import TypeVar

import numpy as np

from metrology.curve.algebra import ZERO, Decimals, powers_of, swept

X = TypeVar("X", Decimal, Decimals)


def evaluate(coefficients: Decimals, x: X) -> X:
    total: X = x * ZERO
    for coefficient in coefficients[::-1]:
        total = total * x + coefficient
    return total


def derivative(coefficients: Decimals) -> Decimals:
    return coefficients[1:] * np.arange(1, len(coefficients), dtype=object)


def shift_matrix(degree: int, distance: Decimal) -> Decimals:
    """The matrix that turns coefficients in powers of t into coefficients in powers of (t − distance)."""
    powers = range(degree + 1)
    steps = powers_of(np.array([distance]), powers)[0]
    return np.array([[math.comb(k, j) * steps[k - j] if k >= j else ZERO for k in powers] for j in powers])


def shifted(coefficients: Decimals, distance: Decimal) -> Decimals:
    shift = shift_matrix(len(coefficients) - 1, distance)
    return swept(shift @ coefficients, abs(shift) @ abs(coefficients))
