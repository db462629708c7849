import json

import pytest

from comparisons.services import reports
from tests.comparisons.examples import link_up, round_of

LIST = "/api/v1/comparisons/"


def test_a_link_up_goes_from_readings_to_a_report_and_a_scope_line(api, technician, qa, run_jobs, pdf_text):
    bench, reviewer = api(technician), api(qa)
    created = bench.post(LIST, link_up(ratio_half_width=""))
    assert (created.status_code, created.json()["report"], created.json()["verdict"]) == (201, None, None)
    url = created["Location"]
    assert bench.post(f"{url}submit/").json()["field"] == "ratio_half_width"
    assert bench.patch(url, {"ratio_half_width": "4e-5"}).status_code == 428
    assert bench.patch(url, {"ratio_half_width": "0,00004"}, HTTP_IF_MATCH=created["ETag"]).status_code == 200
    assert bench.patch(url, {"ratio_half_width": "1e-9"}, HTTP_IF_MATCH=created["ETag"]).status_code == 412
    assert bench.post(f"{url}submit/").json()["state"] == "submitted"

    seen = reviewer.get(f"{url}results/")
    steps = seen.json()["transfer_standards"][0]["steps"]
    assert [(step["W"], step["En"]) for step in steps] == [
        ("0.000068", "0.84"),
        ("0.000069", "0.98"),
        ("0.000071", "1.09"),
    ]
    assert seen.json()["least_capability"] == "0.000078"
    assert reviewer.post(f"{url}approve/").status_code == 428
    assert reviewer.post(f"{url}approve/", HTTP_IF_MATCH=created["ETag"]).status_code == 412
    assert bench.post(f"{url}approve/", HTTP_IF_MATCH=seen["ETag"]).status_code == 403
    assert reviewer.post(f"{url}approve/", HTTP_IF_MATCH=seen["ETag"]).json()["report"]["pdf_state"] == "queued"
    assert bench.get(f"{url}pdf/").status_code == 409
    run_jobs()
    report = bench.get(f"{LIST}?state=approved&search=CMP").json()["results"][0]["report"]
    assert report["number"] in pdf_text(bench.get(report["pdf_url"]).content)

    [line] = reviewer.get(f"{url}results/").json()["scope_lines"]
    refused = reviewer.post(f"{url}adopt/", line | {"capability": "7.1e-5*abs(x)"})
    assert (refused.status_code, refused.json()["field"]) == (422, "capability")
    assert reviewer.post(f"{url}adopt/", line).json()["capability"] == "1.0e-4*abs(x)"

    assert bench.post(f"{url}withdraw/", {"reason": "Wrong lever"}).status_code == 403
    assert reviewer.post(f"{url}withdraw/", {"reason": " "}).json()["field"] == "reason"
    withdrawn = reviewer.post(f"{url}withdraw/", {"reason": "Wrong lever"}).json()["report"]
    assert (report["status"], withdrawn["status"]) == ("issued", "withdrawn")
    assert withdrawn["retraction_reason"] == "Wrong lever"
    assert reviewer.get(f"{url}results/").json()["scope_lines"] == []
    assert reviewer.post(f"{url}adopt/", line | {"capability": "2e-4*abs(x)"}).status_code == 409
    assert reviewer.post(f"{url}withdraw/", {"reason": "Again"}).status_code == 409


def test_json_numbers_keep_their_digits_and_tables_can_be_sent_back_as_they_came(api, technician):
    bench = api(technician)
    body = json.dumps(round_of()).replace('"100.060"', "100.060")
    created = bench.post(LIST, body, content_type="application/json")
    assert created.json()["points"][2]["value"] == "100.060"
    results = bench.get(f"{created['Location']}results/").json()
    assert [point["En"] for point in results["points"]] == ["0.40", "-0.60", "1.20"]
    for answer in (created, bench.post(LIST, link_up())):
        tables = {name: answer.json()[name] for name in ("points", "transfer_standards")}
        assert bench.patch(answer["Location"], tables, HTTP_IF_MATCH=answer["ETag"])["ETag"] == answer["ETag"]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        (round_of(points=[{"value": "x"}]), "points.0.value"),
        (round_of(points=[{"valeu": "1"}]), "points.0.valeu"),
        (round_of(points=[{}] * 201), "points"),
        (round_of(points="many"), "points"),
        (round_of(kind="other"), "kind"),
        (round_of(capability="1e-4"), "capability"),
        (link_up(capability="small"), "capability"),
        (
            link_up(transfer_standards=[{"name": "A", "steps": [{"machine": [1, []]}]}]),
            "transfer_standards.0.steps.0.machine.1",
        ),
        (link_up(state="approved"), "state"),
    ],
)
def test_a_bad_request_names_its_field(api, technician, body, field):
    refused = api(technician).post(LIST, body)
    assert (refused.status_code, refused.json()["field"]) == (422, field)


def test_returning_and_cancelling_keep_their_reasons(api, technician, qa):
    bench = api(technician)
    url = bench.post(LIST, round_of())["Location"]
    bench.post(f"{url}submit/")
    assert api(qa).post(f"{url}return/", {"comment": " "}).json()["field"] == "comment"
    returned = api(qa).post(f"{url}return/", {"comment": "Check 100 mm"}).json()
    assert (returned["state"], returned["comment"]) == ("draft", "Check 100 mm")
    assert bench.post(f"{url}cancel/", {"reason": "Damaged"}).json()["state"] == "cancelled"


def test_a_pdf_that_failed_is_made_again_under_its_number(api, technician, qa, run_jobs, monkeypatch):
    reviewer, url = api(qa), api(technician).post(LIST, round_of())["Location"]
    seen = reviewer.post(f"{url}submit/")
    number = reviewer.post(f"{url}approve/", HTTP_IF_MATCH=seen["ETag"]).json()["report"]["number"]
    with monkeypatch.context() as patch:
        patch.setattr(reports, "signed_pdf", lambda snapshot, key: 1 / 0)
        run_jobs(may_fail=True)
    assert reviewer.get(url).json()["report"]["pdf_state"] == "failed"
    reviewer.post(f"{url}render/")
    run_jobs()
    assert f"{number}.pdf" in reviewer.get(f"{url}pdf/")["Content-Disposition"]


def test_to_a_customer_comparisons_do_not_exist(api, technician, customer_user):
    url, outsider = api(technician).post(LIST, round_of())["Location"], api(customer_user)
    answers = [outsider.get(url + route) for route in ("", "results/", "pdf/", "preview/")]
    answers += [outsider.post(f"{url}{step}/") for step in ("submit", "return", "cancel", "approve", "adopt", "render")]
    assert {answer.status_code for answer in [*answers, outsider.patch(url, {})]} == {404}
    assert outsider.get(LIST).json()["results"] == []
    assert outsider.post(LIST, round_of()).status_code == 403
    assert api().get(url).status_code == 401
