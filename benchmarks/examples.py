"""The requests that are timed."""

import math
from typing import Any

END_GAUGE = "ls + d0 + d1 + d2 - ls*(da*(theta + delta) + alpha*dtheta)"


def end_gauge_inputs(point: int) -> list[tuple[str, float, float, float]]:
    """Name, estimate, u and degrees of freedom. Point 0 is GUM H.1, in nm; the others are longer gauges."""
    return [
        ("ls", 50_000_623.0 + 100_000 * point, 25.0 + 0.02 * point, 18),
        ("d0", 215.0 + point % 17, 5.8 + 0.1 * (point % 7), 24),
        ("d1", 0.0, 3.9, 5),
        ("d2", 0.0, 6.7, 8),
        ("alpha", 11.5e-6, 2e-6 / math.sqrt(3), math.inf),
        ("theta", -0.1 + 0.01 * (point % 11), 0.2, math.inf),
        ("delta", 0.0, 0.5 / math.sqrt(2), math.inf),
        ("da", 0.0, 1e-6 / math.sqrt(3), 50),
        ("dtheta", 0.0, 0.05 / math.sqrt(3), 2),
    ]


def end_gauge(points: int, *, all_lists: bool = False, text: bool = False) -> dict[str, Any]:
    """A number that is the same at all points is sent once, unless `all_lists`."""

    def sent(numbers: tuple[float, ...]) -> object:
        entries = [repr(number) if text else number for number in numbers]
        return entries if all_lists or len(set(numbers)) > 1 else entries[0]

    inputs = []
    for rows in zip(*map(end_gauge_inputs, range(points)), strict=True):
        names, values, us, dofs = zip(*rows, strict=True)
        dof = dofs[0] if math.isfinite(dofs[0]) else None
        inputs.append({"name": names[0], "value": sent(values), "u": sent(us), "dof": dof})
    return {"model": END_GAUGE, "inputs": inputs, "coverage": {"p": 0.99}}


def mass_calibration(trials: int) -> dict[str, Any]:
    """JCGM 101 9.3, in mg."""
    return {
        "model": "(mR + dmR)*(1 + (ra - 1.2)*(1/rW - 1/rR)) - 100000",
        "inputs": [
            {"name": "mR", "value": 100000, "u": 0.05},
            {"name": "dmR", "value": 1.234, "u": 0.02},
            {"name": "ra", "value": 1.2, "half_width": 0.1, "distribution": "rectangular"},
            {"name": "rW", "value": 8000, "half_width": 1000, "distribution": "rectangular"},
            {"name": "rR", "value": 8000, "half_width": 50, "distribution": "rectangular"},
        ],
        "coverage": {"p": 0.95},
        "monte_carlo": {"trials": trials, "interval": "shortest"},
    }
