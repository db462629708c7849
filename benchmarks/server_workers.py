"""Certificates a minute from one worker and from two, on PostgreSQL and Redis.

    python -m benchmarks.server_workers [CERTIFICATES]

The sessions are approved while the workers are paused. The time runs from their release until the last signed PDF is
stored. One and two workers take turns, and the best round of each counts.
"""

import secrets
import signal
import sys
import tempfile
import time
from pathlib import Path

from tests.composed import ComposedSite
from tests.rest_lab import RestLab
from tests.servers import PostgreSQL, Redis

ROUNDS, LEAST_GAIN = 2, 1.6


def seconds_for(site: ComposedSite, lab: RestLab, count: int, workers: int) -> float:
    approvals = [lab.approval(session) for session in [lab.submitted() for _ in range(count)]]
    with site.workers_paused(), site.connect(autocommit=True) as database:
        # A paused worker's last request for a message stands for a second, and would take one.
        time.sleep(1.5)
        for approval in approvals:
            lab.qa.post(*approval)
        start = time.perf_counter()
        for process in site.processes["worker"][:workers]:
            process.send_signal(signal.SIGCONT)
        while database.execute("SELECT 1 FROM certificates_certificate WHERE pdf_id IS NULL LIMIT 1").fetchone():
            assert time.perf_counter() - start < 30 * count, site.output
            time.sleep(0.1)
        return time.perf_counter() - start


def main(count: int) -> bool:
    password = secrets.token_urlsafe()
    with tempfile.TemporaryDirectory() as folder, PostgreSQL() as postgresql, Redis() as redis:
        postgresql.new_database("etalon")
        site = ComposedSite(Path(folder), postgresql, redis)
        try:
            lab = RestLab(site.start(), site.set_up(password), password)
            seconds_for(site, lab, 4, 2)  # Each worker loads its fonts, and the key is made.
            rounds = [[seconds_for(site, lab, count, workers) for workers in (1, 2)] for _ in range(ROUNDS)]
        finally:
            site.stop()
    best = [min(times) for times in zip(*rounds, strict=True)]
    print(f"| Workers | {count} certificates take | A minute | Over one worker |\n| --- | --- | --- | --- |")
    for workers, seconds in enumerate(best, 1):
        print(f"| {workers} | {seconds:.1f} s | {60 * count / seconds:.0f} | {best[0] / seconds:.2f} |")
    return best[0] / best[1] >= LEAST_GAIN


if __name__ == "__main__":
    sys.exit(0 if main(int(sys.argv[1]) if sys.argv[1:] else 24) else 1)
