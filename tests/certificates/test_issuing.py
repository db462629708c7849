"""Numbers, keys, failure and the database's guards."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import DatabaseError, transaction
from django.utils import timezone

from accounts.errors import Conflict
from audit.models import Document, Event
from certificates import files, preferences
from certificates.models import Certificate, CertificateSettings, Counter
from certificates.retraction import withdraw
from certificates.services import render_again
from certificates.verification import verify
from certificates.verification.signature import certificates_in
from tests.live import wait_for
from tests.rest_lab import READINGS, RestLab


def test_numbers_follow_the_labs_pattern_and_never_repeat(admin, bench, work):
    def numbers(pattern, count):
        preferences.save_settings(actor=admin, number_pattern=pattern)
        return [bench.approve(work({"10": "10.01 10.02"})).number for _each in range(count)]

    today = bench.day()
    assert numbers("{prefix}/{yy}.{month}/{count:3}", 2) == [f"C/{today:%y.%m}/00{count}" for count in (1, 2)]
    assert numbers("K1{count}", 1) == ["K11"]
    Counter.objects.create(series="K#", last=10)
    assert numbers("K{count}", 1) == ["K12"]
    assert files.file_name("C/26 ../1", "pdf") == "C_26_.._1.pdf"


@pytest.mark.parametrize("pattern", ["C", "{count}{count}", "{count}{0}", "{year.real}{count}", "#{count}", "-{count}"])
def test_a_pattern_that_cannot_work_is_refused(admin, pattern):
    with pytest.raises(ValidationError) as refusal:
        preferences.save_settings(actor=admin, number_pattern=pattern)
    assert list(refusal.value.message_dict) == ["number_pattern"]


def test_racing_approvals_get_consecutive_numbers_and_one_certificate_a_session(live_site, password):
    lab = RestLab(live_site, live_site.set_up(password), password)
    points = [{"nominal": nominal, "readings": readings} for nominal, readings in list(READINGS.items())[:1]]
    routes = [f"sessions/{lab.open(points=points)['id']}/" for _each in range(5)]
    for route in routes:
        lab.technician.post(f"{route}submit/")

    def reviewed(route):
        results = lab.qa.get(f"{route}results/")
        return not any(finding["blocks"] for finding in results["findings"]) and results

    def approve(route, results):
        seen = {"acknowledge": [finding["id"] for finding in results["findings"]]}
        return lab.qa.send("POST", f"{route}approve/", seen, {"If-Match": f'"{results["version"]}"'})

    ready = [wait_for(lambda route=route: reviewed(route)) for route in routes]
    with ThreadPoolExecutor(10) as threads:
        replies = list(threads.map(approve, routes * 2, ready * 2))
    assert sorted(reply.status for reply in replies) == [201] * 5 + [409] * 5
    issued = [reply.json for reply in replies if reply.status == 201]
    assert sorted(each["number"][-4:] for each in issued) == ["0001", "0002", "0003", "0004", "0005"]
    assert issued[0]["verify_url"].startswith(f"{live_site.url}/v/")


def test_the_labs_own_key_signs_and_stays_out_of_the_database(
    admin, bench, work, rendered, authority, settings, pdf_text
):
    preferences.import_key(actor=admin, content=authority.issue(), password="x")
    pdf = rendered(bench.approve(work({"10": "10.01 10.02"})))
    report = verify(pdf, certificates_in(authority.pem))
    assert (report.faults, report.signature.is_trusted, report.signature.is_self_signed) == ([], True, False)
    assert ("Test Trust Service" in " ".join(pdf_text(pdf).split()), "self-signed" in pdf_text(pdf)) == (True, False)
    file = settings.ETALON_KEYS / f"{report.signature.fingerprint}.pem"
    assert file.stat().st_mode & 0o077 == 0
    secret = file.read_text().splitlines()[5]
    assert secret not in str([list(model.objects.values()) for model in (Event, CertificateSettings, Certificate)])


def test_a_key_that_cannot_serve_is_refused_with_the_reason(admin, qa, authority):
    for content, password, reason in (
        (authority.issue(), "y", "password is wrong"),
        (b"not a key", "", "no PKCS#12 file"),
        (authority.issue(days=-1), "x", "valid only from"),
    ):
        with pytest.raises(ValidationError, match=reason):
            preferences.import_key(actor=admin, content=content, password=password)
    with pytest.raises(PermissionDenied):
        preferences.import_key(actor=qa, content=authority.issue(), password="x")


def test_an_expired_key_blocks_approval_before_a_number_is_spent(admin, bench, work, authority, monkeypatch):
    preferences.import_key(actor=admin, content=authority.issue(days=1), password="x")
    session, later = work(), timezone.now() + timedelta(2)
    monkeypatch.setattr(timezone, "now", lambda: later)
    with pytest.raises(Conflict, match="signing key expired"):
        bench.approve(session)
    assert not Counter.objects.exists()


def test_a_worker_without_the_key_fails_visibly_and_the_certificate_keeps_its_number(
    bench, certificate, client, run_jobs, rendered, settings, tmp_path
):
    shared, settings.ETALON_KEYS = settings.ETALON_KEYS, tmp_path
    run_jobs(may_fail=True)
    client.force_login(bench.qa)
    page = client.get(f"/certificates/{certificate.pk}/").text
    assert all(words in page for words in ("could not be made", "needs the same folder of keys", "Try again"))
    assert list(tmp_path.iterdir()) == []
    settings.ETALON_KEYS, number = shared, certificate.number
    render_again(actor=bench.qa, certificate=certificate)
    assert verify(rendered(certificate)).certificate["number"] == certificate.number == number


def test_the_database_refuses_to_change_what_was_issued(bench, certificate):
    file = Document.objects.create(name="a", media_type="b", sha256="c", content=b"d")
    row = Certificate.objects.filter(pk=certificate.pk)
    row.update(pdf=file, dcc=file)
    withdraw(actor=bench.qa, certificate=certificate, reason="Wrong")
    changes = {"snapshot": {}, "number": "X", "token": "x", "customer": None, "pdf": None, "dcc": None}
    changes |= {"status": "issued", "retraction_reason": "", "replaces": certificate}
    attempts = [lambda change=change: row.update(**dict([change])) for change in changes.items()]
    attempts += [lambda: Document.objects.update(content=b"x")]
    attempts += [lambda rows=rows: rows._raw_delete("default") for rows in (row, Document.objects.all())]
    for attempt in attempts:
        with pytest.raises(DatabaseError, match="keeps its records unchanged"), transaction.atomic():
            attempt()
