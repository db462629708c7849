"""A visitor, and a customer with nothing of their own, against every route in the URL configuration.

The lab is the demo, so that each kind of record exists. A new route is found by itself, and must be closed to both
unless it is listed here.
"""

import re
from itertools import product

import pytest
from django.apps import apps
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve
from django.urls.resolvers import RoutePattern
from django.utils.regex_helper import normalize

from accounts import services as accounts
from accounts.models import Customer, Token, User
from audit.models import Event
from certificates.models import Certificate
from instruments.models import Instrument, Standard
from labsite import demo

# Each is a regular expression for a whole route, with * where the route has a parameter.
FOR_VISITORS = (
    *("healthz.*", "sign-in/", "sign-out/", r"setup/\*/", "password/.*", r"v/\*/.*"),
    *("api/", "api/schema/", "api/docs/", "api/v1/setup/", "api/v1/password-reset/.*"),
)
# What a customer may use. It must show nothing of anyone else.
FOR_CUSTOMERS = (
    *("", "account/.*", "sign-in/(code|two-step)/", "calculator/.*", "certificates/"),
    *("certificates/zip/", "instruments/"),
    *("api/v1/compute/.*", "api/v1/users/me/.*", "api/v1/tokens/", "api/v1/certificates/zip/"),
    *("due/", "due/reminders/", "search/", "api/v1/search/", "api/v1/customers/", "api/v1/users/"),
)
METHODS = ("get", "post", "put", "patch", "delete")
REFUSED = (401, 403, 404, 405)


def routes(patterns=None, before=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(entry.pattern, RoutePattern):
            own = re.sub("<[^>]+>", "*", str(entry.pattern))
        else:
            # A lookahead matches no character.
            own = re.sub(r"%\(\w+\)s", "*", normalize(re.sub(r"\(\?!.*\)", "", str(entry.pattern)))[0][0])
        yield from routes(entry.url_patterns, before + own) if isinstance(entry, URLResolver) else [before + own]


def is_listed(route, patterns):
    return any(re.fullmatch(pattern, route) for pattern in patterns)


def addresses(route, ids):
    return sorted({"/" + route.replace("*", str(id)) for id in ids})


def content(response):
    return (b"".join(response.streaming_content) if response.streaming else response.content).decode(errors="replace")


def is_closed(response):
    if response.status_code == 302:
        return response.url.startswith("/sign-in/")
    # To a customer, a list of the lab's records is an empty list.
    is_empty = response.get("Content-Type") == "application/json" and response.json() == {"results": [], "next": None}
    return response.status_code in REFUSED or is_empty


@pytest.fixture
def lab_and_outsider(db, settings):
    settings.ETALON_REQUESTS_A_MINUTE = settings.ETALON_COMPUTE_SECONDS = dict.fromkeys(
        ("staff", "customer", "visitor"), 0
    )
    demo.fill()
    admin, owned = User.objects.get(username="admin"), Certificate.objects.exclude(customer=None).first()
    accounts.issue_token(actor=admin, user=admin)  # so that the first token is not the outsider's
    ids = {owned.pk, owned.instrument_id, owned.customer_id}
    ids |= {model.objects.order_by("pk").values_list("pk", flat=True).first() for model in apps.get_models()}
    secrets = [
        *Customer.objects.values_list("name", flat=True),
        *User.objects.values_list("name", flat=True),
        *Certificate.objects.values_list("number", flat=True),
        *Standard.objects.values_list("name", flat=True),
        *Instrument.objects.filter(serial_number__regex="[A-Z].{4}").values_list("serial_number", flat=True),
    ]
    # Ids of its own, which no record of the lab shares.
    company = Customer.objects.create(id=10**9, name="Outside Company")
    outsider = User.objects.create(id=10**9, username="outsider", name="Outsider", roles=["customer"], customer=company)
    return admin, outsider, sorted(id for id in ids if isinstance(id, int)), secrets


def test_no_route_gives_anything_to_a_visitor_or_to_another_customer(lab_and_outsider):
    admin, outsider, ids, secrets = lab_and_outsider
    found = sorted(set(routes()))
    token = {"Authorization": f"Bearer {accounts.issue_token(actor=outsider, user=outsider)}"}
    Token.objects.filter(user=outsider).update(id=10**9)
    faults = {}

    def ask(who, client, route, may_be_open):
        # A visitor is turned away before any record is looked up, so one id is enough.
        tried, unknown = addresses(route, ids[:1] if client is visitor else ids), set()
        for address, method in product(tried, METHODS if route.startswith("api/") else METHODS[:2]):
            if method in unknown:
                continue
            with transaction.atomic():
                last = Event.objects.first().pk
                response = getattr(client, method)(
                    address, **({} if method == "get" else {"data": {}, "content_type": "application/json"})
                )
                acted = list(Event.objects.filter(pk__gt=last).values_list("action", flat=True))
                transaction.set_rollback(True)
            unknown |= {method} if response.status_code == 405 else set()
            text, fault = content(response), ""
            if response.status_code >= 500:
                fault = "fails"
            elif leaked := [secret for secret in secrets if secret in text]:
                fault = f"shows {leaked[:3]}"
            elif not may_be_open and (acted or not is_closed(response)):
                fault = f"is open {acted or ''}"
            if fault:
                faults.setdefault((route, who), f"{who}: {method.upper()} {address} ({response.status_code}) {fault}")

    visitor, browser, program = (Client(raise_request_exception=False, headers=sent) for sent in ({}, {}, token))
    browser.force_login(outsider)
    for route in found:
        is_public = is_listed(route, FOR_VISITORS)
        ask("a visitor", visitor, route, is_public)
        if route != "sign-out/":
            may_be_open = is_public or is_listed(route, FOR_CUSTOMERS)
            ask("another customer", program if route.startswith("api/") else browser, route, may_be_open)
    advice = "Close these routes; or, if one is meant to be open, list it in FOR_VISITORS or FOR_CUSTOMERS:\n"
    assert not faults, advice + "\n".join(faults.values())

    # The same addresses do lead to records, and the outsider was signed in throughout.
    staff = Client()
    staff.force_login(admin)
    assert {"certificates/*/pdf/", "api/v1/certificates/*/correct/", "v/*/"} <= set(found)
    for route in ("api/v1/certificates/*/", "api/v1/sessions/*/", "customers/*/", "mail/*/", "instruments/*/"):
        assert any(staff.get(address).status_code == 200 for address in addresses(route, ids)), route
    assert [browser.get("/").status_code, program.get("/api/v1/users/me/").status_code] == [200, 200]


def test_every_route_that_is_found_can_be_reached_with_a_number_for_each_parameter():
    for route in routes():
        assert resolve("/" + route.replace("*", "1")), route
