"""What a visitor with the QR code reads first, on the page and over REST."""

import re
from datetime import datetime, timedelta

import pytest
import time_machine
from django.utils import timezone
from django.utils.html import strip_tags

from certificates.amendments import start_amendment
from certificates.retraction import withdraw

MET = {"checks": dict.fromkeys("0123", True)}
GOOD, BAD = {"10": "10.01 10.01 10.01"}, {"10": "10.31 10.31 10.31"}


@pytest.fixture
def visit(client, api):
    """The headline with its tone, the whole page, and the REST answer."""

    def read(certificate):
        page, answer = client.get(f"/v/{certificate.token}/").text, api().get(f"/api/v1/verify/{certificate.token}/")
        tone, words = re.search(r'class="standing toned (\w+)">(.*?)</p>', page).groups()
        assert answer.json()["headline"] == strip_tags(words)
        return (strip_tags(words), tone), page, answer.json()

    return read


@pytest.mark.parametrize(
    ("readings", "options", "headline", "verdict"),
    [
        (BAD, {"procedure": "verification", "section": MET}, ("Rejected", "bad"), "fail"),
        (BAD, {}, ("Failed", "bad"), "fail"),
        (GOOD, {}, ("Passed", "good"), "pass"),
    ],
)
def test_it_leads_with_the_instruments_verdict(bench, work, visit, readings, options, headline, verdict):
    shown, page, answer = visit(bench.approve(work(readings, **options)))
    assert (shown, answer["verdict"], answer["status"]) == (headline, verdict, "issued")
    assert ("Valid" in page) == (verdict == "pass")


def test_a_certificate_without_a_statement_of_conformity_has_no_green_tick(bench, blocks, visit):
    certificate = bench.approve(bench.session(bench.instrument("mm", "0", "150", "0.01"), blocks, BAD))
    shown, _page, answer = visit(certificate)
    assert (shown, answer["verdict"]) == (("Calibrated", "neutral"), "")


def test_a_verification_holds_to_its_last_day(bench, work, visit):
    certificate = bench.approve(work(GOOD, procedure="verification", section=MET, mark_number="V-1"))
    last_day = timezone.make_aware(datetime.fromisoformat(certificate.snapshot["valid_until"] + "T12:00"))
    with time_machine.travel(last_day):
        assert visit(certificate)[0] == ("Verified", "good")
    with time_machine.travel(last_day + timedelta(days=1)):
        assert visit(certificate)[0] == ("Verification expired", "bad")


def test_only_a_replacement_that_is_in_force_is_pointed_to(bench, certificate, visit, client, customer_user):
    def amended(old):
        return bench.approve(start_amendment(actor=bench.qa, certificate=old, reason="Slip", keep_results=True))

    second = amended(certificate)
    third = amended(second)
    shown, page, answer = visit(certificate)
    assert (shown, third.number in page, second.number in page) == (("Superseded", "warning"), True, False)
    assert [answer[name] for name in ("verdict", "replaced_by", "replacement_in_force")] == [
        None,
        second.number,
        third.number,
    ]
    withdraw(actor=bench.qa, certificate=third, reason="Wrong")
    _shown, page, answer = visit(certificate)
    client.force_login(customer_user)
    for text in (page, client.get(f"/certificates/{certificate.pk}/").text):
        assert ("no longer in force either" in text, second.number in text, third.number in text) == (
            True,
            False,
            False,
        )
    assert answer["replacement_in_force"] is None
