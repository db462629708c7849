"""Twins, merging and removing, in the browser and over REST."""

import re

import pytest

from accounts.models import Customer, User
from accounts.services import save_customer
from audit.checking import check
from audit.models import Event
from instruments.models import Instrument, InstrumentType, Range, Standard
from instruments.services import save_instrument, save_standard, save_type
from tests.bench import GOOD


@pytest.fixture
def boss(make_user, client):
    client.force_login(user := make_user("Müller", "administrator", "qa"))
    return user


@pytest.fixture
def known(boss):
    type = save_type(actor=boss, maker="Fluke", model="87 V", description="Multimeter")
    own = save_instrument(actor=boss, type=type, serial_number="a 0417")
    return {
        "customers": save_customer(actor=boss, name="O’Neill & Weiß"),
        "instrument-types": type,
        "instruments": own,
        "standards": save_standard(actor=boss, instrument=own, name="Reference"),
        "users": boss,
    }


def respelt(kind, known):
    return {
        "customers": {"name": "o'neill&WEISS"},
        "instrument-types": {"maker": "FLUKE", "model": "87v", "description": "Multimeter"},
        "instruments": {"type": known["instrument-types"].pk, "serial_number": "A0417", "status": "in_service"},
        "standards": {"name": "Other", "maker": "fluke", "model": "87V", "serial_number": "A0417"},
        "users": {"username": "MULLER", "name": "Twin", "roles": ["technician"], "password": "gauge-block-wringing"},
    }[kind]


def codes(response):
    return [each["code"] for each in response.json()["warnings"]]


def seen(page):
    return re.search(r'name="seen" value="(\d+)"', page.text)[1]


