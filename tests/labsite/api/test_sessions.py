import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext


def cells(session, index=0):
    return [(cell["value"], cell["excluded"]) for cell in session["sections"][0]["points"][index]["readings"]]


@pytest.fixture
def route(draft):
    return f"sessions/{draft['id']}/"


@pytest.fixture
def point(draft):
    return draft["sections"][0]["points"][0]["id"]


def test_one_request_opens_a_session_whose_results_are_there_at_once(as_technician, route):
    first = as_technician("get", f"{route}results/")["sections"][0]["points"][0]
    # u² = 0.01²/3 + 0.01²/12 + 0.001², so u = 0.006532; 3.3 degrees of freedom, so k = 3.31 (GUM table G.2).
    assert [first[name] for name in ("indication", "deviation", "U", "k")] == ["10.020", "0.019", "0.022", "3.31"]
    assert (first["verdict"], first["budget"]["u"]) == ("pass", "0.00653")
    stored = first["calculations"][0]
    assert as_technician("post", "compute/budget/", stored["request"]) == stored["answer"]


def test_a_section_without_points_gets_those_of_its_standard(as_technician, bench):
    session = as_technician(
        "post", "sessions/", {**bench.session, "sections": [{**bench.section, "procedure": "direct"}]}
    )
    assert [point["nominal"] for point in session["sections"][0]["points"]] == ["10", "50", "100"]
    refused = as_technician("post", f"sessions/{session['id']}/submit/", status=422)
    assert "Readings are missing (9)" in refused["detail"]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"points": [{"nominal": 10, "readings": [10, "ten"]}]}, "points.0.readings.1"),
        ({"points": [{"nominal": 10, "readings": "10.01"}]}, "points.0.readings"),
        ({"points": [{"nominal": 10, "reading": [10]}]}, "points.0.reading"),
        ({"points": [{"readings": [10]}]}, "points.0.nominal"),
        ({"procedure": "unheard-of"}, "procedure"),
        ({"standard": 999}, "standard"),
    ],
)
def test_a_fault_deep_in_a_new_session_is_named_and_nothing_is_kept(as_technician, bench, change, field):
    body = {**bench.session, "sections": [{**bench.section, **change}]}
    assert as_technician("post", "sessions/", body, 422)["field"] == f"sections.0.{field}"
    assert as_technician("get", "sessions/")["results"] == []


def test_readings_need_the_current_etag(as_technician, route, point):
    body, seen = {"readings": [{"point": point, "repeat": 1, "value": "10.000"}]}, as_technician.etag
    for missing in ({}, {"HTTP_IF_MATCH": "*"}):
        assert as_technician("post", f"{route}readings/", body, 428, **missing)["field"] == "If-Match"
    as_technician("post", f"{route}readings/", body, HTTP_IF_MATCH=f"W/{seen}")
    for stale in (seen, "yesterday"):
        assert as_technician("post", f"{route}readings/", body, 412, HTTP_IF_MATCH=stale)["field"] == "If-Match"
    as_technician("patch", route, {"place": "On site"}, 412, HTTP_IF_MATCH=seen)


def test_readings_keep_the_digits_of_json_numbers_and_their_history(as_technician, route, point):
    body = f"""{{"readings": [{{"point": {point}, "values": [10.0100, null, 1.0030e1, 10]}},
        {{"point": {point}, "repeat": 2, "excluded": true, "reason": "Dust on the jaw"}}]}}"""
    headers = {"content_type": "application/json", "HTTP_IF_MATCH": as_technician.etag, "HTTP_IDEMPOTENCY_KEY": "k"}
    session = as_technician("post", f"{route}readings/", body, **headers)
    assert cells(session) == [("10.0100", False), ("10.020", True), ("10.030", False), ("10", False)]
    assert as_technician("post", f"{route}readings/", body, **headers) == session
    assert as_technician.response["ETag"] == f'"{session["version"]}"'
    history = as_technician("get", f"{route}readings/")["results"]
    assert [each["value"] for each in history if (each["point"], each["repeat"]) == (point, 1)] == ["10.010", "10.0100"]


def test_one_bad_reading_is_named_as_it_was_sent_and_none_is_stored(as_technician, draft, route, point):
    readings = [{"point": point, "values": [1, 2, "x"]}, {"point": 999, "repeat": 1, "value": 1}]
    refused = as_technician("post", f"{route}readings/", {"readings": readings}, 422, HTTP_IF_MATCH=as_technician.etag)
    assert [error["field"] for error in refused["errors"]] == ["readings.0.values.2", "readings.1.point"]
    assert as_technician("get", route) == draft


def test_sections_and_points_are_added_changed_and_removed(as_technician, bench, draft, route, point):
    first = f"{route}sections/{draft['sections'][0]['id']}/"
    changed = as_technician("patch", first, {"pooled": {"x": {"sd": "0.008", "dof": 20}}, "curve_degree": 1})
    assert changed["sections"][0]["pooled"] == {"x": {"sd": "0.008", "dof": "20", "sessions": []}}
    again = as_technician("post", f"{first}as-left/")["sections"][1]
    assert (again["phase"], len(again["points"])) == ("as_left", 3)
    as_technician("delete", f"{route}sections/{again['id']}/")
    added = as_technician("post", f"{route}sections/", {**bench.section, "points": []})["sections"][1]
    session = as_technician("post", f"{route}sections/{added['id']}/points/", {"points": bench.points[:1]})
    assert [len(section["points"]) for section in session["sections"]] == [3, 1]

    assert as_technician("delete", f"{route}points/{point}/", status=422)["field"] == "reason"
    skipped = as_technician("delete", f"{route}points/{point}/?reason=Block+damaged")
    assert (skipped["sections"][0]["points"][0]["skip_reason"], len(cells(skipped))) == ("Block damaged", 3)
    back = as_technician("patch", f"{route}points/{point}/", {"skip_reason": ""})
    assert back["sections"][0]["points"][0]["skip_reason"] == ""


