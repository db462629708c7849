"""How long a technician's entry takes on SQLite while someone else has much computed.

    python -m benchmarks.write_lock

One client enters a reading ten times a second. Another, with an Idempotency-Key where the method has one, does each
piece of heavy work three times.
"""

import secrets
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import count
from pathlib import Path
from statistics import median

from tests.live import Client, Site
from tests.rest_lab import RestLab

LIMIT = 0.3
ROUNDS = 3
Work = Callable[[], object]


def post(client: Client, route: str, body: object) -> object:
    return client.post(route, body, {"Idempotency-Key": secrets.token_hex(8)})


def long_standard(lab: RestLab) -> int:
    """A line scale with 2,000 values, 0.01 mm apart."""
    standard = lab.qa.post("standards/", {"name": "Line scale", "maker": "Maker", "model": "L", "serial_number": "L1"})
    today, lines = datetime.now(UTC).date(), [f"{n / 100:.2f}" for n in range(1, 2001)]
    stated = {"standard": standard["id"], "number": "NMI-2", "issuer": "Institute", "issuer_kind": "national_institute"}
    stated |= {"calibrated_on": str(today - timedelta(30)), "valid_until": str(today + timedelta(300)), "release": True}
    values = [{"nominal": at, "value": f"{at}01", "U": "0.0004", "k": 2, "unit": "mm"} for at in lines]
    lab.qa.post("standard-certificates/", stated | {"values": values})
    return int(standard["id"])


def heavy_work(lab: RestLab) -> dict[str, Work]:
    method = {"range": lab.type["ranges"][0]["id"], "procedure": "direct", "standard": long_standard(lab)}
    nominals = [f"{n / 100:.2f}" for n in range(1, 601)]
    points = [{"nominal": at, "readings": [f"{at}{digit}" for digit in "121"]} for at in nominals]
    item = {"type": lab.type["id"], "owner": lab.owner["id"]}
    items = [lab.qa.post("instruments/", item | {"serial_number": f"B-{n}"})["id"] for n in range(50)]
    halves = [method | {"points": half} for half in (points[:300], points[300:])]
    large = lab.qa.post("sessions/", {"instrument": items[0], "sections": halves})
    tenths = count(1)

    def change_the_temperature() -> None:
        answer = lab.qa.send("PATCH", f"sessions/{large['id']}/", {"temperature": f"20.{next(tenths)}"})
        assert answer.status == 200, answer.content

    return {
        "A 600-point session is recomputed": change_the_temperature,
        "50 sessions are started": partial(
            post, lab.qa, "sessions/start/", {"instruments": items, "sections": [method]}
        ),
    }


def entries_during(lab: RestLab, work: Work) -> tuple[float, list[float]]:
    """The seconds that the work took, and those of each entry made meanwhile."""
    session, waits = lab.open(), []
    point = session["sections"][0]["points"][0]["id"]
    with ThreadPoolExecutor(1) as pool:
        begun = time.perf_counter()
        working = pool.submit(lambda: [work() for _ in range(ROUNDS)])
        while not working.done():
            start = time.perf_counter()
            session = lab.enter(session, [(point, 1, f"5.{len(waits):05d}")])
            waits.append(time.perf_counter() - start)
            time.sleep(max(0, 0.1 - waits[-1]))
        working.result()
    return (time.perf_counter() - begun) / ROUNDS, waits


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        site, password = Site(Path(folder)), secrets.token_urlsafe()
        try:
            lab = RestLab(site.start(), site.set_up(password), password)
            loads: dict[str, Work] = {"Nothing": partial(time.sleep, 2), **heavy_work(lab)}
            entries_during(lab, partial(time.sleep, 1))  # each web process has met an entry
            measured = {name: entries_during(lab, work) for name, work in loads.items()}
        finally:
            site.stop()
    quiet = median(measured["Nothing"][1])
    print(
        "| Meanwhile | It takes | Entries | Median | Longest | Longest over the quiet median |\n" + "| --- " * 6 + "|"
    )
    for name, (seconds, waits) in measured.items():
        times = f"{1000 * median(waits):.0f} ms | {1000 * max(waits):.0f} ms | {max(waits) / quiet:.1f}"
        print(f"| {name} | {seconds:.1f} s | {len(waits)} | {times} |")
    return all(max(waits) <= LIMIT for _seconds, waits in measured.values())


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
