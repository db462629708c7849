"""Lists, search, home pages and the portal on PostgreSQL, in a large lab and in one a tenth its size.

    python -m benchmarks.server_pages [--instruments N] [--only PATTERN] [--rounds N]

One certificate is issued for real, and its rows are copied in SQL, so every row has its true width. Both labs are
served at once and asked in turn, over HTTP, so that other load on the machine favours neither. Each request's figures
go to stderr and the table to stdout. It exits 1 if a request misses a limit.
"""

import argparse
import re
import secrets
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from http.cookiejar import CookieJar
from pathlib import Path
from statistics import quantiles
from time import perf_counter
from typing import NamedTuple
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, HTTPErrorProcessor, ProxyHandler, build_opener

from benchmarks.copied_lab import multiply
from benchmarks.page_requests import groups
from tests.live import Site, wait_for
from tests.rest_lab import RestLab
from tests.servers import PostgreSQL

MOST_MS, MOST_GROWTH = 150, 1.5
# A p95 of few rounds is nearly their worst, which one pause decides. So a miss is timed further, and all rounds count.
ROUNDS, MOST_ROUNDS = 20, 100
ROLES = {
    "reviewer": "QA manager",
    "bench": "Technician",
    "admin": "Administrator",
    "contact": "Customer",
    "large": "Large customer",
}


class Timing(NamedTuple):
    """The p95 in each lab, in milliseconds."""

    path: str
    small: float
    large: float
    # The large lab's answer over the small one's. A page that is fuller takes longer to write.
    length: float

    @property
    def growth(self) -> float:
        return self.large / self.small

    @property
    def misses(self) -> bool:
        return self.large > MOST_MS or self.growth > MOST_GROWTH

    def __str__(self) -> str:
        return f"`{self.path}` | {self.small:.0f} ms | {self.large:.0f} ms | {self.growth:.2f} | {self.length:.1f}"


class EveryAnswer(HTTPErrorProcessor):
    """Follows no redirection, and raises nothing."""

    def http_response(self, request, response):
        return response


class Browser:
    def __init__(self, site: Site, username: str, password: str) -> None:
        self.url = site.url
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()), EveryAnswer())
        token = re.findall(r'name="csrfmiddlewaretoken" value="(\w+)"', self.read("/sign-in/"))[0]
        form = {"csrfmiddlewaretoken": token, "username": username, "password": password}
        assert self.opener.open(f"{self.url}/sign-in/", urlencode(form).encode()).headers["Location"] == "/"

    def read(self, path: str) -> str:
        with self.opener.open(self.url + path) as answer:
            onward = answer.headers.get("Location", "")
            # A search for a whole number answers with its record's address.
            assert answer.status == 200 or re.fullmatch(r"/\w+/\d+/", onward), (path, answer.status, onward)
            return answer.read().decode() or onward


def site_on(url: str, folder: Path, stack: ExitStack) -> Site:
    site = Site(folder)
    site.environment |= {"DATABASE_URL": url, "ETALON_STAFF_RATE": "0", "ETALON_CUSTOMER_RATE": "0"}
    stack.callback(site.stop)
    return site.start()


def issue_one(site: Site, password: str) -> None:
    lab = RestLab(site, site.set_up(password), password)
    contact = {"username": "contact", "name": "Contact", "email": "contact@example.org", "password": password}
    lab.admin.post("users/", {**contact, "customer": lab.owner["id"], "roles": ["customer"]})
    lab.pdf(lab.approve(lab.submitted()))
    wait_for(lambda: not lab.admin.get("status/")["queue"]["running"])


def serve_labs(sizes: list[int], password: str, stack: ExitStack) -> list[Site]:
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    # These spare the loading its log. They change nothing for a query.
    unlogged = {"fsync": "off", "full_page_writes": "off", "wal_level": "minimal", "max_wal_senders": 0}
    memory = "/dev/shm" if Path("/dev/shm").is_dir() else None
    server = stack.enter_context(PostgreSQL(memory, shared_buffers="1GB", **unlogged))
    with ExitStack() as first:
        issue_one(site_on(server.new_database("seed"), folder / "seed", first), password)
    start = perf_counter()
    for size in sizes:
        server.execute(f"CREATE DATABASE lab{size} TEMPLATE seed OWNER etalon")
    with ThreadPoolExecutor() as pool:
        counts = list(pool.map(multiply, [server.url(f"lab{size}", "owner") for size in sizes], sizes))
    server.execute("CHECKPOINT")
    print(f"Loaded {counts[-1]} in {perf_counter() - start:.0f} s.", file=sys.stderr)
    return [site_on(server.url(f"lab{size}"), folder / str(size), stack) for size in sizes]


def timed(browsers: list[Browser], path: str, least_rounds: int) -> Timing:
    """The first round fills the caches, and is not counted."""
    small, large = (len(browser.read(path)) for browser in browsers)
    times: list[list[float]] = [[] for _browser in browsers]
    for rounds in (least_rounds, MOST_ROUNDS // 2, MOST_ROUNDS):
        while len(times[0]) < rounds:
            for taken, browser in zip(times, browsers, strict=True):
                start = perf_counter()
                browser.read(path)
                taken.append(1000 * (perf_counter() - start))
        p95s = [quantiles(taken, n=20, method="inclusive")[-1] for taken in times]
        timing = Timing(path, p95s[0], p95s[1], large / small)
        if not timing.misses:
            break
    return timing


def main(size: int, only: str, rounds: int) -> bool:
    password, sizes = secrets.token_urlsafe(), [size // 10, size]
    results: dict[tuple[str, str], list[Timing]] = {}
    with ExitStack() as stack:
        sites = serve_labs(sizes, password, stack)
        browsers = {user: [Browser(site, user, password) for site in sites] for user in ROLES}
        for user, name, paths in groups(lambda user, path: browsers[user][-1].read(path)):
            for path in (path for path in paths if re.search(only, path)):
                timing = timed(browsers[user], path, rounds)
                results.setdefault((ROLES[user], name), []).append(timing)
                print(f"{ROLES[user]} | {timing}{' | missed' * timing.misses}", file=sys.stderr)

    print(f"| Who | What | Requests | Highest p95 at {size:,} | Highest growth | Missed |\n{'| --- ' * 6}|")
    for (who, name), timings in results.items():
        worst = f"{max(each.large for each in timings):.0f} ms | {max(each.growth for each in timings):.2f}"
        what = f"`{name}`" if name.startswith("/") else name
        print(f"| {who} | {what} | {len(timings)} | {worst} | {sum(each.misses for each in timings)} |")
    missed = [f"| {who} | {each} |" for (who, _name), timings in results.items() for each in timings if each.misses]
    if missed:
        print(f"\n| Who | Missed | p95 at {sizes[0]:,} | p95 at {size:,} | Growth | Length |\n{'| --- ' * 6}|")
        print(*missed, sep="\n")
    return bool(results) and not missed


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--instruments", type=int, default=100_000)
    parser.add_argument("--only", default="", help="a regular expression for the paths to ask for")
    parser.add_argument("--rounds", type=int, default=ROUNDS)
    options = parser.parse_args()
    sys.exit(0 if main(options.instruments, options.only, options.rounds) else 1)