def test_a_point_is_reached_only_through_its_own_session(as_technician, bench, point):
    other = as_technician("post", "sessions/", bench.session)
    as_technician("patch", f"sessions/{other['id']}/points/{point}/", {"label": "x"}, 404)


def test_results_show_the_worker_and_then_the_curve(as_technician, draft, route, run_jobs):
    as_technician("patch", f"{route}sections/{draft['sections'][0]['id']}/", {"curve_degree": 0, "guidance": True})
    waiting = as_technician("post", f"{route}retry/")
    assert (waiting["working"], waiting["jobs"][0]["state"], waiting["sections"][0]["curve"]) == (True, "queued", None)
    run_jobs()
    done = as_technician("get", f"{route}results/")
    assert (done["working"], done["jobs"][0]["percent"]) == (False, 100)
    # The mean of the corrections -0.019, -0.009 and 0.001.
    assert done["sections"][0]["curve"]["band"][0][1] == pytest.approx(-0.009)


def test_a_returned_session_takes_changes_only_with_a_reason(as_technician, as_qa, route, point):
    body = {"readings": [{"point": point, "repeat": 1, "value": "10.02"}]}
    as_technician("post", f"{route}submit/")
    as_technician("post", f"{route}readings/", body, 409, HTTP_IF_MATCH=as_technician.etag)
    returned = as_qa("post", f"{route}return/", {"comment": "Check 10 mm"})
    assert (returned["state"], returned["returned"], returned["comment"]) == ("draft", True, "Check 10 mm")
    assert (
        as_technician("post", f"{route}readings/", body, 422, HTTP_IF_MATCH=as_qa.etag)["field"] == "readings.0.reason"
    )
    as_technician("post", f"{route}readings/", {**body, "reason": "Misread"}, HTTP_IF_MATCH=as_qa.etag)
    assert as_technician("post", f"{route}cancel/", {"reason": "Order withdrawn"})["state"] == "cancelled"


def test_approval_is_of_the_version_that_the_reviewer_saw(as_technician, as_qa, bench, route, run_jobs):
    as_technician("patch", route, {"temperature": 35})
    as_technician("post", f"{route}submit/")
    as_qa("post", f"{route}approve/", {}, 409, HTTP_IF_MATCH=as_technician.etag)
    run_jobs()
    seen = {"acknowledge": [finding["id"] for finding in as_qa("get", f"{route}results/")["findings"]]}
    as_qa("post", f"{route}approve/", seen, 428)
    as_technician("post", f"{route}approve/", seen, 403, HTTP_IF_MATCH=as_qa.etag)
    assert as_qa("post", f"{route}approve/", {}, 422, HTTP_IF_MATCH=as_qa.etag)["field"] == "acknowledge"

    as_qa("patch", f"standards/{bench.standard['id']}/", {"drift": "0.001 mm"})
    as_qa("post", f"{route}approve/", seen, 412, HTTP_IF_MATCH=as_qa.etag)
    as_qa("get", f"{route}results/")
    run_jobs()
    headers = {"HTTP_IF_MATCH": as_qa.etag, "HTTP_IDEMPOTENCY_KEY": "k"}
    first, repeat = (as_qa("post", f"{route}approve/", seen, 201, **headers) for _ in range(2))
    assert as_qa("get", "certificates/")["results"] == [first] == [repeat]
    assert as_qa("get", route)["certificate"] == first["id"]


def test_a_deviation_is_pooled_from_approved_work(as_technician, bench, draft, issue):
    issue(draft)
    session = as_technician("post", "sessions/", bench.session)
    pooled = as_technician("post", f"sessions/{session['id']}/sections/{session['sections'][0]['id']}/pool/")
    figures = pooled["sections"][0]["pooled"]["x"]
    assert (float(figures["sd"]), figures["dof"], figures["sessions"]) == (0.01, "6", [draft["id"]])


def test_even_the_owner_sees_no_session(caller, customer_user, admin, bench, route):
    owner = caller(customer_user)
    assert owner("get", "sessions/")["results"] == []
    for part in ("", "results/", "readings/", "preview/"):
        owner("get", f"{route}{part}", status=404)
    for part in ("readings/", "submit/", "return/", "approve/", "cancel/", "sections/", "retry/"):
        owner("post", f"{route}{part}", {}, 404)
    owner("post", "sessions/", bench.session, 403)
    caller(admin)("post", f"{route}submit/", {}, 403)


def test_a_longer_list_takes_no_more_queries(as_technician, as_qa, bench, draft, issue):
    def counts():
        found = {}
        for name in ("sessions", "certificates", "instruments", "standards", "standard-certificates", "audit-events"):
            with CaptureQueriesContext(connection) as queries:
                as_qa("get", f"{name}/")
            found[name] = len(queries)
        return found

    issue(draft)
    before = counts()
    as_qa("post", "standards/", {"name": "More", "maker": "Maker", "model": "Set", "serial_number": "B2"})
    issue(as_technician("post", "sessions/", bench.session))
    assert counts() == before
