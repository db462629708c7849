import csv
import io
import math
from copy import deepcopy

import GTC
import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.errors import Conflict
from accounts.models import Message
from accounts.services import save_customer
from calibration.services.results import bring_up_to_date
from certificates.amendments import start_amendment
from certificates.models import Certificate
from certificates.retraction import withdraw
from instruments.models import Incident
from instruments.services import save_standard_certificate, withdraw_standard_certificate
from instruments.services.checks import record_check, save_check_plan
from instruments.services.incidents import change_incident, decide_incident
from instruments.usable import why_unusable
from traceability.selectors import affected, resting_on
from traceability.services import notify_customers, start_amendments


def points_of(certificate):
    return certificate.snapshot["sections"][0]["result"]["points"]


def outcomes(incident):
    return {effect.certificate: effect.outcome for effect in incident.effects.all()}


def decide(bench, incident, decision="amend"):
    values = {"decision": decision, "grounds": "Reviewed", "lift_quarantine": True}
    return decide_incident(actor=bench.qa, incident=incident, **values)


def test_uncertainty_flows_down_three_levels_and_a_shift_at_the_top_flips_exactly_one_verdict(bench, chain):
    def rectangular(half_width):
        return GTC.ureal(0, half_width / math.sqrt(3))

    def compared(above, drift, difference):
        """In mg at 200 g: drift, comparator, and buoyancy of 10⁻⁶. A certificate passes on U to two digits."""
        result = above + rectangular(drift) + difference + rectangular(0.03) + rectangular(0.2)
        return GTC.ureal(result.x, float(f"{2 * result.u:.2g}") / 2)

    working = compared(compared(GTC.ureal(-0.05, 0.03), 0.02, 0.20), 0.05, 0.15)
    deviation = 1.1 + rectangular(0.05) - working - rectangular(0.05)
    point = points_of(chain.marginal)[1]
    assert 1000 * point["calculations"][0]["answer"]["u"] == pytest.approx(deviation.u, rel=1e-9)
    assert (point["deviation"], point["U"], point["verdict"]) == ("0.00080", f"{2 * deviation.u / 1000:.5f}", "pass")
    assert float(point["standard_share"]) == pytest.approx(100 * (1 - 0.05**2 / 3 / deviation.v), abs=0.05)
    links = chain.marginal.snapshot["chain"]["links"]
    assert [(link["level"], link["ends_chain"]) for link in links] == [(3, True), (2, False), (1, False)]
    assert [link["U"][0]["high"] for link in links] == ["0.000060", "0.00024", f"{2 * working.u / 1000:.5f}"]

    issued = deepcopy(dict(Certificate.objects.values_list("number", "snapshot")))
    values = {"100": ("100.000020", "0.000030"), "200": ("199.999550", "0.000060")}
    bench.certify(chain.reference, "g", values, calibrated_on=bench.day(-5))
    bench.run_jobs()

    incident = chain.reference.incidents.get()
    assert (incident.cause, incident.since) == ("shift", bench.day(-500))
    assert outcomes(incident) == {
        chain.of_transfer: "moves",
        chain.of_working: "moves",
        chain.marginal: "flips",
        chain.steady: "moves",
    }
    flipped = [(each.certificate, point) for each in incident.effects.all() for point in each.points if point["flips"]]
    assert [(certificate, point["nominal"]) for certificate, point in flipped] == [(chain.marginal, "200")]
    assert flipped[0][1]["recomputed"] == {"deviation": "0.00120", "U": point["U"], "verdict": "fail"}
    assert [point["shift"] for point in incident.effects.get(certificate=chain.steady).points] == ["0.00000", "0.00040"]
    assert dict(Certificate.objects.values_list("number", "snapshot")) == issued


def test_the_standard_and_those_below_it_are_blocked_until_the_work_is_accepted(bench, chain, lighter):
    assert "quarantine" in why_unusable(chain.reference, bench.day())
    assert "is on hold" in why_unusable(chain.working, bench.day())
    with pytest.raises(PermissionDenied):
        decide_incident(actor=bench.technician, incident=lighter, decision="accepted", grounds="Small")
    decide(bench, lighter, "accepted")
    assert [why_unusable(each, bench.day()) for each in (chain.reference, chain.working)] == ["", ""]


