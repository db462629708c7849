"""What customers are told of an incident, and how it ends."""

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from accounts.errors import Conflict, Stale
from accounts.mail import send_again, send_message
from accounts.services import save_customer
from audit.selectors import version_of
from calibration.services.results import bring_up_to_date
from certificates.amendments import start_amendment
from certificates.retraction import withdraw
from instruments.services import save_standard_certificate
from instruments.services.incidents import decide_incident, report_incident
from tests.labsite.pages.html_forms import as_filled
from tests.mail_server import smtp  # noqa: F401
from tests.traceability.weights import decide, newest, recalibrate, rows, weighing
from traceability.closing import close_incident, left_to_do
from traceability.notifying import notify_customers, record_telling
from traceability.services import start_amendments

ADDRESS = "quality@example.org"


@pytest.fixture
def incident(bench, weight):
    """One certificate of a customer moves by more than its U."""
    save_customer(actor=bench.qa, customer=bench.customer, email=ADDRESS)
    bench.approve(weighing(bench, weight, 100))
    recalibrate(bench, weight, 10, "100.0020")
    return newest(bench, weight)


def notify(bench, incident):
    bench.run_jobs()
    written, _without_address = notify_customers(actor=bench.qa, incident=incident)
    bench.run_jobs(may_fail=True)
    return bool(written)


def notified_at(api, bench):
    return api(bench.qa).get("/api/v1/effects/").json()["results"][0]["notified_at"]


def test_a_customer_is_told_again_when_the_decision_or_a_figure_changes(bench, weight, incident, smtp):  # noqa: F811
    decide(bench, weight, "accepted")
    assert [notify(bench, incident) for _twice in range(2)] == [True, False]
    decide(bench, weight, "recall")
    assert [notify(bench, incident) for _twice in range(2)] == [True, False]
    save_standard_certificate(actor=bench.qa, certificate=incident.corrected, values=rows("100.0030"), reason="Typo")
    bench.run_jobs()
    assert notify(bench, incident)
    third, second, first = incident.notices.all()
    assert ("stay in force" in first.text, "send these instruments back" in second.text) == (True, True)
    assert ("now -0.00200" in second.text, "now -0.00300" in third.text) == (True, True)
    assert smtp.delivered.count(ADDRESS) == 3


def test_mail_that_has_not_left_tells_nobody(api, client, bench, weight, incident):
    incident = decide(bench, weight, "recall")
    assert notify(bench, incident)
    client.force_login(bench.qa)
    page = client.get(f"/incidents/{incident.pk}/").text
    assert ("Customer notified" in page, "Not sent" in page, notified_at(api, bench)) == (False, True, None)
    assert list(left_to_do(incident)) == ["1 customer has yet to be told."]
    assert "Once an administrator has set one, notify them again" in page
    told = {"actor": bench.qa, "incident": incident, "customer": bench.customer, "text": "By telephone"}
    with pytest.raises(ValidationError, match="before the incident was opened"):
        record_telling(**told, day=bench.day(-1))
    record_telling(**told, day=bench.day())
    assert (notified_at(api, bench)[:10], list(left_to_do(incident))) == (str(bench.day()), [])


def test_a_letter_from_before_there_was_a_mail_server_is_written_anew(request, bench, weight, incident):
    decide(bench, weight, "recall")
    assert [notify(bench, incident) for _twice in range(2)] == [True, False]
    server = request.getfixturevalue("smtp")
    assert [notify(bench, incident) for _twice in range(2)] == [True, False]
    assert ([each.state for each in incident.notices.all()], server.delivered) == (["sent", "cancelled"], [ADDRESS])


@pytest.mark.parametrize("change", ["decision", "figure"])
def test_an_outdated_letter_can_no_longer_be_sent(request, bench, weight, incident, make_user, change):
    notify(bench, decide(bench, weight, "recall"))
    if change == "decision":
        close_incident(actor=bench.qa, incident=decide(bench, weight, "accepted"), note="It stands")
    else:
        save_standard_certificate(actor=bench.qa, certificate=incident.corrected, values=rows("100.003"), reason="Typo")
        bench.run_jobs()
    server, message = request.getfixturevalue("smtp"), incident.notices.get().message
    with pytest.raises(Conflict, match="out of date"):
        send_again(actor=make_user("postmaster", "administrator"), message=message)
    send_message(message.pk, lambda _percent: None)
    assert (message.state, server.delivered) == ("cancelled", [])


