from decimal import Decimal

import pytest

from metrology import Refusal
from metrology.pooling import pooled_deviation


def pool(*series):
    return pooled_deviation([Decimal(reading) for reading in readings.split()] for readings in series)


def test_each_series_counts_by_its_degrees_of_freedom():
    # The sums of squares are 2 and 8, on 2 and 1 degrees of freedom: √(10/3).
    assert pool("1 2 3", "10 14", "99", "") == (Decimal("1.8257418583505537115"), 3)


def test_a_large_offset_costs_no_digit():
    assert pool("10000000.000000001 10000000.000000002 10000000.000000003") == (Decimal("1e-9"), 2)
    assert pool("0.1 0.1 0.1") == (0, 2)


@pytest.mark.parametrize("series", [(), ("1", "2"), ("1 NaN",)])
def test_series_without_a_scatter_to_measure_are_refused(series):
    with pytest.raises(Refusal):
        pool(*series)
