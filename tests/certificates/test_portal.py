"""The customer's home page, and what the certificate's page leads an assessor to."""

import csv
import io
import re

from calibration.models import Procedure
from instruments.services import save_instrument


def test_a_customer_sorts_and_exports_their_instruments(bench, work, calliper, client, customer_user, customer2):
    save_instrument(actor=bench.qa, instrument=calliper, serial_number="DATED", interval_months=12)
    certificate = bench.approve(work())
    save_instrument(actor=bench.qa, instrument=bench.instrument("V", "0", "1"), serial_number="BARE")
    save_instrument(actor=bench.qa, instrument=bench.instrument("V", "0", "1"), serial_number="OTHER", owner=customer2)
    client.force_login(customer_user)

    def exported(query):
        content = b"".join(client.get(f"/?export=csv&{query}").streaming_content).decode("utf-8-sig")
        return [(row["Serial number"], row["Certificate"]) for row in csv.DictReader(io.StringIO(content))]

    assert exported("") == [("DATED", certificate.number), ("BARE", "")]
    assert exported("sort=instrument") == [("BARE", ""), ("DATED", certificate.number)]
    assert exported("q=bare") == [("BARE", "")]
    assert re.findall("BARE|DATED", client.get("/?sort=instrument").text)[:2] == ["BARE", "DATED"]


def test_a_rejected_instrument_does_not_show_its_old_verification(bench, work, client, customer_user):
    def verify(met, **values):
        checks = {"checks": dict.fromkeys("0123", met)}
        return bench.approve(work({"10": "10.01 10.01"}, procedure="verification", section=checks, **values))

    until = verify(True, mark_number="V-1", performed_on=bench.day(-9)).snapshot["valid_until"]
    client.force_login(customer_user)
    assert until in client.get("/").text
    verify(False)
    assert (until in client.get("/").text, "Rejected" in client.get("/").text) == (False, True)


def test_readings_budget_procedure_chain_and_trail_are_one_click_away_for_staff_only(
    bench, certificate, blocks, client, customer_user
):
    def links(user):
        client.force_login(user)
        return set(
            re.findall('href="([^"]*)"', client.get(f"/certificates/{certificate.pk}/").text.replace("&amp;", "&"))
        )

    session = certificate.session
    behind = {
        f"/sessions/points/{session.sections.get().points.last().pk}/": "30.07",
        f"/procedures/{Procedure.objects.get(code='direct').pk}/": "Direct comparison",
        f"/audit/?kind=session&record={session.pk}": "Approved",
        f"/standards/{blocks.pk}/": blocks.name,
    }
    assert not behind.keys() & links(customer_user)
    assert behind.keys() <= links(bench.qa)
    assert all(words in client.get(address).text for address, words in behind.items())


def test_a_calibrated_instrument_of_the_lab_becomes_a_standard_from_its_certificate(bench, blocks, client):
    own = bench.instrument("mm", "0", "150", "0.01", own=True)
    page = f"/certificates/{bench.approve(bench.session(own, blocks, {'10': '10.01 10.02'})).pk}/"
    client.force_login(bench.qa)
    assert "Use as a standard" in client.get(page).text
    assert "can now be chosen as a standard" in client.post(f"{page}as-standard/", follow=True).text
    assert "serves as a standard under this certificate" in client.get(page).text
