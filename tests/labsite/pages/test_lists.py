"""Lists, their exports, the search and the home pages."""

import csv
import io
import re
from datetime import date

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.services import save_customer
from instruments.models import Instrument
from instruments.services import save_instrument, save_standard_certificate, save_type
from labsite.api.urls import router
from labsite.search.everywhere import search

LISTS = [
    *("/instruments/", "/instrument-types/", "/customers/", "/standards/", "/sessions/", "/review/", "/certificates/"),
    *("/procedures/", "/scope/", "/users/", "/comparisons/", "/imports/", "/audit/", "/due/", "/incidents/"),
]


@pytest.fixture
def everyone(client, make_user):
    user = make_user("everything", "administrator", "technician", "qa")
    client.force_login(user)
    return user


@pytest.fixture
def type(qa):
    return save_type(actor=qa, maker="Acme", model="M1", description="Calliper")


def serial_numbers(response):
    return [instrument.serial_number for instrument in response.context["page"]]


def exported(client, path, **query):
    content = b"".join(client.get(path, {"export": "csv", **query}).streaming_content)
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def work(bench):
    """Adds a row to most lists."""
    gauge, standard = bench.instrument("mm", "0", "100", "0.01", "0.05"), bench.standard("mm", {"10": ("10", "0.001")})
    sessions = [bench.session(gauge, standard, {"10": "10.01 10.02"}) for _each in range(3)]
    bench.submit(sessions[1])
    return bench.approve(sessions[2])


def test_more_rows_cost_no_more_queries(client, everyone, bench):
    def queries():
        counted = {}
        for path in [*LISTS, *(f"{each}?export=csv" for each in LISTS), "/", "/search/?q=maker"]:
            with CaptureQueriesContext(connection) as made:
                response = client.get(path)
                assert response.status_code == 200, path
                list(response)
            # Only reads, because the clock decides when a sign-in is renewed.
            counted[path] = sum("SELECT" in query["sql"] for query in made)
        return counted

    work(bench)
    queries()
    few = queries()
    work(bench)
    assert queries() == few


def test_every_list_sorts_both_ways_and_exports_what_it_shows(client, everyone, bench):
    work(bench)
    for path in LISTS:
        shown = client.get(path)
        assert len(exported(client, path)) >= shown.context["page"].counted, path
        workbook = b"".join(client.get(path, {"export": "xlsx"}).streaming_content)
        assert openpyxl.load_workbook(io.BytesIO(workbook)).active["A1"].value, path
        assert set(re.findall(r"sort=-?(\w+)", shown.text)) <= set(shown.context["listing"].sorts), path
        for name in shown.context["listing"].sorts:
            up, down = (
                [row.pk for row in client.get(path, {"sort": sign + name}).context["page"]] for sign in ("", "-")
            )
            assert len(up) == 50 or up == down[::-1], (path, name)


def test_paging_misses_and_repeats_nothing_and_stops_counting(client, everyone, type):
    Instrument.objects.bulk_create(Instrument(type=type, serial_number=f"{number:04}") for number in range(520))
    pages = [client.get("/instruments/", {"sort": "status", "page": number}) for number in range(1, 12)]
    assert [each for page in pages for each in serial_numbers(page)] == [f"{number:04}" for number in range(520)]
    assert "1–50 of more than 200" in pages[0].text
    assert ("501–520 of 520" in pages[-1].text, 'rel="next"' in pages[-1].text) == (True, False)
    assert serial_numbers(client.get("/instruments/", {"page": 99}))[0] == "0000"
    assert (
        client.get("/sessions/", {"q": "0", "from": "0001-01-01", "to": "9999-12-31", "sort": "--"}).status_code == 200
    )


@pytest.mark.parametrize("sign", ["", "-"])
def test_the_labs_own_come_after_all_owners_on_whichever_page(client, everyone, type, customer, customer2, sign):
    owners = [customer2, None, customer] * 40
    Instrument.objects.bulk_create(
        Instrument(type=type, serial_number=str(number), owner=owner) for number, owner in enumerate(owners)
    )
    wanted = [str(number) for first in (2, 0, 1) for number in range(first, 120, 3)][:: -1 if sign else 1]
    pages = [client.get("/instruments/", {"sort": f"{sign}owner", "page": number}) for number in (1, 2, 3)]
    assert [each for page in pages for each in serial_numbers(page)] == wanted
    assert [page.context["page"].counted for page in pages] == [120] * 3
    assert [row["Serial number"] for row in exported(client, "/instruments/", sort=f"{sign}owner")] == wanted


def test_a_collection_exports_what_its_page_does(client, api, everyone, bench, customer2_user):
    certificate = work(bench)
    for name, collection, _basename in router.registry:
        answer = api(everyone).get(f"/api/v1/{name}/", {"export": "csv"})
        assert answer.status_code == (200 if collection.listing else 422), name
        if collection.listing and f"/{name}/" in LISTS:
            from_page = client.get(f"/{name}/", {"export": "csv"})
            assert sorted(b"".join(answer).splitlines()) == sorted(b"".join(from_page).splitlines()), name
    number = certificate.number.encode()
    assert number in b"".join(api(everyone).get("/api/v1/certificates/?export=csv&status=issued"))
    assert number not in b"".join(api(everyone).get("/api/v1/certificates/?export=csv&status=withdrawn"))
    assert number not in b"".join(api(customer2_user).get("/api/v1/certificates/?export=csv"))
    for query, field in {"export=pdf": "export", "export=csv&limit=5": "limit"}.items():
        assert api(everyone).get(f"/api/v1/certificates/?{query}").json()["field"] == field


