from datetime import timedelta

import pytest
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.x509 import load_pem_x509_certificate
from django.utils import timezone

from accounts.models import Message, User
from certificates import keys, preferences
from certificates.key_warnings import send_key_warnings
from certificates.signing import signed
from certificates.verification import verify
from jobs.models import Job
from labsite.celery import app
from labsite.status import status


@pytest.fixture
def days_pass(monkeypatch):
    now = timezone.now
    return lambda days: monkeypatch.setattr(timezone, "now", lambda: now() + timedelta(days))


def key_problems(admin):
    return [problem["code"] for problem in status(admin).problems if problem["code"].startswith("key_")]


@pytest.mark.parametrize("given_up", [True, False])
def test_a_key_that_expired_since_approval_signs_nothing_and_a_new_key_finishes_the_certificate(
    admin, bench, work, authority, run_jobs, rendered, days_pass, client, api, given_up
):
    preferences.import_key(actor=admin, content=authority.issue(days=1), password="x")
    certificate = bench.approve(work())
    days_pass(2)
    job = Job.objects.get(task="certificates.render")
    run_jobs(may_fail=True) if given_up else app.tasks[job.task](job.pk)
    certificate.refresh_from_db()
    job.refresh_from_db()
    assert (certificate.pdf, key_problems(admin)) == (None, ["key_expired"])
    assert "An administrator can give another" in job.error

    new = preferences.import_key(actor=admin, content=authority.issue(days=400), password="x").signing_key
    job.refresh_from_db()
    assert (job.state, job.attempts, job.error) == ("queued", 0, "")
    report = verify(rendered(certificate))
    assert (report.faults, report.signature.fingerprint, key_problems(admin)) == ([], new, [])
    offered = client.get(f"/v/{certificate.token}/key.pem").content
    assert load_pem_x509_certificate(offered).fingerprint(SHA256()).hex() == new
    assert api().get(f"/api/v1/verify/{certificate.token}/").json()["signer"].strip() == offered.decode().strip()


def test_no_document_of_any_kind_is_signed_with_an_expired_key(authority, days_pass):
    key = keys.key_from_pkcs12(authority.issue(days=1), "x")
    days_pass(2)
    with pytest.raises(keys.UnusableKey, match="expired on"):
        signed(b"%PDF", key, "A report")


def test_administrators_and_qa_managers_are_warned_from_sixty_days_before(
    admin, qa, technician, authority, days_pass, client
):
    for user in (admin, qa, technician):
        User.objects.filter(pk=user.pk).update(email=f"{user.username}@example.org")
    preferences.import_key(actor=admin, content=authority.issue(days=61), password="x")

    def sees_it(user):
        client.force_login(user)
        return "The signing key expires on" in client.get("/").text

    assert (sees_it(qa), key_problems(admin)) == (False, [])
    days_pass(2)
    assert ([sees_it(user) for user in (admin, qa, technician)], key_problems(admin)) == (
        [True, True, False],
        ["key_expiring"],
    )
    written = []
    for day in (0, 2, 3, 32, 33, 55, 62, 63):
        days_pass(day)
        send_key_warnings()
        written.append(Message.objects.count())
    assert written == [0, 2, 2, 4, 4, 6, 8, 8]
    assert {message.to[0] for message in Message.objects.all()} == {"admin@example.org", "qa@example.org"}


def test_a_key_that_is_not_in_its_folder_is_named(admin, authority, settings, tmp_path):
    preferences.import_key(actor=admin, content=authority.issue(), password="x")
    settings.ETALON_KEYS = tmp_path
    assert key_problems(admin) == ["key_missing"]
