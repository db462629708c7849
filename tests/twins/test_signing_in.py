import pytest
from django.core.exceptions import ValidationError
from django.test import Client

from accounts.invitations import choose_password, invite, request_reset
from accounts.models import Message, User
from accounts.services import save_user
from tests.labsite.test_access import LOCKED, guess, sign_in


def who_signs_in(username, password):
    browser = Client()
    browser.post("/sign-in/", {"username": username, "password": password})
    return User.objects.filter(pk=browser.session.get("_auth_user_id")).first()


@pytest.mark.parametrize("address", ["Quality.Office@Example.org", "Sean.O'Neill@example.org", "r&d@example.org"])
def test_an_invited_user_signs_in_with_their_address_as_it_was_typed(admin, customer, password, address):
    user, message = invite(actor=admin, customer=customer, name="Contact", email=address)
    token = message.body.split(f"/password/{user.pk}/")[1].split("/")[0]
    choose_password(user_id=user.pk, token=token, password=password)
    for typed in (address, address.upper().replace("'", "’")):
        assert who_signs_in(typed, password) == user
    with pytest.raises(ValidationError, match="already"):
        invite(actor=admin, customer=customer, name="Contact", email=address.upper())


def test_of_twins_the_exact_spelling_signs_in_and_any_once_the_other_is_deactivated(admin, make_user, password):
    one, other = make_user("Müller", "technician"), make_user("muller", "qa")
    assert [who_signs_in(typed, password) for typed in ("Müller", "muller", "MULLER")] == [one, other, None]
    save_user(actor=admin, user=other, is_active=False, refuse_twins=True)
    assert [who_signs_in(typed, password) for typed in ("Müller", "muller", "MULLER")] == [one, None, one]


@pytest.mark.parametrize("name", ["technician", "technicians"])
def test_respelling_gives_no_more_tries_whether_or_not_the_user_exists(technician, password, name):
    for typed in (name, name.upper(), name.title(), name.replace("e", "é"), " ".join(name)):
        guess(typed, 1)
    assert LOCKED in sign_in(name.replace("i", "Ï"), password)


def test_respelling_gives_no_more_messages_about_a_reset(make_user):
    make_user("Müller", "technician", email="Quality@example.org")
    for typed in ("MULLER", "quality@EXAMPLE.org", "müller"):
        request_reset(name=typed)
        assert Message.objects.count() == 1
