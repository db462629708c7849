"""A curve on a standard's certificate: the correction Σ aᵢ·(x − centre)ⁱ at the indication x, with the aᵢ's covariance.

All figures are decimal text in the curve's `unit`. `least_U` lists pairs of x and the U that the issuer's accredited
capability sets there. `label` and `range` work as they do in a row of values.
"""

from collections.abc import Callable
from decimal import Decimal, InvalidOperation, localcontext
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from instruments.values import clean_label, coverage_factor
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.decimal_text import decimal_text
from metrology.sentences import capitalised
from metrology.units import Unit, unit
from metrology.units.angles import figure_text

Curve = dict[str, Any]
MAX_CURVES = 100
MAX_COEFFICIENTS = 11
MAX_FLOORS = 1000
FIELDS = ("unit", "low", "high", "centre", "coefficients", "covariance", "k", "label", "range", "least_U", "gives")
_MOST_DECADES = 200
_PROBES = 200


def clean_curves(curves: object, read_unit: Callable[[str], Unit] = unit) -> list[Curve]:
    """A curve whose `gives` is "deviation" is turned into one that gives the correction."""
    if not isinstance(curves, list) or not 0 < len(curves) <= MAX_CURVES:
        raise ValidationError({"curves": _("Enter from 1 to %d curves.") % MAX_CURVES})
    cleaned = []
    for index, curve in enumerate(curves):
        try:
            cleaned.append(_clean(curve, read_unit))
        except Refusal as refusal:
            detail = capitalised(refusal.detail)
            raise ValidationError({f"curves.{index}.{refusal.field}": detail}) from None
    return cleaned


def correction_at(curve: Curve, x: Decimal) -> tuple[Decimal, Decimal]:
    """The correction and its standard uncertainty √(gᵀ·C·g)."""
    with localcontext(DECIMAL_ARITHMETIC):
        powers = _powers(curve, x)
        correction = sum((Decimal(a) * g for a, g in zip(curve["coefficients"], powers, strict=True)), Decimal(0))
        return correction, max(_variance(curve, powers).sqrt(), _least(curve, x) / Decimal(curve["k"]))


def _powers(curve: Curve, x: Decimal) -> list[Decimal]:
    return [(x - Decimal(curve["centre"])) ** i if i else Decimal(1) for i in range(len(curve["coefficients"]))]


def _variance(curve: Curve, powers: list[Decimal]) -> Decimal:
    terms = [Decimal(c) * powers[i] * powers[j] for i, row in enumerate(curve["covariance"]) for j, c in enumerate(row)]
    if (variance := sum(terms, Decimal(0))) < 0:
        raise Refusal("covariance", _("this covariance gives a negative variance. Check its signs and its digits."))
    return variance


def _least(curve: Curve, x: Decimal) -> Decimal:
    """The larger of the two listed figures that enclose x."""
    listed = [(Decimal(at), Decimal(U)) for at, U in curve.get("least_U", [])]
    around = [U for at, U in listed if at <= x][-1:] + [U for at, U in listed if at >= x][:1]
    return max(around, default=Decimal(0))


def _clean(sent: object, read_unit: Callable[[str], Unit]) -> Curve:
    if not isinstance(sent, dict) or sent.keys() - set(FIELDS):
        raise Refusal("coefficients", _("A curve has these fields: %s.") % ", ".join(FIELDS))
    if missing := [name for name in ("unit", "low", "high", "coefficients", "covariance") if not _given(sent, name)]:
        raise Refusal(missing[0], _("This is needed."))
    own = read_unit(str(sent["unit"])).symbol
    curve: Curve = {
        "unit": own,
        **{name: figure_text(str(sent.get(name) or "0"), own, name) for name in ("low", "high", "centre")},
        "k": coverage_factor(str(sent.get("k") or "2")),
        **{name: clean_label(str(sent.get(name) or ""), name) for name in ("label", "range")},
    }
    if Decimal(curve["low"]) >= Decimal(curve["high"]):
        raise Refusal("high", _("The curve must end above its start."))
    coefficients = _numbers(sent["coefficients"], "coefficients")
    if sent.get("gives", "correction") not in ("correction", "deviation"):
        raise Refusal("gives", _("A curve gives the correction or the deviation."))
    if sent.get("gives") == "deviation":
        coefficients = [a.copy_negate() if a else a for a in coefficients]
    curve["coefficients"] = [str(a) for a in coefficients]
    curve["covariance"] = [[str(c) for c in row] for row in _covariance(sent["covariance"], len(coefficients))]
    if sent.get("least_U"):
        curve["least_U"] = _least_U(sent["least_U"])
    _probe(curve)
    return curve


