"""The formula as a certificate prints it: short, yet within a tenth of the curve's uncertainty over its range."""

from decimal import Decimal

import numpy as np

from metrology.curve.algebra import ZERO, Decimals, powers_of
from metrology.curve.fitted import Curve
from metrology.curve.polynomial import shifted
from metrology.curve.request import Printed
from metrology.rounding import plain, to_place

# The share of u that rounding may use at the places checked. The rest of the tenth is for what lies between them.
ALLOWANCE = Decimal("0.09")
GRID = 100
REASONABLE_DIGITS = 8


def printed_formula(curve: Curve, x: Decimals) -> Printed:
    """`x` are the fitted points: the band is at its narrowest beside a heavily weighted one."""
    span = curve.span
    places = np.array([*{*x, *(span.low + (span.high - span.low) * i / GRID for i in range(GRID))}])
    allowed = _allowed_errors(curve, places)
    formula = _formula(curve, ZERO, places, allowed)
    if max(map(_digits, formula["coefficients"])) > REASONABLE_DIGITS:
        return min(formula, _formula(curve, span.centre, places, allowed), key=_length)
    return formula


def _allowed_errors(curve: Curve, places: Decimals) -> Decimals:
    variances = curve.variances(places)
    # Where u is zero no number of digits is enough; a curve without any uncertainty is printed to 15.
    least = max(variances) * Decimal("1e-24") or (max(abs(curve.values(places))) * Decimal("1e-14")) ** 2 or Decimal(1)
    rough = Decimal(1).scaleb(max(*variances, least).adjusted() // 2)
    u = np.sqrt((np.maximum(variances, np.array(least)) / np.array(rough**2)).astype(float))
    return np.array([Decimal(share) * rough * ALLOWANCE for share in u])


def _formula(curve: Curve, centre: Decimal, places: Decimals, allowed: Decimals) -> Printed:
    """Start with digits to spare, then drop the cheapest while the errors, all taken with one sign, still fit."""
    coefficients = shifted(curve.coefficients, centre - curve.centre)
    leverage = powers_of(abs(places - np.array(centre)), range(len(coefficients))) / allowed[:, None]
    greatest = leverage.max(axis=0)
    profile = (leverage / greatest).astype(float)
    exponents = [(1 / (len(coefficients) * lever)).adjusted() for lever in greatest]

    def cost(j: int, exponent: int) -> float:
        return float(abs(Decimal(to_place(coefficients[j], exponent)) - coefficients[j]) * greatest[j])

    costs = np.array([cost(j, exponent) for j, exponent in enumerate(exponents)])
    droppable = {j: cost(j, exponents[j] + 1) for j, coefficient in enumerate(coefficients) if coefficient}
    while droppable:
        j = min(droppable, key=droppable.__getitem__)
        trial = costs.copy()
        trial[j] = droppable.pop(j)
        if max(profile @ trial) <= 1:
            costs, exponents[j] = trial, exponents[j] + 1
            if exponents[j] <= coefficients[j].adjusted():
                droppable[j] = cost(j, exponents[j] + 1)
    texts = [plain(Decimal(to_place(*pair))) for pair in zip(coefficients, exponents, strict=True)]
    return {"centre": plain(centre), "coefficients": texts}


def _digits(text: str) -> int:
    return len(text.replace(".", "").strip("-0"))


def _length(formula: Printed) -> int:
    return sum(map(_digits, [formula["centre"], *formula["coefficients"]]))
