import math
from dataclasses import replace

import pytest

import metrology
from metrology.budget import calculation
from metrology.validation import EXAMPLES, check, validate
from metrology.validation.example import REFUSAL, WARNINGS, defined, published

BY_KEY = {example.key: example for example in EXAMPLES}


@pytest.mark.parametrize("example", EXAMPLES, ids=list(BY_KEY))
def test_a_shipped_example_holds(example):
    outcome = check(example)
    assert (outcome.error, [figure for figure in outcome.figures if not figure.passed]) == ("", [])
    assert outcome.passed


def test_every_kind_of_calculation_has_examples():
    assert {example.kind for example in EXAMPLES} == set(metrology.KINDS)


def test_a_coverage_factor_that_is_off_by_a_millionth_fails_the_validation(monkeypatch):
    right = calculation.student_factors
    monkeypatch.setattr(calculation, "student_factors", lambda dof, p: right(dof, p) * 1.000001)
    failed = {outcome.example.key: outcome for outcome in validate() if not outcome.passed}
    assert {outcome.kind for outcome in failed.values()} == {"budget"}
    wrong = [(figure.path, figure.basis) for figure in failed["gum-h1"].figures if not figure.passed]
    assert wrong == [("k", "recomputed"), ("U", "recomputed")]


@pytest.mark.parametrize("kind", metrology.KINDS)
@pytest.mark.parametrize("answer", [{}, ImportError("no scipy"), metrology.Refusal("elsewhere", "no")], ids=repr)
def test_a_broken_calculation_fails_all_its_examples_without_ending_the_run(monkeypatch, kind, answer):
    def broken(request):
        if isinstance(answer, Exception):
            raise answer
        return answer

    monkeypatch.setattr(metrology.kinds.calculation(kind), "calculate", broken)
    outcomes = [check(example) for example in EXAMPLES if example.kind == kind]
    assert not any(outcome.passed for outcome in outcomes)
    assert bool(outcomes[0].error) == isinstance(answer, Exception)


@pytest.mark.parametrize("obtained", [math.nan, None, "1", True, [1]])
def test_only_a_number_can_match_a_number(monkeypatch, obtained):
    monkeypatch.setattr("metrology.budget.calculate", lambda request: {"u": obtained})
    assert not check(replace(BY_KEY["gum-h1"], expected=[published("u", 1, 0.5)])).passed


@pytest.mark.parametrize("expected", [[defined(REFUSAL, "model")], [defined(WARNINGS, "low_dof")], []])
def test_a_refusal_or_warning_that_does_not_come_is_a_failure_and_so_is_checking_nothing(expected):
    assert not check(replace(BY_KEY["gum-h1"], expected=expected)).passed
