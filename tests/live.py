"""A real `etalon serve` or `etalon demo`, on a free loopback port and with a data folder of its own."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

ETALON = [sys.executable, str(Path(__file__).parent.parent / "manage.py")]


def wait_for(condition, seconds=90):
    """The first true value of `condition()`. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)
    return value


class Site:
    def __init__(self, folder):
        self.home = folder / "home"
        self._log = folder / "site.log"
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("ETALON_")}
        for name in ("DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE"):
            inherited.pop(name, None)
        self.environment = {**inherited, "ETALON_HOME": str(self.home)}
        self.process = None

    def start(self, command="serve", *options):
        """Returns once the site answers. `url` has no slash at its end; `setup_url` is None once there is a lab."""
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

    def attempt(self, *arguments):
        return subprocess.run([*ETALON, *arguments], env=self.environment, capture_output=True, text=True, timeout=180)

    def run(self, *arguments):
        """What `etalon ARGUMENTS` prints for this lab. It must succeed."""
        finished = self.attempt(*arguments)
        assert finished.returncode == 0, finished.stderr
        return finished.stdout.strip()
