"""What can be checked of the containers without an engine. tests/faults runs their commands."""

import os
import re
import subprocess
import tomllib

import pytest

from tests.composed import COMPOSE_FILE, SERVICES

NEEDED = {"POSTGRES_PASSWORD": "one", "REDIS_PASSWORD": "two", "ETALON_URL": "https://lab.example"}


@pytest.mark.parametrize("missing", [None, *NEEDED])
def test_compose_accepts_the_file_only_with_both_passwords_and_an_address(program, tmp_path, missing):
    given = {name: value for name, value in NEEDED.items() if name != missing}
    (dot_env := tmp_path / ".env").write_text("".join(f"{name}={value}\n" for name, value in given.items()))
    command = [program("docker-compose"), "--env-file", dot_env, "--file", COMPOSE_FILE, "config", "--quiet"]
    finished = subprocess.run(command, env={"PATH": os.defpath}, capture_output=True, text=True)
    assert finished.returncode == (1 if missing else 0), finished.stderr
    assert ("set it in .env" in finished.stderr) == bool(missing)


def settings_that_the_code_reads():
    """Every name given to `os.environ`, `os.getenv` or labsite.environment, and every ETALON_ name in the manual."""
    root = COMPOSE_FILE.parent
    packages = tomllib.loads((root / "pyproject.toml").read_text())["tool"]["mypy"]["packages"]
    source = "".join(file.read_text() for package in packages for file in (root / package).rglob("*.py"))
    manual = "".join(file.read_text() for file in (root / "docs").glob("*.md"))
    read = re.findall(r'(?:(?:os\.environ|environment)(?:\.\w+\(|\[)|getenv\(|whole_number\()\s*"([A-Z_]+)"', source)
    return {*read, *re.findall(r"\bETALON_[A-Z_]+", manual)} - {"DJANGO_SETTINGS_MODULE", "CELERY_SKIP_CHECKS"}


@pytest.mark.parametrize("service", ["migrate", "web", "worker", "schedule"])
def test_every_setting_is_passed_on(service):
    passed = SERVICES[service]["environment"]
    # The image sets the data folder, and the file makes the two addresses from the passwords.
    assert {"ETALON_HOME", *passed} == settings_that_the_code_reads()
    made = [name for name, value in passed.items() if not value.startswith(f"${{{name}:")]
    assert made == ["DATABASE_URL", "REDIS_URL"]


def test_every_lasting_service_is_checked_and_only_the_site_has_a_port():
    assert [name for name, service in SERVICES.items() if "healthcheck" not in service] == ["migrate"]
    ports = {name: service["ports"] for name, service in SERVICES.items() if "ports" in service}
    assert ports == {"web": ["127.0.0.1:8000:8000"]}


def test_the_image_runs_as_a_user_of_its_own_with_its_keys_on_a_volume():
    image = (COMPOSE_FILE.parent / "Dockerfile").read_text()
    assert re.findall(r"^USER (.*)", image, re.MULTILINE) == ["etalon"]
    assert f"keys:{re.search(r'ETALON_HOME=([^ ]+)', image)[1]}" in SERVICES["worker"]["volumes"]
