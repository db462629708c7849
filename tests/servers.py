"""A throw-away PostgreSQL and Redis on loopback, each with a random password.

`python -m tests.servers COMMAND…` runs a command with DATABASE_URL naming such a PostgreSQL.
"""

import os
import pwd
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import psycopg
import redis

from tests.live import wait_for


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as trial:
        return trial.getsockname()[1]


def postgresql_programs():
    """Where to look for them. Debian keeps the server's off the PATH."""
    versions = sorted(Path(os.environ.get("POSTGRESQL_ROOT") or "/usr/lib/postgresql").glob("*/bin"), reverse=True)
    return os.pathsep.join([os.environ["PATH"], *map(str, versions)])


class PostgreSQL:
    def __init__(self, under=None, **settings):
        self.port, self.password, self.settings = free_port(), secrets.token_hex(12), settings
        self._programs = Path(shutil.which("initdb", path=postgresql_programs())).resolve().parent
        self.folder = Path(tempfile.mkdtemp(prefix="etalon-postgresql-", dir=under))
        self.as_user = {"cwd": self.folder}
        (self.folder / "password").write_text(self.password)
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            user = pwd.getpwnam("postgres" if any(each.pw_name == "postgres" for each in pwd.getpwall()) else "nobody")
            os.chown(self.folder, user.pw_uid, user.pw_gid)
            self.as_user |= {"user": user.pw_uid, "group": user.pw_gid, "extra_groups": []}
        options = ["--username=owner", "--pwfile=password", "--auth=scram-sha-256", "--encoding=UTF8", "--no-sync"]
        command = [self._programs / "initdb", *options, "--locale=C.UTF-8", "data"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, **self.as_user)
        self._process = None

    def __enter__(self):
        self.start()
        # Etalon must manage as a user who merely owns its database.
        self.execute(f"CREATE ROLE etalon LOGIN CREATEDB PASSWORD '{self.password}'")
        return self

    def __exit__(self, *_error):
        self.crash()
        shutil.rmtree(self.folder)

    def start(self):
        settings = {"port": self.port, "listen_addresses": "127.0.0.1", "unix_socket_directories": "", **self.settings}
        command = [self._programs / "postgres", "-D", "data", *(f"--{name}={to}" for name, to in settings.items())]
        with (self.folder / "log").open("a") as log:
            self._process = subprocess.Popen(command, stdout=log, stderr=log, **self.as_user)
        wait_for(self._answers)

    def crash(self):
        """With no checkpoint and no word to its clients, so that the next start must replay the log."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait(60)

    def new_database(self, name):
        self.execute(f"CREATE DATABASE {name} OWNER etalon")
        return self.url(name)

    def url(self, name, user="etalon"):
        return f"postgresql://{user}:{self.password}@127.0.0.1:{self.port}/{name}"

    def execute(self, statement):
        with psycopg.connect(self.url("postgres", "owner"), autocommit=True) as connection:
            return connection.execute(statement)

    def _answers(self):
        assert self._process.poll() is None, (self.folder / "log").read_text()
        with suppress(psycopg.OperationalError):
            return self.execute("SELECT 1") is not None


class Redis:
    def __init__(self):
        self.port, self.password = free_port(), secrets.token_hex(12)
        self.url = f"redis://:{self.password}@127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_error):
        self.kill()

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", "", "--requirepass", self.password]
        self.process = subprocess.Popen(["redis-server", *options], stdout=subprocess.DEVNULL)
        wait_for(self._answers)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def _answers(self):
        with suppress(redis.ConnectionError):
            return self.client.ping()


if __name__ == "__main__":
    with PostgreSQL(fsync="off") as server:
        sys.exit(
            subprocess.run(sys.argv[1:], env={**os.environ, "DATABASE_URL": server.new_database("etalon")}).returncode
        )
