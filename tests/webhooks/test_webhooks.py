"""Every call goes to a receiver that the test starts on loopback."""

import json
import re
import ssl
import threading
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from ipaddress import ip_address
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.http import http_date

from audit.models import Event
from certificates.amendments import start_amendment
from certificates.retraction import withdraw
from jobs.models import Job
from labsite.models import StoredReply
from webhooks import calling
from webhooks.addresses import check_url, is_forbidden
from webhooks.deliveries import deliver, dispatch
from webhooks.models import Delivery
from webhooks.selectors import gone
from webhooks.services import save_webhook, send_test


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.calls.append((self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
        if self.server.status == "trickle":
            while not self.server.over.wait(0.05):
                self.wfile.write(b"H")
            return
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        if self.server.retry_after:
            self.send_header("Retry-After", self.server.retry_after)
        self.end_headers()

    do_GET = do_POST

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver():
    with ThreadingHTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.calls, server.status, server.over, server.retry_after = [], 204, threading.Event(), ""
        server.url = f"http://127.0.0.1:{server.server_port}/hook?key=private"
        server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.over.set()
        server.shutdown()


@pytest.fixture
def hook(admin, receiver):
    return save_webhook(actor=admin, name="ERP", url=receiver.url)


@pytest.fixture
def approve(bench):
    standard = bench.standard("mm", {"10": ("10.001", "0.002")})
    return lambda: bench.approve(
        bench.session(bench.instrument("mm", "0", "20", "0.01"), standard, {"10": "10.01 10.02"})
    )


@pytest.fixture
def tick(run_jobs, monkeypatch):
    """A turn of the schedule and the worker, some minutes later. PDFs are not what is tested here."""
    now, ahead = timezone.now, [timedelta()]
    monkeypatch.setattr(timezone, "now", lambda: now() + ahead[0])

    def turn(minutes=0):
        ahead[0] += timedelta(minutes=minutes)
        Job.objects.exclude(task="webhooks.deliver").delete()
        dispatch()
        run_jobs()

    return turn


def self_signed(address, file):
    key, now = ec.generate_private_key(ec.SECP256R1()), timezone.now()
    name = x509.Name.from_rfc4514_string("CN=Receiver")
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(1))
    names = x509.SubjectAlternativeName([x509.IPAddress(ip_address(address))])
    certificate = builder.add_extension(names, critical=False).sign(key, SHA256())
    private = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    file.write_bytes(certificate.public_bytes(Encoding.PEM) + private)
    return file


def documented_check():
    manual = (Path(__file__).parents[2] / "docs/webhooks.md").read_text()
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], names := {})  # noqa: S102
    return names["is_from_etalon"]


def test_issue_amendment_and_withdrawal_arrive_once_each_and_signed(hook, receiver, approve, bench, tick):
    first = approve()
    tick()
    second = bench.approve(start_amendment(actor=bench.technician, certificate=first, reason="Wrong address"))
    withdraw(actor=bench.qa, certificate=second, reason="Wrong standard")
    tick()
    tick(60)
    messages = [json.loads(body) for _path, _headers, body in receiver.calls]
    assert [(each["type"], each["data"]["number"], each["data"].get("reason")) for each in messages] == [
        ("certificate.issued", first.number, None),
        ("certificate.issued", second.number, None),
        ("certificate.amended", first.number, "Wrong address"),
        ("certificate.withdrawn", second.number, "Wrong standard"),
    ]
    assert messages[2]["data"]["replaced_by"] == {"id": second.pk, "number": second.number}
    path, headers, body = receiver.calls[0]
    is_from_etalon = documented_check()
    assert path == "/hook?key=private"
    assert is_from_etalon(hook.secret, headers, body)
    assert not is_from_etalon(hook.secret, headers, body + b" ")
    assert not is_from_etalon(calling.new_secret(), headers, body)


def test_nothing_is_sent_of_what_came_before_was_rolled_back_or_was_not_asked_for(
    admin, receiver, approve, bench, tick
):
    earlier, other = approve(), approve()
    withdraw(actor=bench.qa, certificate=earlier, reason="Before")
    save_webhook(actor=admin, name="ERP", url=receiver.url, topics=["certificate.withdrawn"])
    approve()
    with transaction.atomic():
        withdraw(actor=bench.qa, certificate=other, reason="Undone")
        transaction.set_rollback(True)
    tick()
    assert receiver.calls == []