def _given(sent: Curve, name: str) -> bool:
    return sent.get(name) not in (None, "", [])


def _numbers(entries: object, field: str) -> list[Decimal]:
    """Coefficients are often far smaller than a reading, so they keep their exponents."""
    if not isinstance(entries, list) or not 0 < len(entries) <= MAX_COEFFICIENTS:
        raise Refusal(field, _("Give a list of 1 to %d numbers.") % MAX_COEFFICIENTS)
    numbers = []
    for entry in entries:
        text = str(entry).strip().replace("−", "-")
        try:
            number = Decimal(text.replace(",", ".") if "e" in text.lower() else decimal_text(text, field))
        except InvalidOperation:
            number = Decimal("NaN")
        if len(text) > 60 or not number.is_finite() or abs(number.adjusted()) > _MOST_DECADES:
            raise Refusal(field, _("“%s” is not a number. Write it like 0.002 or 1.5e-6.") % text[:40])
        numbers.append(number)
    return numbers


def _covariance(rows: object, size: int) -> list[list[Decimal]]:
    if not isinstance(rows, list) or len(rows) != size:
        raise Refusal("covariance", _("The matrix needs %d rows, one for each coefficient.") % size)
    matrix = [_numbers(row, "covariance") for row in rows]
    if any(len(row) != size for row in matrix):
        raise Refusal("covariance", _("Each row of the matrix needs %d numbers.") % size)
    if any(matrix[i][i] < 0 for i in range(size)):
        raise Refusal("covariance", _("The diagonal holds variances, which cannot be negative."))
    with localcontext(DECIMAL_ARITHMETIC):
        scales = [matrix[i][i].sqrt() or Decimal(1) for i in range(size)]
        r = np.array([[float(c / scales[i] / scales[j]) for j, c in enumerate(row)] for i, row in enumerate(matrix)])
    if not np.all(np.abs(r) < 1.01) or not np.allclose(r, r.T, rtol=0, atol=1e-6):
        raise Refusal("covariance", _("This is no covariance matrix: it must be symmetric, with correlations up to 1."))
    # Printed to three digits, a sound matrix can miss being positive semi-definite by this much.
    if np.linalg.eigvalsh(r).min() < -0.01:
        raise Refusal("covariance", _("This matrix is not positive semi-definite. Check the signs."))
    return matrix


def _least_U(pairs: object) -> list[list[str]]:
    if (
        not isinstance(pairs, list)
        or len(pairs) > MAX_FLOORS
        or any(len(_numbers(pair, "least_U")) != 2 for pair in pairs)
    ):
        raise Refusal("least_U", _("Give pairs of an indication and a U."))
    return [[str(x), str(U)] for x, U in sorted(_numbers(pair, "least_U") for pair in pairs)]


def _probe(curve: Curve) -> None:
    low, high = Decimal(curve["low"]), Decimal(curve["high"])
    with localcontext(DECIMAL_ARITHMETIC):
        for step in range(_PROBES + 1):
            if any(abs(figure) > 10**30 for figure in correction_at(curve, low + (high - low) * step / _PROBES)):
                raise Refusal("coefficients", _("The curve grows beyond 10³⁰. Check the coefficients' exponents."))
