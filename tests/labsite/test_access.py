"""Lock-out, the second step, the idle time-out and tokens, as a user meets them."""

import base64
import hmac
import io
import re
import time
from datetime import UTC, datetime, timedelta

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from accounts import totp
from accounts.invitations import choose_password
from accounts.lockout import Locked
from accounts.models import User
from accounts.services import save_lab, save_user
from audit.models import Event
from audit.selectors import history

LOCKED = "Too many wrong attempts"
POLL = {"HX-Request": "true"}


def sign_in(username, password, address="127.0.0.1", browser=None):
    """The word “in”, or the page that refused."""
    response = (browser or Client()).post(
        "/sign-in/", {"username": username, "password": password}, REMOTE_ADDR=address
    )
    return "in" if response.status_code == 302 else response.text


def guess(username, times, address="127.0.0.1", browser=None):
    for _ in range(times):
        assert "password is wrong" in sign_in(username, "guess", address, browser)


def code_of(key, at):
    """RFC 4226, 5.3, written out."""
    mac = hmac.digest(base64.b32decode(key), (int(at.timestamp()) // 30).to_bytes(8), "sha1")
    return f"{(int.from_bytes(mac[mac[-1] & 15 :][:4]) & 0x7FFFFFFF) % 10**6:06}"


@pytest.fixture
def clock(monkeypatch):
    """`clock(minutes)` moves time on and gives the new moment. In between it stands still."""
    now = [timezone.now()]
    monkeypatch.setattr(timezone, "now", lambda: now[0])
    monkeypatch.setattr(time, "time", lambda: now[0].timestamp())

    def move(minutes=0):
        now[0] += timedelta(minutes=minutes)
        return now[0]

    return move


@pytest.fixture
def key(technician, password, clock):
    key = totp.new_key()
    totp.switch_on(actor=technician, key=key, code=code_of(key, clock()), password=password)
    clock(2)
    return key


def test_five_wrong_passwords_lock_for_a_quarter_of_an_hour(technician, password, clock):
    guess("technician", 5)
    assert "Try again in 15 min" in sign_in("technician", password)
    clock(14)
    assert "Try again in 1 min" in sign_in("technician", password)
    clock(1.1)
    assert sign_in("technician", password) == "in"


def test_signing_in_forgives_earlier_slips(technician, password):
    for _ in range(2):
        guess("technician", 4)
        assert sign_in("technician", password) == "in"


def test_an_unknown_username_is_locked_alike_and_is_not_recorded(lab):
    guess("my-secret-phrase", 5)
    assert LOCKED in sign_in("my-secret-phrase", "guess")
    assert Event.objects.filter(action="sign-in failed", actor="(visitor)").count() == 5
    assert "my-secret-phrase" not in str(list(Event.objects.values()))


def test_strangers_cannot_lock_the_administrator_out_of_their_own_browser(admin, password, client):
    assert sign_in("admin", password, browser=client) == "in"
    client.post("/sign-out/")
    guess("admin", 5, "127.0.0.2")
    assert all(LOCKED in sign_in("admin", "guess", "127.0.0.2") for _ in range(20))
    assert sign_in("admin", password, "127.0.0.3") == "in"
    for host in (4, 5, 6):
        guess("admin", 5, f"127.0.0.{host}")
    assert LOCKED in sign_in("admin", password, "127.0.0.7")
    assert sign_in("admin", password, "127.0.0.2", client) == "in"


def test_a_known_browser_has_its_own_five_tries(admin, password, client):
    sign_in("admin", password, browser=client)
    client.post("/sign-out/")
    guess("admin", 5, browser=client)
    assert LOCKED in sign_in("admin", password, browser=client)


def test_one_address_cannot_try_every_username(technician, password):
    for number in range(50):
        guess(f"user{number}", 1)
    assert LOCKED in sign_in("technician", password)
    assert sign_in("technician", password, "127.0.0.2") == "in"


def test_wrong_passwords_when_signed_in_count_and_stay_recorded_though_the_request_rolls_back(api, qa, password):
    change = {"current": "guess", "password": "platinum-iridium"}
    for number in range(5):
        assert api(qa).post("/api/v1/users/me/password/", change, HTTP_IDEMPOTENCY_KEY=str(number)).status_code == 422
    assert LOCKED in api(qa).post("/api/v1/users/me/password/", change | {"current": password}).json()["detail"]
    assert LOCKED in sign_in("qa", password)
    assert history(qa).filter(action="wrong password").count() == 5


def test_an_administrator_sees_and_ends_a_lock_out_at_both_doors(client, api, admin, technician, password):
    client.force_login(admin)
    guess("technician", 5)
    assert client.get("/users/").text.count("Locked out") == 1
    assert "is unlocked" in client.post(f"/users/{technician.pk}/access/", {"action": "unlock"}, follow=True).text
    guess("technician", 5)
    route = f"/api/v1/users/{technician.pk}/"
    assert api(technician).post(f"{route}unlock/").status_code == 403
    assert api(admin).get(route).json()["locked_out"] is True
    assert api(admin).post(f"{route}unlock/").json()["locked_out"] is False
    assert sign_in("technician", password) == "in"


def test_a_command_lets_someone_who_lost_password_and_phone_in_again(technician, key, client):
    guess("technician", 5)
    call_command("recover", "technician", "--two-step", stdout=(said := io.StringIO()))
    assert sign_in("technician", said.getvalue().strip(), browser=client) == "in"
    assert client.get("/customers/").status_code == 200
    assert {"password changed", "unlocked", "two-step sign-in reset"} <= {each.action for each in history(technician)}
    with pytest.raises(CommandError, match="no user"):
        call_command("recover", "nobody")


def test_sign_ins_failures_and_sign_outs_are_events(technician, password, client):
    guess("technician", 1, "127.0.0.9")
    sign_in("technician", password, browser=client)
    client.post("/sign-out/")
    assert [(event.action, event.actor, event.changes["from"][1]) for event in history(technician)[:3]] == [
        ("signed out", "technician", "127.0.0.1"),
        ("signed in", "technician", "127.0.0.1"),
        ("sign-in failed", "(visitor)", "127.0.0.9"),
    ]


def test_the_code_of_rfc_6238_is_accepted(technician, password, monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: datetime.fromtimestamp(1111111109, UTC))
    key = base64.b32encode(b"12345678901234567890").decode()
    # Appendix B prints 07081804 for eight digits.
    assert totp.switch_on(actor=technician, key=key, code="081 804", password=password).totp_key == key


def test_the_password_alone_opens_nothing_once_there_is_a_second_step(key, password, client, clock):
    sign_in("technician", password, browser=client)
    form = client.get("/customers/").url
    assert form == "/sign-in/code/?next=/customers/"
    assert client.get("/api/v1/customers/").status_code == client.get("/", headers=POLL).status_code == 401
    assert client.post("/account/", {"action": "token", "days": 1}).status_code == 302
    assert client.get("/sign-in/two-step/").url.startswith("/sign-in/code/")
    assert "code is wrong" in client.post(form, {"code": code_of(key, clock() - timedelta(seconds=60))}).text
    assert client.post(form, {"code": code_of(key, clock() - timedelta(seconds=30))}).url == "/customers/"
    assert client.get("/api/v1/customers/").status_code == 200
    assert key not in str(list(Event.objects.values()))


def test_a_code_works_once_and_leads_to_no_other_site(key, password, clock):
    first, second = Client(), Client()
    for browser in (first, second):
        sign_in("technician", password, browser=browser)
    typed = {"code": code_of(key, clock())}
    assert first.post("/sign-in/code/?next=//example.org/", typed).url == "/"
    assert "has been used" in second.post("/sign-in/code/", typed).text


def test_signing_in_again_gives_no_more_tries_at_the_code(key, password, client, clock):
    for _ in range(5):
        sign_in("technician", password, browser=client)
        assert "code is wrong" in client.post("/sign-in/code/", {"code": "µ"}).text
    assert LOCKED in client.post("/sign-in/code/", {"code": code_of(key, clock())}).text


def test_a_lab_can_require_the_second_step_of_its_staff(admin, qa, customer_user, client, password, clock):
    save_lab(actor=admin, totp_required="staff")
    client.force_login(customer_user)
    assert client.get("/account/").status_code == 200
    client.force_login(qa)
    form = client.get("/customers/").url
    key = re.search(r'id="key">([A-Z2-7 ]+)<', client.get(form).text)[1].replace(" ", "")
    assert "not your current" in client.post(form, {"code": code_of(key, clock()), "password": "guess"}).text
    assert client.post(form, {"code": code_of(key, clock()), "password": password}).url == "/customers/"
    assert client.get("/customers/").status_code == 200
    client.post("/account/", {"action": "two-step", "off-password": password})
    assert client.get("/customers/").url == form


def test_a_reset_forgets_the_app_and_signs_the_user_out(api, admin, technician, key, password, client):
    sign_in("technician", password, browser=client)
    route = f"/api/v1/users/{technician.pk}/reset-two-step/"
    assert api(technician).post(route).status_code == 403
    assert api(admin).post(route).json()["two_step"] is False
    assert client.get("/customers/").url == "/sign-in/?next=/customers/"


def test_a_reset_of_the_second_step_ends_its_lock_out(api, admin, technician, key, password, client):
    sign_in("technician", password, browser=client)
    for _ in range(5):
        client.post("/sign-in/code/", {"code": "0"})
    assert "technician" in Locked()
    api(admin).post(f"/api/v1/users/{technician.pk}/reset-two-step/")
    assert "technician" not in Locked()


def test_the_second_step_is_switched_on_and_off_over_rest(api, qa, password, clock):
    program, route = api(qa), "/api/v1/users/me/two-step/"
    key = program.get(route).json()["key"]
    assert program.post(route, {"key": key, "code": code_of(key, clock()), "password": password}).status_code == 204
    assert program.get("/api/v1/users/me/").json()["two_step"] is True
    assert program.post(f"{route}off/", {"password": password}).status_code == 204
    assert User.objects.get(pk=qa.pk).totp_key == ""


def test_work_puts_off_the_idle_time_out_and_polling_does_not(admin, technician, client, clock):
    save_lab(actor=admin, idle_minutes=10)
    client.force_login(technician)
    clock(9)
    assert client.get("/customers/").status_code == 200
    clock(9)
    assert client.post("/account/active/", headers=POLL).status_code == 204
    clock(9)
    assert client.get("/customers/", headers=POLL).status_code == 200
    clock(2)
    assert client.get("/customers/", headers=POLL).status_code == 401
    assert "after 10 idle minutes" in client.get("/customers/", follow=True).text
    assert history(technician).first().reason == "Idle for more than 10 minutes."


def test_deactivation_ends_tokens_and_sign_ins_for_good(api, admin, technician, client):
    program = api(technician)
    client.force_login(technician)
    save_user(actor=admin, user=technician, is_active=False)
    save_user(actor=admin, user=technician, is_active=True)
    assert (program.get("/api/v1/customers/").status_code, client.get("/customers/").status_code) == (401, 302)


def test_a_token_has_a_name_and_an_end_and_is_revoked_alone(api, technician, qa, client, clock):
    program = api(technician)
    made = [program.post("/api/v1/tokens/", {"name": name, "days": 2}).json() for name in ("Bench", "ERP", "Label")]

    def working():
        holders = [Client(headers={"Authorization": f"Bearer {each['token']}"}) for each in made]
        return [holder.get("/api/v1/users/me/").status_code == 200 for holder in holders]

    assert made[0]["token"] not in program.get("/api/v1/tokens/").text
    assert api(qa).delete(f"/api/v1/tokens/{made[0]['id']}/").status_code == 404
    assert program.delete(f"/api/v1/tokens/{made[0]['id']}/").status_code == 204
    for user, token in ((qa, made[2]), (technician, made[1])):
        client.force_login(user)
        client.post("/account/", {"revoke": token["id"]})
    assert working() == [False, False, True]
    clock(2 * 1440)
    assert working() == [False, False, False]


def test_wrong_passwords_at_approval_lock_approving_and_signing_in(bench, client, password):
    standard = bench.standard("mm", {"10": ("10.001", "0.002")})
    session = bench.submit(bench.session(bench.instrument("mm", "0", "20", "0.01"), standard, {"10": "10.01 10.02"}))
    client.force_login(bench.qa)

    def approve(typed):
        form = {"step": "approve", "seen_version": session.version, "password": typed}
        return client.post(reverse("review", args=[session.pk]), form).text

    assert all("not your password" in approve("guess") for _ in range(5))
    assert LOCKED in approve(password)
    assert LOCKED in sign_in("qa", password)


def test_a_reset_by_e_mail_ends_a_lock_out_but_gives_no_more_tries_at_the_code(
    technician, key, password, client, clock
):
    sign_in("technician", password, browser=client)
    for _ in range(5):
        client.post("/sign-in/code/", {"code": "0"})
    guess("technician", 5)
    link = default_token_generator.make_token(User.objects.get(pk=technician.pk))
    choose_password(user_id=technician.pk, token=link, password="platinum-iridium")
    assert sign_in("technician", "platinum-iridium", browser=client) == "in"
    assert LOCKED in client.post("/sign-in/code/", {"code": code_of(key, clock())}).text
