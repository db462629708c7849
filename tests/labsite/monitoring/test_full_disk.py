"""A limit on the size of files stands for the full disk, since only root can mount a small one."""

import re
import resource
import subprocess
import sys
import zipfile
from contextlib import contextmanager
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from tests.live import ETALON, Client, wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits another process's files")
FULL = "disk is full"
QUIET_FOR_A_MINUTE = """
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
for row in Session.objects.all():
    sign_in = SessionStore(row.pk)
    sign_in["active_at"] -= 60
    sign_in.save()
"""


class Browser:
    def __init__(self, url):
        self.url, self.opener = url, build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))

    def open(self, path, **fields):
        data = None
        if fields:
            hidden = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', self.open(path)[1])
            data = urlencode(dict(hidden) | fields).encode()
        try:
            answer = self.opener.open(self.url + path, data, timeout=90)
        except HTTPError as error:
            answer = error
        with answer:
            return answer.status, answer.read().decode()


def family(pid):
    children = " ".join(file.read_text() for file in Path(f"/proc/{pid}/task").glob("*/children"))
    return [pid, *(each for child in children.split() for each in family(int(child)))]


@contextmanager
def no_room(site):
    usual, processes = resource.getrlimit(resource.RLIMIT_FSIZE), family(site.process.pid)
    for pid in processes:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (0, usual[1]))
    yield
    for pid in processes:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, usual)


def test_a_full_disk_is_named_in_every_answer_and_reading_goes_on(live_site, password, tmp_path):
    admin, signed_in = live_site.set_up(password, ["qa"]), Browser(live_site.url)
    signed_in.open("/sign-in/", username="admin", password=password)
    live_site.run("shell", "--no-imports", "-c", QUIET_FOR_A_MINUTE)
    with no_room(live_site):
        health = Client(live_site.url).send("GET", "/healthz")
        assert (health.status, health.json["code"], str(tmp_path) in health.content.decode()) == (
            503,
            "disk_full",
            False,
        )
        assert admin.get("status/")["problems"][0]["code"] == "disk_full"
        assert admin.get("customers/")["results"] == []
        refused = admin.send("POST", "customers/", {"name": "Lost"})
        assert (refused.status, refused.headers["Etalon-Condition"]) == (503, "disk_full")
        answers = [
            signed_in.open("/status/"),
            signed_in.open("/customers/new/", name="Lost"),
            signed_in.open("/customers/?export=csv"),
            Browser(live_site.url).open("/sign-in/", username="admin", password=password),
        ]
        assert [(status, FULL in page) for status, page in answers] == [(200, True), *[(503, True)] * 3]
    assert Client(live_site.url).send("GET", "/healthz").json == {"status": "ok"}
    admin.post("customers/", {"name": "Kept"})
    assert [each["name"] for each in admin.get("customers/")["results"]] == ["Kept"]
    wait_for(lambda: [each["code"] for each in admin.get("status/")["problems"]] == ["no_backup"])

    # The backup is smaller than this limit, and the database's log has grown past it.
    def attempt(*arguments):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

        how = {"env": live_site.environment, "capture_output": True, "text": True, "preexec_fn": limit}
        return subprocess.run([*ETALON, *arguments], **how)

    admin.post("customers/", {"name": "Another"})
    backup, check = attempt("backup", str(tmp_path / "lab.zip")), attempt("worker", "--check")
    assert (backup.returncode, FULL in backup.stdout) == (0, True), backup.stderr
    assert zipfile.ZipFile(tmp_path / "lab.zip").testzip() is None
    assert (check.returncode, "disk_full" in check.stderr) == (1, True)
    token = attempt("token", "admin")
    assert (token.returncode, FULL in token.stderr, "Traceback" in token.stderr) == (1, True, False)
