"""After every kind of change, the stored dates are those that the records give when they are read afresh."""

import calendar
from datetime import date

import pytest

from accounts.errors import Conflict
from calibration.services.sessions import change_session
from certificates.amendments import start_amendment
from certificates.own_standards import use_as_standard
from certificates.retraction import withdraw
from instruments.due import due_instruments
from instruments.models import DuePolicy, Instrument, StandardCertificate
from instruments.services import save_instrument, save_standard_certificate, withdraw_standard_certificate
from instruments.services.reminders import save_due_policy
from labsite.backups import rows as backed_up
from moving_in import services as imports


def expected(instrument):
    """The rules of the manual, with none of the product's code."""
    released = StandardCertificate.objects.filter(standard__instrument=instrument, state="released", applies_from=None)
    if own := max(released, key=lambda each: (each.calibrated_on, each.pk), default=None):
        return own.calibrated_on, own.valid_until
    in_force = [each for each in instrument.certificates.all() if each.status == "issued"]
    last = max(in_force, key=lambda each: (each.snapshot["performed_on"], each.pk), default=None)
    day = date.fromisoformat(last.snapshot["performed_on"]) if last else instrument.earlier_calibration_on
    if last and last.kind == "rejection":
        return day, day
    if last and last.kind == "verification":
        return day, date.fromisoformat(last.snapshot["valid_until"])
    if not last and instrument.earlier_due_on:
        return day, instrument.earlier_due_on
    if not (day and instrument.interval_months):
        return day, None
    year, month = divmod(12 * day.year + day.month - 1 + instrument.interval_months, 12)
    days = calendar.monthrange(year, month + 1)[1]
    return day, date(year, month + 1, days if DuePolicy.current().month_end else min(day.day, days))


class Watch:
    def __init__(self):
        self.stored = {}

    def check(self, *, moved=True):
        """`moved` keeps a step from passing because it changed nothing."""
        before = self.stored
        self.stored = {each: (each.calibrated_on, each.due_on) for each in Instrument.objects.all()}
        assert self.stored == {each: expected(each) for each in self.stored}
        assert (self.stored != before) == moved


def test_through_the_life_of_a_customers_instrument(bench):
    qa, watch = bench.qa, Watch()
    standard, meter = bench.standard("V", {"1": ("1", "0.002")}), bench.instrument("V", "0", "2", "0.001", "0.05")

    def calibrated(days_ago):
        day = bench.day(-days_ago).replace(day=15)
        return bench.approve(bench.session(meter, standard, {"1": "1.000 1.001"}, performed_on=day))

    for values in ({"earlier_calibration_on": date(2020, 8, 31)}, {"interval_months": 6}):
        meter = save_instrument(actor=qa, instrument=meter, **values)
        watch.check()
    assert meter.due_on == date(2021, 2, 28)
    save_instrument(actor=qa, instrument=meter, earlier_due_on=date(2021, 5, 5))
    watch.check()
    newer = calibrated(100)
    watch.check()
    older = calibrated(200)
    watch.check(moved=False)
    for month_end in (True, False):
        save_due_policy(actor=qa, month_end=month_end)
        watch.check()
    amendment = start_amendment(actor=bench.technician, certificate=newer, reason="The day was mistyped.")
    watch.check(moved=False)
    change_session(actor=bench.technician, session=amendment, performed_on=bench.day(-150), reason="Wrong day")
    amended = bench.approve(amendment)
    watch.check()
    for status, listed in (("retired", False), ("in_service", True)):
        save_instrument(actor=qa, instrument=meter, status=status)
        watch.check(moved=False)
        assert (meter in due_instruments(qa)) == listed
    for months in (None, 24):
        save_instrument(actor=qa, instrument=meter, interval_months=months)
        watch.check()
    for certificate in (amended, older):
        withdraw(actor=qa, certificate=certificate, reason="Wrong item")
        watch.check()


def test_through_a_verification_a_rejection_and_service_as_a_standard(bench):
    watch, standard = Watch(), bench.standard("bar", {"10": ("10", "0.002")})
    gauge = bench.instrument("bar", "0", "16", "0.001", "0.03", own=True)

    def verified(reading, days_ago):
        met = {"checks": dict.fromkeys("0123", True)}
        sent = {"procedure": "verification", "section": met, "performed_on": bench.day(-days_ago)}
        return bench.approve(bench.session(gauge, standard, {"10": reading}, mark_number="V-1", **sent))

    certificate = verified("10.012", 50)
    watch.check()
    assert verified("10.2", 40).kind == "rejection"
    watch.check()
    with pytest.raises(Conflict, match="rejected since"):
        use_as_standard(actor=bench.qa, certificate=certificate)
    use_as_standard(actor=bench.qa, certificate=verified("10.012", 35))
    watch.check()
    later = verified("10.011", 30)
    watch.check()
    withdraw(actor=bench.qa, certificate=later, reason="Wrong item")
    watch.check()


def test_through_a_standards_certificates(bench):
    watch, rows = Watch(), {"1": ("1", "0.002")}
    standard = bench.standard("V", rows)
    watch.check()
    draft = bench.certify(standard, "V", rows, calibrated_on=bench.day(-5), valid_until=bench.day(360), release=False)
    watch.check(moved=False)
    released = save_standard_certificate(actor=bench.qa, certificate=draft, release=True)
    watch.check()
    save_standard_certificate(actor=bench.qa, certificate=released, valid_until=bench.day(200), reason="Mistyped")
    watch.check()
    withdraw_standard_certificate(actor=bench.qa, certificate=released, reason="Recalled")
    watch.check()


def test_through_imports_that_add_and_change_and_a_restore(qa, run_jobs):
    watch = Watch()
    for months in (6, 18):
        content = f"Serial number,Maker,Model,Interval,Last calibrated\n7,Acme,M1,{months},2020-08-31\n"
        job = imports.upload(actor=qa, kind="instruments", name="list.csv", content=content.encode())
        run_jobs()
        job.refresh_from_db()
        imports.start_import(actor=qa, job=job)
        run_jobs()
        watch.check()
    saved = list(backed_up.dump(Instrument))
    Instrument.objects.all().delete()
    backed_up.load(Instrument, list(backed_up.columns_of(Instrument)), saved, lambda _count: None)
    watch.check(moved=False)