KINDS = ["customers", "instrument-types", "instruments", "standards", "users"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_form_refuses_a_twin_and_links_to_the_record(client, known, kind):
    last = Event.objects.first()
    page = client.post(f"/{kind}/new/", respelt(kind, known))
    assert re.search(rf'class="error"[^>]*>[^<]*already[^<]*<a href="/{kind}/{known[kind].pk}/">Open', page.text)
    assert Event.objects.first() == last


@pytest.mark.parametrize("kind", KINDS)
def test_rest_makes_a_twin_with_a_warning_and_both_doors_list_it(api, client, boss, known, kind):
    made = api(boss).post(f"/api/v1/{kind}/", respelt(kind, known))
    assert (made.status_code, codes(made)) == (201, ["twin"])
    listed = {each["collection"]: each["records"] for each in api(boss).get("/api/v1/twins/").json()["results"]}
    assert [each["id"] for each in listed[kind]] == [known[kind].pk, made.json()["id"]]
    assert f'href="/{kind}/{made.json()["id"]}/"' in client.get("/twins/").text


def test_the_exact_spelling_is_still_refused_over_rest(api, boss, known):
    for kind, body, field in [
        ("customers", {"name": "O’Neill & Weiß"}, "name"),
        ("instrument-types", {"maker": "Fluke", "model": "87 V", "description": "x"}, "model"),
        ("instruments", {"type": known["instrument-types"].pk, "serial_number": "a 0417"}, "serial_number"),
    ]:
        refusal = api(boss).post(f"/api/v1/{kind}/", body)
        assert (refusal.status_code, refusal.json()["field"]) == (422, field)


def test_a_twin_can_be_edited_but_no_record_renamed_into_one(client, boss, known, customer):
    twin = save_customer(actor=boss, name="O'Neill & Weiss")
    assert client.post(f"/customers/{twin.pk}/edit/", {"name": "O'NEILL & Weiss", "address": "Here"}).status_code == 302
    assert "already" in client.post(f"/customers/{customer.pk}/edit/", {"name": "o'neill & weiss"}).text


def test_a_client_can_send_back_the_customer_that_it_has_read(api, boss, customer):
    read = api(boss).get(route := f"/api/v1/customers/{customer.pk}/").json()
    del read["id"]
    assert api(boss).patch(route, read | {"address": "Here"}).json()["address"] == "Here"


def test_only_administrators_are_shown_twin_users(api, make_user, boss, qa):
    make_user("muller", "technician")
    assert api(qa).get("/api/v1/twins/").json() == {"results": [], "count": 0}


def test_the_form_of_a_standard_takes_a_type_in_another_spelling(client, known):
    client.post("/standards/new/", respelt("standards", known) | {"serial_number": "B1"})
    assert Standard.objects.get(name="Other").instrument.type == InstrumentType.objects.get()


def test_leading_zeros_are_a_warning(client, api, boss, known):
    sent = respelt("instruments", known)
    page = client.post("/instruments/new/", sent | {"serial_number": "A417"}, follow=True)
    assert "is saved" in page.text
    assert "differs only in leading zeros" in page.text
    assert codes(api(boss).post("/api/v1/instruments/", sent | {"serial_number": "A4170"})) == []
    made = api(boss).post(
        "/api/v1/standards/", {"name": "S", "maker": "Fluke", "model": "87 V", "serial_number": "a00417"}
    )
    assert codes(made) == ["leading_zeros"]


def test_a_filter_takes_the_exact_spelling_first(api, boss, known):
    twin = save_customer(actor=boss, name="O'Neill & Weiss")

    def found(name):
        return [each["id"] for each in api(boss).get("/api/v1/customers/", {"name": name}).json()["results"]]

    assert found(twin.name) == [twin.pk]
    assert found("O'NEILL&WEISS") == [known["customers"].pk, twin.pk]


def test_a_batch_knows_a_respelt_number_and_shows_each_under_its_owner(client, boss, known, customer, customer2):
    type = known["instrument-types"]
    save_instrument(actor=boss, type=type, serial_number="K 1", owner=customer)
    page = client.post(
        "/sessions/new/", {"type": type.pk, "serial_number": "k1\nN 2\nn2", "owner": customer2.pk}, follow=True
    )
    assert "K 1 · First Customer; N 2 · Second Customer" in re.sub("<[^>]*>", "", page.text)
    assert Instrument.objects.count() == 3


def test_merging_in_the_browser(client, boss, known):
    kept, twin = known["customers"], save_customer(actor=boss, name="o'neill & weiss", address="1 Quay")
    assert f"?into={kept.pk}" in client.get(f"/customers/{twin.pk}/merge/").text
    page = client.get(address := f"/customers/{twin.pk}/merge/?into={kept.pk}")
    assert "Address: “1 Quay” is taken over." in page.text
    save_customer(actor=boss, customer=twin, address="2 Quay")
    page = client.post(address, {"reason": "One firm", "seen": seen(page)})
    assert "Nothing was merged" in page.text
    assert "“2 Quay”" in page.text
    assert "One firm" in page.text
    assert client.post(address, {"reason": "One firm", "seen": seen(page)}).url == f"/customers/{kept.pk}/"
    assert Customer.objects.get().address == "2 Quay"
    assert "No twins" in client.get("/twins/").text


def test_merging_over_rest_and_the_old_id_afterwards(api, boss, known, technician):
    kept, twin, rest = known["customers"], save_customer(actor=boss, name="o'neill & weiss"), api(boss)
    route, body = f"/api/v1/customers/{twin.pk}/", {"into": kept.pk, "reason": "One firm"}
    assert api(technician).post(f"{route}merge/", body).status_code == 403
    assert rest.post(f"{route}merge/", body, HTTP_IF_MATCH='"1"').status_code == 412
    preview = rest.get(f"{route}merge/?into={kept.pk}")
    assert preview.json()["obstacles"] == []
    assert rest.post(f"{route}merge/", body, HTTP_IF_MATCH=preview["ETag"]).json()["id"] == kept.pk
    for answer in (rest.get(route), rest.patch(route, {"address": "Here"})):
        assert (answer.json()["id"], codes(answer)) == (kept.pk, ["merged"])
    assert rest.get(f"{route}reminders/").status_code == 200
    made = rest.post("/api/v1/instruments/", respelt("instruments", known) | {"serial_number": "9", "owner": twin.pk})
    assert made.json()["owner"] == kept.pk
    assert len(rest.get(f"/api/v1/instruments/?owner={twin.pk}").json()["results"]) == 1
    assert [rest.delete(route).status_code, rest.post(f"{route}merge/", body).status_code] == [409, 409]


def test_removing_goes_from_what_refers_to_what_is_referred_to(api, client, boss, known, make_user):
    save_type(actor=boss, type=known["instrument-types"], ranges=[{"name": "DC", "unit": "V", "low": "0", "high": "1"}])
    routes = {kind: f"/api/v1/{kind}/{record.pk}/" for kind, record in known.items()}
    routes["users"] = f"/api/v1/users/{make_user('unused', 'technician').pk}/"
    refusal = api(boss).delete(routes["instrument-types"])
    assert refusal.status_code == 409
    assert "Instruments: 1" in refusal.json()["detail"]
    assert api(boss).delete(routes["standards"], HTTP_IF_MATCH='"1"').status_code == 412
    for kind in ("standards", "instruments", "instrument-types", "users"):
        assert api(boss).delete(f"{routes[kind]}?reason=Typo").status_code == 204
        assert api(boss).get(routes[kind]).status_code == 404
    page = client.get(address := f"/customers/{known['customers'].pk}/remove/")
    assert client.post(address, {"seen": seen(page)}).url == "/customers/"
    removed = list(Event.objects.filter(action="removed"))
    assert [each.reason for each in removed] == ["", *["Typo"] * 4]
    assert removed[0].changes["name"] == ["O’Neill & Weiß", None]
    assert not (Customer.objects.exists())
    assert not (Range.objects.exists())
    assert not (check().faults)
    assert client.get("/audit/").status_code == 200


def test_what_has_records_or_is_not_one_s_to_remove_stays(api, client, boss, bench, calliper, standard, customer_user):
    bench.session(calliper, standard, GOOD)
    for kind, record in {"instruments": calliper, "standards": standard, "users": bench.technician}.items():
        assert api(boss).delete(f"/api/v1/{kind}/{record.pk}/").status_code == 409
        assert "cannot be removed" in client.get(f"/{kind}/{record.pk}/remove/").text
    assert api(bench.technician).delete(f"/api/v1/standards/{standard.pk}/").status_code == 403
    assert api(customer_user).delete(f"/api/v1/instruments/{calliper.pk}/").status_code == 403
    assert api(boss).delete(f"/api/v1/users/{boss.pk}/").status_code == 409
    assert User.objects.filter(pk=boss.pk).exists()
