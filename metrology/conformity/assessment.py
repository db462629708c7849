"""Assess one measured value against its tolerance."""

import math
from decimal import Decimal, localcontext

from metrology.bounded import DECIMAL_ARITHMETIC, NOISE, finite
from metrology.conformity.global_risk import global_risks
from metrology.conformity.interval import INFINITY, Interval
from metrology.conformity.probability import normal_between
from metrology.conformity.request import Acceptance, Answer, Request, Verdict
from metrology.conformity.rules import ZONES, Terms, Zones
from metrology.language import gettext as _
from metrology.schema import exact, unused

LEAST_TUR = 3


def calculate(request: Request) -> Answer:
    with localcontext(DECIMAL_ARITHMETIC):
        terms, value, own = _terms(request), exact(request.value), request.acceptance
        tolerance = terms.tolerance
        zones: Zones = {"pass": _interval(own.lower, own.upper)} if own else ZONES[request.rule](terms)
        uncertainty_field = "u" if request.U is None else "U"
        answer: Answer = {
            "verdict": _verdict(request.value, zones, terms.noise),
            "acceptance": _acceptance(zones["pass"], uncertainty_field if request.r == 1 else "r"),
            "conformance_probability": normal_between(
                float((tolerance.lower - value) / terms.u), float((tolerance.upper - value) / terms.u)
            ),
            "tur": finite(terms.tur, uncertainty_field) if terms.tur.is_finite() else None,
            "warnings": unused(request.unused_fields, "acceptance" if own else request.rule),
        }
        if request.process:
            answer["global"] = global_risks(request.process, tolerance, zones["pass"], terms.u)
        if terms.tur < LEAST_TUR - NOISE:
            detail = _("the test uncertainty ratio is below 3: the uncertainty is large for this tolerance")
            answer["warnings"].append({"code": "low_tur", "detail": detail})
        return answer


def _terms(request: Request) -> Terms:
    k = exact(request.k)
    if request.u is not None:
        u, U = exact(request.u), k * exact(request.u)
    else:
        assert request.U is not None
        u, U = exact(request.U) / k, exact(request.U)
    limits = (request.lower, request.upper) if request.mpe is None else (-request.mpe, request.mpe)
    return Terms(_interval(*limits), u, U, exact(request.r), exact(request.q), float(request.minimum))


def _interval(lower: float | Decimal | None, upper: float | Decimal | None) -> Interval:
    return Interval(-INFINITY if lower is None else exact(lower), INFINITY if upper is None else exact(upper))


def _verdict(value: float | Decimal, zones: Zones, noise: Decimal) -> Verdict:
    if isinstance(value, float):
        # Beside 10 MHz a float's last bit is worth far more than 10⁻⁹·U, and it must not decide either.
        noise = max(noise, Decimal(2 * math.ulp(value)))
    for verdict, zone in zones.items():
        if zone and zone.holds(exact(value), noise):
            return verdict
    return "fail"


def _acceptance(zone: Interval | None, field: str) -> Acceptance | None:
    if zone is None:
        return None
    return {
        "lower": finite(zone.lower, field) if zone.lower.is_finite() else None,
        "upper": finite(zone.upper, field) if zone.upper.is_finite() else None,
    }
