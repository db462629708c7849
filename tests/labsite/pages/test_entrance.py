import re

import pytest
from django.test import Client

from accounts.models import Lab, User
from accounts.services import setup_key
from tests.labsite.pages.html_forms import as_filled, error_at, send

pytestmark = pytest.mark.django_db


@pytest.fixture
def first(password):
    lab = {"lab-name": "Test Laboratory", "lab-address": "1 Bench Road", "lab-time_zone": "Europe/Tallinn"}
    return {**lab, "name": "Administrator", "username": "admin", "password": password, "again": password}


def test_an_empty_lab_says_where_the_link_is_and_does_not_give_it_away(client):
    page = client.get("/", follow=True).text
    assert "etalon serve" in page
    assert setup_key() not in page


@pytest.mark.parametrize("key", ["wrong", "é" * 32])
def test_a_wrong_key_sets_nothing_up(client, first, key):
    assert client.post(f"/setup/{key}/", first).status_code == 404
    assert not Lab.objects.exists()


def test_the_link_sets_up_the_lab_once_and_signs_its_first_user_in(client, first):
    link = f"/setup/{setup_key()}/"
    send(client, link, {**first, "roles": ["qa"]})
    assert Lab.objects.get().time_zone == "Europe/Tallinn"
    assert User.objects.get().roles == ["administrator", "qa"]
    assert client.get("/users/").status_code == 200
    assert Client().post(link, {**first, "username": "second"}).url == "/sign-in/"
    assert User.objects.count() == 1


@pytest.mark.parametrize(
    ("typed", "field", "words"),
    [({"again": "other"}, "again", "differ"), ({"password": "password", "again": "password"}, "password", "common")],
)
def test_a_bad_first_password_is_refused_and_the_profile_stays(client, first, typed, field, words):
    response = send(client, f"/setup/{setup_key()}/", first | typed)
    assert words in error_at(response, field)
    assert as_filled(response)["lab-name"] == "Test Laboratory"
    assert not Lab.objects.exists()


def test_signing_in_leads_back_to_the_page_that_was_asked_for(client, technician, password):
    form = client.get("/customers/").url
    assert "is wrong" in send(client, form, {"username": "technician", "password": "wrong"}).text
    assert send(client, form, {"username": "technician", "password": password}).url == "/customers/"
    client.post("/sign-out/")
    assert client.get("/customers/").status_code == 302


def test_a_background_request_after_signing_out_is_refused_and_not_redirected(client, lab):
    assert client.get("/customers/", headers={"HX-Request": "true"}).status_code == 401


def test_changing_the_password_needs_the_current_one_and_keeps_the_user_signed_in(client, technician, password):
    client.force_login(technician)
    typed = {"action": "password", "password": "platinum-iridium", "again": "platinum-iridium"}
    assert "not your current" in error_at(client.post("/account/", {**typed, "current": "wrong"}), "current")
    assert "is changed" in client.post("/account/", {**typed, "current": password}, follow=True).text
    assert User.objects.get(pk=technician.pk).check_password("platinum-iridium")


def test_a_token_is_shown_once_and_works_until_it_is_revoked(client, technician):
    client.force_login(technician)
    token = re.search(r'id="token">(\w+)<', client.post("/account/", {"action": "token", "days": 30}).text)[1]
    program = Client(headers={"Authorization": f"Bearer {token}"})
    assert token not in client.get("/account/").text
    assert program.get("/api/v1/customers/").status_code == 200
    client.post("/account/", {"action": "revoke"})
    assert program.get("/api/v1/customers/").status_code == 401


def test_an_expired_form_says_what_to_do(lab):
    response = Client(enforce_csrf_checks=True).post("/sign-in/")
    assert response.status_code == 403
    assert "This form has expired" in response.text
