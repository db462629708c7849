import re
from datetime import datetime, timedelta

import pytest
from django.contrib.auth.tokens import default_token_generator

from accounts.mail import send_later
from accounts.models import Message, User
from accounts.services import save_user
from audit.selectors import history
from jobs.models import Job
from labsite.celery import app
from tests.mail_server import smtp as smtp

NEW = "a-long-new-password"
A, B, C = "a@example.org", "b@example.org", "c@example.org"


def link_in(text):
    return re.search(r"http://127.0.0.1:8000(/password/[\w/-]+)", text)[1]


def test_a_message_is_sent_once_and_a_subject_cannot_start_a_header(lab, smtp, run_jobs):
    for _twice in range(2):
        send_later(to=["a@example.org", "", "A@example.org"], subject="Łódź\r\nBcc: b@example.org", body="µ", key="k")
    assert send_later(to=[""], subject="Nobody", body="", key="other") is None
    run_jobs()
    (sent,) = smtp.received
    assert (sent["Subject"], sent["To"], sent["Bcc"]) == ("Łódź Bcc: b@example.org", "A@example.org", None)
    assert sent.get_content().strip() == "µ"


def test_a_failure_is_shown_and_the_administrator_can_send_again(admin, smtp, run_jobs, client):
    smtp.is_down = True
    page = f"/mail/{send_later(to=['a@example.org'], subject='Hello', body='Text', key='k').pk}/"
    run_jobs(may_fail=True)
    client.force_login(admin)
    assert "did not take it" in client.get(page).text
    smtp.is_down = False
    client.post(page)
    run_jobs()
    assert (len(smtp.received), "sent already" in client.post(page).text) == (1, True)
    assert [(each.actor, each.action) for each in history(Message.objects.get())] == [("admin", "sent again")]


def test_each_recipient_gets_it_once_and_only_those_who_were_accepted_are_called_sent(
    admin, smtp, run_jobs, client, api
):
    smtp.replies = {B: "450 greylisted", C: "550 <no> such user"}
    message = send_later(to=[A, B, C], subject="Recall", body="Text", key="k")
    rest, route = api(admin), f"/api/v1/messages/{message.pk}/"

    def told():
        answer = rest.get(route).json()
        return answer["state"], bool(answer["sent_at"]), [each["state"] for each in answer["recipients"]]

    app.tasks["accounts.send_message"](Job.objects.get().pk)
    assert (told(), smtp.delivered) == (("partly_sent", False, ["sent", "deferred", "refused"]), [A])
    smtp.replies = {}
    run_jobs()
    assert (told(), smtp.delivered) == (("partly_sent", False, ["sent", "sent", "refused"]), [A, B])
    client.force_login(admin)
    assert "Sent to some" in client.get("/mail/").text
    assert "550 &lt;no&gt; such user" in client.get(f"/mail/{message.pk}/").text
    assert [rest.post(f"{route}send/").status_code for _twice in range(2)] == [202, 202]
    assert Job.objects.filter(state="queued").count() == 1
    run_jobs()
    assert (told(), smtp.delivered) == (("sent", True, ["sent"] * 3), [A, B, C])


@pytest.mark.parametrize(
    ("replies", "state", "job"),
    [
        ({A: "550 no", B: "550 no"}, "refused", "done"),
        ({"DATA": "554 spam"}, "refused", "done"),
        ({"DATA": "451 later"}, "unsent", "failed"),
        ({A: "550 no", B: "450 later"}, "unsent", "failed"),
        ({B: "421 closing"}, "unsent", "failed"),
    ],
)
def test_what_reached_nobody_is_not_called_sent(lab, smtp, run_jobs, replies, state, job):
    smtp.replies = replies
    send_later(to=[A, B], subject="Recall", body="Text", key="k")
    run_jobs(may_fail=True)
    message = Message.objects.get()
    assert (message.state, message.first_sent_at, smtp.delivered, Job.objects.get().state) == (state, None, [], job)


def test_a_worker_without_a_mail_server_sends_nothing(lab, smtp, run_jobs, settings):
    send_later(to=[A], subject="Recall", body="Text", key="k")
    settings.EMAIL_HOST = ""
    run_jobs(may_fail=True)
    assert (Message.objects.get().state, "No mail server is set" in Job.objects.get().error) == ("unsent", True)


def test_without_a_mail_server_the_administrator_copies_the_invitation_which_works_once(admin, qa, customer, client):
    client.force_login(admin)
    page = client.post(
        f"/customers/{customer.pk}/invite/", {"name": "Buyer", "email": "Buyer@example.org"}, follow=True
    )
    link = link_in(page.text)
    assert ("No mail server is set" in client.get("/mail/").text, Job.objects.count()) == (True, 0)
    client.force_login(qa)
    assert client.get(page.request["PATH_INFO"]).status_code == 403
    client.logout()
    assert "too short" in client.post(link, {"password": "a", "again": "a"}).text
    assert client.post(link, {"password": NEW, "again": NEW}).url == "/sign-in/"
    assert client.get(link).status_code == 404
    home = client.post("/sign-in/", {"username": "buyer@example.org", "password": NEW}, follow=True)
    assert "No instruments yet" in home.text


def test_an_invitation_cannot_take_over_a_user(admin, customer, customer2, api):
    def invite(customer):
        return api(admin).post("/api/v1/invitations/", {"customer": customer.pk, "name": "B", "email": "b@example.org"})

    assert [invite(each).status_code for each in (customer, customer, customer2)] == [201, 201, 422]
    assert len(api(admin).get("/api/v1/messages/").json()["results"]) == 2
    save_user(actor=admin, user=User.objects.get(username="b@example.org"), password=NEW)
    assert invite(customer).json()["field"] == "email"


def test_a_reset_tells_a_visitor_nothing_and_ends_the_tokens(make_user, smtp, run_jobs, client, api, monkeypatch):
    user = make_user("bench", "technician", email="bench@example.org")
    make_user("gone", "technician", email="gone@example.org", is_active=False)
    with_token = api(user)
    answers = [
        client.post("/password/", {"name": name}, follow=True).text for name in ("BENCH@example.org", "nobody", "gone")
    ]
    assert all("If that account has an e-mail address" in answer for answer in answers)
    assert api().post("/api/v1/password-reset/", {"name": "nobody"}).status_code == 204
    run_jobs()
    (sent,) = smtp.received
    link = link_in(sent.get_content())
    assert link not in Message.objects.get().body
    with monkeypatch.context() as later:
        later.setattr(default_token_generator, "_now", lambda: datetime.now() + timedelta(days=4))  # noqa: DTZ005
        assert "has expired" in client.get(link).text
    client.post(link, {"password": NEW, "again": NEW})
    user.refresh_from_db()
    assert (user.check_password(NEW), with_token.get("/api/v1/users/me/").status_code) == (True, 401)


def test_asking_again_and_again_does_not_flood_a_mailbox(make_user, client):
    make_user("bench", "technician", email="bench@example.org")
    for _time in range(5):
        client.post("/password/", {"name": "bench"})
    assert Message.objects.count() in (1, 2)  # two, if ten minutes ended in between
