import runpy

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.test import Client

from labsite import security_settings

BEHIND_TLS = {"ETALON_TLS": "1", "ETALON_URL": "https://lab.example.org"}


@pytest.fixture
def environment(monkeypatch, settings):
    def apply(variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        for name, value in runpy.run_path(security_settings.__file__).items():
            if name.isupper() and name[0] != "_" and name != "AUTH_USER_MODEL":
                setattr(settings, name, value)

    return apply


def signs_in(password, headers):
    browser = Client(enforce_csrf_checks=True, headers=headers)
    token = browser.get("/sign-in/").cookies["csrftoken"].value
    return browser.post("/sign-in/", {"username": "admin", "password": password, "csrfmiddlewaretoken": token})


def test_djangos_deployment_check_is_clean_behind_tls(unstarted_site):
    unstarted_site.environment |= BEHIND_TLS
    assert "no issues (0 silenced)" in unstarted_site.run("check", "--deploy", "--fail-level", "WARNING")


def test_behind_tls_cookies_are_secure_and_plain_http_is_sent_on(environment, admin, password, client):
    environment(BEHIND_TLS)
    proxied = {"Host": "localhost", "X-Forwarded-Proto": "https", "Origin": "https://lab.example.org"}
    response = signs_in(password, proxied)
    assert response.status_code == 302
    assert [bool(cookie["secure"]) for cookie in response.cookies.values()] == [True] * 3
    assert "max-age=31536000" in response["Strict-Transport-Security"]
    assert signs_in(password, proxied | {"Origin": "https://other.example.org"}).status_code == 403
    assert client.get("/", headers={"Host": "lab.example.org"}).url == "https://lab.example.org/"
    assert client.get("/healthz", headers={"Host": "localhost"}).status_code == 200


def test_plain_http_on_a_lan_works_and_believes_no_proxy_header(environment, admin, password):
    environment({"ETALON_HOSTS": "bench-pc"})
    response = signs_in(
        password, {"Host": "bench-pc:8000", "Origin": "http://bench-pc:8000", "X-Forwarded-Proto": "https"}
    )
    assert response.status_code == 302
    assert not any(cookie["secure"] for cookie in response.cookies.values())
    assert "Strict-Transport-Security" not in response


def test_a_setting_that_is_not_a_number_is_named(environment):
    with pytest.raises(ImproperlyConfigured, match="ETALON_TLS must be a whole number, such as 1"):
        environment({"ETALON_TLS": "yes"})
