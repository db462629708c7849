from datetime import UTC, datetime

import pytest

from accounts.models import Customer, Lab, User
from accounts.services import save_customer, save_lab
from audit.models import Event
from audit.selectors import history
from tests.labsite.pages.html_forms import as_filled, error_at, send


@pytest.fixture(autouse=True)
def _signed_in(client, admin):
    client.force_login(admin)


def test_the_profile_is_saved_and_cannot_switch_the_demo_mark(client):
    send(client, "/lab/", {"certificate_prefix": "TL", "round_up": "on", "is_demo": "on"})
    lab = Lab.objects.get()
    assert (lab.certificate_prefix, lab.round_up, lab.is_demo) == ("TL", True, False)


def test_a_demo_lab_says_so_on_its_pages(client, admin):
    assert "demonstration" not in client.get("/users/").text
    save_lab(actor=admin, is_demo=True)
    assert "demonstration" in client.get("/users/").text


def test_a_customers_user_needs_a_customer(client, customer, password):
    typed = {"name": "Contact", "username": "contact", "password": password, "roles": "customer"}
    assert "Choose the customer" in error_at(send(client, "/users/new/", typed), "customer")
    send(client, f"/users/new/?customer={customer.pk}", typed)
    assert User.objects.get(username="contact").customer == customer


def test_editing_a_user_without_a_password_keeps_theirs(client, technician, password):
    send(client, f"/users/{technician.pk}/", {"roles": ["technician", "qa"]})
    technician.refresh_from_db()
    assert technician.roles == ["technician", "qa"]
    assert technician.check_password(password)


def test_an_administrator_cannot_lock_themselves_out(client, admin):
    assert "lock yourself out" in error_at(send(client, f"/users/{admin.pk}/", {"is_active": None}), "roles")
    assert client.get("/users/").status_code == 200


def test_a_refused_customer_keeps_everything_typed(client):
    typed = {"name": "Works", "address": "A\r\nB", "decision_rule": "guarded", "guard_band": "half"}
    response = send(client, "/customers/new/", typed)
    assert "is not a number" in error_at(response, "guard_band")
    assert typed.items() <= as_filled(response).items()
    send(client, "/customers/new/", {**typed, "guard_band": "0,5"})
    assert Customer.objects.get().agreed_rule() == {"rule": "guarded", "r": "0.5"}


def test_saving_an_untouched_form_writes_no_event(client, customer):
    assert send(client, f"/customers/{customer.pk}/edit/").status_code == 302
    assert history(customer).count() == 1


def test_a_form_opened_before_anothers_change_does_not_undo_it_unawares(client, customer, technician):
    url = f"/customers/{customer.pk}/edit/"
    opened = {**as_filled(client.get(url)), "name": "Renamed"}
    save_customer(actor=technician, customer=customer, email="orders@example.org")
    response = client.post(url, opened)
    assert "changed after you opened it" in response.text
    assert Customer.objects.get().email == "orders@example.org"
    client.post(url, as_filled(response))
    assert Customer.objects.get().name == "Renamed"


def test_a_list_is_searched_by_every_word_and_paged(client, admin):
    for number in range(51):
        save_customer(actor=admin, name=f"Works {number:02}", address="Harbour" if number == 7 else "")
    assert [str(found) for found in client.get("/customers/?q=harb+works").context["page"]] == ["Works 07"]
    assert 'href="?q=works&amp;page=2"' in client.get("/customers/?q=works").text
    assert [str(found) for found in client.get("/customers/?q=works&page=2").context["page"]] == ["Works 50"]


def test_the_trail_shows_old_and_new_values_in_the_labs_time(client, admin):
    save_lab(actor=admin, time_zone="Asia/Tokyo")
    changes = {"values": [[{"U": "0.1", "k": "2"}], [{"U": "0.2", "k": "2"}]]}
    at = datetime(2027, 1, 31, 20, 30, tzinfo=UTC)
    Event.objects.create(at=at, action="changed", record_type="standardcertificate", record_id=1, changes=changes)
    response = client.get("/audit/?kind=standardcertificate")
    assert len(response.context["page"]) == 1
    assert "2027-02-01 05:30" in response.text
    assert "values › 1 › U" in response.text
    assert "<del>0.1</del> → <ins>0.2</ins>" in response.text
