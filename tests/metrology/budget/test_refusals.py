import pytest
from pydantic import TypeAdapter

from metrology import Refusal, compute
from metrology.budget import Answer, Request, limits

X = {"value": 1, "u": 0.1}
READ = {"readings": [1, 2, 4]}


def r(a, b, coefficient):
    return {"a": a, "b": b, "r": coefficient}


@pytest.mark.parametrize(
    ("stated", "field"),
    [
        ({"value": 1}, ""),
        ({"u": 1}, ".value"),
        (X | {"resolution": 1}, ".resolution"),
        (X | {"k": 2}, ".k"),
        (X | {"dog": 2}, ".dog"),
        (X | {"dof": 0}, ".dof"),
        (X | {"distribution": "t"}, ".dof"),
        (X | {"distribution": "rectangular"}, ".distribution"),
        (X | {"name": "pi"}, ".name"),
        ({"value": 1, "u": -1}, ".u"),
        ({"value": 1, "u": [1, -1]}, ".u.1"),
        ({"value": [1, float("nan")], "u": 1}, ".value.1"),
        ({"value": [1, True], "u": 1}, ".value.1"),
        ({"value": [1.0, 10**400], "u": 1}, ".value.1"),
        ({"value": "1,5", "u": 1}, ".value"),
        ({"value": [], "u": 1}, ".value"),
        ({"value": [1, 2], "u": [1]}, ".u"),
        ({"value": [0] * (limits.POINTS + 1), "u": 1}, ".value"),
        ({"value": 1, "U": 1}, ".k"),
        ({"value": 1, "U": 1e300, "k": 1e-300}, ""),
        ({"value": 1, "half_width": 1}, ".distribution"),
        ({"value": 1, "half_width": 1, "distribution": "trapezoidal"}, ".beta"),
        ({"value": 1, "half_width": 1, "distribution": "trapezoidal", "beta": 2}, ".beta"),
        ({"value": 1, "mpe": 1}, ".verified"),
        (READ | {"value": 1}, ".value"),
        (READ | {"dof": 5}, ".dof"),
        ({"readings": []}, ".readings"),
        ({"readings": [[1, 2], [3]]}, ".readings"),
        ({"readings": [[1, 2], [3, "x"]]}, ".readings.1.1"),
        ({"readings": [[1, 2], 3]}, ".readings.1"),
        ({"readings": [0] * (limits.READINGS + 1)}, ".readings"),
    ],
)
def test_a_badly_stated_input_is_refused_at_its_field(budget, stated, field):
    with pytest.raises(Refusal) as refusal:
        budget("w + x", {"w": X, "x": stated})
    assert refusal.value.field == "inputs.1" + field


@pytest.mark.parametrize("sent", [float, str])
@pytest.mark.parametrize(
    ("model", "said"),
    [
        ("w/(x - 1)", r"w/\(x - 1\) divides by zero where x = 1 \(at point 2 of 2\)"),
        ("w + 1/(1/(x - 1))", "divides by zero"),
        ("w + log(x - 1)", "logarithm"),
        ("w + (x - 2)^0.5", "negative number"),
        ("w + exp(1000/x)", "too large.*point 2"),
        ("w + abs(x - 1)", "no finite derivative by x where x = 1"),
        ("w + sqrt((x - 1)^2)", "no finite derivative by x"),
        ("w + acos(1/x)", "no finite derivative by x"),
    ],
)
def test_a_model_without_value_or_slope_names_the_input_and_the_point(budget, model, said, sent):
    with pytest.raises(Refusal, match=said) as refusal:
        budget(model, {"w": X, "x": {"value": [sent(3), sent(1)], "u": 0.1}})
    assert refusal.value.field == "inputs.1"


@pytest.mark.parametrize(
    ("model", "options", "field", "said"),
    [
        ("a + dd", {}, "model", r"dd is in the model.*\(d\?\)"),
        ("a*9**9**9", {}, "model", "too large"),
        ("a", {"correlations": [r("a", "z", 1)]}, "correlations.0.b", "no input"),
        ("a", {"correlations": [r("a", "a", 1)]}, "correlations.0.b", "different inputs"),
        ("a", {"correlations": [r("a", "b", 1.1)]}, "correlations.0.r", "-1 to 1"),
        ("a", {"correlations": [r("a", "b", 1), r("b", "a", 0)]}, "correlations.1", "two different"),
        (
            "a",
            {"correlations": [r("a", "b", 0.1), r("b", "c", 0.9), r("b", "d", 0.9)]},
            "correlations",
            "as b, c, d are",
        ),
        ("a", {"correlations": [r("a", "c", 0.5)], "paired": [["c", "d"]]}, "correlations", "as a, c, d are"),
        ("a", {"correlations": [r("c", "d", 0.5)], "paired": [["c", "d"]]}, "correlations.0", "paired"),
        ("a", {"paired": [["c", "a"]]}, "paired.0.1", "readings"),
        ("a", {"paired": [["c", "e"]]}, "paired.0.1", "equally many"),
        ("a", {"paired": [["c", "d"], ["e", "d"]]}, "paired.1.1", "twice"),
        ("a", {"second_order": True, "paired": [["c", "d"]]}, "second_order", "uncorrelated"),
        ("sin(20*(a - 1))", {"second_order": True}, "second_order", "negative"),
        ("(a - 1)^1.5", {"second_order": True}, "second_order", "no finite second"),
        ("a", {"coverage": {"k": 2, "p": 0.95}}, "coverage.k", "either"),
        ("a", {"coverage": {"k": 0}}, "coverage.k", "above zero"),
        ("a", {"coverage": {"p": 95}}, "coverage.p", "0.95"),
        ("a + 1e300*b", {"coverage": {"k": 1e300}}, "inputs.1", "too large"),
        ("a", {"monte_carlo": {"trials": 20}}, "monte_carlo.trials", "at least 44"),
        ("a", {"monte_carlo": {"trials": 1e12}}, "monte_carlo.trials", "20000000"),
        ("a", {"monte_carlo": {"seed": -1}}, "monte_carlo.seed", "0"),
        ("a" + "+a" * 4000, {"monte_carlo": {"trials": 1e7}}, "monte_carlo.trials", "fewer trials"),
        ("a + log(b - 0.9)", {"monte_carlo": {}}, "inputs.1", r"trials log\(b - 0.9\)"),
    ],
    ids=lambda part: str(part)[:24],
)
def test_an_impossible_request_is_refused_with_its_cause(budget, model, options, field, said):
    with pytest.raises(Refusal, match=said) as refusal:
        budget(model, {"a": X, "b": X, "c": READ, "d": READ, "e": {"readings": [1, 2]}}, **options)
    assert refusal.value.field == field


def test_two_inputs_cannot_share_a_name():
    with pytest.raises(Refusal, match=r"inputs\.1\.name: two inputs"):
        compute("budget", {"model": "x", "inputs": [{"name": "x", **X}] * 2})


def test_a_long_model_at_many_points_is_told_how_many_it_can_take(budget):
    with pytest.raises(Refusal, match="can take 5000 points"):
        budget("x" + "+x" * 3999, {"x": {"value": [1] * 10_000, "u": 1}})


def test_every_field_of_the_request_and_the_inputs_rows_is_described():
    request, answer = Request.model_json_schema(), TypeAdapter(Answer).json_schema()
    for schema in [request, *request["$defs"].values(), answer["$defs"]["BudgetRow"]]:
        assert all("description" in field for field in schema["properties"].values())
