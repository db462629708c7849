"""A fitted curve, kept in powers of (x − centre), where its value and uncertainty suffer no cancellation."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from metrology.curve.algebra import ZERO, Decimals
from metrology.curve.polynomial import evaluate


@dataclass(frozen=True)
class Span:
    """The range of the points' x."""

    low: Decimal
    high: Decimal

    @property
    def scale(self) -> Decimal:
        return (self.high - self.low) or abs(self.high) or Decimal(1)

    @property
    def noise(self) -> Decimal:
        """An x this close to an end is on it."""
        return max(self.scale * Decimal("1e-9"), max(-self.low, self.high) * Decimal("5e-16"))

    @property
    def centre(self) -> Decimal:
        """A round number near the middle."""
        place = Decimal(1).scaleb((self.scale / 2).adjusted())
        return ((self.low + self.high) / 2 / place).to_integral_value() * place

    def holds(self, x: Decimal) -> bool:
        return self.low - self.noise <= x <= self.high + self.noise


@dataclass(frozen=True)
class Curve:
    span: Span
    centre: Decimal
    coefficients: Decimals
    covariance: Decimals
    residuals: Decimals
    sum_of_squares: Decimal  # what the fit minimised: χ², or Σr² for ols
    dof: int

    def values(self, x: Decimals) -> Decimals:
        t: Decimals = x - np.array(self.centre)
        return evaluate(self.coefficients, t)

    def variances(self, x: Decimals) -> Decimals:
        """gᵀ·C·g (Laaneots 1999 eq. 21). Noise in a singular shared covariance can take it just below zero."""
        variances: Decimals = np.maximum(evaluate(self._variance_polynomial, x - np.array(self.centre)), np.array(ZERO))
        return variances

    @cached_property
    def _variance_polynomial(self) -> Decimals:
        mirrored, degree = self.covariance[::-1], len(self.covariance) - 1
        return np.array([mirrored.trace(offset) for offset in range(-degree, degree + 1)])
