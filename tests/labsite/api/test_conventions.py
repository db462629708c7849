"""What holds on every route, shown on a few."""

import json
import re
from collections import defaultdict
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from accounts.models import Customer, Token
from accounts.services import save_customer, save_user
from labsite.api.documentation import description
from labsite.models import StoredReply

CUSTOMERS = "/api/v1/customers/"

ROUTES = [(method.upper(), path) for path, methods in description()["paths"].items() for method in methods]


def filled(path, id=1):
    return path.format_map(defaultdict(lambda: 1, id=id, sha256="0" * 64))


def refusal(response):
    problem = response.json()
    assert response["Content-Type"] == "application/problem+json"
    assert problem["status"] == response.status_code
    assert problem["detail"]
    return response.status_code, problem["field"]


def test_every_route_but_the_public_ones_needs_a_token(api, lab, settings):
    settings.ETALON_REQUESTS_A_MINUTE = settings.ETALON_COMPUTE_SECONDS = {"visitor": 0}
    assert len(ROUTES) > 30
    answers = {f"{method} {path}": api().generic(method, filled(path)).status_code for method, path in ROUTES}
    assert {route.partition("/api/v1/")[2] for route, status in answers.items() if status != 401} == {
        "setup/",
        "password-reset/",
        "password-reset/choose/",
        "verify/{token}/",
    }


def test_no_route_shows_a_customer_anothers_records_or_lets_them_change_one(
    api, as_qa, customer2_user, bench, draft, issue, run_jobs
):
    certificate = issue(draft)
    run_jobs()
    ids = {"certificates": certificate, "sessions": draft, "instruments": bench.instrument, "standards": bench.standard}
    ids |= {"customers": {"id": bench.instrument["owner"]}, "users": as_qa("get", "users/me/")}
    ids |= {"instrument-types": bench.type, "standard-certificates": bench.certificate}
    ids["tokens"] = as_qa("get", "tokens/")["results"][0]
    outsider, secrets = api(customer2_user), re.compile(f'First Customer|{certificate["number"]}|Blocks|"S1"')
    for method, path in ROUTES:
        if method == "GET" or "{id}" in path:
            response = outsider.generic(method, filled(path, ids.get(path.split("/")[3], {"id": 1})["id"]))
            said = b"".join(response.streaming_content) if response.streaming else response.content
            assert not secrets.search(said.decode(errors="replace")), (method, path)
            assert "{id}" not in path or response.status_code in (403, 404), (method, path)


@pytest.mark.parametrize("header", ["Bearer", "Bearer nonsense", "Bearer a b", "Bearer \xff\xfe", "Bearer \x00", "x"])
def test_a_bad_token_is_told_how_to_get_one(api, header):
    response = api().get(CUSTOMERS, HTTP_AUTHORIZATION=header)
    assert (refusal(response), response["WWW-Authenticate"]) == ((401, "Authorization"), "Bearer")


def test_a_token_ends_when_it_expires_is_revoked_or_its_user_is_stopped(api, admin, technician, qa):
    expired, revoked, stopped = api(admin), api(qa), api(technician)
    Token.objects.filter(user=admin).update(expires_at=timezone.now())
    assert revoked.delete("/api/v1/tokens/").status_code == 204
    save_user(actor=admin, user=technician, is_active=False)
    assert [client.get(CUSTOMERS).status_code for client in (expired, revoked, stopped)] == [401] * 3


def test_a_browsers_session_reads_but_writes_only_with_its_csrf_token(technician):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(technician)
    assert browser.get(CUSTOMERS).status_code == 200
    assert browser.post(CUSTOMERS, {"name": "New"}, "application/json").status_code == 403


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (b'{"name": ', (400, "request")),
        (b"[]", (400, "request")),
        (b"null", (400, "request")),
        (b'{"name": "\xb5"}', (400, "request")),
        pytest.param(b"[" * 100_000, (400, "request"), id="deep"),
        pytest.param(b" " * (11 * 2**20), (413, "request"), id="large"),
        (b'{"name": "a\\u0000"}', (400, "name")),
        (b'{"name": "\\udc00"}', (400, "name")),
        (b'{"name": "a", "name": "b"}', (400, "name")),
        (b'{"name": "a", "guard_band": NaN}', (400, "guard_band")),
        (b'{"name": "a", "guard_band": "wide"}', (422, "guard_band")),
        (b'{"name": "a", "adress": "b"}', (422, "adress")),
        (b'{"name": "a", "id": 5}', (422, "id")),
        (b"{}", (422, "name")),
    ],
)
def test_a_bad_body_is_refused_at_its_field(api, admin, body, expected):
    assert refusal(api(admin).post(CUSTOMERS, body, content_type="application/json")) == expected
    assert not Customer.objects.exists()


