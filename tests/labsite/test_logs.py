import io
import logging

import pytest

from labsite.logs import Formatter, without_secrets


@pytest.fixture
def log():
    handler = logging.StreamHandler(io.StringIO())
    handler.setFormatter(Formatter())
    logging.root.addHandler(handler)
    yield handler.stream.getvalue
    logging.root.removeHandler(handler)


@pytest.mark.parametrize(("sent", "kept"), [("from-the-proxy-1", True), ("two words here", False), ("x" * 65, False)])
def test_a_proxys_id_is_kept_only_if_it_is_well_formed(client, db, sent, kept):
    answered = client.get("/healthz", headers={"X-Request-ID": sent})["X-Request-ID"]
    assert (answered == sent, 8 <= len(answered) <= 64) == (kept, True)


def test_a_crash_is_logged_under_its_request_id_without_the_key_in_its_address(client, db, log, monkeypatch):
    monkeypatch.setattr("accounts.models.Lab.objects.first", lambda: 1 / 0)
    client.raise_request_exception = False
    response = client.get("/setup/0123abcd/?token=swordfish")
    assert response.status_code == 500
    assert f"ERROR [{response['X-Request-ID']}] django.request: Internal Server Error: /setup/[hidden]/" in log()
    assert "ZeroDivisionError" in log()
    assert "0123abcd" not in log()
    assert "swordfish" not in log()


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Cannot connect to redis://:p@ss@cache:6379/0", "Cannot connect to redis://:[hidden]@cache:6379/0"),
        ("Authorization: Bearer 0123456789abcdef0123 sent", "Authorization: Bearer [hidden] sent"),
        ("DETAIL:  Failing row contains (1, pbkdf2$x).\nNext", "DETAIL:  Failing row contains [hidden]\nNext"),
        ("535 no such password: the-mail-password", "535 no such password: [hidden]"),
        ("See https://lab.example:8443/a@b", "See https://lab.example:8443/a@b"),
    ],
)
def test_secrets_are_hidden_wherever_they_turn_up(settings, text, shown):
    settings.EMAIL_HOST_PASSWORD = "the-mail-password"
    assert without_secrets(text) == shown
