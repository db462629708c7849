import math

import numpy as np
import pytest
from scipy.optimize import least_squares

from metrology import Refusal, compute


def fit(x, y, u_x, u_y, degree=1, **more):
    return compute("curve", {"x": x, "y": y, "u_x": u_x, "u_y": u_y, "degree": degree, "method": "wtls", **more})


def test_the_line_of_iso_28037_clause_7_is_reproduced():
    answer = fit([1.2, 1.9, 2.9, 4.0, 4.7, 5.9], [3.4, 4.4, 7.2, 8.5, 10.8, 13.5], [0.2] * 6, [0.2] * 3 + [0.4] * 3)
    figures = [*answer["coefficients"], *answer["u_coefficients"], answer["covariance"][0][1]]
    assert figures == pytest.approx([0.5788, 2.1597, 0.4764, 0.1355, -0.0577], abs=5e-5)
    assert answer["chi_squared"] == pytest.approx(2.743, abs=5e-4)


@pytest.mark.parametrize("y", [[1, 3, 2, 5, 4], [0, 30, -20, 31, 0], [5, 1, 4, 2, 4.6]])
def test_equal_uncertainties_give_the_principal_axis_however_large_the_scatter(y):
    x = [1, 2, 3, 4, 5]
    (xx, xy), (_, yy) = np.cov(x, y)
    slope = (yy - xx + math.hypot(yy - xx, 2 * xy)) / (2 * xy)
    assert fit(x, y, [0.1] * 5, [0.1] * 5)["coefficients"][1] == pytest.approx(slope, rel=1e-12)


def test_exact_x_gives_the_weighted_fit_and_exact_y_the_fit_of_x_on_y():
    x, y = [1, 2, 3, 4, 5], [1, 3, 2, 5, 4.5]
    assert fit(x, y, [0] * 5, [1] * 5)["coefficients"] == pytest.approx(np.polyfit(x, y, 1)[::-1], rel=1e-12)
    assert fit(x, y, [1] * 5, [1e-15] * 5)["coefficients"][1] == pytest.approx(1 / np.polyfit(y, x, 1)[0], rel=1e-12)


@pytest.mark.parametrize(("degree", "intercept"), [(1, False), (2, True), (3, False), (5, True)])
def test_a_polynomial_agrees_with_a_general_minimiser_over_all_unknowns(degree, intercept):
    draw, n = np.random.default_rng(degree), 12
    true, u_x, u_y = np.linspace(0.2, 2, n), draw.uniform(0.01, 0.05, n), draw.uniform(0.02, 0.1, n)
    x, y = draw.normal(true, u_x), draw.normal(true + true**degree / degree, u_y)
    powers = np.arange(not intercept, degree + 1)

    def misses(unknowns):
        return np.concatenate([(unknowns[:n] - x) / u_x, (unknowns[:n, None] ** powers @ unknowns[n:] - y) / u_y])

    start = np.concatenate([x, np.linalg.lstsq(x[:, None] ** powers, y)[0]])
    best = least_squares(misses, start, jac="cs", xtol=1e-15, ftol=1e-15, gtol=1e-15)
    answer = fit(x.tolist(), y.tolist(), u_x.tolist(), u_y.tolist(), degree, intercept=intercept)
    covariance = np.linalg.inv(best.jac.T @ best.jac)[n:, n:]
    assert answer["chi_squared"] == pytest.approx(2 * best.cost, rel=1e-11)
    assert max(abs(answer["coefficients"][powers[0] :] - best.x[n:]) / np.sqrt(covariance.diagonal())) < 1e-6
    assert np.allclose(np.array(answer["covariance"])[np.ix_(powers, powers)], covariance, rtol=1e-6, atol=0)


def test_points_on_the_curve_stay_where_they_are():
    answer = fit([1, 2, 3, 7], [2, 5, 10, 50], [0.3] * 4, [0.7] * 4, 2)
    assert (answer["coefficients"], answer["chi_squared"]) == ([1, 0, 1], 0)


def test_points_whose_best_line_is_vertical_are_refused():
    with pytest.raises(Refusal) as refusal:
        fit([-1, 1, -1, 1], [-9, -9, 9, 9], [1] * 4, [1] * 4)
    assert refusal.value.field == "u_x"
