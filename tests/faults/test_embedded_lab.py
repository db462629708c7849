"""`etalon serve` on SQLite, killed outright with all its processes."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor

from tests.labsite.commands.test_serve import family, needs_proc, parent_of
from tests.live import wait_for
from tests.rest_lab import RestLab, every


@needs_proc
def test_a_server_killed_in_mid_entry_keeps_every_acknowledged_reading_and_finishes_its_pdfs(live_site, password):
    lab = RestLab(live_site, live_site.set_up(password), password)
    approvals = [lab.approval(session) for session in [lab.submitted() for _ in range(4)]]
    drafts, before = [lab.open() for _ in range(3)], len(lab.acknowledged)
    members = [live_site.process.pid, *family(live_site.process.pid)]
    with ThreadPoolExecutor(8) as pool:
        entering = [pool.submit(lab.keep_entering, draft, lambda: False) for draft in drafts]
        try:
            wait_for(lambda: len(lab.acknowledged) > before + 10)
            certificates = list(pool.map(lambda approval: lab.qa.post(*approval), approvals))
            assert not any(each.done() for each in entering)
        finally:
            for member in members:
                os.kill(member, signal.SIGKILL)
    wait_for(lambda: not any(map(parent_of, members)))

    lab = lab.at(live_site.start(), acknowledged=lab.acknowledged)
    assert lab.lost_readings() == []
    assert all(lab.pdf(certificate).startswith(b"%PDF") for certificate in certificates)
    assert sorted(int(each["number"].rpartition("-")[2]) for each in every(lab.qa, "certificates/")) == [1, 2, 3, 4]
    assert len(every(lab.qa, "audit-events/?action=rendered")) == 4
    live_site.run("audit")
