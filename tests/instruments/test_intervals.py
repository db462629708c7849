from datetime import date

import pytest

from accounts.services import save_customer
from instruments.due import Forecast, due_on
from instruments.intervals import Interval
from instruments.models import Instrument
from instruments.services import save_instrument
from instruments.services.reminders import save_due_policy
from tests.labsite.pages.html_forms import as_filled


@pytest.fixture
def meter(bench):
    meter = bench.instrument("V", "0", "2", "0.001")
    return save_instrument(actor=bench.qa, instrument=meter, earlier_calibration_on=date(2024, 1, 29))


@pytest.mark.parametrize(
    ("interval", "months", "same_day", "month_end"),
    [
        (Interval(90, "days"), 3, "2024-04-28", "2024-04-28"),
        (Interval(365, "days"), 12, "2025-01-28", "2025-01-28"),
        (Interval(1, "weeks"), 1, "2024-02-05", "2024-02-05"),
        (Interval(2608, "weeks"), 600, "2074-01-22", "2074-01-22"),
        (Interval(13, "months"), 13, "2025-02-28", "2025-02-28"),
        (Interval(2, "years"), 24, "2026-01-29", "2026-01-31"),
    ],
)
def test_an_interval_is_exact_in_its_own_unit(qa, meter, interval, months, same_day, month_end):
    save_instrument(actor=qa, instrument=meter, interval=interval)
    for policy, expected in ((False, same_day), (True, month_end)):
        save_due_policy(actor=qa, month_end=policy)
        meter.refresh_from_db()
        found = {meter.due_on, due_on(date(2024, 1, 29), interval), Forecast().dates(meter).due_on}
        assert found == {date.fromisoformat(expected)}
    assert (meter.interval, meter.interval_months) == (interval, months)


def test_a_client_that_knows_only_months_reads_and_writes_them(api, qa, meter):
    def patch(**sent):
        answer = api(qa).patch(f"/api/v1/instruments/{meter.pk}/", sent, format="json")
        shown = answer.json()
        return [shown[name] for name in ("interval", "interval_unit", "interval_months")] if "id" in shown else 422

    assert patch(interval=90) == 422
    assert patch(interval=90, interval_unit="days") == [90, "days", 3]
    assert patch(interval_months=3, asset_tag="sent back") == [90, "days", 3]
    assert patch(interval=180, interval_unit="days", interval_months=3) == [180, "days", 6]
    assert patch(interval=1, interval_unit="years", interval_months=9) == 422
    assert patch(interval_unit="years") == patch(interval=51, interval_unit="years") == 422
    assert patch(interval=180, interval_unit="days", interval_months=9) == [9, "months", 9]
    assert patch(interval=2, interval_unit="years") == [2, "years", 24]
    assert patch(interval_months=None) == [None, None, None]


def test_the_form_keeps_the_unit(client, qa, meter):
    client.force_login(qa)
    address = f"/instruments/{meter.pk}/edit/"
    assert as_filled(client.get(address))["interval_unit"] == "months"
    assert "at most 50 years" in client.post(address, as_filled(client.get(address)) | {"interval": "601"}).text
    client.post(address, as_filled(client.get(address)) | {"interval": "6", "interval_unit": "weeks"})
    assert "<dd>6 weeks</dd>" in client.post(address, as_filled(client.get(address)), follow=True).text


def test_a_certificate_states_the_exact_day(bench, meter):
    save_customer(actor=bench.qa, customer=meter.owner, prints_due_date=True)
    meter = save_instrument(actor=bench.qa, instrument=meter, interval=Interval(90, "days"))
    standard = bench.standard("V", {"1": ("1", "0.002")})
    certificate = bench.approve(bench.session(meter, standard, {"1": "1.000 1.001"}))
    assert certificate.snapshot["due_on"] == str(Instrument.objects.get(pk=meter.pk).due_on) == str(bench.day(90))


def test_fixed_due_dates_can_be_listed_and_cleared(api, client, qa, meter):
    save_instrument(actor=qa, instrument=meter, interval_months=6, earlier_due_on=date(2025, 1, 29))
    client.force_login(qa)
    assert ">Fixed<" in client.get("/instruments/?due_is_fixed=true").text
    assert "Its due date is fixed" in client.get(f"/instruments/{meter.pk}/").text
    (listed,) = api(qa).get("/api/v1/instruments/", {"due_is_fixed": "true"}).json()["results"]
    cleared = api(qa).patch(f"/api/v1/instruments/{listed['id']}/", {"earlier_due_on": None}, format="json").json()
    assert (cleared["due_on"], cleared["due_is_fixed"]) == ("2024-07-29", False)
