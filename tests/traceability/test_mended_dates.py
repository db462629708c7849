"""Work keeps resting on a standard's certificate even if that is later given a date after the work."""

import pytest

from instruments.services import save_standard_certificate, withdraw_standard_certificate
from tests.traceability.weights import decide, newest, rows, weighing


@pytest.mark.parametrize("then", ["withdrawn", "corrected"])
def test_work_before_a_certificates_mended_date_is_in_its_later_incidents_too(bench, weight, then):
    work = [bench.approve(weighing(bench, weight, days_ago)) for days_ago in (100, 5)]
    by_qa = {"actor": bench.qa, "certificate": weight.certificates.get(), "reason": "Mistyped"}
    save_standard_certificate(**by_qa, calibrated_on=bench.day(-50))
    first = decide(bench, weight, "accepted")
    if then == "withdrawn":
        withdraw_standard_certificate(**by_qa)
    else:
        save_standard_certificate(**by_qa, values=rows("100.0030"))
    second = newest(bench, weight)
    assert second != first
    assert {effect.certificate for effect in second.effects.all()} == set(work)
