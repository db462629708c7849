import itertools
import time

import pytest
from django.test import RequestFactory
from django.urls import resolve

from labsite import throttling
from labsite.visits import client_address

ROUNDING = {"value": "1.234", "U": "0.021"}


@pytest.fixture(autouse=True)
def _low_limits(settings):
    settings.ETALON_REQUESTS_A_MINUTE = {"staff": 6, "customer": 3, "visitor": 2}


def test_a_users_requests_are_counted_over_pages_and_all_their_tokens(api, client, customer_user, customer2_user):
    client.force_login(customer_user)
    assert client.get("/account/").status_code == 200
    answers = [api(customer_user).get("/api/v1/certificates/") for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert 0 < int(answers[-1]["Retry-After"]) <= 60
    assert "more than 3 requests" in answers[-1].json()["detail"]
    assert client.get("/account/").status_code == 429
    assert api(customer2_user).get("/api/v1/certificates/").status_code == 200


def test_visitors_are_counted_by_address_and_a_bad_token_is_a_visitors(client, lab):
    bad = {"Authorization": "Bearer wrong"}
    assert [client.get("/api/v1/customers/", headers=bad).status_code for _ in range(3)] == [401, 401, 429]
    assert "Try again in" in client.get("/sign-in/", headers={"X-Forwarded-For": "127.0.0.8"}).text
    assert client.get("/sign-in/", REMOTE_ADDR="127.0.0.2").status_code == client.get("/healthz").status_code == 200


def test_slow_calculations_use_up_their_seconds_and_other_work_goes_on(api, customer_user, settings, monkeypatch):
    settings.ETALON_REQUESTS_A_MINUTE = {"customer": 0}
    program = api(customer_user)
    assert {program.post("/api/v1/compute/rounding/", ROUNDING).status_code for _ in range(20)} == {200}

    class Slow:
        monotonic = itertools.count(time.monotonic(), 35).__next__

    monkeypatch.setattr(throttling, "time", Slow)
    assert [program.post("/api/v1/compute/rounding/", ROUNDING).status_code for _ in range(3)] == [200, 200, 429]
    assert program.get("/api/v1/certificates/").status_code == 200


def test_calculations_that_are_still_running_count(rf, customer_user, settings):
    settings.ETALON_REQUESTS_A_MINUTE = {"customer": 0}
    request = rf.post("/calculator/")
    request.resolver_match = resolve("/calculator/")
    for _ in range(6):
        throttling.admit(request, customer_user)
    with pytest.raises(throttling.TooMany):
        throttling.admit(request, customer_user)


@pytest.mark.parametrize(
    ("proxies", "forwarded", "expected"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.1, 192.0.2.2", "192.0.2.2"),
        (2, "192.0.2.1, 192.0.2.2, 192.0.2.3", "192.0.2.2"),
        (2, "192.0.2.1", "127.0.0.1"),
        (1, "nonsense", "127.0.0.1"),
        (1, "2001:db8:1:2:3:4:5:6", "2001:db8:1:2::/64"),
        (1, "::ffff:192.0.2.1", "192.0.2.1"),
        (1, "192.0.2.1:80, 192.0.2.2:51234", "192.0.2.2"),
        (1, "[2001:db8:1:2::6]:443", "2001:db8:1:2::/64"),
        (1, "[2001:db8:1:2::6]", "2001:db8:1:2::/64"),
        (1, "2001:db8:1:2:3:4:5:6:51234", "2001:db8:1:2::/64"),
        (1, '"[::ffff:192.0.2.1]:51234"', "192.0.2.1"),
        (1, "[fe80::1%eth0]:51234", "fe80::/64"),
        (1, "unknown:51234", "127.0.0.1"),
    ],
)
def test_only_what_a_trusted_proxy_added_names_the_client(settings, proxies, forwarded, expected):
    settings.ETALON_PROXIES = proxies
    assert client_address(RequestFactory().get("/", headers={"X-Forwarded-For": forwarded})) == expected
