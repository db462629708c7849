import re
import socketserver
import threading
from datetime import datetime, timedelta
from email import message_from_bytes, policy

import pytest
from django.contrib.auth.tokens import default_token_generator

from accounts.mail import send_later
from accounts.models import Message, User
from accounts.services import save_user
from audit.selectors import history
from jobs.models import Job

NEW = "a-long-new-password"


@pytest.fixture
def smtp(settings):
    """A mail server on loopback. It keeps what it is given in `.received`, and refuses while `.is_down`."""

    class Conversation(socketserver.StreamRequestHandler):
        def handle(self):
            self.wfile.write(b"421 later\r\n" if server.is_down else b"220 ready\r\n")
            for line in self.rfile:
                if line.upper().startswith(b"DATA"):
                    self.wfile.write(b"354 go on\r\n")
                    data = b"".join(iter(self.rfile.readline, b".\r\n"))
                    server.received.append(message_from_bytes(data, policy=policy.default))
                self.wfile.write(b"221 bye\r\n" if line.upper().startswith(b"QUIT") else b"250 ok\r\n")

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Conversation) as server:
        server.received, server.is_down, server.daemon_threads, server.block_on_close = [], False, True, False
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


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
