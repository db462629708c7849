"""Changes to submitted work over REST. A program that was written for release 0.1.0 sends a reason for few of them."""

import pytest


@pytest.fixture
def route(as_technician, as_qa, draft):
    """That of a session which has been returned."""
    route = f"sessions/{draft['id']}"
    as_technician("post", f"{route}/submit/")
    as_qa("post", f"{route}/return/", {"comment": "Look again"})
    as_technician("get", f"{route}/")
    return route


def told(as_qa, route):
    return "".join(
        each["text"] for each in as_qa("get", f"{route}/results/")["findings"] if each["id"] == "changed_work"
    )


def test_a_change_without_its_reason_succeeds_with_a_warning_and_the_reviewer_is_told(as_technician, as_qa, route):
    answer = as_technician("patch", f"{route}/", {"temperature": "20.4"})
    assert (answer["temperature"], [each["code"] for each in answer["warnings"]]) == ("20.4", ["no_reason"])
    assert "temperature 20.1 → 20.4, by technician (no reason was given)" in told(as_qa, route)
    assert "warnings" not in as_technician("patch", f"{route}/", {"remarks": "Only words"})


def test_every_route_that_changes_work_takes_a_reason(as_technician, as_qa, bench, draft, route):
    section = draft["sections"][0]
    part = f"{route}/sections/{section['id']}/"
    requests = [
        ("patch", f"{route}/", {"humidity": "40"}),
        ("patch", part, {"pooled": {"x": {"sd": "0.01"}}}),
        ("patch", f"{route}/points/{section['points'][0]['id']}/", {"label": "outside"}),
        ("post", f"{part}points/", {"points": [{"nominal": "10"}]}),
        ("post", f"{part}as-left/", {}),
        ("post", f"{route}/sections/", bench.section),
    ]
    for number, (method, path, body) in enumerate(requests):
        assert "warnings" not in as_technician(method, path, body | {"reason": f"Reason {number}"})
    events = as_qa("get", f"audit-events/?record_type=session&record_id={draft['id']}")["results"]
    assert {event["reason"] for event in events} == {"", "Look again", *(f"Reason {n}" for n in range(len(requests)))}


def test_what_release_0_1_0_refused_without_a_reason_is_still_refused(as_technician, draft, route):
    point, seen = draft["sections"][0]["points"][0]["id"], {"HTTP_IF_MATCH": as_technician.etag}
    assert as_technician("patch", f"{route}/points/{point}/", {"nominal": "50"}, 422)["field"] == "reason"
    cell = {"point": point, "value": "10.5"}
    refused = as_technician("post", f"{route}/readings/", {"readings": [cell | {"repeat": 1}]}, 422, **seen)
    assert refused["field"] == "readings.0.reason"
    assert as_technician("post", f"{route}/readings/", {"readings": [cell | {"repeat": 4}]}, **seen)["warnings"]
