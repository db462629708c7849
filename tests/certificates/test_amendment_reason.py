"""The reason that an amendment prints, and the pages that lead to an amendment or a withdrawal."""

import pytest

from accounts.services import save_customer
from audit.selectors import history
from certificates.amendments import start_amendment
from certificates.retraction import withdraw


@pytest.fixture
def amendment(bench, certificate):
    return start_amendment(actor=bench.qa, certificate=certificate, reason="Wrong adress", keep_results=True)


def test_it_is_edited_in_the_browser_and_the_trail_keeps_the_old_words(bench, amendment, client):
    client.force_login(bench.technician)
    address = f"/sessions/{amendment.pk}/amendment-reason/"
    assert address in client.get(f"/sessions/{amendment.pk}/").text
    assert "Wrong adress" in client.get(address).text
    assert "No font can print 東" in client.post(address, {"amendment_reason": "Moved to 東"}).text
    assert "has changed since you saw it" in client.post(address, {"amendment_reason": "Late", "seen": "0"}).text
    assert client.post(address, {"amendment_reason": "Wrong address"}).status_code == 302
    event = history(amendment).get(action="changed")
    assert (event.actor_id, event.changes) == (
        bench.technician.pk,
        {"amendment_reason": ["Wrong adress", "Wrong address"]},
    )
    assert bench.approve(amendment).snapshot["amendment"]["reason"] == "Wrong address"
    assert "only in a draft" in client.get(address, follow=True).text


def test_it_is_edited_over_rest_while_it_is_a_draft(bench, work, amendment, api, customer_user):
    rest, route = api(bench.technician), f"/api/v1/sessions/{amendment.pk}/"
    for words in ("a\x07b", " "):
        refusal = rest.patch(route, {"amendment_reason": words, "remarks": "Lost"})
        assert (refusal.status_code, refusal.json()["errors"][0]["field"]) == (422, "amendment_reason")
    assert rest.patch(route, {"amendment_reason": "Lost", "temperature": "25"}).status_code == 409
    assert [rest.get(route).json()[name] for name in ("amendment_reason", "remarks")] == ["Wrong adress", ""]
    answer = rest.patch(route, {"amendment_reason": "Moved", "remarks": "By post"}).json()
    assert (answer["amendment_reason"], answer["remarks"], answer["verdict"]) == ("Moved", "By post", "pass")
    assert rest.patch(f"/api/v1/sessions/{work().pk}/", {"amendment_reason": "None"}).status_code == 422
    assert api(customer_user).patch(route, {"amendment_reason": "Mine"}).status_code in (403, 404)
    bench.submit(amendment)
    assert rest.patch(route, {"amendment_reason": "Late"}).status_code == 409


def test_what_cannot_be_printed_is_refused_in_the_form_and_an_old_client_is_warned(bench, certificate, client, api):
    client.force_login(bench.qa)
    answer = client.post(f"/certificates/{certificate.pk}/amend/", {"keep_results": "yes", "reason": "To 東"})
    assert "No font can print 東" in answer.text
    answer = api(bench.qa).post(f"/api/v1/certificates/{certificate.pk}/amend/", {"reason": "To 東"})
    assert (answer.status_code, [each["code"] for each in answer.json()["warnings"]]) == (201, ["unprintable"])


def test_no_form_opens_that_could_only_be_refused(bench, certificate, amendment, client):
    def opened(form):
        answer = client.get(f"/certificates/{certificate.pk}/{form}/", follow=True)
        assert answer.redirect_chain == [(f"/certificates/{certificate.pk}/", 302)]
        return answer.text

    client.force_login(bench.qa)
    assert "is already being amended" in opened("amend")
    withdraw(actor=bench.qa, certificate=certificate, reason="Wrong")
    assert all(f"because {certificate} is withdrawn" in opened(form) for form in ("amend", "withdraw"))


def test_a_new_address_is_not_said_to_have_recomputed_the_results(admin, bench, amendment, client):
    save_customer(actor=admin, customer=bench.customer, address="9 New Street")
    client.force_login(bench.technician)
    page = client.get(f"/sessions/{amendment.pk}/").text
    assert ("results were recomputed" in page, "The results are as they were issued" in page) == (False, True)
