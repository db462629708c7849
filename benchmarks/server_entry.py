"""Twenty technicians each enter a reading a second for a minute, in the embedded lab and in the composed one.

    python -m benchmarks.server_entry [SECONDS]

Each reading is a request of its own, and recomputes its session. Both databases are on the disk, and sync every commit.
"""

import random
import secrets
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from http.client import HTTPException
from pathlib import Path
from statistics import median, quantiles
from typing import Any

from tests.composed import ComposedSite
from tests.live import Site
from tests.rest_lab import READINGS, RestLab
from tests.servers import PostgreSQL, Redis

TECHNICIANS = 20


def one_technician(lab: RestLab, session: Any, start: float, seconds: int) -> tuple[list[float], int]:
    """The time from when each reading was due until its answer, so that falling behind counts; and the errors."""
    points, waits, errors = session["sections"][0]["points"], [], 0
    for second in range(seconds):
        time.sleep(max(0, start + second - time.monotonic()))
        point = points[second % len(points)]
        try:
            session = lab.enter(
                session, [(point["id"], 1 + second // len(points), f"{point['nominal']}.00{second % 7}")]
            )
        except (OSError, AssertionError, HTTPException) as error:
            errors += 1
            print(error, file=sys.stderr)
        waits.append(1000 * (time.monotonic() - start - second))
    return waits, errors


def measure(name: str, site: Site, seconds: int) -> bool:
    password = secrets.token_urlsafe()
    try:
        lab = RestLab(site.start(), site.set_up(password), password)
        people = [copy(lab) for _ in range(TECHNICIANS)]
        for number, person in enumerate(people):
            user = {"username": f"bench{number}", "name": f"Technician {number}", "password": password}
            lab.admin.post("users/", {**user, "roles": ["technician"]})
            person.technician = site.client(user["username"])
        sessions = [person.open(repeats=max(3, -(-seconds // len(READINGS)))) for person in people]
        chance, start = random.Random(0), time.monotonic() + 1
        starts = [start + chance.random() for _person in people]
        with ThreadPoolExecutor(TECHNICIANS) as pool:
            results = list(pool.map(one_technician, people, sessions, starts, [seconds] * TECHNICIANS))
        waits, errors = [wait for each, _errors in results for wait in each], sum(errors for _each, errors in results)
        lost = len(lab.lost_readings())
        counts = f"{len(lab.acknowledged):,} | {errors} | {lost}"
        print(f"| {name} | {counts} | {median(waits):.0f} ms | {quantiles(waits, n=20)[-1]:.0f} ms |", flush=True)
        return not errors and not lost
    finally:
        site.stop()


def main(seconds: int) -> bool:
    print("| Lab | Readings | Errors | Lost | Median wait | p95 |\n| --- | --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        embedded = measure("Embedded, SQLite", Site(Path(folder, "embedded")), seconds)
        with PostgreSQL() as postgresql, Redis() as redis:
            postgresql.new_database("etalon")
            site = ComposedSite(Path(folder, "composed"), postgresql, redis)
            return measure("Composed, PostgreSQL", site, seconds) and embedded


if __name__ == "__main__":
    sys.exit(0 if main(int(sys.argv[1]) if sys.argv[1:] else 60) else 1)
