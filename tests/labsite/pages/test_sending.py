"""A form acts once, however it comes to be sent twice; and no refusal goes unseen."""

import json
from datetime import timedelta
from unittest.mock import patch

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from accounts import tokens
from accounts.models import Customer, Token
from accounts.services import save_customer
from attachments.models import Attachment
from calibration.models import Point, Section, Session
from labsite.models import SentForm
from labsite.pages import account, customers
from labsite.pages.sending import Sending
from tests.labsite.pages.form_walk import Page
from tests.labsite.pages.html_forms import as_filled

NEW = "/customers/new/"
DONE = "This was done already"


@pytest.fixture
def form(client, technician):
    client.force_login(technician)
    return as_filled(client.get(NEW)) | {"name": "Alpha"}


def names():
    return sorted(Customer.objects.values_list("name", flat=True))


def test_a_repeat_leads_where_the_first_sending_did(client, form):
    first, second = (client.post(NEW, form, follow=True) for _sending in range(2))
    assert first.redirect_chain == second.redirect_chain != []
    assert (DONE in first.text, DONE in second.text, "Alpha is saved" in second.text) == (False, True, True)
    assert names() == ["Alpha"]


def test_a_double_click_says_once_what_was_saved(client, form):
    client.post(NEW, form)
    assert client.post(NEW, form, follow=True).text.count("Alpha is saved") == 1


def test_a_repeat_that_overlaps_the_first_sending_gets_its_outcome_and_not_a_refusal(client, form):
    first, repeated = client.post(NEW, form, follow=True), Sending.repeated
    looks = iter([lambda _sending: None, repeated])
    with patch.object(Sending, "repeated", lambda sending: next(looks)(sending)):
        second = client.post(NEW, form, follow=True)
    assert second.redirect_chain == first.redirect_chain
    assert 'class="notice bad"' not in second.text


def test_other_entries_under_a_used_key_are_kept_and_can_be_sent_again(client, form):
    client.post(NEW, form)
    asked = client.post(NEW, form | {"name": "Beta"})
    assert "you sent this form before with other entries" in asked.text
    assert names() == ["Alpha"]
    client.post(NEW, as_filled(asked))
    assert names() == ["Alpha", "Beta"]


def test_a_refused_sending_leaves_its_key_free(client, form):
    assert client.post(NEW, form | {"email": "no address"}).status_code == 200
    assert DONE not in client.post(NEW, form, follow=True).text
    assert names() == ["Alpha"]


def test_the_key_falls_with_its_change(client, form):
    client.raise_request_exception = False
    with patch("audit.models.Event.save", side_effect=RuntimeError):
        assert client.post(NEW, form).status_code == 500
    assert (names(), SentForm.objects.count()) == ([], 0)
    client.post(NEW, form)
    assert names() == ["Alpha"]


def test_the_key_stands_with_its_change_when_the_process_dies_before_it_answers(client, form):
    with patch.object(customers, "done", side_effect=SystemExit), pytest.raises(SystemExit):
        client.post(NEW, form)
    assert SentForm.objects.filter(leads_to="").update(sent_at=timezone.now() - timedelta(minutes=1)) == 1
    again = client.post(NEW, form, follow=True).text
    assert (DONE in again, "check that all of it was carried out" in again) == (True, True)
    assert names() == ["Alpha"]


def test_one_users_key_is_nothing_to_another(client, form, qa):
    client.post(NEW, form)
    client.force_login(qa)
    client.post(NEW, {"form_key": form["form_key"], "name": "Beta"})
    assert names() == ["Alpha", "Beta"]


def test_a_form_that_stays_on_its_page_is_given_its_next_key(client, form):
    key = client.post(NEW, form, headers={"HX-Request": "true"})["Next-Form-Key"]
    assert "HX-Redirect" in client.post(NEW, form, headers={"HX-Request": "true"})
    client.post(NEW, form | {"name": "Beta", "form_key": key}, headers={"HX-Request": "true"})
    assert names() == ["Alpha", "Beta"]


def test_a_token_is_made_once_and_kept_nowhere(client, technician):
    client.force_login(technician)
    wish = as_filled(client.get("/account/")) | {"action": "token"}
    secret = client.post("/account/", wish).context["token"]
    again = client.post("/account/", wish, headers={"Referer": "/account/"}, follow=True)
    assert [tokens.valid_token(secret)] == list(Token.objects.all())
    assert DONE in again.text
    assert secret not in again.text + json.dumps(list(SentForm.objects.values()), default=str)


def test_a_file_counts_by_its_content(client, technician, gauge):
    client.force_login(technician)
    address = reverse("instrument-attach", args=[gauge.pk])
    sent = as_filled(client.get(address))
    answers = [client.post(address, sent | {"file": SimpleUploadedFile("a.txt", text)}) for text in (b"1", b"1", b"2")]
    assert [answer.status_code for answer in answers] == [302, 302, 200]
    assert Attachment.objects.count() == 1
    assert "Choose “a.txt” again" in answers[2].text


def test_sessions_sections_and_points_are_not_doubled(client, technician, session, gauge):
    client.force_login(technician)
    section = session.sections.get()

    def twice(page, address=None, **typed):
        (form,) = [each for each in Page(page, client.get(page).text).forms if each.action == (address or page)]
        sent = {name: control.values for name, control in form.controls.items()} | typed
        client.post(form.action, sent)
        assert DONE in client.post(form.action, sent, follow=True).text

    twice(reverse("points-new", args=[section.pk]), nominals="2 4")
    assert list(Point.objects.order_by("pk").values_list("nominal", flat=True)) == ["10", "2", "4"]
    twice(reverse("session", args=[session.pk]), reverse("section-as-left", args=[section.pk]))
    assert Section.objects.count() == 2
    twice(f"{reverse('session-plan')}?instrument={gauge.pk}")
    assert Session.objects.count() == 2


def test_an_edit_that_lands_between_the_check_and_the_save_is_not_undone(client, technician, qa, customer):
    client.force_login(technician)
    address = reverse("customer-edit", args=[customer.pk])
    sent = as_filled(client.get(address)) | {"name": "Mine"}

    def after_another(**values):
        with patch("audit.visits.current") as visit:
            visit.get.return_value = None
            save_customer(actor=qa, customer=customer, email="theirs@example.org")
        return save_customer(**values)

    with patch.object(customers, "save_customer", after_another):
        assert "changed after you opened it" in client.post(address, sent).text
    assert Customer.objects.values_list("name", "email").get() == ("First Customer", "theirs@example.org")


def test_an_error_whose_field_the_page_leaves_out_is_shown_at_the_top(client, technician):
    client.force_login(technician)
    assert not technician.totp_key, "so the page has no field for switching it off"
    page = client.post("/account/", {"action": "two-step"}).text
    assert f"{account.SwitchOffForm().fields['password'].label}: Fill this in." in page


def test_an_error_at_its_field_is_not_repeated(client, form):
    assert client.post(NEW, form | {"name": ""}).text.count("Fill this in.") == 1
