"""`scripts/setup` on a machine that lacks the libraries. Its Python, package manager and sudo are stand-ins."""

import shutil
import subprocess
from pathlib import Path

import pytest

INSTALL = "apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 fonts-dejavu-core"


@pytest.fixture
def set_up(tmp_path):
    root, programs = Path(__file__).parent.parent, tmp_path / "bin"
    shutil.copytree(root / "scripts", tmp_path / "scripts")
    programs.mkdir()
    for name in ("pyproject.toml", "constraints.txt"):
        shutil.copy(root / name, tmp_path)
    for name in ("dirname", "env", "cat", "cksum"):
        (programs / name).symlink_to(shutil.which(name))
    (tmp_path / ".venv" / "bin").mkdir(parents=True)
    log = tmp_path / "log"

    def run(*arguments, user_id, sudo="exit 1"):
        stand_ins = {
            "bin/python3": 'case "$2" in *ctypes*) exit 1 ;; esac',
            "bin/id": f"echo {user_id}",
            "bin/sudo": sudo,
            "bin/true": "",
            "bin/apt-get": f'echo "apt-get $*" >> {log}',
            ".venv/bin/python": f'echo "python $*" >> {log}',
            ".venv/bin/etalon": "",
        }
        for name, body in stand_ins.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
            (tmp_path / name).chmod(0o755)
        log.write_text("")
        command = [tmp_path / "scripts" / "setup", *arguments]
        return subprocess.run(
            command, env={"PATH": str(programs), "POSTGRESQL_ROOT": str(tmp_path)}, capture_output=True, text=True
        ), log.read_text()

    return run


@pytest.mark.parametrize("who", [{"user_id": 0}, {"user_id": 1000, "sudo": 'shift; exec "$@"'}])
def test_it_installs_what_is_missing_where_it_may(set_up, who):
    finished, log = set_up("--test", **who)
    assert finished.returncode == 0, finished.stderr
    assert f"{INSTALL} libharfbuzz-subset0 chromium poppler-utils postgresql redis-server docker-compose\n" in log
    assert "--constraint constraints.txt --editable .[test]\n" in log


def test_otherwise_it_prints_the_one_command_and_stops(set_up):
    finished, log = set_up(user_id=1000)
    assert (finished.returncode, log, finished.stderr.count("apt-get install")) == (1, "", 1)
    assert f"sudo apt-get update && sudo {INSTALL} libharfbuzz-subset0\n" in finished.stderr


def test_pip_runs_again_only_for_more_packages_or_new_pins(set_up, tmp_path):
    def installs(*arguments):
        return "pip install" in set_up(*arguments, user_id=0)[1]

    assert [installs(), installs(), installs("--test"), installs("--test"), installs()] == [
        True,
        False,
        True,
        False,
        False,
    ]
    (tmp_path / "constraints.txt").write_text("django==5.2\n")
    assert installs()
