"""The services of docker-compose.yml as plain processes: its commands and its environment, moved to loopback."""

import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import yaml

from tests.live import ETALON, Client, Site, wait_for
from tests.servers import free_port

COMPOSE_FILE = Path(__file__).parent.parent / "docker-compose.yml"
SERVICES = yaml.safe_load(COMPOSE_FILE.read_text())["services"]


class ComposedSite(Site):
    def __init__(self, folder, postgresql, redis, **environment):
        super().__init__(folder)
        self.postgresql, self.redis, self.port = postgresql, redis, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self._dot_env = {"POSTGRES_PASSWORD": postgresql.password, "REDIS_PASSWORD": redis.password}
        self._dot_env["ETALON_URL"] = self.url
        self.environment |= {name: self._here(text) for name, text in SERVICES["web"]["environment"].items()}
        self.environment |= environment
        self.processes = {"web": [], "worker": [], "schedule": []}

    def start(self):
        """For a database named etalon."""
        subprocess.run(
            self._command(SERVICES["migrate"]["command"]), env=self.environment, check=True, stdout=subprocess.DEVNULL
        )
        for name in self.processes:
            for _ in range(SERVICES[name].get("deploy", {}).get("replicas", 1)):
                self.add(name)
        wait_for(self._answers, seconds=180)
        link = re.search(r"http://\S+/setup/\S+", self.output)
        self.setup_url = link[0] if link else None
        self.wait_for_workers()
        return self

    def add(self, service):
        with self._log.open("a") as log:
            command = self._command(SERVICES[service]["command"])
            process = subprocess.Popen(command, env=self.environment, stdout=log, stderr=log, start_new_session=True)
        self.processes[service].append(process)
        return process

    def remove(self, service, pid, how=signal.SIGKILL):
        (process,) = (each for each in self.processes[service] if each.pid == pid)
        self.processes[service].remove(process)
        os.killpg(pid, how)
        return process.wait(60)

    def stop(self):
        for service, processes in self.processes.items():
            for process in list(processes):
                with suppress(ProcessLookupError):
                    self.remove(service, process.pid)

    def is_healthy(self, service):
        _kind, *command = SERVICES[service]["healthcheck"]["test"]
        environment = {**self.environment, "no_proxy": "127.0.0.1"}
        return subprocess.run(self._command(command), env=environment, capture_output=True).returncode == 0

    def wait_for_workers(self):
        """Until each waits at the broker for a message."""

        def listening():
            return sum(client["cmd"] == "brpop" for client in self.redis.client.client_list())

        wait_for(lambda: listening() >= len(self.processes["worker"]))

    def connect(self, **options):
        return psycopg.connect(self.environment["DATABASE_URL"], **options)

    def sql(self, statement, *values):
        with self.connect(autocommit=True) as connection:
            return connection.execute(statement, values or None).fetchall()

    @contextmanager
    def workers_paused(self):
        for process in self.processes["worker"]:
            process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            for process in self.processes["worker"]:
                process.send_signal(signal.SIGCONT)

    def _command(self, words):
        return [*{"etalon": ETALON, "python": [sys.executable]}[words[0]], *map(self._here, words[1:])]

    def _here(self, text):
        moves = {"postgres:5432": self.postgresql.port, "redis:6379": self.redis.port, "127.0.0.1:8000": self.port}
        for place, port in moves.items():
            text = text.replace(place, f"127.0.0.1:{port}")
        text = {"0.0.0.0": "127.0.0.1", "8000": str(self.port)}.get(text, text)
        return re.sub(r"\$\{(\w+):[?-][^}]*\}", lambda variable: self._dot_env.get(variable[1], ""), text)

    def _answers(self):
        assert all(each.poll() is None for group in self.processes.values() for each in group), self.output
        with suppress(OSError):
            return Client(self.url).send("GET", "/healthz").status == 200
