import math

import numpy as np
import pytest

from metrology import Refusal, compute


def invert(coefficients, x, y):
    points = [sum(a * place**j for j, a in enumerate(coefficients)) for place in x]
    request = {"x": x, "y": points, "u_y": [1] * len(x), "degree": len(coefficients) - 1, "method": "wls"}
    answer = compute("curve", {**request, "inverse_at": [y]})
    root = answer["inverse_at"][0]
    return root, compute("curve", {**request, "at": [root["value"]]})["at"][0], bool(answer["warnings"])


@pytest.mark.parametrize(
    ("coefficients", "x", "y", "expected", "outside"),
    [
        ([0, 0, 1], [1, 2, 3], 2, math.sqrt(2), False),
        ([0, 0, 1], [1, 2, 3], 9, 3, False),
        ([0, 0, 1], [-3, -2, -1], 25, -5, True),
        ([0, 0, 1], [-1, 0, 3], 4, 2, False),
        ([0, 0, 1], [1, 2, 3], 0.25, 0.5, True),
        ([0, 3, 0], [-1, 2, 9], 0, 0, False),
        ([0, 1], [1, 2], 1e12, 1e12, True),
        ([0, -3, 0, 1], [-1, 0, 0.5, 1], 18, 3, True),
        ([0] * 10 + [1], list(range(1, 12)), 1000, 1000**0.1, False),
    ],
)
def test_the_inverse_is_the_root_in_or_nearest_the_range(coefficients, x, y, expected, outside):
    root, back, warned = invert(coefficients, x, y)
    slope = np.polynomial.Polynomial(coefficients).deriv()(expected)
    assert root == pytest.approx({"value": expected, "u": back["u"] / abs(slope)}, rel=1e-14, abs=0)
    assert warned == outside


@pytest.mark.parametrize(
    ("coefficients", "x", "y", "reason"),
    [
        ([0, 0, 1], [-2, 0, 3], 1, "more than one"),
        ([0, 0, 1], [-2, 0, 3], 4, "more than one"),
        ([0, 0, 1], [-2, 0, 2], 9, "more than one"),
        ([0, 0, 1], [1, 2, 3], -1, "never"),
        ([1, -6, 9], [-2, 0, 3], 0, "flat"),
        ([-1, 9, -27, 27], [-2, 0, 1, 3], 0, "flat"),
        ([4], [1, 2], 4, "constant"),
        ([4, 0], [1, 2], 4, "constant"),
    ],
)
def test_an_inverse_that_is_not_unique_or_not_finite_is_refused(coefficients, x, y, reason):
    with pytest.raises(Refusal, match=reason) as refusal:
        invert(coefficients, x, y)
    assert refusal.value.field == "inverse_at.0"
