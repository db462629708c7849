"""Every stored request is computed again by this release, and must give its stored answer."""

import math
from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json
from metrology import Refusal, compute

# What certified figures are taken from. A later release may add to an answer, or word its warnings otherwise.
_DECISIVE = {
    "budget": ("value_text", "u", "k", "U"),
    "rounding": ("value", "U", "exponent"),
    "conformity": ("verdict",),
    "curve": ("printed", "at"),
    "usage": ("U_corrected", "U_quadrature"),
    "range": ("rms", "worst_point", "linear_sum", "regression", "slope", "envelope", "correction_advice"),
}
_FLOAT_NOISE = 1e-9
# Another release of numpy may draw other numbers from the same seed.
_SIMULATION_NOISE = 1e-2


def faults(snapshot: Json) -> list[str]:
    return [
        f"{place}: {fault}"
        for section in snapshot["sections"]
        for place, calculation in _calculations(section)
        for fault in _disagreements(calculation)
    ]


def place_of(section: Json, point: Json | None = None) -> str:
    name = f"{section['basis']['range']['name']} ({section['phase'].replace('_', ' ')})"
    if point is None:
        return name
    return f"{name}, {point['nominal']} {section['result']['unit']} {point['label']} {point['direction']}".strip()


def _calculations(section: Json) -> Iterator[tuple[str, Json]]:
    for point in section["result"]["points"]:
        yield from ((place_of(section, point), each) for each in point["calculations"])
    if guidance := section["result"]["guidance"]:
        yield from ((place_of(section), each) for each in guidance["calculations"])
    if section["fit"]:
        yield place_of(section), section["fit"]["calculation"]


def _disagreements(calculation: Json) -> Iterator[str]:
    kind, stored = calculation["kind"], calculation["answer"]
    try:
        answer = compute(kind, calculation["request"])
    except Refusal as refusal:
        yield _("the %(kind)s request is refused: %(detail)s.") % {"kind": kind, "detail": refusal.detail}
        return
    simulated = kind == "budget" and answer["coverage"]["method"] == "monte_carlo"
    for name in _DECISIVE[kind]:
        tolerance = _SIMULATION_NOISE if simulated and name in ("k", "U") else _FLOAT_NOISE
        if name == "value_text":
            agree = abs(Decimal(stored[name]) - Decimal(answer[name])) <= Decimal(_FLOAT_NOISE * answer["U"])
        else:
            agree = _agree(stored[name], answer[name], tolerance)
        if not agree:
            names = {"name": name.removesuffix("_text"), "kind": kind, "stored": stored[name], "now": answer[name]}
            yield _("%(name)s of the %(kind)s is %(stored).80s in the record, and recomputes to %(now).80s.") % names


def _agree(stored: object, now: object, tolerance: float, scale: float = 0.0) -> bool:
    """Text must be the same. A float may differ by noise, measured against its `u` where it has one."""
    if isinstance(stored, dict) and isinstance(now, dict):
        scale = abs(now.get("u") or 0.0)
        return all(_agree(value, now.get(name), tolerance, scale) for name, value in stored.items())
    if isinstance(stored, list) and isinstance(now, list):
        return len(stored) == len(now) and all(_agree(a, b, tolerance) for a, b in zip(stored, now, strict=True))
    if isinstance(stored, float) and isinstance(now, float):
        return math.isclose(stored, now, rel_tol=tolerance, abs_tol=tolerance * scale)
    return stored == now
