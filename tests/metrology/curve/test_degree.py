import numpy as np
import pytest

from metrology import Refusal
from metrology.curve import suggest_degree

X = np.linspace(-1, 1, 15)


@pytest.mark.parametrize("method", ["ols", "wls"])
@pytest.mark.parametrize("true", [[3], [0, 1], [1, 0, 1], [0, 0, 0, 1]])
def test_the_true_degree_is_usually_found(method, true):
    draw, more = np.random.default_rng(len(true)), {"u_y": [0.02] * 15} if method == "wls" else {}
    samples = draw.normal(np.polynomial.polynomial.polyval(X, true), 0.02, (25, 15))
    found = [suggest_degree({"x": X.tolist(), "y": y.tolist(), "method": method, **more}) for y in samples]
    assert min(found) == len(true) - 1
    assert found.count(len(true) - 1) >= 21  # a 5 % test errs more often than this in under 1 % of such series


def test_float_noise_earns_no_degree():
    assert suggest_degree({"x": list(range(12)), "y": [0.1 * x + 0.7 for x in range(12)], "method": "ols"}) == 1


def test_the_suggestion_keeps_to_the_highest_degree_and_leaves_a_degree_of_freedom():
    request = {"x": [1, 2, 3, 4], "y": [1, 8, 27, 64], "u_y": [0.01] * 4, "method": "wls", "degree": 9}
    assert (suggest_degree(request), suggest_degree(request, highest=1)) == (2, 1)


def test_a_curve_through_the_origin_is_at_least_a_line():
    assert suggest_degree({"x": [1, 2, 3, 4], "y": [0.1, -0.1, 0.1, -0.1], "method": "ols", "intercept": False}) == 1


def test_a_bad_request_is_refused_as_it_would_be_for_a_fit():
    with pytest.raises(Refusal) as refusal:
        suggest_degree({"x": [1, 2, 3], "y": [1, 2, 3], "method": "wls"})
    assert refusal.value.field == "u_y"
