from types import SimpleNamespace

import pytest

from certificates.services import RENDER_TASK
from instruments.services import save_standard
from jobs.models import Job


@pytest.fixture
def bench(bench):
    """Leaves the certificates' files unrendered: they take most of the time, and few tests here read them."""
    run_jobs = bench.run_jobs

    def all_but_rendering(**options):
        Job.objects.filter(task=RENDER_TASK).delete()
        run_jobs(**options)

    bench.run_jobs = all_but_rendering
    return bench


@pytest.fixture
def chain(bench):
    """An institute's certificate for reference weights, then transfer weights, working weights and two balances.

    All deviations are in mg. Each level is compared with the one above it, and has readings that do not scatter.
    """
    values = {"100": ("100.000020", "0.000030"), "200": ("199.999950", "0.000060")}
    reference = bench.standard("g", values, drift="0.02 mg")

    def weights(name, standard, days_ago, differences):
        instrument = bench.instrument("g", "100", "200", mpe="5 mg", own=True)
        own = save_standard(actor=bench.qa, instrument=instrument, name=name, drift="0.05 mg")
        points = [
            {"nominal": nominal, "readings": [difference] * 3, "conditions": {"d_comp": "0.03"}}
            for nominal, difference in differences.items()
        ]
        values = {"procedure": "working-standard", "performed_on": bench.day(-days_ago)}
        return own, bench.approve(bench.session(instrument, standard, points, **values))

    def balance(standard, days_ago, readings):
        instrument = bench.instrument("g", "0", "300", "0.0001", "1 mg")
        return bench.approve(bench.session(instrument, standard, readings, performed_on=bench.day(-days_ago)))

    transfer, of_transfer = weights("Transfer weights", reference, 300, {"100": "0.10", "200": "0.20"})
    working, of_working = weights("Working weights", transfer, 200, {"100": "-0.30", "200": "0.15"})
    # The working weights are at −0.18 and +0.30 mg, so these balances deviate by 0.28 and 0.80, and by 0.18 and 0.10.
    marginal = balance(working, 100, {"100": "100.0001 100.0001", "200": "200.0011 200.0011"})
    steady = balance(working, 90, {"100": "100.0000 100.0000", "200": "200.0004 200.0004"})
    standards = {"reference": reference, "transfer": transfer, "working": working}
    certificates = {"of_transfer": of_transfer, "of_working": of_working, "marginal": marginal, "steady": steady}
    return SimpleNamespace(**standards, **certificates, balance=balance)


@pytest.fixture
def lighter(bench, chain):
    """The incident after the reference's 200 g weight has come back 0.40 mg lighter."""
    values = {"100": ("100.000020", "0.000030"), "200": ("199.999550", "0.000060")}
    bench.certify(chain.reference, "g", values, calibrated_on=bench.day(-5))
    bench.run_jobs()
    return chain.reference.incidents.get()


@pytest.fixture
def weight(bench):
    return bench.standard("g", {"100": ("100.0000", "0.0002")})
