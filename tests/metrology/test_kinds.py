import pytest

from metrology import KINDS, Refusal, compute

LINE = {"x": [1, 2, 3], "y": [1, 2, 4], "degree": 1, "method": "ols"}
BUDGET = {"model": "x", "inputs": [{"name": "x", "value": 1, "u": 1}]}


@pytest.mark.parametrize(
    ("kind", "sent", "field", "words"),
    [
        ("curves", LINE, "kind", "budget, rounding, curve"),
        ("curve", LINE | {"degree": 11}, "degree", "at most 10"),
        ("curve", LINE | {"degree": -1}, "degree", "at least 0"),
        ("curve", LINE | {"x": [0] * 10_001}, "x", "at most 10000 entries"),
        ("curve", LINE | {"x": []}, "x", "1 or more entries"),
        ("curve", LINE | {"at": 2}, "at", "a list"),
        ("curve", LINE | {"method": "OLS"}, "method", "'ols', 'wls', 'gls' or 'wtls'"),
        ("curve", LINE | {"intercept": "no"}, "intercept", "true or false"),
        ("budget", BUDGET | {"model": 1}, "model", "text"),
        ("budget", BUDGET | {"monte_carlo": {"trials": 10**9}}, "monte_carlo.trials", "at most 20000000"),
        ("rounding", {"value": 1, "u": 1}, "u", "no such field"),
    ],
)
def test_a_refusal_names_the_field_and_what_it_takes(kind, sent, field, words):
    with pytest.raises(Refusal) as refused:
        compute(kind, sent)
    assert refused.value.field == field
    assert words in refused.value.detail


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sent", [None, [], "text", 1])
def test_a_request_is_an_object(kind, sent):
    with pytest.raises(Refusal, match="request: an object"):
        compute(kind, sent)
