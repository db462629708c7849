"""A setting either works, or is refused at start with its name and without its value."""

import os
import runpy
import sqlite3
import subprocess

import pytest
import redis
from django.core.exceptions import ImproperlyConfigured
from django.core.mail import EmailMessage
from django.core.management import CommandError
from kombu import Connection

from accounts import counters
from accounts.smtp import hand_over
from labsite.serving.readiness import require_working_settings
from tests.live import wait_for
from tests.mail_server import smtp  # noqa: F401
from tests.servers import Redis


@pytest.fixture
def read(monkeypatch):
    """`read(NAME=value)` gives the settings that follow from these variables."""

    def read(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        found = {}
        for part in ("broker_", "database_", "log_", "mail_", "security_", ""):
            found = runpy.run_module(f"labsite.{part}settings") | found
        return found

    return read


pytestmark = pytest.mark.filterwarnings("ignore:.*found in sys.modules")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://lab:halibut@127.0.0.1/lab"),
        ("DATABASE_URL", "postgresql://lab:halibut/2@127.0.0.1/lab"),
        ("DATABASE_URL", "postgresql://lab:halibut@127.0.0.1/lab?pool=true"),
        ("REDIS_URL", "127.0.0.1:6379"),
        ("REDIS_URL", "redis://:halibut@127.0.0.1:port/0"),
        ("REDIS_URL", "redis://:halibut@127.0.0.1/etalon"),
        ("REDIS_URL", "redis://:12#halibut@127.0.0.1/0"),
        ("REDIS_URL", "redis://:halibut@127.0.0.1/0?colour=red"),
        ("REDIS_URL", "redis://:halibut@127.0.0.1/0?ssl_cert_reqs=required"),
        ("REDIS_URL", "rediss://:halibut@127.0.0.1/0?ssl_cert_reqs=maybe"),
        ("REDIS_URL", "redis+socket://"),
        ("ETALON_SMTP_URL", "mail.example.org:587"),
        ("ETALON_SMTP_URL", "smtp+tls://lab:halibut@:587"),
        ("ETALON_SMTP_URL", "smtp+tls://lab:12/halibut@mail.example.org"),
        ("ETALON_SMTP_URL", "smtp+tls://lab:halibut%DF@mail.example.org"),
        ("ETALON_SMTP_URL", "smtp://lab:halibut@mail.example.org?tls=true"),
        ("ETALON_MAIL_FROM", "Example Lab"),
        ("ETALON_MAIL_FROM", "a@example.org, b@example.org"),
        ("ETALON_MAIL_FROM", "Lab\nBcc: b@example.org <a@example.org>"),
        ("ETALON_MAIL_FROM", "prüfung@example.org"),
        ("ETALON_URL", "lab.example.org"),
        ("ETALON_URL", "https://lab.example.org:port"),
        ("ETALON_URL", "https://lab:halibut@lab.example.org"),
        ("ETALON_URL", "https://lab.example.org/?a=b"),
        ("ETALON_URL", "http://bench_pc:8000"),
        ("ETALON_URL", "http://[::1"),
        ("ETALON_URL", "https://example.org/lab"),
        ("ETALON_HOSTS", "https://lab.example.org"),
        ("ETALON_HOSTS", "one.example.org;two.example.org"),
        ("ETALON_HOSTS", "192.0.2.0/24"),
        ("ETALON_SECRET_KEY", os.fsdecode(b"halibut\xdf")),
        ("ETALON_PROXIES", "-1"),
        ("ETALON_VISITOR_RATE", "1.5"),
        ("ETALON_PATIENCE", "1"),
        ("ETALON_LOG", "loud"),
    ],
    ids=ascii,
)
def test_a_value_that_cannot_work_is_refused(read, name, value):
    with pytest.raises(ImproperlyConfigured, match=f"^{name} must") as refusal:
        read(**{name: value})
    assert "halibut" not in str(refusal.value)