def test_amendments_give_the_figures_that_were_foreseen_level_by_level(bench, chain, lighter):
    with pytest.raises(Conflict):
        start_amendments(actor=bench.qa, incident=lighter)
    decide(bench, lighter)
    transfer, working, marginal, _steady = start_amendments(actor=bench.qa, incident=lighter)
    with pytest.raises(ValidationError, match="on hold"):
        bench.submit(marginal)
    for session in (transfer, working):
        bench.approve(bring_up_to_date(session))
    amended = bench.approve(bring_up_to_date(marginal))
    foreseen = lighter.effects.get(certificate=chain.marginal).points
    assert [{name: point[name] for name in ("deviation", "U", "verdict")} for point in points_of(amended)] == [
        point["recomputed"] for point in foreseen
    ]
    assert amended.session.verdict == "fail"
    assert why_unusable(chain.working, bench.day()) == ""
    assert Incident.objects.count() == 1
    assert start_amendments(actor=bench.qa, incident=lighter) == []


def test_an_amendment_of_the_wording_does_not_lift_a_hold(bench, chain, lighter):
    for certificate in (chain.of_transfer, chain.of_working):
        bench.approve(start_amendment(actor=bench.qa, certificate=certificate, reason="A typo", keep_results=True))
    assert "is on hold" in why_unusable(chain.working, bench.day())


def test_a_customer_is_told_once_and_only_of_their_own(bench, chain, lighter):
    decide(bench, lighter)
    assert notify_customers(actor=bench.qa, incident=lighter) == ([], [bench.customer])
    save_customer(actor=bench.qa, customer=bench.customer, email="quality@example.org")
    for told in ([bench.customer], []):
        assert notify_customers(actor=bench.qa, incident=lighter, message="We are sorry.") == (told, [])
    body = Message.objects.get(to=["quality@example.org"]).body
    assert f"200 g: deviation 0.00080 ± {points_of(chain.marginal)[1]['U']}, now 0.00120" in body
    assert "pass → fail" in body
    assert chain.of_working.number not in body


def test_work_before_the_last_check_that_vouches_is_not_affected(bench, chain):
    limits = {"name": "Sum", "unit": "mg", "target": "0", "limit": "0.1", "vouches": True}
    plan = save_check_plan(actor=bench.qa, standard=chain.working, **limits)
    for days_ago, value in ((95, "0.1"), (10, "0.11")):
        record_check(actor=bench.technician, plan=plan, value=value, performed_on=bench.day(-days_ago))
    bench.run_jobs()
    incident = chain.working.incidents.get()
    assert outcomes(incident) == {chain.steady: "unknown"}

    change_incident(actor=bench.qa, incident=incident, since=bench.day(-100), reason="The check was too coarse")
    values = {"100": ("99.999820", "0.0001"), "200": ("200.000050", "0.0001")}
    bench.certify(chain.working, "g", values, calibrated_on=bench.day(-1))
    bench.run_jobs()
    assert outcomes(chain.working.incidents.get()) == {chain.marginal: "flips", chain.steady: "within"}


def test_a_withdrawn_link_is_named_and_all_below_it_is_listed(bench, chain):
    top = chain.reference.certificates.get()
    withdraw_standard_certificate(actor=bench.qa, certificate=top, reason="The institute recalled it")
    bench.run_jobs()
    incident = chain.reference.incidents.get()
    assert set(outcomes(incident).values()) == {"unknown"}
    assert incident.effects.count() == 4
    decide(bench, incident, "accepted")
    assert f"{top.number} of {chain.reference} has been withdrawn" in why_unusable(chain.working, bench.day())


def test_withdrawing_our_own_certificate_quarantines_the_standard_that_it_was_for(bench, chain):
    withdraw(actor=bench.qa, certificate=chain.of_working, reason="The comparator was faulty")
    assert set(affected(chain.working.incidents.get(quarantines=True))) == {chain.marginal, chain.steady}


