import csv
import io
import re

import openpyxl
import pytest

from accounts.services import save_customer
from audit.models import Event
from audit.selectors import history
from instruments.services import save_standard_certificate


def body(response):
    return b"".join(response.streaming_content) if response.streaming else response.content


@pytest.fixture
def renamed(client, technician, customer):
    client.force_login(technician)
    return save_customer(actor=technician, customer=customer, name="=Renamed", email="orders@example.org")


def test_the_trail_is_searched_by_an_old_value_and_narrowed_to_sign_ins(client, renamed):
    assert [event.action for event in client.get("/audit/?q=first+customer").context["page"]] == ["changed", "created"]
    assert [event.action for event in client.get("/audit/?what=sign-ins").context["page"]] == ["signed in"]
    assert "signed in" not in [event.action for event in client.get("/audit/?what=changes").context["page"]]


def test_a_choice_is_shown_by_its_label_and_other_text_as_typed(client, technician, session, customer):
    save_customer(actor=technician, customer=customer, name="as_found")
    client.force_login(technician)
    assert "<ins>As found</ins>" in client.get("/audit/?kind=session").text
    assert "<ins>as_found</ins>" in client.get("/audit/?kind=customer").text


def test_both_doors_export_the_same_rows_and_record_it(client, api, technician, renamed):
    page = body(client.get("/audit/?kind=customer&q=orders&export=csv"))
    assert page == body(api(technician).get("/api/v1/audit-events/?export=csv&record_type=customer&search=orders"))
    rows = {row["Field"]: row for row in csv.DictReader(io.StringIO(page.decode("utf-8-sig")))}
    assert [rows["name"][name] for name in ("Who", "Old value", "New value")] == [
        "technician",
        "First Customer",
        "'=Renamed",
    ]
    book = openpyxl.load_workbook(
        io.BytesIO(body(api(technician).get("/api/v1/audit-events/?export=xlsx&action=changed")))
    )
    assert book.active.max_row == 3
    downloads = history(technician).filter(action="downloaded")
    assert [event.summary.rpartition(".")[2] for event in downloads] == ["xlsx", "csv", "csv"]


def test_a_customer_gets_nothing_of_the_trail(api, client, customer_user):
    client.force_login(customer_user)
    assert client.get("/audit/?export=csv").status_code == client.post("/audit/check/").status_code == 404
    assert body(api(customer_user).get("/api/v1/audit-events/?export=csv")).count(b"\n") == 1
    routes = ("head", "check")
    assert {api(customer_user).get(f"/api/v1/audit-events/{route}/").status_code for route in routes} == {403}


def test_a_head_noted_on_the_page_is_checked_at_both_doors(client, api, technician, renamed):
    page = client.post("/audit/check/").text
    head = re.search(r'id="head">(\S+?)<', page)[1]
    assert "Untouched" in page
    assert "no longer holds" in client.post("/audit/check/", {"head": f"1:{'0' * 16}"}).text
    assert "as it was printed" in client.post("/audit/check/", {"head": "junk"}).text
    program = api(technician)
    assert program.get("/api/v1/audit-events/head/").json() == {"head": head}
    report = program.get(f"/api/v1/audit-events/check/?head={head}").json()
    assert (report["faults"], report["events"]) == ([], Event.objects.count())


def test_an_uploaded_page_is_only_ever_a_download_and_each_is_one_event_on_its_record(client, api, bench):
    certificate = bench.certify(bench.standard("mm", {"10": ("10", "0.1")}), "mm", {"10": ("10", "0.1")})
    save_standard_certificate(actor=bench.qa, certificate=certificate, file=("page.html", b"<script></script>"))
    client.force_login(bench.qa)
    for response in (
        client.get(f"/standards/certificates/{certificate.pk}/file/"),
        api(bench.qa).get(f"/api/v1/standard-certificates/{certificate.pk}/document/"),
    ):
        assert response["Content-Disposition"].startswith("attachment")
        assert response["X-Content-Type-Options"] == "nosniff"
    assert list(Event.objects.filter(action="downloaded")) == list(history(certificate)[:2])
