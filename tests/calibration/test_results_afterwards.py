"""Results are computed with no lock held, and stored only if the session is still as it was read."""

import pytest
from django.core.exceptions import ValidationError
from django.db import connection

from calibration.models import Session
from calibration.services import results
from calibration.services.points import add_points
from calibration.services.readings import Entry, enter_readings
from calibration.services.results import bring_up_to_date
from calibration.services.sections import repeat_as_left
from calibration.services.sessions import change_session, open_sessions
from certificates.amendments import start_amendment
from instruments.services import save_instrument, save_standard, save_standard_certificate


@pytest.fixture
def while_evaluating(monkeypatch):
    """`while_evaluating(step)` has `step` run before each evaluation of a section."""
    evaluate = results.evaluate_section

    def install(step):
        monkeypatch.setattr(results, "evaluate_section", lambda *bases: (step(), evaluate(*bases))[1])

    return install


def enter(bench, session, repeat, text):
    entry = Entry(point=session.sections.first().points.first().pk, repeat=repeat, text=text)
    return enter_readings(actor=bench.technician, session=session, entries=[entry])


def correct(bench, standard, value):
    values = [{"nominal": "10", "value": value, "U": "0.002", "k": "2", "unit": "mm"}]
    save_standard_certificate(actor=bench.qa, certificate=standard.certificates.get(), values=values, reason="Mistyped")


def test_no_evaluation_happens_inside_a_transaction(bench, api, gauge, standard, session, while_evaluating):
    outside, depths = len(connection.atomic_blocks), []
    while_evaluating(lambda: depths.append(len(connection.atomic_blocks)))
    certificate = bench.approve(bench.session(gauge, standard, {"10": "10.010 10.012"}))
    section, client, route = session.sections.get(), api(bench.technician), f"/api/v1/sessions/{session.pk}"
    method = {"range": section.range_id, "procedure": "direct", "standard": standard.pk}

    def post(path, body):
        headers = {"HTTP_IDEMPOTENCY_KEY": path, "HTTP_IF_MATCH": f'"{Session.objects.get(pk=session.pk).version}"'}
        assert client.post(path, body, format="json", **headers).status_code in (200, 201)

    steps = [
        lambda: change_session(actor=bench.technician, session=session, temperature="21"),
        lambda: enter(bench, session, 1, "10.02"),
        lambda: add_points(actor=bench.technician, section=section, points=[{"nominal": "10"}]),
        lambda: repeat_as_left(actor=bench.technician, section=section),
        lambda: post(f"{route}/readings/", {"readings": [{"point": section.points.first().pk, "values": ["10.03"]}]}),
        lambda: post(f"{route}/sections/", method),
        lambda: post("/api/v1/sessions/", {"instrument": gauge.pk, "sections": [method]}),
        lambda: post("/api/v1/sessions/start/", {"instruments": [gauge.pk], "sections": [method]}),
        lambda: (correct(bench, standard, "10.001"), bring_up_to_date(session)),
        lambda: start_amendment(actor=bench.qa, certificate=certificate, reason="Corrected"),
    ]
    for step in steps:
        depths.clear()
        step()
        assert set(depths) == {outside}


def test_results_that_another_change_overtook_are_not_stored(bench, session, while_evaluating):
    others = [lambda: enter(bench, session, 2, "10.040")]
    while_evaluating(lambda: others and others.pop()())
    enter(bench, session, 1, "10.039")
    (point,) = bench.results(session)
    assert point["deviation"] == "0.030"  # the mean of 0.039, 0.040 and 0.011
    assert Session.objects.get().awaits_results == ""


def test_a_session_that_is_changed_without_pause_still_gets_its_results(bench, session, while_evaluating):
    outside = len(connection.atomic_blocks)

    def another_change():
        if len(connection.atomic_blocks) == outside:
            Session.objects.update(version=Session.objects.get().version + 1)

    while_evaluating(another_change)
    change_session(actor=bench.technician, session=session, temperature="21")
    assert session.sections.get().basis["ambient"]["temperature"] == "21"


@pytest.mark.parametrize("standard_is_corrected", [False, True])
def test_after_a_crash_before_the_results_the_next_look_computes_them(
    bench, standard, session, while_evaluating, standard_is_corrected
):
    while_evaluating(lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        enter(bench, session, 1, "10.310")
    crashed = Session.objects.get()
    assert (crashed.verdict, crashed.version) == ("", session.version + 1)
    while_evaluating(lambda: None)
    if standard_is_corrected:
        correct(bench, standard, "10.001")
    shown = bring_up_to_date(session)
    assert (shown.verdict, bench.results(session)[0]["deviation"]) == ("fail", "0.11")
    assert shown.version - crashed.version == bool(shown.recomputed) == standard_is_corrected


def test_a_repeated_request_finishes_what_a_crash_cut_short(bench, api, customer, gauge, standard, while_evaluating):
    twins = [save_instrument(actor=bench.qa, type=gauge.type, serial_number=name, owner=customer) for name in "AB"]
    method = {"range": gauge.type.ranges.get().pk, "procedure": "direct", "standard": standard.pk}
    body = {"instruments": [gauge.pk, *(twin.pk for twin in twins)], "sections": [method]}
    client = api(bench.technician)
    client.raise_request_exception = False

    def start():
        return client.post("/api/v1/sessions/start/", body, format="json", HTTP_IDEMPOTENCY_KEY="box 7")

    while_evaluating(lambda: 1 / (2 - Session.objects.count()))
    assert (start().status_code, Session.objects.count()) == (500, 2)
    while_evaluating(lambda: None)
    answer = start()
    assert [each["instrument"] for each in answer.json()["sessions"]] == body["instruments"]
    assert (answer.status_code, Session.objects.count(), start().json()) == (201, 3, answer.json())
    assert all(
        len(client.get(f"/api/v1/sessions/{each.pk}/results/").json()["sections"]) == 1
        for each in Session.objects.all()
    )


def test_no_session_is_started_if_the_last_instrument_is_refused(bench, gauge):
    own = save_instrument(actor=bench.qa, type=gauge.type, serial_number="Ours")
    standard = save_standard(actor=bench.qa, instrument=own, name="Our gauge")
    bench.certify(standard, "mm", {"10": ("10", "0.002")})
    section = {"range": gauge.type.ranges.get(), "procedure": bench.procedure("direct"), "standard": standard}
    with pytest.raises(ValidationError, match="its own standard"):
        open_sessions(actor=bench.technician, instruments=[gauge, own], sections=[section])
    assert not Session.objects.exists()