def test_wrong_routes_methods_and_media_types_get_problem_details(api, admin):
    client = api(admin)
    for path in (
        "/api/",
        "/api/v2/x/",
        "/api/v1/customers",
        f"{CUSTOMERS}{10**30}/",
        f"{CUSTOMERS}x/",
        f"{CUSTOMERS}7/",
    ):
        assert refusal(client.get(path)) == (404, None)
    assert refusal(client.post("/api/v1/compute/guess/")) == (404, None)
    assert refusal(client.delete(CUSTOMERS)) == (405, None)
    assert refusal(client.post(CUSTOMERS, "name=a", content_type="text/plain")) == (415, "Content-Type")


def test_a_json_number_keeps_its_digits(api, admin):
    body = '{"name": "a", "guard_band": 1.010, "minimum_probability": 0.9500000000000000000001}'
    made = api(admin).post(CUSTOMERS, body, content_type="application/json").json()
    assert (made["guard_band"], made["minimum_probability"]) == ("1.010", "0.9500000000000000000001")


@pytest.mark.parametrize(("order", "expected"), [("oldest", "ABCDEF"), ("newest", "EDCBA")])
def test_pages_neither_skip_nor_repeat_while_records_are_added(api, admin, order, expected):
    for name in "ABCDE":
        save_customer(actor=admin, name=name)
    client = api(admin)
    page = client.get(CUSTOMERS, {"limit": 2, "order": order}).json()
    save_customer(actor=admin, name="F")
    seen = page["results"]
    while page["next"]:
        page = client.get(page["next"]).json()
        seen += page["results"]
    assert "".join(customer["name"] for customer in seen) == expected


def test_a_list_can_be_searched_and_filtered(api, admin, customer, customer2):
    for query in ({"search": "mill second"}, {"name": "Second Customer"}):
        assert [found["id"] for found in api(admin).get(CUSTOMERS, query).json()["results"]] == [customer2.pk]


@pytest.mark.parametrize(
    "query",
    ["user=a", "username=", "username=a&username=b", "limit=0", "after=x", "search=%00", "is_active=no", "customer=x"],
)
def test_a_filter_that_would_be_ignored_is_refused(api, admin, query):
    assert refusal(api(admin).get(f"/api/v1/users/?{query}")) == (422, query.partition("=")[0])


def test_a_repeated_post_gets_the_first_answer(api, admin):
    first, second = (api(admin).post(CUSTOMERS, {"name": "New"}, HTTP_IDEMPOTENCY_KEY="k") for _ in range(2))
    assert (second.status_code, second.json(), second["Location"]) == (201, first.json(), first["Location"])
    assert Customer.objects.count() == 1


def test_a_key_belongs_to_one_user_and_one_request_for_a_day(api, admin, technician):
    def post(user, name):
        return api(user).post(CUSTOMERS, {"name": name}, HTTP_IDEMPOTENCY_KEY="k")

    assert refusal(post(admin, "")) == (422, "name")
    assert post(admin, "A").status_code == 201
    assert refusal(post(admin, "B")) == (422, "Idempotency-Key")
    assert post(technician, "B").status_code == 201
    StoredReply.objects.update(stored_at=timezone.now() - timedelta(hours=25))
    assert post(admin, "C").status_code == 201


def test_no_token_is_stored_for_a_repeat(api, admin):
    client = api(admin)
    token = client.post("/api/v1/tokens/", HTTP_IDEMPOTENCY_KEY="k").json()["token"]
    assert api().get(CUSTOMERS, HTTP_AUTHORIZATION=f"Bearer {token}").status_code == 200
    assert refusal(client.post("/api/v1/tokens/", HTTP_IDEMPOTENCY_KEY="k")) == (409, "Idempotency-Key")
    assert token not in json.dumps(list(StoredReply.objects.values()), default=str)
