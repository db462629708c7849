import re
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

from django.contrib.auth.hashers import PBKDF2PasswordHasher

from tests.live import wait_for


def sign_ins(site):
    return dict(re.findall(r"^  ([a-z2]+) +([a-z2-9]{12}) ", site.output, re.MULTILINE))


def rows(site, query):
    with closing(sqlite3.connect(site.home / "etalon.sqlite3", timeout=60)) as database:
        return database.execute(query).fetchall()


def test_the_demo_serves_its_pdfs_and_starts_again_with_new_passwords(unstarted_site):
    site = unstarted_site
    first = sign_ins(site.start("demo"))
    assert list(first) == ["admin", "technician", "qa", "customer", "customer2"]
    for username in ("customer", "customer2"):
        customer = site.client(username)
        certificate = customer.get("certificates/")["results"][0]
        wait_for(lambda: customer.get(f"certificates/{certificate['id']}/")["pdf_ready"])  # noqa: B023
        assert customer.send("GET", certificate["pdf_url"]).content.startswith(b"%PDF-")
    issued = rows(site, "SELECT number FROM certificates_certificate")
    site.stop()

    second = sign_ins(site.start("demo"))
    assert rows(site, "SELECT number FROM certificates_certificate") == issued
    ((stored,),) = rows(site, "SELECT password FROM accounts_user WHERE username = 'qa'")
    assert [PBKDF2PasswordHasher().verify(printed["qa"], stored) for printed in (first, second)] == [False, True]


def test_a_fill_that_is_interrupted_half_way_leaves_an_empty_lab(unstarted_site):
    interrupted = """if True:
        import os, signal, sys, django
        django.setup()
        import labsite.cli, labsite.demo.length
        labsite.demo.length.fill = lambda bench: os.kill(os.getpid(), signal.SIGKILL)
        sys.argv[1:] = ["demo", "--port", "0"]
        labsite.cli.main()
    """
    environment = {**unstarted_site.environment, "DJANGO_SETTINGS_MODULE": "labsite.settings"}
    assert (
        subprocess.run([sys.executable, "-c", interrupted], env=environment, timeout=180).returncode == -signal.SIGKILL
    )
    assert rows(unstarted_site, "SELECT id FROM accounts_lab UNION SELECT id FROM calibration_session") == []
