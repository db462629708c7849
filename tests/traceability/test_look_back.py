"""Certificates that release 0.1.0 may have got wrong are listed for the QA manager.

That release issued the snapshots in files/snapshots-0.1.0.json.xz, with the calibrator of tests/calibration.
"""

import json
import lzma
from importlib import import_module
from pathlib import Path

import pytest
from django.apps import apps
from django.utils import timezone

from audit.selectors import history
from calibration.evaluation.section import evaluate_section
from calibration.findings import findings
from calibration.models import Procedure, Session
from certificates.models import Certificate
from instruments.models import StandardCertificate
from instruments.services.incidents import report_incident
from jobs.models import Job
from tests.traceability.weights import recalibrate, weighing
from traceability import look_back
from traceability.guessed_figures import reasons_in
from traceability.missed_incidents import take_up_missed
from traceability.models import LOOK_BACK_TASK, LookBack

ISSUED = json.loads(lzma.decompress((Path(__file__).parent / "files" / "snapshots-0.1.0.json.xz").read_bytes()))
REASONS = {
    "band": ("guessed_range", "several fit at 1 V (300 kHz)"),
    "scope line": ("guessed_range", "Scope line: several fit"),
    "bare number": ("bare_number", "read as 2 V"),
    "reversed": ("wrong_model", "sign is reversed"),
}


def upgrade(run_jobs):
    (name,) = Path(look_back.__file__).with_name("migrations").glob("*_look_back.py")
    import_module(f"traceability.migrations.{name.stem}").queue_the_search(apps, None)
    run_jobs()


@pytest.fixture
def issued(bench, gauge):
    def certificate(name, snapshot):
        session = Session.objects.create(instrument=gauge, performed_on=bench.day(), opened_by=bench.technician)
        issue = {"kind": "calibration", "customer": bench.customer, "issued_at": timezone.now()}
        return Certificate.objects.create(number=name, session=session, instrument=gauge, snapshot=snapshot, **issue)

    return {name: certificate(name, snapshot) for name, snapshot in ISSUED.items()}


@pytest.mark.parametrize("name", ISSUED)
def test_each_fault_is_named_and_its_record_still_gives_the_figures_that_were_issued(name):
    found = list(reasons_in(ISSUED[name]))
    if name in REASONS:
        ((code, text),) = found
        assert (code, REASONS[name][1] in text) == (REASONS[name][0], True)
    else:
        assert found == []
    (section,) = ISSUED[name]["sections"]
    again, then = evaluate_section(section["basis"])["points"][0], section["result"]["points"][0]
    assert [again[each] for each in ("reference", "U", "verdict", "budget")] == [
        then[each] for each in ("reference", "U", "verdict", "budget")
    ]


def test_the_search_goes_batch_by_batch_and_passes_over_what_is_not_in_force(issued, run_jobs, monkeypatch):
    monkeypatch.setattr(look_back, "BATCH", 2)
    Certificate.objects.filter(number="band").update(status="withdrawn")
    upgrade(run_jobs)
    assert {row.certificate.number for row in LookBack.objects.all()} == REASONS.keys() - {"band"}
    assert Job.objects.filter(task=LOOK_BACK_TASK).count() == 4
    assert look_back.state_of_search().state == "done"


def test_a_lab_without_certificates_has_no_search_and_a_sound_one_no_list(bench, session, client):
    upgrade(bench.run_jobs)
    assert not Job.objects.filter(task=LOOK_BACK_TASK).exists()
    bench.approve(session)
    upgrade(bench.run_jobs)
    client.force_login(bench.qa)
    assert "/look-back/" not in client.get("/").text
    assert "Nothing to look back at" in client.get("/look-back/").text


