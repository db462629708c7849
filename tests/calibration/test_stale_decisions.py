"""A session that was seen before its standard changed is stale, even if nobody has opened it since."""

from functools import partial

import pytest

from accounts.errors import Stale
from calibration.services.results import bring_up_to_date
from calibration.services.workflow import cancel_session, return_session


@pytest.mark.parametrize(
    ("decide", "state"),
    [(partial(cancel_session, reason="Fails"), "cancelled"), (partial(return_session, comment="Fails"), "draft")],
)
def test_it_is_not_cancelled_or_returned_for_results_that_have_changed(bench, session, standard, decide, state):
    seen = bench.submit(session).version
    bench.certify(standard, "mm", {"10": ("10.001", "0.002")}, calibrated_on=bench.day(-5))
    with pytest.raises(Stale):
        decide(actor=bench.qa, session=session, version=seen)
    assert decide(actor=bench.qa, session=session, version=bring_up_to_date(session).version).state == state
