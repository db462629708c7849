"""From Enter to the updated row, in Chromium, with 50 points of 10 readings; beside a request that does nothing."""

import random
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median, quantiles
from typing import Any

from playwright.sync_api import sync_playwright

from tests.live import Site, wait_for

POINTS, REPEATS, ENTRIES = 50, 10, 200
MOST_MS = 100
PASSWORD = "a-benchmark-password"
# A person's pace. Every tenth pause is long enough for the chart and the budget to start loading.
PAUSES_MS = [150] * 9 + [600]

WATCH = """() => {
    window.waits = [];
    let pressed;
    document.addEventListener("keydown", (event) => event.key === "Enter" && (pressed = performance.now()), true);
    new MutationObserver((changes) => {
        if (!pressed || !changes.some((change) => change.target.matches?.("td.figure"))) return;
        waits.push(performance.now() - pressed);
        pressed = undefined;
    }).observe(document.querySelector("table.grid"), {childList: true, subtree: true});
}"""
EMPTY = """async () => {
    const start = performance.now();
    await (await fetch("/healthz")).text();
    return performance.now() - start;
}"""


def full_session(api: Any, chance: random.Random) -> int:
    span = {"name": "Length", "unit": "mm", "low": "0", "high": "100", "resolution": "0.001", "mpe": "0.02"}
    type = api.post("instrument-types/", {"maker": "M", "model": "G", "description": "Gauge", "ranges": [span]})
    instrument = api.post("instruments/", {"type": type["id"], "serial_number": "1"})
    standard = api.post("standards/", {"name": "Blocks", "maker": "M", "model": "B", "serial_number": "2"})
    lengths = range(1, POINTS + 1)
    certificate = {
        "standard": standard["id"],
        "number": "1",
        "issuer": "Institute",
        "issuer_kind": "national_institute",
        "release": True,
        "calibrated_on": "2020-01-01",
        "valid_until": "2999-01-01",
        "values": [{"nominal": each, "value": each, "U": "0.001", "k": "2", "unit": "mm"} for each in lengths],
    }
    api.post("standard-certificates/", certificate)
    points = [
        {"nominal": each, "readings": [f"{each}.00{chance.randrange(5)}" for _ in range(REPEATS)]} for each in lengths
    ]
    section = {"range": type["ranges"][0]["id"], "procedure": "direct", "standard": standard["id"], "points": points}
    session = {"instrument": instrument["id"], "sections": [section]}
    approve(api, api.post("sessions/", session)["id"])
    return int(api.post("sessions/", session)["id"])


def approve(api: Any, session: int) -> None:
    """So that the rows have last time's deviation to show. It returns when the worker has nothing left to do."""
    route = f"sessions/{session}/"
    api.send("PATCH", "lab/", {"self_approval": True})
    api.post(f"{route}submit/")
    wait_for(lambda: not api.get(f"{route}results/")["working"])
    seen = api.send("GET", f"{route}results/")
    acknowledged = {"acknowledge": [finding["id"] for finding in seen.json["findings"]]}
    certificate = api.post(f"{route}approve/", acknowledged, {"If-Match": seen.headers["ETag"]})
    wait_for(lambda: api.get(f"certificates/{certificate['id']}/")["pdf_ready"])


def measure(site: Site) -> dict[str, list[float]]:
    chance = random.Random(0)
    session = full_session(site.set_up(PASSWORD, ["technician", "qa"]), chance)
    with sync_playwright() as playwright:
        # As a user's browser does, it keeps its frames in memory and not on the lab's disk. Nor does it emulate a
        # graphics card on the server's cores.
        usual: dict[str, Any] = {"ignore_default_args": ["--disable-dev-shm-usage"], "args": ["--disable-gpu"]}
        page = playwright.chromium.launch(executable_path=shutil.which("chromium"), **usual).new_page(bypass_csp=True)
        page.goto(f"{site.url}/sign-in/?next=/sessions/{session}/")
        page.fill("[name=username]", "admin")
        page.fill("[name=password]", PASSWORD)
        page.keyboard.press("Enter")
        page.locator("svg.chart").wait_for()
        page.get_by_role("columnheader", name="Last time").wait_for()
        page.evaluate(WATCH)
        page.locator("td.reading input").first.focus()
        page.keyboard.press("Control+a")
        for entry in range(ENTRIES):
            page.keyboard.type(f"{entry // REPEATS + 1}.00{chance.randrange(5, 10)}\n")
            page.wait_for_function("count => waits.length > count", arg=entry)
            page.wait_for_timeout(PAUSES_MS[entry % len(PAUSES_MS)])
        return {
            "Enter to the updated row": page.evaluate("waits"),
            "Empty page": [page.evaluate(EMPTY) for _ in range(ENTRIES)],
        }


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        site = Site(Path(folder)).start()
        try:
            waits = measure(site)
        finally:
            site.stop()
    print("| | Median | p95 |\n| --- | --- | --- |")
    for name, times in waits.items():
        print(f"| {name} | {median(times):.0f} ms | {quantiles(times, n=20)[-1]:.0f} ms |")
    return quantiles(waits["Enter to the updated row"], n=20)[-1] <= MOST_MS


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
