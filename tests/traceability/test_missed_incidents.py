"""A lab whose records were entered under release 0.1.0, which overlooked a certificate that came late."""

import pytest

from accounts.errors import Conflict
from calibration.findings import findings
from calibration.services.results import bring_up_to_date
from certificates.services import approve_session
from instruments.models import StandardCertificate
from instruments.usable import why_unusable
from tests.labsite.pages.html_forms import as_filled
from tests.traceability.weights import decide, own_weight, recalibrate, shifts, weighing
from traceability.missed_incidents import certificates_outside_their_incident


@pytest.fixture
def work(bench, weight):
    work = bench.approve(weighing(bench, weight, 100))
    overlooked = recalibrate(bench, weight, 14, "100.0030", out_of_tolerance=True, release=False)
    StandardCertificate.objects.filter(pk=overlooked.pk).update(state="released")
    return work


def test_the_qa_manager_opens_it_and_a_repaired_standard_stays_in_use(client, bench, weight, work):
    recalibrate(bench, weight, 9, "100.0000")
    assert not weight.incidents.exists()
    [(certificate, why)] = certificates_outside_their_incident()
    assert (certificate, "says that it was out of tolerance" in why) == (work, True)
    client.force_login(bench.qa)
    page = client.get("/incidents/missed/")
    assert "The standard stays in use. 1 certificate in force" in page.text
    client.post(f"/standards/{weight.pk}/missed-incidents/", as_filled(page))
    assert (shifts(bench, weight), why_unusable(weight, bench.day())) == ({work: "-0.00300"}, "")
    assert list(certificates_outside_their_incident()) == []


def test_a_standard_that_was_never_repaired_is_quarantined_as_announced(api, bench, weight, work, customer_user):
    route = "/api/v1/incidents/missed/"
    [missed] = api(bench.qa).get(route).json()["missed"]
    assert (missed["certificates"], "goes into quarantine" in missed["consequences"]) == ([work.pk], True)
    assert api(customer_user).get(route).status_code in (403, 404)
    assert api(bench.technician).post(route, {"standard": weight.pk}).status_code == 403
    assert [api(bench.qa).post(route, {"standard": weight.pk}).status_code for _twice in range(2)] == [200, 409]
    assert "quarantine" in why_unusable(weight, bench.day())


def test_work_that_was_approved_after_its_incident_is_added_to_it(api, bench, weight):
    work = bench.approve(weighing(bench, weight, 100))
    recalibrate(bench, weight, 10, "100.0020")
    incident = decide(bench, weight, "accepted")
    assert list(certificates_outside_their_incident()) == []
    incident.effects.all().delete()
    assert [certificate for certificate, _why in certificates_outside_their_incident()] == [work]
    taken = api(bench.qa).post("/api/v1/incidents/missed/", {"standard": weight.pk}).json()
    assert (taken["incidents"], shifts(bench, weight)) == ([incident.pk], {work: "-0.00200"})


@pytest.mark.parametrize("is_second_level", [False, True])
def test_review_refuses_open_work_until_its_incident_is_taken_up_and_decided(client, bench, weight, is_second_level):
    standard = own_weight(bench, weight)[0] if is_second_level else weight
    session = bench.submit(weighing(bench, standard, 100))
    recalibrate(bench, weight, 9, "100.0000")
    overlooked = recalibrate(bench, weight, 14, "100.0300", out_of_tolerance=True, release=False)
    StandardCertificate.objects.filter(pk=overlooked.pk).update(state="released")

    def approve():
        version, seen = bring_up_to_date(session).version, [each.id for each in findings(bring_up_to_date(session))]
        return approve_session(actor=bench.qa, session=session, version=version, acknowledge=seen)

    with pytest.raises(Conflict, match="Look for missed work"):
        approve()
    client.force_login(bench.qa)
    page = client.get("/incidents/missed/")
    assert f"cannot be approved until it is decided: {session.number}" in page.text
    client.post(f"/standards/{weight.pk}/missed-incidents/", as_filled(page))
    with pytest.raises(Conflict, match="on hold" if is_second_level else "until the QA manager has decided"):
        approve()
    decide(bench, weight, "amend")
    if not is_second_level:
        bring_up_to_date(session)
        bench.run_jobs()
        assert approve().session.verdict == "fail"
    assert why_unusable(weight, bench.day()) == ""


def test_approving_work_from_before_a_repair_quarantines_nothing(bench, weight):
    recalibrate(bench, weight, 100, "100.0030", out_of_tolerance=True)
    recalibrate(bench, weight, 10, "100.0000")
    decide(bench, weight, "accepted")
    bench.approve(weighing(bench, weight, 50))
    assert (weight.incidents.count(), why_unusable(weight, bench.day())) == (2, "")