def test_a_refusal_is_tried_again_over_hours_then_given_up_and_can_be_sent_again(admin, api, hook, receiver, tick):
    receiver.status = 503
    delivery = send_test(actor=admin, webhook=hook)
    tick()
    for count, minutes in enumerate((1, 5, 30, 120, 300, 600, 1440), 1):
        tick(minutes - 0.9)
        assert len(receiver.calls) == count
        tick(0.9)
    tick(10_000)
    route = f"/api/v1/webhook-deliveries/{delivery.pk}/"
    log = api(admin).get(route).json()
    assert (log["state"], [attempt["status"] for attempt in log["attempts"]]) == ("failed", [503] * 8)
    receiver.status = 200
    assert api(admin).post(f"{route}retry/").status_code == 202
    tick()
    deliver(delivery.pk, print)
    assert Delivery.objects.get().state == "done"
    assert [headers["webhook-id"] for _path, headers, _body in receiver.calls] == [delivery.message_id] * 9


@pytest.mark.parametrize(
    ("status", "retry_after", "minutes"),
    [
        (503, "1200", 20),
        (429, "a date", 20),
        (503, "9" * 400, 7 * 24 * 60),
        (429, "soon", 1),
        (502, "", 1),
        (504, "Sun, 06 Nov 1994 08:49:37 GMT", 1),
    ],
    ids=["seconds", "date", "endless", "unreadable", "none", "past"],
)
def test_an_overloaded_receiver_is_left_alone_for_as_long_as_it_asks(
    admin, hook, receiver, tick, status, retry_after, minutes
):
    receiver.status = status
    receiver.retry_after = http_date(timezone.now().timestamp() + 1200) if retry_after == "a date" else retry_after
    for _twice in range(2):
        send_test(actor=admin, webhook=hook)
    tick()
    receiver.status = 200
    tick(minutes - 0.9)
    assert len(receiver.calls) == 1
    tick(0.9)
    assert [each.state for each in Delivery.objects.all()] == ["done", "done"]


def test_a_receiver_that_is_gone_is_switched_off_and_called_no_more(admin, hook, receiver, tick):
    receiver.status = 410
    first, _second = (send_test(actor=admin, webhook=hook) for _ in range(2))
    tick()
    tick(10_000)
    first.refresh_from_db()
    assert (len(receiver.calls), first.state, first.webhook.is_active, list(gone())) == (1, "failed", False, [hook])
    event = Event.objects.filter(record_type="webhook").latest("id")
    assert (event.changes, "HTTP 410" in event.reason) == ({"is_active": [True, False]}, True)
    save_webhook(actor=admin, webhook=hook, is_active=False)
    assert not gone()


def test_a_delivery_whose_job_is_lost_is_handed_out_again(admin, hook, receiver, tick):
    send_test(actor=admin, webhook=hook)
    Job.objects.all().delete()
    tick(16)
    assert len(receiver.calls) == 1


def test_a_redirect_is_not_followed(admin, hook, receiver, tick):
    receiver.status = 307
    delivery = send_test(actor=admin, webhook=hook)
    tick()
    assert len(receiver.calls) == 1
    assert "Redirects are not followed" in str(delivery.attempts.get())


def test_an_answer_that_trickles_is_cut_off_and_the_receiver_is_left_alone(admin, hook, receiver, tick, monkeypatch):
    monkeypatch.setattr(calling, "ANSWER_SECONDS", 0.5)
    receiver.status = "trickle"
    first, second = (send_test(actor=admin, webhook=hook) for _ in range(2))
    tick()
    assert (str(first.attempts.get()), second.attempts.count()) == ("It did not answer in time.", 0)
    receiver.status = 200
    tick(1)
    assert [each.state for each in Delivery.objects.all()] == ["done", "done"]


def test_https_reaches_a_receiver_only_under_a_trusted_certificate_of_its_own_name(receiver, tmp_path, monkeypatch):
    def call(host):
        return calling.call(f"https://{host}:{receiver.server_port}/", secret, "msg_1", "{}")

    secret, file = calling.new_secret(), self_signed("127.0.0.1", tmp_path / "receiver.pem")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(file)
    accept = receiver.get_request
    receiver.get_request = lambda: (context.wrap_socket(accept()[0], server_side=True), ("127.0.0.1", 0))
    with pytest.raises(calling.NoAnswer, match=r"not trusted: self.signed"):
        call("127.0.0.1")
    monkeypatch.setenv("SSL_CERT_FILE", str(file))
    with pytest.raises(calling.NoAnswer, match="not trusted: Hostname mismatch"):
        call("localhost")
    assert call("127.0.0.1") == 204
    ((_path, headers, body),) = receiver.calls
    assert documented_check()(secret, headers, body)


