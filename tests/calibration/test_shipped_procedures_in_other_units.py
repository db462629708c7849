"""The shipped procedures on instruments unlike their worked examples, against budgets written out in full."""

import math
import statistics

import pytest


def rectangle(half_width):
    return half_width / math.sqrt(3)


@pytest.fixture
def found(bench):
    def deviation_and_u(procedure, instrument, standard, readings, **section):
        (result,) = bench.results(bench.session(instrument, standard, readings, procedure=procedure, section=section))
        return float(result["exact"]["deviation"]), float(result["exact"]["u"])

    return deviation_and_u


def budget(deviation, *contributions):
    return pytest.approx((deviation, math.hypot(*contributions)), rel=1e-6)


def test_an_inch_gauge_block_in_a_poor_room(bench, found):
    standard = bench.standard("in", {"2": ("2.000002", "0.000002")})
    section = {"pooled": {"e_c": {"sd": "0.012"}}, "conditions": {"theta": "1", "d_theta": "0.2"}}
    length = 2.000002 * 25400
    first = [0.0254, 0.012 / math.sqrt(2), 0.01, length * 11.5e-6 * rectangle(0.2)]
    second = [length * 2e-6 / math.sqrt(6) * rectangle(1), length * rectangle(1e-6) * rectangle(0.2)]
    result = found("gauge-block", bench.instrument("in", "0.1", "4"), standard, {"2": "0.10 0.12"}, **section)
    assert result == budget(0.0508 - 0.11, *first, *second)


def test_an_inch_calliper_against_a_metric_block(bench, found):
    block = bench.standard("mm", {"50.8": ("50.8002", "0.0002")})
    result = found("calliper", bench.instrument("in", "0", "6", "0.0005"), block, {"2": "2.0005"})
    limits = [2 * 11.5e-6 * 2, 0.00025, 0.05 / 25.4]
    assert result == budget(2.0005 - 50.8002 / 25.4, 0.0001 / 25.4, *map(rectangle, limits))


def test_a_milligram_weight_against_a_reference_in_grams(bench, found):
    reference = bench.standard("g", {"0.5": ("0.500004", "0.000008")})
    points = [{"nominal": "500", "readings": ["-0.011", "-0.013", "-0.012"], "conditions": {"d_comp": "0.001"}}]
    result = found("working-standard", bench.instrument("mg", "500", "500", mpe="0.08 mg"), reference, points)
    assert result == budget(-0.008, 0.004, 0.001 / math.sqrt(3), rectangle(0.001), rectangle(0.0005))


def test_a_litre_on_a_balance_in_kilograms(bench, found):
    balance = bench.standard("kg", {"0": ("0", "0.00002"), "2": ("2", "0.00002")}, form="table")
    measure, rho, mass = bench.instrument("L", "0", "1", "0.001"), 0.9982, 0.9972
    result = found("gravimetric-volume", measure, balance, {"1": "997100 997300"}, conditions={"rho": str(rho)})
    of_density = mass / rho**2 * math.hypot(2e-5, 0.00021 * rectangle(0.25))
    assert result == budget(1 - mass / rho, 0.0001 / rho, 0.00001 / rho, rectangle(0.0005), of_density)


def test_a_fahrenheit_thermometer_below_zero_against_a_celsius_certificate(bench, found):
    rows = {"-40": ("-40.02", "0.02"), "0": ("-0.02", "0.02")}
    reference = bench.standard("°C", rows, form="table", resolution="0.01")
    x, r = [-3.9, -3.7, -4.0], [-4.01, -3.85, -4.08]
    points = [{"nominal": "-4", "readings": {"x": list(map(str, x)), "r": list(map(str, r))}}]
    thermometer = bench.instrument("°F", "-40", "100", "0.1")
    result = found("simultaneous", thermometer, reference, points, conditions={"gradient": "0.02"})
    differences = [a - b for a, b in zip(x, r, strict=True)]
    scatter, limits = statistics.stdev(differences) / math.sqrt(3), [0.05, 0.009, 0.02]
    assert result == budget(statistics.mean(differences) + 0.036, scatter, 0.018, *map(rectangle, limits))


def test_negative_millivolts_against_a_calibrator_in_volts(bench, found):
    calibrator = bench.standard("V", {"-0.1": ("-0.1000012", "0.000002")}, mpe="0.002 % + 3 µV")
    result = found("multimeter", bench.instrument("mV", "-200", "200", "0.001"), calibrator, {"-100": "-100.004"})
    assert result == budget(-0.0028, 0.001, rectangle(0.0005), rectangle(0.005))
