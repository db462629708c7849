"""A real `etalon serve` or `etalon demo`, on a free loopback port and with a data folder of its own."""

import hashlib
import json
import os
import re
import secrets
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from functools import cache
from http.client import HTTPConnection, HTTPMessage
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urljoin, urlsplit

ETALON = [sys.executable, str(Path(__file__).parent.parent / "manage.py")]


def wait_for(condition, seconds=90):
    """The first true value of `condition()`. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value


class Site:
    def __init__(self, folder):
        folder.mkdir(exist_ok=True)
        self.home = folder / "home"
        self._log = folder / "site.log"
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("ETALON_")}
        for name in ("DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE"):
            inherited.pop(name, None)
        self.environment = {**inherited, "ETALON_HOME": str(self.home)}
        self.process = None

    def start(self, command="serve", *options, from_nothing=False):
        """Returns once the site answers. `url` has no slash at its end; `setup_url` is None once there is a lab.

        Migrating takes as long as all the rest, so a new site is given a migrated database unless `from_nothing`.
        """
        if not (from_nothing or self.home.exists() or "DATABASE_URL" in self.environment):
            self.home.mkdir(mode=0o700)
            (self.home / "etalon.sqlite3").write_bytes(_migrated_database())
        with self._log.open("w") as log:
            arguments = [*ETALON, command, "--port", "0", *options]
            self.process = subprocess.Popen(arguments, env=self.environment, stdout=log, stderr=log)
        wait_for(lambda: "Ctrl-C" in self.output or self.process.poll() is not None, seconds=180)
        assert self.process.poll() is None, self.output
        self.url = re.search(r"serving at (http://\S+)/", self.output)[1]
        link = re.search(r"http://\S+/setup/\S+", self.output)
        self.setup_url = link[0] if link else None
        return self

    def stop(self):
        if self.process:
            self.process.terminate()
            self.process.wait(30)

    @property
    def output(self):
        return self._log.read_text()

    @property
    def demo_passwords(self):
        return dict(re.findall(r"^  ([a-z2]+) +([a-z2-9]{12}) ", self.output, re.MULTILINE))

    def sql(self, statement):
        with closing(sqlite3.connect(self.home / "etalon.sqlite3", timeout=60)) as database, database:
            return database.execute(statement).fetchall()

    def attempt(self, *arguments):
        return subprocess.run([*ETALON, *arguments], env=self.environment, capture_output=True, text=True, timeout=180)

    def run(self, *arguments):
        """What `etalon ARGUMENTS` prints for this lab. It must succeed."""
        finished = self.attempt(*arguments)
        assert finished.returncode == 0, finished.stderr
        return finished.stdout.strip()

    def set_up(self, password, roles=()):
        """Sets up the lab over REST, and returns its administrator's client."""
        lab = {"name": "Test Laboratory", "address": "1 Bench Road\nTestville"}
        user = {"username": "admin", "name": "Administrator", "password": password, "roles": list(roles)}
        reply = Client(self.url).send("POST", "setup/", {"key": self.setup_url.split("/")[-2], "lab": lab, **user})
        assert reply.status == 201, reply.content
        return self.client("admin")

    def client(self, username):
        """Stores the token itself, since `etalon token` takes a second to start."""
        secret = secrets.token_hex(32)
        digest = hashlib.sha256(secret.encode()).hexdigest()
        assert self.sql(
            "INSERT INTO accounts_token (user_id, name, begins_with, digest, made_at, expires_at) "
            f"SELECT id, '', '{secret[:8]}', '{digest}', CURRENT_TIMESTAMP, '2999-01-01 00:00:00' "
            f"FROM accounts_user WHERE username = '{username}' RETURNING id"
        )
        return Client(self.url, secret)


@cache
def _migrated_database():
    with tempfile.TemporaryDirectory() as folder:
        site = Site(Path(folder))
        site.run("migrate", "--skip-checks")
        return (site.home / "etalon.sqlite3").read_bytes()


class Reply(NamedTuple):
    status: int
    headers: HTTPMessage
    content: bytes

    @property
    def json(self):
        return json.loads(self.content)


class Client:
    """Speaks HTTP over a real socket. Routes are relative to /api/v1/."""

    def __init__(self, url, token=None):
        self.token = token
        self._base = f"{url}/api/v1/"
        self._headers = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {})

    def send(self, method, route, body=None, headers=None):
        address = urlsplit(urljoin(self._base, route))
        with closing(HTTPConnection(address.netloc, timeout=90)) as connection:
            content = json.dumps(body) if isinstance(body, dict) else body
            connection.request(method, f"{address.path}?{address.query}", content, self._headers | (headers or {}))
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())

    def get(self, route):
        reply = self.send("GET", route)
        assert reply.status == 200, reply.content
        return reply.json

    def post(self, route, body=None, headers=None):
        reply = self.send("POST", route, body, headers)
        assert reply.status in (200, 201), reply.content
        return reply.json
