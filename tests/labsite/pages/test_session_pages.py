"""The session's forms, without a browser."""

import pytest
from django.urls import reverse

from calibration.models import Point, Section, Session
from instruments.models import Instrument
from tests.labsite.pages.html_forms import as_filled, send

GOOD = {"10": "10.010 10.012 10.011"}


@pytest.fixture
def standard(bench):
    return bench.standard("mm", {"10": ("10", "0.002"), "20": ("20", "0.002")})


@pytest.fixture
def gauge(bench):
    depth = {"name": "Depth", "unit": "mm", "low": "0", "high": "25", "resolution": "0.01", "procedure": "calliper"}
    return bench.instrument("mm", "0", "25", "0.001", "0.05", more=[depth])


@pytest.fixture
def session(bench, gauge, standard):
    return bench.session(gauge, standard, GOOD)


@pytest.fixture(autouse=True)
def _signed_in(client, technician):
    client.force_login(technician)


def plan_of(client, serial_number):
    return client.get(reverse("session-new"), {"q": serial_number}).url


def test_a_serial_number_leads_to_a_session_like_the_last_one(bench, client, gauge, standard, session):
    bench.approve(session)
    bench.standard("mm", {"10": ("10", "0.001")})
    send(client, plan_of(client, gauge.serial_number))
    section = Session.objects.first().sections.get()
    assert (section.range.name, section.procedure.code, section.standards.get().standard) == (
        "Main",
        "direct",
        standard,
    )
    assert [point.nominal for point in section.points.all()] == ["10"]
    assert "Last time" in client.get(reverse("session", args=[section.session_id])).text


def test_without_a_history_the_type_gives_the_procedure_and_the_standard_the_points(client, gauge, standard):
    send(client, plan_of(client, gauge.serial_number))
    section = Section.objects.get()
    assert (section.procedure.code, [point.nominal for point in section.points.all()]) == ("calliper", ["10", "20"])


def test_ten_identical_instruments_are_registered_and_started_at_once(client, gauge, standard, customer):
    numbers = [gauge.serial_number, *(f"0{number}" for number in range(9))]
    typed = {"serial_number": "\r\n".join(numbers), "type": gauge.type_id, "owner": customer.pk}
    send(client, client.post(reverse("session-new"), typed).url)
    assert sorted(Session.objects.values_list("instrument__serial_number", flat=True)) == sorted(numbers)
    assert Instrument.objects.filter(type=gauge.type).count() == 10


def test_an_expired_standard_and_a_non_number_are_explained_at_their_fields(bench, client, gauge):
    expired = bench.standard("mm", {"10": ("10", "0.002")}, valid_until=bench.day(-1))
    field = f"range{gauge.type.ranges.last().pk}-standards.gauge blocks"
    response = send(client, plan_of(client, gauge.serial_number), {field: expired.pk, "remarks": "Kept"})
    assert "expired on" in response.context["methods"][1][0].errors["standards.gauge blocks"][0]
    assert as_filled(response)["remarks"] == "Kept"
    response = send(client, plan_of(client, gauge.serial_number), {field: expired.pk, "temperature": "warm"})
    assert "“warm” is not a number" in response.context["form"].errors["temperature"][0]
    assert not Session.objects.exists()


def test_choosing_another_procedure_shows_its_roles_without_complaint(bench, client, gauge, standard):
    address = plan_of(client, gauge.serial_number)
    prefix = f"range{gauge.type.ranges.last().pk}"
    typed = as_filled(client.get(address)) | {f"{prefix}-procedure": bench.procedure("simultaneous").pk}
    response = client.post(address, typed, headers={"HX-Request": "true"})
    assert as_filled(response)[f"{prefix}-standards.reference"] == str(standard.pk)
    assert 'class="error"' not in response.text
    assert not Session.objects.exists()


def test_sections_and_rising_and_falling_points_can_be_added(client, session):
    send(client, reverse("section-new", args=[session.pk]))
    first, second = session.sections.all()
    assert second.range.name == "Depth"
    send(client, reverse("points-new", args=[first.pk]), {"nominals": "10\r\n20", "series": "both"})
    added = [(point.nominal, point.direction) for point in first.points.all()[1:]]
    assert added == [("10", "rising"), ("20", "rising"), ("20", "falling"), ("10", "falling")]
    client.post(reverse("section-as-left", args=[first.pk]))
    assert (session.sections.last().phase, session.sections.last().points.count()) == ("as_left", 5)


def test_a_point_is_skipped_with_a_reason_and_can_be_brought_back(client, session):
    address = reverse("point", args=[Point.objects.get().pk])
    assert "Say why" in client.post(address, {"step": "remove"}).text
    client.post(address, {"step": "remove", "remove-reason": "Block missing"})
    assert "Skipped: 10 mm" in client.get(reverse("session", args=[session.pk])).text
    client.post(address, {"step": "restore"})
    assert Point.objects.get().skip_reason == ""


def test_a_session_is_taken_back_and_cancelled_with_reasons(bench, client, session):
    bench.submit(session)
    send(client, reverse("session-recall", args=[session.pk]), {"reason": "One more point"})
    assert Session.objects.get().is_returned
    send(client, reverse("session-cancel", args=[session.pk]), {"reason": "<b>Broken</b>"})
    assert "&lt;b&gt;Broken" in client.get(reverse("session", args=[session.pk])).text


def test_the_curve_shows_progress_until_the_worker_has_fitted_it(bench, client, gauge, standard):
    readings = GOOD | {"20": "20.01 20.02 20.01"}
    section = bench.session(gauge, standard, readings, section={"curve_degree": 0}).sections.get()
    address = reverse("section-analysis", args=[section.pk])
    assert "<progress" in client.get(address).text
    bench.run_jobs()
    assert "K(x) =" in client.get(address).text


@pytest.mark.parametrize("junk", ["", "-1e30", "9" * 400, "\0<script>"])
def test_no_text_in_any_field_gives_a_server_error(bench, client, gauge, session, junk):
    section, point = session.sections.get(), Point.objects.get()
    pages = {"session-edit": session, "section-new": session, "section": section, "points-new": section, "point": point}
    addresses = [plan_of(client, gauge.serial_number), *(reverse(name, args=[each.pk]) for name, each in pages.items())]
    for address in addresses:
        usual = {name: value for name, value in as_filled(client.get(address)).items() if name != "seen"}
        for name in usual.keys() - {"csrfmiddlewaretoken"}:
            sent = usual | {name: junk, "step": name.partition("-")[0]}
            assert client.post(address, sent).status_code < 500, (address, name)
    places = (("x", 1, "10.010"), ("nominal", 0, "10"), (junk, 0, ""), ("x", 10**30, ""))
    cells = [
        {"row": row, "column": column, "repeat": repeat, "text": junk, "was": was}
        for row in (str(point.pk), "new", "999")
        for column, repeat, was in places
    ]
    assert (
        client.post(reverse("section-cells", args=[section.pk]), {"cells": cells}, "application/json").status_code < 500
    )
    assert client.get(reverse("session", args=[session.pk])).status_code == 200
    assert client.get(reverse("section-analysis", args=[section.pk])).status_code == 200
