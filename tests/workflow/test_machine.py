"""Several people use the services in any order, and a model says what each step must do."""

import os

import pytest
from hypothesis import HealthCheck, seed, settings
from hypothesis.stateful import run_state_machine_as_test

from tests.sampling import THOROUGH
from tests.workflow.choices import CHANGES
from tests.workflow.lab import Tally, TrailIsDown
from tests.workflow.machine import Workflow
from tests.workflow.model import Ground

SEED = int(os.environ.get("WORKFLOW_SEED", "17025"))
EXAMPLES, ERRANDS = (12 if THOROUGH else 4), 23
KINDS = {"open", "submit", "return", "cancel", "withdraw", "hand over", "decide incident"}
KINDS |= {f"change {kind}" for kind in CHANGES}
KINDS |= {"approve first", "approve amendment", "approve wording", "amend results", "amend wording"}
KINDS |= {f"{verb} certificate" for verb in ("enter", "release", "correct", "withdraw")}


@pytest.mark.sampled
def test_the_labs_rules_hold_after_every_step_in_any_order(records, run_jobs):
    tally = Tally()
    budget = settings(
        max_examples=EXAMPLES,
        stateful_step_count=ERRANDS,
        deadline=None,
        database=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(seed(SEED)(lambda: Workflow(records, run_jobs, tally)), settings=budget)
    print(tally)
    assert set(tally.done) == KINDS, "some kinds of step were never done"
    assert set(tally.sole_grounds) == {*Ground, TrailIsDown}, "some grounds never refused a step on their own"
