"""The session's forms, without a browser."""

from urllib.parse import urlencode

import pytest
from django.urls import reverse

from accounts.models import Customer
from calibration.models import Point, Section, Session
from instruments.models import Instrument
from tests.bench import GOOD
from tests.labsite.pages.html_forms import as_filled, send
from tests.sampling import sample


@pytest.fixture
def gauge(bench):
    depth = {"name": "Depth", "unit": "mm", "low": "0", "high": "25", "resolution": "0.01", "procedure": "calliper"}
    return bench.instrument("mm", "0", "25", "0.001", "0.05", more=[depth])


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


def test_a_batch_opens_at_its_first_session_and_submitting_leads_to_the_next(bench, client, gauge, standard):
    typed = {"serial_number": "A\r\nB", "type": gauge.type_id, "interval": "6", "interval_unit": "months"}
    opened = send(client, client.post(reverse("session-new"), typed).url)
    first, second = Session.objects.order_by("pk")
    assert (opened.url, first.instrument.interval_months) == (reverse("session", args=[first.pk]), 6)
    done = bench.session(gauge, standard, GOOD)
    assert f"Next: {first.number}, A" in client.post(reverse("session-submit", args=[done.pk]), follow=True).text
    assert plan_of(client, "b") == reverse("session", args=[second.pk])


def test_a_new_instrument_is_proposed_the_procedure_last_used_on_its_type_and_round_points(bench, client):
    first = bench.instrument("%RH", "10", "95", "0.1", "2")
    reference = bench.standard("%RH", {"10": ("10", "0.5"), "95": ("95", "0.5")}, form="table")
    prefix = f"range{first.type.ranges.get().pk}"
    send(client, plan_of(client, first.serial_number), {f"{prefix}-procedure": bench.procedure("simultaneous").pk})
    send(client, client.post(reverse("session-new"), {"serial_number": "H2", "type": first.type_id}).url)
    section = Section.objects.get(session__instrument__serial_number="H2")
    assert (section.procedure.code, section.standards.get().standard) == ("simultaneous", reference)
    assert [point.nominal for point in section.points.all()] == ["10", "31", "52", "74", "95"]


def test_a_customer_who_is_added_on_the_way_is_chosen_where_the_technician_left_off(client):
    left = reverse("session-new") + "?serial_number=A%0D%0AB"
    back = send(client, f"{reverse('customer-new')}?{urlencode({'next': left})}", {"name": "Walk-in"}).url
    filled = as_filled(client.get(back))
    assert (filled["serial_number"], filled["owner"]) == ("A\r\nB", str(Customer.objects.get(name="Walk-in").pk))


@pytest.mark.parametrize("elsewhere", ["//example.invalid/", "/\\example.invalid", "home", "/\n/"])
def test_a_form_leads_back_only_to_a_page_of_this_site(client, elsewhere):
    onward = send(client, f"{reverse('customer-new')}?{urlencode({'next': elsewhere})}", {"name": "Walk-in"}).url
    assert onward == reverse("customer", args=[Customer.objects.get(name="Walk-in").pk])


def test_the_plan_says_at_once_why_no_standard_can_be_used(bench, client, gauge):
    bench.standard("mm", {"10": ("10", "0.002")}, valid_until=bench.day(-1))
    assert "expired on" in client.get(plan_of(client, gauge.serial_number)).text


def test_the_technician_is_told_of_doubts_that_can_still_be_mended(bench, client, gauge, standard):
    session = bench.session(gauge, standard, {"10": "10.010 10.012 1.0011"})
    standing = client.get(reverse("session-standing", args=[session.pk])).text
    assert "the reviewer will be told of" in standing
    assert "seems to have slipped in 1.0011" in standing


def test_findings_that_were_not_acknowledged_are_marked_and_not_named_by_id(
    bench, client, gauge, standard, qa, password
):
    session = bench.session(gauge, standard, {"10": "10.110 10.112 10.111"})
    bench.submit(session)
    bench.run_jobs()
    client.force_login(qa)
    page = send(client, reverse("review", args=[session.pk]), {"step": "approve", "password": password}).text
    assert "Tick each finding" in page
    assert "“failed_point" not in page
    assert Session.objects.get().state == "submitted"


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


@pytest.mark.sampled
@pytest.mark.parametrize("junk", ["", "-1e30", "9" * 400, "\0<script>"])
def test_no_text_in_any_field_gives_a_server_error(bench, client, gauge, session, junk):
    section, point = session.sections.get(), Point.objects.get()
    # New sections come last, because each later change would work through all of them.
    pages = {"session-edit": session, "section": section, "points-new": section, "point": point, "section-new": session}
    plan = f"{reverse('session-plan')}?instrument={gauge.pk}"
    addresses = [plan, *(reverse(name, args=[each.pk]) for name, each in pages.items())]
    for address in addresses:
        usual = {
            name: value for name, value in as_filled(client.get(address)).items() if name not in ("seen", "form_key")
        }
        for name in sample(sorted(usual.keys() - {"csrfmiddlewaretoken"}), junk):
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
