"""Simulated calibrations: the 95 % band should hold the true curve at a given x about 95 % of the time."""

import numpy as np
import pytest
from scipy.special import stdtrit

from metrology import compute

TRIALS = 600
X = np.linspace(0, 10, 8)
AT = np.array([0, 4, 10])
OWN = np.linspace(0.05, 0.15, 8)
SHARED = 0.2**2 + 0.03**2 * np.outer(X, X)  # a standard's offset and its error of scale


def true_curve(x):
    return 0.3 + 0.8 * x - 0.02 * x**2


def coverage(request, covariance, *, u_x=0, k=1.96, trials=TRIALS):
    draw, covered = np.random.default_rng(0), []
    for y in draw.multivariate_normal(true_curve(X), covariance, trials, method="cholesky"):
        points = {"x": draw.normal(X, u_x).tolist(), "y": y.tolist(), "degree": 2, "at": AT.tolist()}
        band = compute("curve", {**points, **request})["at"]
        covered.append([abs(at["value"] - true) <= k * at["u"] for at, true in zip(band, true_curve(AT), strict=True)])
    return np.mean(covered, axis=0)


def about_95_percent(trials=TRIALS):
    return pytest.approx([0.95] * len(AT), abs=3 * np.sqrt(0.95 * 0.05 / trials))


def test_an_ordinary_band_covers_with_students_factor():
    assert coverage({"method": "ols"}, 0.01 * np.identity(8), k=stdtrit(5, 0.975)) == about_95_percent()


def test_a_generalised_band_covers_a_shared_error():
    whole = SHARED + np.diag(OWN**2)
    assert coverage({"method": "gls", "cov_y": whole.tolist()}, whole) == about_95_percent()


def test_an_ordinary_band_covers_a_shared_error_only_when_told_of_it():
    whole = SHARED + 0.05**2 * np.identity(8)
    assert coverage({"method": "ols", "cov_shared": SHARED.tolist()}, whole) == about_95_percent()
    assert max(coverage({"method": "ols"}, whole, k=stdtrit(5, 0.975), trials=50)) < 0.6


def test_a_band_with_uncertain_x_covers():
    request = {"method": "wtls", "u_x": [0.15] * 8, "u_y": OWN.tolist()}
    assert coverage(request, np.diag(OWN**2), u_x=0.15, trials=300) == about_95_percent(300)
