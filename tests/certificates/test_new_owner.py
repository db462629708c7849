"""An amendment that goes to another customer tells neither of the two anything about the other."""

import io
import json
import socket
import zipfile

import pytest

from accounts.models import Message
from accounts.services import save_customer
from certificates.amendments import start_amendment
from certificates.dcc import dcc_of
from certificates.former_customers import without_former_customers
from certificates.retraction import withdraw
from instruments.services import save_instrument
from webhooks.deliveries import dispatch
from webhooks.models import Delivery
from webhooks.services import save_webhook

REASON = "Booked under First Customer, but Second Customer owns it."
TOLD = "no longer show this item as yours"


@pytest.fixture
def first(admin, bench, work, calliper):
    save_customer(actor=admin, customer=bench.customer, email="quality@example.org")
    save_instrument(actor=bench.qa, instrument=calliper, asset_tag="OLD-TAG")
    return bench.approve(work(place="At 2 Works Lane", remarks="Collected by FIRST  CUSTOMER."))


@pytest.fixture
def passing_on(bench, first, calliper, customer2):
    save_instrument(actor=bench.qa, instrument=calliper, owner=customer2, asset_tag="NEW-TAG")
    return start_amendment(actor=bench.qa, certificate=first, reason=REASON, keep_results=True)


def test_the_former_owner_finds_it_withdrawn_at_every_door(bench, first, passing_on, client, api, customer_user):
    new = bench.approve(passing_on)
    client.force_login(customer_user)
    page, route, rest = f"/certificates/{first.pk}/", f"/api/v1/certificates/{first.pk}/", api(customer_user)
    pages = [page, "/", "/certificates/", "/certificates/?status=withdrawn", f"/v/{first.token}/"]
    routes = [route, "/api/v1/certificates/?status=withdrawn", f"{route}csv/", f"/api/v1/verify/{first.token}/"]
    texts = [client.get(each).text for each in pages] + [rest.get(each).text for each in routes]
    texts += [rest.post(f"{route}correct/", {"indication": "20"}).text]
    texts += [rest.get("/api/v1/search/", {"q": first.number}).text]
    texts += [client.get("/certificates/?export=csv").getvalue().decode()]
    archive = zipfile.ZipFile(io.BytesIO(rest.get("/api/v1/certificates/zip/").getvalue()))
    texts += [archive.read(name).decode() for name in archive.namelist() if name.endswith(".csv")]
    mail = Message.objects.latest("id")
    for text in [*texts, mail.subject + mail.body]:
        text = text.replace('<option value="superseded">Superseded</option>', "")
        assert (first.number in text, "withdrawn" in text.lower()) == (True, True)
        assert not any(words in text for words in ("Second Customer", new.number, "NEW-TAG", "uperseded"))
    assert (mail.to, TOLD in mail.body, TOLD in texts[0]) == (["quality@example.org"], True, True)
    assert (rest.get(route).json()["replaced_by"], TOLD in rest.get(route).json()["retraction_reason"]) == (None, True)

    for_staff = api(bench.qa).get(route).json()
    assert [for_staff[name] for name in ("status", "replaced_by", "retraction_reason")] == [
        "superseded",
        new.pk,
        REASON,
    ]


def test_a_webhook_about_the_old_certificate_has_the_same_reason(admin, bench, passing_on):
    with socket.create_server(("127.0.0.1", 0)) as receiver:
        url = f"http://127.0.0.1:{receiver.getsockname()[1]}/"
        save_webhook(actor=admin, name="ERP", url=url, topics=["certificate.amended"])
        bench.approve(passing_on)
        dispatch()
    assert TOLD in json.loads(Delivery.objects.get().body)["data"]["reason"]


def test_one_that_was_withdrawn_first_keeps_that_reason_and_is_not_told_twice(
    bench, first, passing_on, api, customer_user
):
    withdraw(actor=bench.qa, certificate=first, reason="The jaws were dirty.")
    bench.approve(passing_on)
    seen = api(customer_user).get(f"/api/v1/certificates/{first.pk}/").json()
    assert (seen["retraction_reason"], seen["replaced_by"]) == ("The jaws were dirty.", None)
    assert Message.objects.count() == 1


def test_the_new_owner_learns_nothing_of_the_former_even_from_a_later_amendment(bench, passing_on, client):
    client.force_login(bench.technician)
    assert "It goes to another owner." in client.get(f"/sessions/{passing_on.pk}/").text
    new = bench.approve(passing_on)
    assert new.snapshot["amendment"]["reason"] == "Booked under [another customer], but Second Customer owns it."
    later = bench.approve(start_amendment(actor=bench.qa, certificate=new, reason="Slip", keep_results=True))
    for certificate in (new, later):
        text = (json.dumps(certificate.snapshot) + dcc_of(certificate.snapshot).decode()).lower()
        assert [words for words in ("first", "works lane", "old-tag") if words in text.replace("first-order", "")] == []


def test_a_present_customer_whose_name_holds_the_former_ones_keeps_it(first):
    header = first.session.header | {"customer": {"id": 0, "name": "First Customer North", "address": ""}}
    text = without_former_customers("For First Customer North, not First Customer.", first, header)
    assert text == "For First Customer North, not [another customer]."
