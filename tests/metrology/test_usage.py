import math

import pytest

from metrology import Refusal, compute

READINGS = [10.02, 10.05, 9.99, 10.04, 10.03, 10.01]


def use(**request):
    return compute("usage", request)


@pytest.mark.parametrize(
    ("scatter", "ratios"),
    [
        (0.1, [0.94, 1.12, 1.26, 1.37, 1.46]),
        (0.5, [0.93, 1.08, 1.22, 1.33, 1.42]),
        (4, [0.92, 0.89, 0.91, 0.94, 0.98]),
        (2, [0.90, 0.93, 1.00, 1.08, 1.16]),  # the paper prints 0.89 for 2√6/(1 + 2√5) = 0.8953
    ],
)
def test_korolyovas_table_1_is_reproduced(scatter, ratios):
    answers = [use(deviation=bias, u_reference=1, repeatability_sd=scatter, n=10**9) for bias in range(1, 6)]
    assert [answer["U_quadrature"] / answer["U_linear"] for answer in answers] == pytest.approx(ratios, abs=0.005)


def test_the_last_column_of_korolyovas_table_2_is_for_a_ratio_of_four():
    U = [use(deviation=0, u_reference=1, repeatability_sd=4, n=10**9, m=m)["U_quadrature"] for m in (1, 2, 3, 5, 10)]
    assert [U[0] / averaged for averaged in U[1:]] == pytest.approx([1.37, 1.64, 2.01, 2.56], abs=0.005)


def test_the_conditions_of_use_join_the_variance():
    answer = use(deviation=-12, u_reference=3, repeatability_sd=4, n=4, m=2, u_use=2)  # v = 9 + 4 + 8 + 4
    assert answer == {"U_corrected": 10, "U_quadrature": 26, "U_linear": 22, "U_direct": None, "warnings": []}


def test_readings_give_the_deviation_the_scatter_and_the_direct_form():
    answer = use(readings=READINGS, reference=10, u_reference=0.01, u_use=0.02)
    v = 0.0005 + 0.0014 / 3 * (1 / 6 + 1)  # Σ(x − 10) = 0.14 and Σ(x − 10)² = 0.0056
    assert answer["U_linear"] == pytest.approx(0.14 / 6 + 2 * math.sqrt(v), rel=1e-15)
    assert answer["U_direct"] == pytest.approx(2 * math.sqrt(0.0056 / 6 + 0.0005), rel=1e-15)
    assert answer["warnings"][0]["code"] == "few_readings"
    assert use(readings=READINGS, reference=10, u_reference=0.01, m=2)["U_direct"] is None


def test_decimal_readings_far_from_zero_lose_nothing():
    far = use(readings=[f"1000000000000000{x}" for x in READINGS[:2]], reference="100000000000000010", u_reference=0)
    assert far == use(readings=READINGS[:2], reference=10, u_reference=0)


@pytest.mark.parametrize(
    ("request_", "field"),
    [
        ({"deviation": 1, "n": 3}, "repeatability_sd"),
        ({"deviation": 1, "repeatability_sd": 1, "n": 0}, "n"),
        ({"deviation": 1, "repeatability_sd": 1, "n": 2, "reference": 1}, "reference"),
        ({"deviation": 1, "repeatability_sd": 1e308, "n": 1}, "repeatability_sd"),
        ({"readings": [1, 2]}, "reference"),
        ({"readings": [1], "reference": 1}, "readings"),
        ({"readings": [1, 2], "reference": 1, "deviation": 0}, "deviation"),
        ({"readings": [1, 2], "reference": 1, "m": 1.5}, "m"),
    ],
)
def test_an_incomplete_or_mixed_request_is_refused_by_field(request_, field):
    with pytest.raises(Refusal) as refusal:
        use(u_reference=1, **request_)
    assert refusal.value.field == field
