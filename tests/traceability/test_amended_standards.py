"""Amending the certificate of one of the lab's own standards opens no incident for what another has foreseen."""

import pytest
from django.core.exceptions import ValidationError

from calibration import basis
from calibration.services.results import bring_up_to_date
from calibration.services.sections import add_section
from certificates.own_standards import use_as_standard
from instruments.usable import why_unusable
from tests.traceability.test_reach import with_other_readings
from tests.traceability.weights import decide, own_weight, recalibrate, weighing
from traceability.missed_incidents import all_missed
from traceability.services import start_amendments


@pytest.fixture
def own(bench, weight, monkeypatch):
    """Calibrated before the time in doubt and within it, with the points that release 0.1.0 stored."""
    with monkeypatch.context() as patch:
        patch.setattr(basis, "_OF_A_POINT", tuple(name for name in basis._OF_A_POINT if name != "choices"))
        own, _older = own_weight(bench, weight, days_ago=300)
        recalibrate(bench, weight, 250, "100.0000")
        own_weight(bench, weight, own, days_ago=200)
    bench.approve(weighing(bench, own, 100))
    recalibrate(bench, weight, 10, "100.0020")
    return own


def test_approving_it_frees_the_standard_for_the_other_amendments(bench, weight, own):
    for session in start_amendments(actor=bench.qa, incident=decide(bench, weight, "amend")):
        last = bench.approve(bring_up_to_date(session))
    assert bench.results(last.session)[0]["deviation"] == "-0.00200"
    assert (list(own.incidents.all()), why_unusable(own, bench.day())) == ([], "")
    decide(bench, weight, "accepted")
    assert list(all_missed()) == []


def test_other_readings_in_it_can_still_show_a_move(bench, weight, own):
    effect = decide(bench, weight, "amend").effects.get(certificate__as_standard__isnull=False)
    with_other_readings(bench, effect.certificate)
    assert {each.cause for each in own.incidents.all()} == {"corrected", "shift"}


def test_verified_ranges_that_share_a_name_are_told_apart(client, bench):
    wide = {"name": "Main", "unit": "bar", "low": "0", "high": "100", "resolution": "0.001", "mpe": "0.5"}
    gauge = bench.instrument("bar", "0", "10", "0.001", "0.05", own=True, more=[wide])
    standard = bench.standard("bar", {"10": ("10.000", "0.002")})
    procedure = bench.procedure("direct", document="verification", validity_months=12)
    session = bench.session(gauge, standard, {"10": "10.001 10.001"}, procedure=procedure, mark_number="V-1")
    same = {"procedure": procedure, "standard": standard, "repeats": 2}
    points = [{"nominal": "10", "readings": ["10.002"] * 2}]
    add_section(actor=bench.technician, session=session, range=gauge.type.ranges.last(), points=points, **same)
    certificate = bench.approve(session)
    client.force_login(bench.qa)
    page = client.get(f"/certificates/{certificate.pk}/").text
    assert all(f'<option value="Main, 0 … {high} bar">' in page for high in (10, 100))
    with pytest.raises(ValidationError, match="Choose the range"):
        use_as_standard(actor=bench.qa, certificate=certificate, range_name="Main")
    taken = use_as_standard(actor=bench.qa, certificate=certificate, range_name="Main, 0 … 10 bar")
    assert (taken.high, taken.mpe) == ("10", "0.05")
