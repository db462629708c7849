import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.services import setup_key

RANGE = {"name": "0 to 150 mm", "unit": "mm", "low": 0, "high": "150", "resolution": "0.010", "mpe": "0.03 mm"}
VALUE = {"nominal": 10, "value": "10.00010", "U": "0.00006", "k": 2, "unit": "mm"}


def post(client, route, **body):
    response = client.post(f"/api/v1/{route}/", body)
    assert response.status_code == 201, response.json()
    assert client.get(response["Location"]).json() == response.json()
    return response.json()


def field_refused(response):
    assert response.status_code == 422, response.json()
    return response.json()["field"]


@pytest.fixture
def caliper(api, technician):
    return post(api(technician), "instrument-types", maker="Maker", model="C150", description="Caliper", ranges=[RANGE])


@pytest.fixture
def instrument(api, technician, caliper, customer):
    return post(api(technician), "instruments", type=caliper["id"], serial_number="S1", owner=customer.pk)


@pytest.fixture
def blocks(api, qa):
    standard = post(api(qa), "standards", name="Gauge blocks", maker="Maker", model="Set", serial_number="B1")
    dates = {"calibrated_on": "2026-01-10", "valid_until": "2028-01-10"}
    return post(
        api(qa),
        "standard-certificates",
        standard=standard["id"],
        number="N1",
        issuer="Institute",
        issuer_kind="national_institute",
        release=True,
        values=[VALUE],
        **dates,
    )


def test_set_up_needs_the_key_names_its_faults_and_works_once(api, password):
    lab = {"name": "Lab", "address": "Road"}
    body = {"key": setup_key(), "lab": lab, "username": "admin", "name": "Administrator", "password": password}
    assert api().post("/api/v1/setup/", {**body, "key": "guess"}).status_code == 403
    assert field_refused(api().post("/api/v1/setup/", {**body, "lab": {**lab, "time_zone": "x"}})) == "lab.time_zone"
    assert [api().post("/api/v1/setup/", body).status_code for _ in range(2)] == [201, 403]


def test_staff_read_the_lab_and_only_administrators_change_it(api, admin, technician, customer_user):
    assert api(admin).patch("/api/v1/lab/", {"round_up": True}).status_code == 200
    assert api(technician).get("/api/v1/lab/").json()["round_up"] is True
    assert api(technician).patch("/api/v1/lab/", {"self_approval": True}).status_code == 403
    assert api(customer_user).get("/api/v1/lab/").status_code == 403
    assert field_refused(api(admin).patch("/api/v1/lab/", {"is_demo": True})) == "is_demo"


def test_users_are_made_by_administrators_and_never_show_a_password(api, admin, technician, customer, password):
    contact = {"username": "c", "name": "Contact", "roles": ["customer"], "customer": customer.pk, "password": password}
    assert api(technician).post("/api/v1/users/", contact).status_code == 403
    assert "password" not in post(api(admin), "users", **contact)
    assert api(technician).patch(f"/api/v1/users/{technician.pk}/", {"roles": ["qa"]}).status_code == 403
    assert api(technician).get(f"/api/v1/users/{admin.pk}/").status_code == 404


def test_a_user_changes_their_own_password(api, technician, password):
    change = {"current": password, "password": " spaces count here "}
    assert api(technician).post("/api/v1/users/me/password/", change).status_code == 204
    technician.refresh_from_db()
    assert technician.check_password(" spaces count here ")


def test_an_owner_and_a_colleague_see_an_instrument_and_an_outsider_does_not(
    api, instrument, customer, customer_user, customer2_user, make_user
):
    colleague = make_user("colleague", "customer", customer=customer)
    for route in (f"/api/v1/instruments/{instrument['id']}/", f"/api/v1/customers/{customer.pk}/"):
        users = (customer_user, colleague, customer2_user)
        assert [api(user).get(route).status_code for user in users] == [200, 200, 404]
        assert [api(user).patch(route, {}).status_code for user in users] == [403, 403, 404]
    assert api(customer2_user).get("/api/v1/instruments/", {"owner": customer.pk}).json()["results"] == []


