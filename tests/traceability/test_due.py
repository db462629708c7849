from datetime import date, timedelta

import pytest

from accounts.models import Message, User
from accounts.services import save_customer
from certificates.retraction import withdraw
from instruments.due import due_instruments, due_on
from instruments.models import Instrument
from instruments.services import save_instrument
from instruments.services.reminders import save_due_policy
from traceability.digests import send_digests


@pytest.mark.parametrize(
    ("day", "months", "same_day", "month_end"),
    [
        ("2025-08-31", 6, "2026-02-28", "2026-02-28"),
        ("2023-08-31", 6, "2024-02-29", "2024-02-29"),
        ("2024-02-29", 12, "2025-02-28", "2025-02-28"),
        ("2025-02-28", 1, "2025-03-28", "2025-03-31"),
        ("2025-12-15", 24, "2027-12-15", "2027-12-31"),
    ],
)
def test_intervals_are_calendar_months_in_a_list_too(bench, day, months, same_day, month_end):
    day = date.fromisoformat(day)
    instrument = bench.instrument("V", "0", "1")
    save_instrument(actor=bench.qa, instrument=instrument, interval_months=months, earlier_calibration_on=day)
    for policy, expected in ((False, same_day), (True, month_end)):
        save_due_policy(actor=bench.qa, month_end=policy)
        assert due_on(day, months) == due_instruments(bench.qa).get().due_on == date.fromisoformat(expected)


def test_only_a_certificate_in_force_moves_the_date(api, bench, customer_user, customer2_user):
    standard, meter = bench.standard("V", {"1": ("1", "0.002")}), bench.instrument("V", "0", "2", "0.001")
    save_instrument(actor=bench.qa, instrument=meter, interval_months=12, earlier_due_on=bench.day(-3))
    certificate = bench.approve(bench.session(meter, standard, {"1": "1.000 1.001"}))
    assert [(each, each.due_on) for each in due_instruments(bench.qa)] == [
        (standard.instrument, bench.day(100)),
        (meter, due_on(bench.day(), 12)),
    ]
    withdraw(actor=bench.qa, certificate=certificate, reason="Wrong item")
    listed = [api(user).get("/api/v1/due/", {"within_days": 0}).json() for user in (customer_user, customer2_user)]
    assert [[each["due_on"] for each in page["results"]] for page in listed] == [[str(bench.day(-3))], []]


def test_a_digest_goes_once_a_period_to_staff_and_to_customers_who_want_it(
    client, bench, customer_user, customer2, monkeypatch
):
    User.objects.filter(pk=bench.qa.pk).update(email="qa@example.org")
    for name, owner in (("first", bench.customer), ("second", customer2)):
        save_customer(actor=bench.qa, customer=owner, email=f"{name}@example.org")
        values = {"owner": owner, "serial_number": f"of-the-{name}", "earlier_due_on": bench.day(30)}
        save_instrument(actor=bench.qa, instrument=bench.instrument("V", "0", "1"), **values)
    client.force_login(customer_user)
    assert "of-the-first" in client.post("/due/reminders/", {"wanted": "yes"}, follow=True).text

    assert [send_digests(), send_digests()] == [2, 0]
    bodies = {message.to[0]: message.body for message in Message.objects.all()}
    assert {to: ["of-the-first" in body, "of-the-second" in body] for to, body in bodies.items()} == {
        "qa@example.org": [True, True],
        "first@example.org": [True, False],
    }
    later = bench.day() + timedelta(days=32)
    monkeypatch.setattr("accounts.models.Lab.today", lambda _lab: later)
    Instrument.objects.filter(owner=bench.customer).update(status="retired")
    assert send_digests() == 1