def test_an_export_is_filtered_scoped_and_runs_no_formula(client, qa, type, customer, customer2, customer_user):
    for serial_number, owner, status in [
        ("=1+1", customer, "retired"),
        ("2", customer, "in_service"),
        ("3", customer2, "retired"),
    ]:
        save_instrument(actor=qa, type=type, serial_number=serial_number, owner=owner, status=status)
    client.force_login(customer_user)
    rows = exported(client, "/instruments/", status="retired", owner=customer2.pk)
    assert [row["Serial number"] for row in rows] == ["'=1+1"]
    assert client.get("/customers/", {"export": "csv"}).status_code == 404


def test_days_filter_with_both_ends_included(client, everyone, bench):
    work(bench)
    for path, rows in {"/sessions/": 3, "/certificates/": 1}.items():
        assert len(exported(client, path, **{"from": bench.day(), "to": bench.day()})) == rows
        assert exported(client, path, to=bench.day(-1)) == exported(client, path, **{"from": bench.day(1)}) == []


@pytest.mark.parametrize("kind", ["customers", "instrument-types", "instruments"])
@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_an_export_imports_again_without_a_double(client, everyone, bench, run_jobs, kind, form):
    bench.instrument("mm", "0", "100.0", "0.010", "0.05")
    file = io.BytesIO(b"".join(client.get(f"/{kind}/", {"export": form}).streaming_content))
    file.name = f"list.{form}"
    address = client.post(f"/imports/new/{kind}/", {"file": file}).url
    run_jobs()
    assert "nothing to import" in client.get(address).text


def test_serial_numbers_outrank_names_and_a_whole_one_opens_its_instrument(client, everyone, qa, type):
    named = save_customer(actor=qa, name="Works 42")
    made = [save_instrument(actor=qa, type=type, serial_number=each, owner=named) for each in ("X", "A42", "421", "42")]
    assert [hit.title for hit in search(qa, "42")] == ["42", "421", "A42", "Works 42", "X"]
    assert client.get("/search/", {"q": " a42 "}).url == f"/instruments/{made[1].pk}/"


def test_a_word_that_very_many_records_have_finds_the_same(client, everyone, bench, monkeypatch):
    work(bench)
    bench.session(
        bench.instrument("mm", "0", "100", "0.01"), bench.standard("mm", {"10": ("10", "0.001")}), {"10": "10 10"}
    )
    for most in (1000, 0):
        monkeypatch.setattr("labsite.search.words._MOST_IDS", most)
        assert [len(exported(client, "/sessions/", q=words)) for words in ("first m1", "MAKER", "second")] == [3, 4, 0]


def test_a_name_is_found_in_any_case_and_alphabet(qa):
    save_customer(actor=qa, name="Завод Ölmühle")
    assert [hit.title for hit in search(qa, "ölmühle ЗАВОД")] == ["Завод Ölmühle"]


def test_a_customer_finds_only_their_own(api, bench, qa, customer_user, customer2_user):
    certificate = work(bench)

    def kinds(user, text):
        return [hit["kind"] for hit in api(user).get("/api/v1/search/", {"q": text}).json()["results"]]

    serial_number = certificate.instrument.serial_number
    assert set(kinds(qa, serial_number)) == {"instrument", "certificate", "session"}
    assert kinds(qa, certificate.session.number) == ["session"]
    assert kinds(customer_user, serial_number) == ["instrument", "certificate"]
    assert kinds(customer_user, "Standard") == kinds(customer_user, certificate.session.number) == []
    assert [kinds(customer2_user, text) for text in (serial_number, certificate.number, "First")] == [[], [], []]


def test_each_role_sees_what_it_must_do(client, bench, admin, qa, technician):
    work(bench)
    standard = bench.standard("mm", {"10": ("10", "0.001")}, valid_until=bench.day(5))
    stated = standard.certificates.values("values", "issuer", "issuer_kind", "calibrated_on", "valid_until").get()
    save_standard_certificate(actor=technician, standard=standard, number="New", **stated)

    def titles(user):
        client.force_login(user)
        return [panel.title for panel in client.get("/").context["panels"]]

    assert titles(qa) == [
        "Waiting for your review",
        "Certificates of standards to release",
        "On the bench",
        "Standards to recalibrate",
    ]
    assert titles(technician) == ["Your open sessions", "Waiting for review", "Standards to recalibrate"]
    assert titles(admin) == ["On the bench", "Waiting for review", "Standards to recalibrate"]


def test_a_new_lab_is_led_step_by_step_and_sees_what_is_overdue(client, admin, make_user):
    def next_step():
        return next(step.text for step in client.get("/").context["steps"] if step.is_next)

    client.force_login(admin)
    qa = make_user("qa", "qa")
    assert next_step() == "Add a technician and a QA manager"
    make_user("technician", "technician")
    assert next_step() == "Enter a standard with its certificate"
    type = save_type(actor=qa, maker="Acme", model="M1", description="Calliper")
    late = save_instrument(actor=qa, type=type, serial_number="1", earlier_due_on=date(2020, 1, 1))
    assert "Overdue since 2020-01-01" in client.get("/").text
    assert "Overdue" in client.get(f"/instruments/{late.pk}/").text


def test_a_list_with_nothing_in_it_offers_filters_only_where_they_could_find_something(client, technician):
    client.force_login(technician)
    hidden = {
        path: 'class="toolbar" hidden' in client.get(path).text for path in ("/sessions/", "/sessions/?q=a", "/due/")
    }
    assert hidden == {"/sessions/": True, "/sessions/?q=a": False, "/due/": False}