def test_mending_a_released_certificate_takes_a_reason_and_shows_what_it_changes(bench, chain):
    top = chain.reference.certificates.get()
    values = [top.values[0], top.values[1] | {"value": "200.000050"}]
    with pytest.raises(ValidationError, match="Say why"):
        save_standard_certificate(actor=bench.qa, certificate=top, values=values)
    save_standard_certificate(actor=bench.qa, certificate=top, values=values, reason="The sign was wrong")
    bench.run_jobs()
    incident = chain.reference.incidents.get(cause="corrected", quarantines=False)
    assert incident.effects.get(certificate=chain.marginal).points[1]["shift"] == "-0.00010"


def test_finding_the_certificates_takes_as_many_queries_for_many_as_for_few(bench, chain):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            found = [len(resting_on(bench.qa, chain.reference))]
        return found, len(captured)

    few = queries()
    for _more in range(3):
        chain.balance(chain.working, 50, {"100": "100.0000 100.0000"})
    assert (few[0], queries()) == ([4], ([7], few[1]))
    withdraw_standard_certificate(actor=bench.qa, certificate=chain.reference.certificates.get(), reason="Recalled")
    incident = chain.reference.incidents.get()
    with CaptureQueriesContext(connection) as captured:
        assert len(affected(incident)) == 7
    assert len(captured) == 1


def test_the_qa_manager_goes_through_an_incident_in_the_browser(client, bench, chain, lighter, customer_user):
    url = f"/incidents/{lighter.pk}/"
    pages = [url, f"{url}edit/", f"{url}export/", "/incidents/", "/due/policy/"]
    pages += [f"/standards/{chain.working.pk}/{rest}" for rest in ("", "impact/", "report/", "checks/new/")]
    pages += [f"/standards/certificates/{lighter.corrected_id}/{rest}" for rest in ("", "withdraw/")]
    client.force_login(customer_user)
    assert {client.get(page).status_code for page in pages} == {404}
    client.force_login(bench.qa)
    assert {page: client.get(page).status_code for page in pages} == dict.fromkeys(pages, 200)
    assert chain.steady.number not in client.get(url, {"outcome": "flips"}).text
    assert "Fill this in" in client.post(url, {"step": "decide", "decision": "amend"}).text
    client.post(url, {"step": "decide", "decision": "amend", "grounds": "One verdict changes"})
    assert "4 amendments are waiting" in client.post(url, {"step": "amend"}, follow=True).text
    assert "In quarantine" not in client.post(url, {"step": "lift"}, follow=True).text
    exported = client.get(f"{url}export/", {"format": "csv"}).getvalue().decode("utf-8-sig")
    failing = [row for row in csv.DictReader(io.StringIO(exported)) if row["Verdict recomputed"] == "fail"]
    assert [(row["Certificate"], row["Shift"]) for row in failing] == [(chain.marginal.number, "0.00040")]


def test_a_program_follows_the_chain_both_ways(api, bench, chain, lighter, customer_user):
    qa = api(bench.qa)
    up = qa.get(f"/api/v1/standards/{chain.working.pk}/chain/").json()
    assert [link["name"] for link in up["links"]] == [chain.reference.name, "Transfer weights", "Working weights"]
    assert (up["is_unbroken"], bool(up["links"][1]["fault"])) == (False, True)
    route = f"/api/v1/standards/{chain.reference.pk}/impact/"
    assert [qa.get(route).json()[name] for name in ("count", "incidents")] == [4, [lighter.pk]]
    assert qa.get(route, {"since": bench.day(-299)}).json()["count"] == 0
    flips = qa.get("/api/v1/effects/", {"incident": lighter.pk, "outcome": "flips"}).json()["results"]
    assert [effect["certificate"] for effect in flips] == [chain.marginal.pk]
    incident = f"/api/v1/incidents/{lighter.pk}/"
    assert qa.post(f"{incident}decide/", {"decision": "amend", "grounds": "x"}).json()["outcomes"]["moves"] == 3
    assert qa.post(f"{incident}amend/", {"certificates": [chain.marginal.pk]}).json()["left"] == 3
    assert {api(customer_user).get(each).status_code for each in (route, incident, f"{incident}export/")} == {404}
    assert api(customer_user).get("/api/v1/effects/").json()["results"] == []