def test_another_decision_cancels_the_open_amendments_and_the_letter_says_what_was_replaced(bench, weight):
    save_customer(actor=bench.qa, customer=bench.customer, email=ADDRESS)
    *_others, last = [bench.approve(weighing(bench, weight, 100)) for _each in range(4)]
    start_amendment(actor=bench.qa, certificate=last, reason="A misread digit")
    recalibrate(bench, weight, 10, "100.0020")
    first, *rest = start_amendments(actor=bench.qa, incident=decide(bench, weight, "amend"))
    replacement = bench.approve(first)
    bench.submit(rest[0])
    incident = decide(bench, weight, "accepted")
    assert [bring_up_to_date(each).state for each in rest] == ["cancelled", "cancelled", "draft"]
    notify(bench, incident)
    text = incident.notices.get().text
    assert (f"replaced by {replacement.number}" in text, "The other certificates stay in force" in text) == (True, True)


def test_it_is_not_closed_while_an_amendment_that_it_started_is_open(bench, weight, incident):
    [amendment] = start_amendments(actor=bench.qa, incident=decide(bench, weight, "amend"))
    withdraw(actor=bench.qa, certificate=amendment.amends.certificate, reason="Wrong")
    with pytest.raises(Conflict, match=f"amendments that are open: {amendment.number}"):
        close_incident(actor=bench.qa, incident=incident, note="Done")


def test_refused_mail_stays_in_the_history_and_is_written_again(api, bench, weight, incident, smtp):  # noqa: F811
    smtp.replies[ADDRESS] = "550 no such user"
    notify(bench, decide(bench, weight, "recall"))
    assert notified_at(api, bench) is None
    save_customer(actor=bench.qa, customer=bench.customer, email="lab@example.org")
    assert notify(bench, incident)
    history = api(bench.qa).get("/api/v1/incident-notices/", {"incident": incident.pk}).json()["results"]
    assert {(each["state"], each["told_on"], each["recipients"][0]["address"]) for each in history} == {
        ("refused", None, ADDRESS),
        ("sent", str(bench.day()), "lab@example.org"),
    }
    assert notified_at(api, bench)


def test_an_incident_stays_on_the_home_page_until_all_is_done_and_it_is_closed(client, bench, weight, incident):
    def is_on_the_home_page():
        return f'href="{url}"' in client.get("/").text

    url = f"/incidents/{incident.pk}/"
    client.force_login(bench.qa)
    [amendment] = start_amendments(actor=bench.qa, incident=decide(bench, weight, "amend"))
    with pytest.raises(Conflict, match=r"1 certificate has yet to be amended\. 1 customer has yet to be told"):
        close_incident(actor=bench.qa, incident=incident, note="Done")
    bench.approve(bring_up_to_date(amendment))
    client.post(url, {"step": "tell", "customer": bench.customer.pk, "text": "By telephone, to their quality office"})
    assert is_on_the_home_page()
    with pytest.raises(PermissionDenied):
        close_incident(actor=bench.technician, incident=incident, note="Done")
    assert "The incident is closed" in client.post(url, {"step": "close", "note": "Amended"}, follow=True).text
    assert not is_on_the_home_page()
    client.post(url, {"step": "reopen", "reason": "A complaint"})
    assert is_on_the_home_page()


def test_work_that_falls_into_a_closed_incident_reopens_it(api, bench, weight):
    draft, qa = weighing(bench, weight, 100), api(bench.qa)
    report_incident(actor=bench.technician, standard=weight, reason="Scratched")
    route = f"/api/v1/incidents/{decide(bench, weight, 'accepted').pk}/"
    assert qa.post(f"{route}close/", {"note": "Only the case was scratched"}).json()["closed_by"] == bench.qa.pk
    bench.approve(weighing(bench, weight, 0))
    assert len(qa.get("/api/v1/incidents/", {"is_closed": "true"}).json()["results"]) == 1
    late = bench.approve(draft)
    assert [effect.certificate for effect in newest(bench, weight).effects.all()] == [late]
    assert qa.get("/api/v1/incidents/", {"is_closed": "true"}).json()["results"] == []


def test_a_decision_applies_to_the_figures_that_were_shown(api, client, bench, weight, incident):
    url, route, decision = f"/incidents/{incident.pk}/", f"/api/v1/incidents/{incident.pk}/", {"decision": "accepted"}
    client.force_login(bench.qa)
    form, tag, version = as_filled(client.get(url)), api(bench.qa).get(route)["ETag"], version_of(incident)
    save_standard_certificate(actor=bench.qa, certificate=incident.corrected, values=rows("100.0200"), reason="Typo")
    bench.run_jobs()
    decision["grounds"] = "Two milligrams do not matter"
    page = client.post(url, form | decision | {"step": "decide"}).text
    assert ("has changed since you saw it" in page, decision["grounds"] in page) == (True, True)
    assert api(bench.qa).post(f"{route}decide/", decision, headers={"If-Match": tag}).status_code == 412
    with pytest.raises(Stale):
        decide_incident(actor=bench.qa, incident=incident, version=version, **decision)
    assert newest(bench, weight).decision == ""
