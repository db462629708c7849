def test_a_proposal_can_be_sent_back_as_a_session(as_technician, bench):
    proposal = as_technician("get", f"instruments/{bench.instrument['id']}/proposal/")
    [section] = as_technician("post", "sessions/", proposal)["sections"]
    assert list(proposal["sections"][0]["standards"].values()) == [bench.standard["id"]]
    assert [point["nominal"] for point in section["points"]] == ["10", "50", "100"]


def test_several_instruments_start_alike_from_the_proposal(as_technician, bench):
    second = as_technician("post", "instruments/", {"type": bench.type["id"], "serial_number": "S2"})
    ids = [bench.instrument["id"], second["id"]]
    started = as_technician("post", "sessions/start/", {"instruments": ids, "temperature": "20.10"})["sessions"]
    assert [(each["instrument"], each["temperature"]) for each in started] == [(id, "20.10") for id in ids]
    assert len(as_technician("get", f"sessions/{started[1]['id']}/")["sections"][0]["points"]) == 3


def test_a_type_without_a_procedure_has_nothing_to_propose(as_technician, bench):
    span = {"name": "Main", "unit": "mm", "low": 0, "high": 1}
    type = as_technician(
        "post", "instrument-types/", {"maker": "M", "model": "N", "description": "D", "ranges": [span]}
    )
    instrument = as_technician("post", "instruments/", {"type": type["id"], "serial_number": "S3"})
    assert as_technician("post", "sessions/start/", {"instruments": [instrument["id"]]}, 422)["field"] == "sections"


def test_a_customer_gets_no_proposal_for_their_own_instrument(caller, customer_user, bench):
    assert (
        "role" in caller(customer_user)("get", f"instruments/{bench.instrument['id']}/proposal/", status=403)["detail"]
    )
