"""Lists, search, home pages and the portal on PostgreSQL, in a large lab and in one a tenth its size.

    python -m benchmarks.server_pages [INSTRUMENTS]

One certificate is issued for real, and its rows are copied in SQL, so every row has its true width. Both labs are
served at once and asked in turn, over HTTP, so that other load on the machine favours neither.
"""

import re
import secrets
import sys
import tempfile
from contextlib import ExitStack
from http.cookiejar import CookieJar
from pathlib import Path
from statistics import quantiles
from time import perf_counter
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, OpenerDirector, ProxyHandler, build_opener

from benchmarks.copied_lab import multiply
from tests.live import Site, wait_for
from tests.rest_lab import RestLab
from tests.servers import PostgreSQL

ROUNDS, LEAST_ROUNDS, SECONDS_A_PAGE = 60, 3, 8
MOST_MS, MOST_GROWTH = 150, 1.5
PAGES = {
    "reviewer": [
        *("/", "/home/due/", "/review/", "/search/?q=SN00041", "/search/?q=0417", "/search/?q=nothing"),
        *("/instruments/", "/instruments/?q=SN000417", "/instruments/?q=micrometer", "/instruments/?sort=owner"),
        *("/sessions/", "/sessions/?q=SN000417", "/sessions/?state=draft", "/sessions/?sort=-day"),
        *("/certificates/", "/certificates/?q=SN000417", "/customers/", "/instrument-types/"),
        *("/audit/", "/audit/?q=SN000417"),
        *("/api/v1/instruments/?search=SN000417", "/api/v1/sessions/?order=newest", "/api/v1/certificates/"),
    ],
    "bench": ["/"],
    "admin": ["/", "/status/"],
    "contact": ["/", "/instruments/", "/certificates/", "/search/?q=SN0"],
}
ROLES = {"reviewer": "QA manager", "bench": "Technician", "admin": "Administrator", "contact": "Customer"}


def site_on(url: str, folder: Path, stack: ExitStack) -> Site:
    site = Site(folder)
    site.environment |= {"DATABASE_URL": url, "ETALON_STAFF_RATE": "0", "ETALON_CUSTOMER_RATE": "0"}
    stack.callback(site.stop)
    return site.start()


def issue_one(site: Site, password: str) -> None:
    lab = RestLab(site, site.set_up(password), password)
    contact = {"username": "contact", "name": "Contact", "password": password, "customer": lab.owner["id"]}
    lab.admin.post("users/", {**contact, "roles": ["customer"]})
    lab.pdf(lab.approve(lab.submitted()))
    wait_for(lambda: not lab.admin.get("status/")["queue"]["running"])


def signed_in(site: Site, username: str, password: str) -> OpenerDirector:
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))
    token = re.findall(
        r'name="csrfmiddlewaretoken" value="(\w+)"', browser.open(f"{site.url}/sign-in/").read().decode()
    )
    form = {"csrfmiddlewaretoken": token[0], "username": username, "password": password}
    assert browser.open(f"{site.url}/sign-in/", urlencode(form).encode()).url == f"{site.url}/"
    return browser


def p95s(requests: list[tuple[OpenerDirector, str]]) -> list[float]:
    """In milliseconds. The first round fills the caches, and is not counted."""
    times: list[list[float]] = [[] for _request in requests]
    end = perf_counter() + SECONDS_A_PAGE
    while len(times[0]) <= LEAST_ROUNDS or (len(times[0]) <= ROUNDS and perf_counter() < end):
        for taken, (browser, url) in zip(times, requests, strict=True):
            start = perf_counter()
            with browser.open(url) as answer:
                answer.read()
            taken.append(1000 * (perf_counter() - start))
            assert answer.url == url, f"{url} led to {answer.url}"
    return [quantiles(taken[1:], n=20, method="inclusive")[-1] for taken in times]


def main(size: int) -> None:
    password, sizes = secrets.token_urlsafe(), [size // 10, size]
    memory = "/dev/shm" if Path("/dev/shm").is_dir() else None
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        server = stack.enter_context(PostgreSQL(memory, fsync="off", shared_buffers="1GB", max_wal_size="1GB"))
        with ExitStack() as first:
            issue_one(site_on(server.new_database("seed"), folder / "seed", first), password)
        start = perf_counter()
        for each in sizes:
            server.execute(f"CREATE DATABASE lab{each} TEMPLATE seed OWNER etalon")
            counts = multiply(server.url(f"lab{each}", "owner"), each)
        print(f"Loaded {counts} in {perf_counter() - start:.0f} s.\n", file=sys.stderr)
        server.execute("CHECKPOINT")
        server.crash()
        del server.settings["fsync"]
        server.start()
        sites = [site_on(server.url(f"lab{each}"), folder / str(each), stack) for each in sizes]

        print(f"| Who | Page | p95 at {sizes[0]:,} | p95 at {size:,} | Growth | Within both limits |")
        print("| --- | --- | --- | --- | --- | --- |")
        for username, paths in PAGES.items():
            browsers = [signed_in(site, username, password) for site in sites]
            for path in paths:
                small, large = p95s([(each, site.url + path) for each, site in zip(browsers, sites, strict=True)])
                within = "yes" if large <= MOST_MS and large <= MOST_GROWTH * small else "**no**"
                figures = f"{small:.0f} ms | {large:.0f} ms | {large / small:.2f} | {within}"
                print(f"| {ROLES[username]} | `{path}` | {figures} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
