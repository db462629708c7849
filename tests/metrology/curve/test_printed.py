from fractions import Fraction

import numpy as np
import pytest

from metrology import compute


def worst_error(printed, x, at):
    """The printed formula's greatest distance from the curve, in units of the curve's uncertainty."""
    centre, coefficients = Fraction(printed["centre"]), [Fraction(text) for text in printed["coefficients"]]
    values = [sum(a * (Fraction(str(place)) - centre) ** j for j, a in enumerate(coefficients)) for place in x]
    return max(abs(float(value) - point["value"]) / point["u"] for value, point in zip(values, at, strict=True))


@pytest.mark.parametrize("seed", range(22))
def test_the_printed_formula_is_within_a_tenth_of_the_uncertainty(seed):
    draw, degree, intercept = np.random.default_rng(seed), seed % 11, seed not in (1, 3, 15)
    x = np.sort(draw.uniform(0, 1, 16))
    u_y = 10 ** draw.uniform(-7, -3, 16)
    y = draw.normal(np.sin(3 * x), u_y)
    x = (x + draw.choice([0, -0.5, 40])) * 10 ** draw.uniform(-4, 6)
    at = np.linspace(x[0], x[-1], 157).tolist()
    request = {"x": x.tolist(), "y": y.tolist(), "u_y": u_y.tolist(), "at": at}
    answer = compute("curve", {**request, "degree": degree, "method": "wls", "intercept": intercept})
    assert worst_error(answer["printed"], at, answer["at"]) <= 0.1


def test_no_more_digits_are_printed_than_the_uncertainty_needs():
    # u is 0.07 to 0.1. 1.23 + 0.765·x is off by 0.0003 to 0.004; a digit fewer in either is off by over 0.03.
    request = {"x": [0, 10], "y": [1.2303, 8.8843], "u_y": [0.1, 0.1], "degree": 1, "method": "wls"}
    assert compute("curve", request)["printed"] == {"centre": "0", "coefficients": ["1.23", "0.765"]}


def test_a_narrow_range_far_from_zero_is_printed_about_its_centre():
    x = [9_999_990 + 2 * i for i in range(11)]
    y = [0.5 + 0.031 * t - 0.0017 * t * t for t in range(-10, 11, 2)]
    answer = compute("curve", {"x": x, "y": y, "u_y": [1e-4] * 11, "degree": 2, "method": "wls"})
    assert answer["printed"] == {"centre": "10000000", "coefficients": ["0.5", "0.031", "-0.0017"]}


@pytest.mark.parametrize(("y", "coefficients"), [([1.5, 1.75, 2], ["1.25", "0.25"]), ([0, 0, 0], ["0", "0"])])
def test_a_curve_without_uncertainty_is_printed_exactly(y, coefficients):
    answer = compute("curve", {"x": [1, 2, 3], "y": y, "degree": 1, "method": "ols"})
    assert answer["printed"] == {"centre": "0", "coefficients": coefficients}
