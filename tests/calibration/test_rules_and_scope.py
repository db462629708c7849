import pytest

from accounts.services import save_customer, save_lab
from calibration.services.scope import save_scope_line

# The deviation is 0.048 mm, and U = 2·√(0.002² + 0.001²/12) = 0.00404 mm.
NEAR_THE_LIMIT = {"10": "10.048 10.048"}


@pytest.fixture
def standard(bench):
    return bench.standard("mm", {"10": ("10", "0.004"), "20": ("20", "0.004")})


@pytest.fixture
def accredited(admin):
    save_lab(actor=admin, accreditation_body="The Accreditation Body", accreditation_number="K-0042")


def add_line(bench, capability, low="0", high="15", **more):
    save_scope_line(actor=bench.qa, name="Length", unit="mm", low=low, high=high, capability=capability, **more)


@pytest.mark.parametrize(
    ("of_customer", "of_session", "verdict"),
    [("", "", "pass"), ("guarded", "", "fail"), ("guarded", "four_zone", "conditional_pass"), ("none", "", None)],
)
def test_the_sessions_rule_comes_before_the_customers_and_that_before_the_procedures(
    bench, gauge, standard, of_customer, of_session, verdict
):
    save_customer(actor=bench.qa, customer=bench.customer, decision_rule=of_customer)
    assert (
        bench.results(bench.session(gauge, standard, NEAR_THE_LIMIT, decision_rule=of_session))[0]["verdict"] == verdict
    )


def test_a_session_may_make_no_statement_of_conformity(bench, gauge, standard):
    text = bench.issue(bench.session(gauge, standard, NEAR_THE_LIMIT, decision_rule="none"))
    assert "No statement of conformity is made" in text
    assert "Pass" not in text


@pytest.mark.parametrize(
    ("mpe", "limits"),
    [
        ("0.1 % of reading + 2 digits", ["-0.0120", "0.0120"]),
        ("1 % of indication", ["-0.1005", "0.1005"]),
        ("0.2 % of span", ["-0.0500", "0.0500"]),
        ("0..5: 0.01; 5..25: 30 µm", ["-0.0300", "0.0300"]),
        ("-0.01 / +0.06", ["-0.0100", "0.0600"]),
        ("≤ +0.06", [None, "0.0600"]),
    ],
)
def test_the_mpe_is_evaluated_at_the_point(bench, standard, mpe, limits):
    result = bench.results(bench.session(bench.instrument("mm", "0", "25", "0.001", mpe), standard, NEAR_THE_LIMIT))[0]
    assert [result["lower"], result["upper"]] == limits


def test_u_is_raised_to_the_capability_rounded_up_and_the_decision_uses_it(bench, gauge, standard, accredited):
    add_line(bench, "1 + 0.511*x", capability_unit="µm")
    readings = {"10": "10.045 10.045", "20": "20.045 20.045"}
    text = bench.issue(bench.session(gauge, standard, readings, decision_rule="guarded"))
    assert "0.0450 ± 0.0062 2.00 ± 0.0500 Fail 20 " in text
    assert "0.0450 ± 0.0040 2.00 ± 0.0500 Pass *" in text
    assert "Outside the laboratory's accredited scope" in text
    assert "K-0042" in text


def test_a_certificate_with_no_result_in_scope_has_no_accreditation_mark(bench, gauge, standard, accredited):
    add_line(bench, "0.001", low="50", high="100")
    add_line(bench, "0.001", procedure="calliper")
    add_line(bench, "0.001", function="depth rod")
    text = bench.issue(bench.session(gauge, standard, NEAR_THE_LIMIT))
    assert "K-0042" not in text
    assert "ccredited" not in text


def test_the_most_specific_scope_line_counts(bench, gauge, standard):
    add_line(bench, "0.001")
    add_line(bench, "0.009", procedure="direct")
    assert bench.results(bench.session(gauge, standard, NEAR_THE_LIMIT))[0]["U"] == "0.0090"


def test_a_lab_may_always_round_u_up(bench, admin, gauge, standard):
    save_lab(actor=admin, round_up=True)
    assert bench.results(bench.session(gauge, standard, NEAR_THE_LIMIT))[0]["U"] == "0.0041"