def test_https_is_never_answered_in_the_clear(receiver):
    with pytest.raises(calling.NoAnswer):
        calling.call(receiver.url.replace("http", "https"), calling.new_secret(), "msg_1", "{}")
    assert receiver.calls == []


def test_an_address_is_judged_again_at_delivery(receiver, monkeypatch):
    monkeypatch.setattr(calling, "is_forbidden", lambda address: address == "127.0.0.1")
    with pytest.raises(calling.NoAnswer, match="does not call"):
        calling.call(receiver.url, calling.new_secret(), "msg_1", "{}")
    assert receiver.calls == []


def test_the_guard_knows_special_addresses_from_a_labs_own():
    assert all(map(is_forbidden, ["169.254.0.1", "::ffff:169.254.0.1", "fe80::1", "0.0.0.0", "224.0.0.1", "240.0.0.1"]))
    assert not any(map(is_forbidden, ["10.0.0.1", "192.168.0.1", "127.0.0.1", "::1", "2001:db8::1"]))


@pytest.mark.parametrize(
    "url",
    [
        "",
        "erp",
        "ftp://erp/",
        "http://",
        "http://a:b@erp/",
        "http://erp:99999/",
        "http://erp/a b",
        "http://erp/\r\nX: y",
        "http://[::1/",
        "http://a..b/",
        "http://é/",
        "http://169.254.0.1/",
        f"http://erp/{'a' * 500}",
    ],
)
def test_a_bad_address_is_refused_at_its_field(url):
    with pytest.raises(ValidationError) as refused:
        check_url(url)
    assert set(refused.value.message_dict) == {"url"}


def test_only_an_administrator_sees_or_sets_webhooks(api, client, qa, hook, receiver):
    with pytest.raises(PermissionDenied):
        save_webhook(actor=qa, name="Mine", url=receiver.url)
    client.force_login(qa)
    assert client.get(f"/webhooks/{hook.pk}/").status_code == 403
    assert api(qa).post(f"/api/v1/webhooks/{hook.pk}/secret/").status_code == 404


def test_the_secret_is_shown_once_over_rest_and_kept_nowhere_that_staff_read(api, admin, receiver):
    program = api(admin)
    made = program.post("/api/v1/webhooks/", {"name": "ERP", "url": receiver.url}, HTTP_IDEMPOTENCY_KEY="k").json()
    route = f"/api/v1/webhooks/{made['id']}/"
    assert program.post(f"{route}secret/").json()["secret"] != made["secret"]
    assert "whsec_" not in program.get(route).text + program.patch(route, {"is_active": False}).text
    assert StoredReply.objects.get().body is None
    assert not re.search("whsec_|private", str(list(Event.objects.values())))
    assert program.post(f"{route}test/").status_code == 409
    assert program.delete(route).status_code == 204


def test_deliveries_sort_and_export(client, admin, hook):
    first, second = (send_test(actor=admin, webhook=hook) for _ in range(2))
    Delivery.objects.filter(pk=first.pk).update(state="done")
    client.force_login(admin)
    page = f"/webhooks/{hook.pk}/"
    assert list(client.get(page).context["page"]) == [second, first]
    assert list(client.get(page, {"sort": "state"}).context["page"]) == [first, second]
    assert first.message_id in client.get(page, {"export": "csv"}).getvalue().decode()


def test_a_webhook_is_set_and_tried_on_its_pages(client, admin, receiver, tick):
    client.force_login(admin)
    typed = {"name": "ERP", "url": receiver.url, "topics": ["certificate.issued"], "is_active": "on"}
    assert "without spaces" in client.post("/webhooks/new/", typed | {"url": "erp"}).text
    made = client.post("/webhooks/new/", typed)
    secret, page = re.search(r'id="secret">(\S+?)<', made.text)[1], f"/webhooks/{made.context['hook'].pk}/"
    client.post(page, {"action": "test"})
    tick()
    shown = client.get(page).text
    assert ("HTTP 204" in shown, secret in shown) == (True, False)
    client.post(page, {"again": re.search(r'name="again" value="(\w+)"', shown)[1]})
    tick()
    assert [documented_check()(secret, headers, body) for _path, headers, body in receiver.calls] == [True, True]
    assert "ERP" in client.get("/webhooks/").text
    assert "No webhooks yet" in client.post(page, {"action": "remove"}, follow=True).text
