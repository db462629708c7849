from decimal import Decimal

import pytest

from metrology import Refusal
from metrology.comparison import normalised_error, satisfactory


def En(*numbers):
    return normalised_error(*map(Decimal, numbers))


def test_the_normalised_error_keeps_its_sign_and_the_last_digits_of_large_values():
    assert En("10.2", "0.3", "10.0", "0.4") == 0.4
    assert En("429228004229873.0001", "0.0003", "429228004229873.0011", "0.0004") == -2
    assert En("1", "0.5", "0", "0") == 2


def test_an_error_of_one_is_not_satisfactory_whatever_the_noise():
    assert [satisfactory(x) for x in (0.999999, -0.999999, 1, -1, (0.7 - 0.4) / 0.3)] == [True] * 2 + [False] * 3


@pytest.mark.parametrize(
    ("numbers", "field"),
    [((1, 0, 1, 0), "U"), ((1, 1, 1, -1), "U_reference"), (("NaN", 1, 1, 1), "value"), ((1, "1e-999", 0, 0), "U")],
)
def test_a_comparison_without_an_answer_is_refused(numbers, field):
    with pytest.raises(Refusal) as refusal:
        En(*numbers)
    assert refusal.value.field == field