def test_an_old_sqlite_is_refused(read, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(ImproperlyConfigured, match=r"needs SQLite 3\.35"):
        read()


def test_tls_is_refused_with_an_address_whose_links_could_never_be_redirected(read):
    with pytest.raises(ImproperlyConfigured, match="https:// address"):
        read(ETALON_TLS="1", ETALON_URL="http://lab.example.org:8000")
    assert read(ETALON_TLS="1", ETALON_URL="http://lab.example.org")["SECURE_SSL_REDIRECT"]


def test_the_data_folder_is_made_although_the_secret_key_is_given_and_an_empty_key_is_refused(read, tmp_path):
    read(ETALON_HOME=str(tmp_path / "new"), ETALON_SECRET_KEY="given")
    (tmp_path / "new" / "secret.key").touch()
    with pytest.raises(ImproperlyConfigured, match=r"secret\.key is empty"):
        read(ETALON_SECRET_KEY="")


@pytest.mark.parametrize(
    ("variables", "host"),
    [
        ({"ETALON_HOSTS": "bench-pc:8000"}, "bench-pc:8000"),
        ({"ETALON_HOSTS": "*.example.org"}, "lab.example.org"),
        ({"ETALON_HOSTS": "one, 2001:db8::7"}, "[2001:db8::7]:8000"),
        ({"ETALON_URL": "http://[2001:db8::7]:8000/"}, "[2001:db8::7]:8000"),
        ({"ETALON_URL": "https://Bücher.example\r"}, "xn--bcher-kva.example"),
    ],
)
def test_a_host_is_answered_however_it_was_written(read, settings, client, db, variables, host):
    settings.ALLOWED_HOSTS = read(**variables)["ALLOWED_HOSTS"]
    assert client.get("/sign-in/", headers={"Host": host}).status_code != 400
    refused = client.get("/sign-in/", headers={"Host": "other.example"})
    assert (refused.status_code, "ETALON_HOSTS" in refused.text) == (400, True)


def test_forms_are_accepted_from_an_https_address_without_the_tls_switch(read):
    assert read(ETALON_URL="https://lab.example.org:443/")["CSRF_TRUSTED_ORIGINS"] == ["https://lab.example.org"]


@pytest.mark.parametrize("mechanism", ["PLAIN", "LOGIN"])
@pytest.mark.parametrize("name", ["Müller, Meier & Co.", '"Müller, Meier & Co."'])
def test_mail_goes_out_with_any_password_and_a_comma_in_the_senders_name(read, settings, smtp, mechanism, name):  # noqa: F811
    found = read(ETALON_SMTP_URL="smtp://lab:Maß%2F1@127.0.0.1", ETALON_MAIL_FROM=f"{name} <lab@example.org>")
    for setting in ("EMAIL_BACKEND", "EMAIL_HOST_USER", "EMAIL_HOST_PASSWORD"):
        setattr(settings, setting, found[setting])
    smtp.mechanism = mechanism
    hand_over(EmailMessage("Subject", "Text", found["ETALON_MAIL_FROM"], ["a@example.org"]), ["a@example.org"])
    (sender,) = smtp.received[0]["From"].addresses
    assert (sender.display_name, sender.addr_spec) == ("Müller, Meier & Co.", "lab@example.org")
    assert smtp.credentials == ["lab", "Maß/1"]


def test_the_broker_and_the_counts_both_reach_redis_on_a_socket(read, settings, program, tmp_path_factory):
    socket = tmp_path_factory.mktemp("redis") / "s"
    options = ["--port", "0", "--unixsocket", socket, "--save", "", "--requirepass", "halibut"]
    with subprocess.Popen([program("redis-server"), *options], stdout=subprocess.DEVNULL) as server:
        try:
            wait_for(socket.exists)
            found = read(REDIS_URL=f"redis+socket://:halibut@{socket}?virtual_host=3")
            settings.ETALON_COUNTS_URL = found["ETALON_COUNTS_URL"]
            counters.add("tries", 1, 60)
            transport = found["CELERY_BROKER_TRANSPORT_OPTIONS"]
            with Connection(found["CELERY_BROKER_URL"], transport_options=transport) as broker:
                broker.SimpleQueue("work").put("message")
            stored = redis.Redis(unix_socket_path=str(socket), password="halibut", db=3).keys()
            assert {b"etalon:count:tries", b"work"} <= set(stored)
        finally:
            server.kill()


def test_a_redis_that_refuses_us_stops_the_start_and_one_that_is_away_does_not(settings, program, db):
    program("redis-server")
    with Redis() as server:
        for url in (server.url.replace(server.password, "halibut"), server.url.replace("/0", "/99")):
            settings.ETALON_COUNTS_URL = url
            with pytest.raises(CommandError, match=r"^REDIS_URL must"):
                require_working_settings()
    require_working_settings()


def test_a_key_folder_or_a_file_of_authorities_that_cannot_be_used_stops_the_start(settings, monkeypatch, tmp_path, db):
    (file := tmp_path / "file").write_text("no certificate")
    for path in (file, tmp_path / "missing"):
        monkeypatch.setenv("SSL_CERT_FILE", str(path))
        with pytest.raises(CommandError, match=r"^SSL_CERT_FILE must"):
            require_working_settings()
    settings.ETALON_KEYS = file / "keys"
    with pytest.raises(CommandError, match="name another folder in ETALON_KEYS"):
        require_working_settings()
    monkeypatch.delenv("SSL_CERT_FILE")
    require_working_settings(signs=False)
