import math
from decimal import Decimal

import numpy as np
import pytest
from django.core.exceptions import ValidationError

from calibration.services.sections import add_section
from instruments.lookup import Reader
from instruments.place import Place
from instruments.services import save_standard
from instruments.usable import certificate_on

NOMINALS = ["10000000", "10000001", "10000002", "10000003", "10000004"]
ERRORS = [0.012, 0.021, 0.027, 0.043, 0.049]


@pytest.fixture
def source(bench):
    return bench.standard("Hz", {at: (at, "0.004") for at in NOMINALS})


@pytest.fixture
def meter(bench):
    instrument = bench.instrument("Hz", "0", "2e7", "0.001", "0.1", own=True)
    return save_standard(actor=bench.qa, instrument=instrument, name="Counter")


def readings(errors):
    return {at: " ".join([f"{int(at) + error:.3f}"] * 2) for at, error in zip(NOMINALS, errors, strict=True)}


def test_a_curve_far_from_zero_passes_to_the_standard_with_its_covariance(bench, source, meter):
    bench.approve(bench.session(meter.instrument, source, readings(ERRORS), section={"curve_degree": 1}))
    taken = certificate_on(meter, bench.day())
    found = Reader(taken.facts()).certified(Place(Decimal("10000003.5"), "Hz"), "Hz")

    x = np.arange(5) + ERRORS
    line, covariance = np.polyfit(x, -np.array(ERRORS), 1, cov=True)
    g = np.array([3.5, 1])
    assert (taken.form, list(taken.rests_on.all())) == ("curve", [source.certificates.get()])
    assert float(found.correction) == pytest.approx(g @ line, abs=1e-11)
    assert float(found.u) == pytest.approx(math.sqrt(g @ covariance @ g + 0.002**2), rel=1e-7)


def test_an_adjusted_standard_serves_as_left_and_is_judged_as_found(bench, source, meter):
    bench.approve(bench.session(meter.instrument, source, readings([0] * 5), performed_on=bench.day(-50)))
    session = bench.session(meter.instrument, source, readings([0, 0, 0.2, 0, 0]))
    section = session.sections.get()
    left = [{"nominal": at, "readings": texts.split()} for at, texts in readings([0.001] * 5).items()]
    same = {"range": section.range, "procedure": section.procedure, "standard": source, "repeats": 2}
    add_section(actor=bench.technician, session=session, phase="as_left", points=left, **same)
    taken = bench.approve(session).as_standard
    assert [rows[2]["nominal"] for rows in (taken.values, taken.as_found)] == ["10000002.0010", "10000002.2000"]
    assert Decimal(taken.values[2]["value"]) == 10000002
    assert (meter.incidents.get().cause, meter.incidents.get().corrected) == ("out_of_tolerance", taken)


def test_a_standard_cannot_be_calibrated_against_one_that_rests_on_it(bench, chain):
    points = [{"nominal": "100", "readings": ["0.1"] * 3, "conditions": {"d_comp": "0.03"}}]
    with pytest.raises(ValidationError, match=f"{chain.of_transfer.number} of Transfer weights is in the chain"):
        bench.session(chain.transfer.instrument, chain.working, points, procedure="working-standard")


def test_the_certificate_shows_every_level(client, bench, chain, customer_user):
    client.force_login(customer_user)
    page = client.get(f"/certificates/{chain.marginal.pk}/").text
    assert (
        page.index(chain.reference.name)
        < page.index("Transfer weights")
        < page.index("Working weights", page.index("Transfer weights"))
    )
    assert "of the variance comes from the standards" in page
    assert "/standards/" not in page


def test_the_degrees_of_freedom_of_our_own_certificate_pass_to_the_next_level(bench, source, meter):
    at = NOMINALS[0]
    above = bench.approve(bench.session(meter.instrument, source, {at: f"{at}.000 {at}.090 9999999.910"}))
    below = bench.session(bench.instrument("Hz", "0", "2e7", "0.001"), meter, {at: f"{at}.000 {at}.000"})
    # s/√3 is 0.052 Hz, with two degrees of freedom: k = 4.53.
    assert (above.as_standard.values[0]["dof"], above.as_standard.values[0]["U"]) == ("2", "0.24")
    assert bench.results(below)[0]["U"] == "0.24"


def test_no_value_from_before_an_adjustment_serves_even_if_its_point_was_not_repeated(bench, source, meter):
    session = bench.session(meter.instrument, source, readings([0.2] * 5))
    section = session.sections.get()
    left = [{"nominal": at, "readings": [at] * 2} for at in NOMINALS[::4]]
    same = {"range": section.range, "procedure": section.procedure, "standard": source, "repeats": 2}
    add_section(actor=bench.technician, session=session, phase="as_left", points=left, **same)
    taken = bench.approve(session).as_standard
    assert [Decimal(row["value"]) - Decimal(row["nominal"]) for row in taken.values] == [0, 0]
    assert len(taken.as_found) == 5