@pytest.mark.parametrize("collection", ["instrument-types", "standards", "standard-certificates", "audit-events"])
def test_to_a_customer_the_labs_own_records_do_not_exist(api, technician, customer_user, blocks, collection):
    route = f"/api/v1/{collection}/"
    record = api(technician).get(route).json()["results"][0]
    assert api(customer_user).get(route).json() == {"results": [], "next": None}
    assert api(customer_user).get(f"{route}{record['id']}/").status_code == 404


def test_ranges_are_changed_and_added_through_their_type(api, technician, caliper):
    route, (stored,) = f"/api/v1/instrument-types/{caliper['id']}/", caliper["ranges"]
    assert stored["resolution"] == "0.010"
    ranges = [{"id": stored["id"], "high": 200}, {**RANGE, "name": "Depth", "unit": "um"}]
    first, second = api(technician).patch(route, {"ranges": ranges}).json()["ranges"]
    assert (first, second["unit"]) == ({**stored, "high": "200"}, "µm")
    for bad, field in [({**RANGE, "unit": "ell"}, "unit"), ({**RANGE, "step": 1}, "step"), ({"name": "x"}, "unit")]:
        assert field_refused(api(technician).patch(route, {"ranges": [stored, bad]})) == f"ranges.1.{field}"


def test_an_instrument_may_override_an_mpe(api, technician, caliper, instrument):
    route, own = f"/api/v1/instruments/{instrument['id']}/", {"range": caliper["ranges"][0]["id"], "mpe": "0.05 mm"}
    assert api(technician).patch(route, {"mpe_overrides": [own]}).json()["mpe_overrides"] == [own]
    refused = api(technician).patch(route, {"mpe_overrides": [{**own, "mpe": "5 kg"}]})
    assert field_refused(refused) == "mpe_overrides.0.mpe"


def test_a_double_or_an_unknown_id_is_refused_at_its_field(api, technician, caliper, instrument):
    for type, field in [(caliper["id"], "serial_number"), (999, "type"), (10**30, "type"), (True, "type")]:
        assert (
            field_refused(api(technician).post("/api/v1/instruments/", {"type": type, "serial_number": "S1"})) == field
        )


def test_a_certified_value_keeps_its_digits_and_is_refused_by_row_and_column(api, qa, technician, blocks):
    route = f"/api/v1/standard-certificates/{blocks['id']}/"
    assert blocks["values"][0]["value"] == "10.00010"
    assert field_refused(api(qa).patch(route, {"values": [VALUE, {**VALUE, "U": -1}]})) == "values.1.U"
    assert api(technician).patch(route, {"number": "N2"}).status_code == 403
    for day, count in [("2028-01-10", 1), ("2028-01-11", 0)]:
        assert len(api(qa).get("/api/v1/standard-certificates/", {"valid_on": day}).json()["results"]) == count


def test_a_document_comes_back_as_a_download_and_a_repeated_upload_is_stored_once(api, qa, customer_user, blocks):
    route = f"/api/v1/standard-certificates/{blocks['id']}/document/"
    assert api(qa).get(route).status_code == 404
    for _ in range(2):
        file = SimpleUploadedFile("scan µ.html", b"<script>alert(1)</script>", "text/html")
        sent = api(qa).post(route, {"file": file}, format="multipart", HTTP_IDEMPOTENCY_KEY="k")
    assert sent["Idempotent-Replayed"] == "true"
    got = api(qa).get(sent.json()["document_url"], HTTP_ACCEPT="application/pdf")
    assert (got.content, got["Content-Type"]) == (b"<script>alert(1)</script>", "application/octet-stream")
    assert got["Content-Disposition"].startswith("attachment")
    assert api(customer_user).get(route).status_code == 404


def test_the_trail_shows_a_change_made_over_rest(api, qa, blocks):
    api(qa).patch(f"/api/v1/standard-certificates/{blocks['id']}/", {"number": "N2", "reason": "Mistyped"})
    query = {"record_type": "standardcertificate", "record_id": blocks["id"], "action": "changed"}
    (event,) = api(qa).get("/api/v1/audit-events/", query).json()["results"]
    assert (event["actor"], event["changes"], event["reason"]) == ("qa", {"number": ["N1", "N2"]}, "Mistyped")
