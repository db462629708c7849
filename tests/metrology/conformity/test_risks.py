import math

import mpmath
import pytest

from metrology import compute


def assess(**request):
    return compute("conformity", request)


def test_the_conformance_probabilities_of_jcgm_106_clause_7_are_reproduced():
    assert round(assess(value=-5.47, u=0.05, upper=-5.4)["conformance_probability"], 2) == 0.92
    assert round(assess(value=13.6, u=1.8, lower=12.5, upper=16.3)["conformance_probability"], 2) == 0.66


@pytest.mark.parametrize(("value", "u"), [(0.3, 0.4), (3, 0.1), (-3, 0.1), (0, 1e12)])
def test_a_small_conformance_probability_keeps_its_digits(value, u):
    with mpmath.workdps(120):
        expected = float(mpmath.ncdf(1, value, u) - mpmath.ncdf(-1, value, u))
    assert assess(value=value, u=u, mpe=1)["conformance_probability"] == pytest.approx(expected, rel=1e-12, abs=0)


def test_the_resistors_of_jcgm_106_9_5_3_have_risks_of_one_and_seven_percent():
    risks = assess(
        value=1500,
        u=0.04,
        lower=1499.8,
        upper=1500.2,
        acceptance={"lower": 1499.82, "upper": 1500.18},
        process={"mean": 1500, "sd": 0.12},
    )["global"]
    assert [round(100 * risk) for risk in risks.values()] == [1, 7]


def test_the_guard_band_of_nasa_hdbk_8739_19_4_table_5_1_gives_one_percent_false_accept():
    limits = {"mpe": 100, "acceptance": {"lower": -93.39747, "upper": 93.39747}}
    risks = assess(value=0, u=25.5107, process={"in_tolerance_probability": 0.95}, **limits)["global"]
    assert risks["false_accept"] == pytest.approx(0.01, abs=5e-7)


@pytest.mark.parametrize("u", [1e-40, 1e-12, 1e-6, 1e-3, 0.25, 1, 1e3, 1e12])
def test_risks_are_accurate_at_any_tur(u):
    # With the process centred on its only limit, each risk is an orthant probability (Sheppard's formula).
    risks = assess(value=0, u=u, upper=7, process={"mean": 7, "sd": 1})["global"]
    assert list(risks.values()) == pytest.approx([math.atan(u) / (2 * math.pi)] * 2, rel=1e-13, abs=0)


@pytest.mark.parametrize(("u", "mean", "sd"), [(0.1, 0.3, 0.6), (0.001, 0, 0.5), (0.05, 0, 0.1), (0.4, -0.5, 0.2)])
def test_guarded_risks_agree_with_an_integral_over_the_measured_value(u, mean, sd):
    with mpmath.workdps(20):
        spread = mpmath.hypot(sd, u)
        posterior_sd = sd * u / spread

        def out_of_tolerance(measured):
            posterior = mean + (measured - mean) * (sd / spread) ** 2
            tails = mpmath.ncdf(-1, posterior, posterior_sd) + mpmath.ncdf(-1, -posterior, posterior_sd)
            return mpmath.npdf(measured, mean, spread) * tails

        edge = 1 - 2 * mpmath.mpf(u)
        cuts = [edge - step * u for step in (0, 0.5, 2, 8) if step * u < edge]
        cuts = sorted([*cuts, *(-cut for cut in cuts)])
        scale = out_of_tolerance(edge) + out_of_tolerance(-edge)
        false_accept = scale * mpmath.quad(lambda y: out_of_tolerance(y) / scale, cuts, method="gauss-legendre")
        outside = mpmath.ncdf(-1, mean, sd) + mpmath.ncdf(-1, -mean, sd)
        rejected = mpmath.ncdf(-edge, mean, spread) + mpmath.ncdf(-edge, -mean, spread)
        expected = [float(false_accept), float(rejected - outside + false_accept)]
    risks = assess(value=0, u=u, mpe=1, rule="guarded", process={"mean": mean, "sd": sd})["global"]
    assert list(risks.values()) == pytest.approx(expected, rel=1e-11, abs=0)


def test_a_process_without_spread_is_rejected_by_the_measuring_error_alone():
    risks = assess(value=0, u=0.5, mpe=1, process={"mean": 0, "sd": 1e-30})["global"]
    assert risks == pytest.approx({"false_accept": 0, "false_reject": math.erfc(math.sqrt(2))}, rel=1e-13)


def test_an_empty_pass_zone_rejects_every_good_item():
    risks = assess(value=0, U=2, mpe=1, rule="guarded", process={"in_tolerance_probability": 0.9})["global"]
    assert risks == pytest.approx({"false_accept": 0, "false_reject": 0.9}, rel=1e-14)