def test_the_home_page_leads_to_the_list_until_each_is_looked_at_or_retracted(issued, bench, client):
    upgrade(bench.run_jobs)
    client.force_login(bench.qa)
    assert "/look-back/" in client.get("/").text
    assert f"/certificates/{issued['band'].pk}/amend/" in client.get("/look-back/").text

    ticked = list(LookBack.objects.exclude(certificate=issued["band"]).values_list("pk", flat=True))
    assert "Tick the certificates" in client.post("/look-back/", {"note": "Checked."}).text
    client.post("/look-back/", {"ticked": ticked, "note": "Checked against the data sheet."})
    event = history(issued["bare number"]).get(action="looked at")
    assert (event.actor_id, event.reason) == (bench.qa.pk, "Checked against the data sheet.")
    assert "/look-back/" in client.get("/").text
    Certificate.objects.filter(number="band").update(status="withdrawn")
    assert "/look-back/" not in client.get("/").text


@pytest.mark.parametrize("keeps_results", [[True], [False], [True, False], [True, True, True], [True, True, False]])
def test_only_an_amendment_that_recomputes_settles_one(issued, bench, client, keeps_results):
    upgrade(bench.run_jobs)
    last = issued["band"]
    for count, keeps in enumerate(keeps_results):
        work = {"instrument": last.instrument, "performed_on": bench.day(), "opened_by": bench.qa}
        session = Session.objects.create(amends=last.session, keeps_results=keeps, **work)
        issue = {name: getattr(last, name) for name in ("kind", "instrument", "issued_at", "snapshot")}
        Certificate.objects.filter(pk=last.pk).update(status="superseded")
        last = Certificate.objects.create(
            number=f"A{count}", token=f"A{count}", session=session, replaces=last, **issue
        )
    client.force_login(bench.qa)
    is_open = all(keeps_results)
    assert LookBack.objects.filter(look_back.OPEN, certificate=issued["band"]).exists() == is_open
    assert LookBack.objects.exclude(look_back.OPEN).exists() != is_open
    assert (f"/certificates/{last.pk}/amend/" in client.get("/look-back/").text) == is_open


def test_over_rest_only_a_qa_manager_records_it_and_only_once(issued, bench, api, make_user):
    upgrade(bench.run_jobs)
    qa = api(bench.qa)
    assert qa.get("/api/v1/look-backs/progress/").json() == {"state": "done", "left": 0, "error": ""}
    rows = qa.get("/api/v1/look-backs/?open=true").json()["results"]
    assert {row["number"]: row["reasons"][0]["code"] for row in rows} == {name: why[0] for name, why in REASONS.items()}
    route, note = f"/api/v1/look-backs/{rows[0]['id']}/looked-at/", {"note": "The customer was told."}
    assert api(bench.technician).post(route, note).status_code == 403
    assert qa.post(route, {"note": " "}).status_code == 422
    assert qa.post(route, note).json()["looked_by"] == bench.qa.pk
    assert qa.post(route, note).status_code == 409
    assert len(qa.get("/api/v1/look-backs/?open=true").json()["results"]) == len(rows) - 1
    outsider = api(make_user("buyer", "customer", customer=bench.customer))
    assert outsider.get("/api/v1/look-backs/").json().get("results", []) == []


@pytest.mark.parametrize("is_reported", [False, True])
def test_work_that_an_incident_missed_is_listed_until_one_takes_it_up(bench, weight, is_reported):
    work = bench.approve(weighing(bench, weight, 100))
    overlooked = recalibrate(bench, weight, 14, "100.0030", out_of_tolerance=True, release=False)
    StandardCertificate.objects.filter(pk=overlooked.pk).update(state="released")
    upgrade(bench.run_jobs)
    assert [(row.certificate, row.reasons[0]["code"]) for row in LookBack.objects.all()] == [(work, "missed_incident")]
    if is_reported:
        report_incident(actor=bench.qa, standard=weight, reason="Worn", since=bench.day(-200))
    else:
        take_up_missed(actor=bench.qa, standard=weight)
    bench.run_jobs()
    assert not LookBack.objects.exists()


def test_work_under_a_reversed_model_that_was_approved_earlier_has_a_finding(bench, gauge, standard):
    definition = ISSUED["reversed"]["sections"][0]["basis"]["procedure"]["definition"]
    procedure = Procedure.objects.create(code="reversed", version=1, title="R", definition=definition, state="approved")
    session = bench.session(gauge, standard, {"10": "10.010 10.012"}, procedure=procedure)
    assert "sign is reversed" in findings(session)[0].text
